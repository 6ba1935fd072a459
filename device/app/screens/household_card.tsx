/** One household in a list: how far it has come, and how to find it. */
import type { JSX } from "preact";

import type { HouseholdEntry, HouseholdView } from "../../../web/generated/results";
import { compassPoint, currentFix, gpsPosition, heading } from "../geography";
import { metres, t } from "../language";
import { show } from "../navigation";

/** Its segment, its landmark, and the way there from the tablet's position. */
export function whereText(entry: HouseholdEntry): string {
  const fix = currentFix(gpsPosition.value);
  const way = fix && heading(fix, entry);
  return [
    entry.segment > 0 && t("segments.named", { segment: entry.segment }),
    entry.landmark,
    way &&
      t("home.from_you", {
        distance: metres(way.distance),
        direction: t(`compass.${compassPoint(way)}`),
      }),
  ]
    .filter(Boolean)
    .join(" · ");
}

export function progressText({ state, invited, took_part, visits }: HouseholdView): string {
  return [
    t(`household_state.${state}`),
    invited > 0 && t("household.examined", { examined: took_part, invited }),
    state === "revisit" && visits > 0 && t("household.visits", { visits }),
  ]
    .filter(Boolean)
    .join(" · ");
}

export function HouseholdCard({
  psu,
  household,
}: {
  psu: string;
  household: HouseholdView;
}): JSX.Element {
  const { id, near } = household;
  return (
    <li class="card">
      <div>
        <h3>{id}</h3>
        <p>{progressText(household)}</p>
        <p class="detail">{whereText(household)}</p>
        {near !== undefined && (
          <p class="detail">
            <strong>{t("household.near", { id: near })}</strong>
          </p>
        )}
      </div>
      <button
        type="button"
        aria-label={`${t("household.open")} ${id}`}
        onClick={() => show({ name: "household", psu, id })}
      >
        {t("household.open")}
      </button>
    </li>
  );
}
