/** A household on which the team's tablets differ, or two that were given one id. */
import type { JSX } from "preact";

import type { HouseholdView, NextIds } from "../../../web/generated/results";
import { Notice, Problem } from "../controls";
import { call } from "../core";
import { useAction } from "../hooks";
import { t } from "../language";
import { saved } from "../link";
import { tabletName } from "../names";
import { survey } from "../survey";
import { whereText } from "./household_card";

export function HouseholdConflict({
  psu,
  household,
}: {
  psu: string;
  household: HouseholdView;
}): JSX.Element {
  const { busy, error, run } = useAction();
  const { id, versions } = household;
  const known = survey.use();
  const names = known && "status" in known && known.status.joined && known.status.names;
  const settle = async (version: number, apart: boolean): Promise<void> => {
    const new_id = apart ? (await call<NextIds>("next_ids", { psu })).household : undefined;
    await call("household", { psu, id, version, new_id });
    await saved();
  };
  return (
    <Notice>
      <strong>{t("household.conflict", { id })}</strong>
      {versions.map((version, i) => {
        const about = [
          version.removed && t("household.removed"),
          whereText(version),
          names && tabletName(names, version.device),
        ]
          .filter(Boolean)
          .join(" · ");
        return (
          <div key={i} class="field" role="group" aria-label={about}>
            <p>{about}</p>
            <div class="choices">
              <button type="button" disabled={busy} onClick={() => run(() => settle(i + 1, false))}>
                {t("household.keep")}
              </button>
              {!version.removed && (
                <button
                  type="button"
                  disabled={busy}
                  onClick={() => run(() => settle(i + 1, true))}
                >
                  {t("household.another")}
                </button>
              )}
            </div>
          </div>
        );
      })}
      <Problem error={error} />
    </Notice>
  );
}
