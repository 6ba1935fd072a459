/** The settings that were frozen, the annex that lists them, and the rehearsal. */
import "../guide/guide.css";

import type { JSX } from "preact";

import type { Protocol } from "../../../web/generated/results";
import { language, LANGUAGES } from "../../../web/language/language";
import { t } from "../../../web/language/text";
import { download } from "../api";
import { Reasons } from "../guide/recommendation";
import { SettingsList } from "../guide/settings_list";
import { useAnswer, useLive } from "../live";
import { ActionButton, Card, Problem } from "../parts";
import { when } from "../words";
import { RehearsalCard } from "./rehearsal";

export function FrozenPlanPage(): JSX.Element {
  const { answer, error } = useAnswer<Protocol>("protocol", { language: language.value });
  const { pulse } = useLive();
  const coordinator = pulse?.role === "coordinator";
  if (!answer) return <Problem error={error} />;
  return (
    <>
      {coordinator && !pulse.rehearsal && <RehearsalCard />}
      <Card title={t("The frozen plan")}>
        <p>
          {t("It was frozen on {time}, and cannot be changed.", { time: when(answer.frozen) })}{" "}
          {t("Its fingerprint, which the report repeats, is")} <code>{answer.plan_hash}</code>
        </p>
        <div class="buttons">
          {Object.entries(LANGUAGES).map(([tag, name]) => (
            <ActionButton key={tag} act={() => download("protocol_annex", { language: tag })}>
              {t("Download the protocol annex ({language})", { language: name })}
            </ActionButton>
          ))}
          {coordinator && answer.in_degrees && (
            <ActionButton act={() => download("gpx")}>
              {t("Download the routes for a GPS (GPX)")}
            </ActionButton>
          )}
        </div>
        <SettingsList sections={answer.settings} />
      </Card>
      {answer.reasons.length > 0 && (
        <Card title={t("Why this size and this design")}>
          <Reasons reasons={answer.reasons} />
        </Card>
      )}
    </>
  );
}
