/** How far the waves have come, and the coordinator's button for the next. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { DrawnWave, TeamProgress, WaveStatus } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { ask, download } from "../api";
import { useLive } from "../live";
import { teamName } from "../names";
import { ActionButton, Card, Field, Form } from "../parts";

function Confirmation({
  waves,
  end,
  close,
}: {
  waves: WaveStatus;
  end: boolean;
  close: (drawn?: DrawnWave) => void;
}): JSX.Element {
  const out = waves.to_visit + waves.pending;
  const act = async (): Promise<void> =>
    close(await ask<DrawnWave>("wave", { number: waves.next, end, anyway: !waves.started }));
  return (
    <div class="notice warning stack" role="group" aria-label={t("Confirm")}>
      <p>
        {end
          ? t(
              "Teams will finish the stops that they have, and get no more. Ending because of what the results show can bias the estimate.",
            )
          : t("The draw will use the results of {count} PSUs.", { count: waves.results })}{" "}
        {!end &&
          !waves.started &&
          t("Nothing of wave {wave} has come back yet.", { wave: waves.drawn })}{" "}
        {!end &&
          out > 0 &&
          t(
            "It will not wait for the {count} still out. That leaves the estimate unbiased, but may find fewer cases.",
            { count: out },
          )}{" "}
        <strong>{t("This cannot be undone.")}</strong>
      </p>
      <p>
        <ActionButton act={act}>{end ? t("Yes, end the survey") : t("Yes, draw it")}</ActionButton>{" "}
        <button type="button" onClick={() => close()}>
          {t("Not now")}
        </button>
      </p>
    </div>
  );
}

function NextWave({ waves }: { waves: WaveStatus }): JSX.Element {
  // With the wave's number, so that a question never outlives the wave that it was about.
  const [asking, setAsking] = useState<{ wave: number; end: boolean }>();
  const [drawn, setDrawn] = useState<DrawnWave>();
  const { next } = waves;
  const close = (result?: DrawnWave): void => {
    setAsking(undefined);
    setDrawn(result);
  };
  return (
    <>
      {drawn && drawn.psus > 0 && drawn.wave === waves.drawn && (
        <p class="notice good" role="status">
          {t("Wave {wave} is drawn: {shares}. Tablets get it at their next sync.", {
            wave: drawn.wave,
            shares: drawn.teams
              .map(({ team, psus }) =>
                t("{count} for {team}", { count: psus.length, team: teamName(team) }),
              )
              .join(", "),
          })}
        </p>
      )}
      {next !== null &&
        (asking?.wave === next ? (
          <Confirmation waves={waves} end={asking.end} close={close} />
        ) : (
          <p>
            <button
              type="button"
              class="primary"
              onClick={() => setAsking({ wave: next, end: false })}
            >
              {t("Draw wave {wave}", { wave: next })}
            </button>{" "}
            <button type="button" onClick={() => setAsking({ wave: next, end: true })}>
              {t("End with wave {wave}", { wave: waves.drawn })}
            </button>
          </p>
        ))}
    </>
  );
}

function resultsText({ by_screening, results, to_visit, pending }: WaveStatus): string {
  const held = by_screening
    ? t("Screening results in hand: {results} PSUs.", { results })
    : t("Results in hand: {results} PSUs.", { results });
  return `${held} ${t("Still out: {to_visit} not back from the teams, and {pending} waiting for the laboratory.", { to_visit, pending })}`;
}

export function WavesCard({
  waves,
  teams,
}: {
  waves: WaveStatus;
  teams: TeamProgress[];
}): JSX.Element {
  const coordinator = useLive().pulse?.role === "coordinator";
  return (
    <Card title={t("Waves")}>
      <p>
        {t("Drawn: {drawn} of {all}. Their sizes are {sizes}.", {
          drawn: waves.drawn,
          all: waves.sizes.length,
          sizes: waves.sizes.join(", "),
        })}{" "}
        {waves.next === null ? t("No more will come.") : resultsText(waves)}
      </p>
      {coordinator && <NextWave waves={waves} />}
      {coordinator && (waves.drawn > 1 || waves.next === null) && (
        <details>
          <summary>{t("Take it to a team that has no link")}</summary>
          <Form button={t("Download the team’s file")} act={(args) => download("bundle", args)}>
            <Field
              label={t("Team")}
              name="team"
              choices={teams.map(({ team }) => [team, teamName(team)])}
              hint={t("The team reads the file into its tablet. No other team can read it.")}
            />
          </Form>
        </details>
      )}
    </Card>
  );
}
