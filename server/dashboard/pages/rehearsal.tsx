/** Starting and ending a rehearsal, and the mark on every page of one. */
import "../guide/guide.css";

import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { RehearsalView } from "../../../web/generated/results";
import { language } from "../../../web/language/language";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { useAnswer, useLive } from "../live";
import { ActionButton, Card, Problem } from "../parts";
import { when } from "../words";

export function RehearsalBanner(): JSX.Element | null {
  if (!useLive().pulse?.rehearsal) return null;
  return (
    <p class="rehearsal-banner">
      <strong>{t("REHEARSAL")}</strong>{" "}
      {t("These pages are for training. Nothing here enters the real survey.")}{" "}
      {location.pathname.endsWith("/rehearsal/") && (
        <a href="../#plan">{t("Back to the real survey")}</a>
      )}
    </p>
  );
}

function UnderWay({ started }: { started: string }): JSX.Element {
  const [ending, setEnding] = useState(false);
  return (
    <>
      <p class="notice good" role="status">
        {t("A rehearsal has been under way since {time}.", { time: when(started) })}{" "}
        <a href="rehearsal/#tablets">{t("Open the rehearsal")}</a>
      </p>
      <p>
        {t(
          "Invite the tablets from the rehearsal’s own pages. When the training is over, give each tablet an invitation to the real survey.",
        )}
      </p>
      {ending ? (
        <div class="notice warning stack">
          <p>{t("This deletes the rehearsal and its records. The real survey is not touched.")}</p>
          <div class="buttons">
            <button type="button" onClick={() => setEnding(false)}>
              {t("Not yet")}
            </button>
            <ActionButton act={() => ask("end_rehearsal")}>{t("Yes, end it")}</ActionButton>
          </div>
        </div>
      ) : (
        <button type="button" onClick={() => setEnding(true)}>
          {t("End the rehearsal")}
        </button>
      )}
    </>
  );
}

export function RehearsalCard(): JSX.Element {
  const { answer, error } = useAnswer<RehearsalView>("rehearsal");
  return (
    <Card title={t("Rehearsal")}>
      <p>
        {t(
          "A rehearsal is a copy of this plan for training teams on their tablets. It draws its own PSUs, so it tells nothing of the real sample, and its records can never enter the real survey.",
        )}
      </p>
      <Problem error={error} />
      {answer?.started && <UnderWay started={answer.started} />}
      {answer?.started === null && (
        <ActionButton act={() => ask("start_rehearsal", { language: language.value })}>
          {t("Start a rehearsal")}
        </ActionButton>
      )}
    </Card>
  );
}
