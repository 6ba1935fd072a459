/** How far the waves have come, and the coordinator's button for the next. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { DrawnWave, TeamProgress, WaveStatus } from "../../../web/generated/results";
import { ask, download } from "../api";
import { useLive } from "../live";
import { ActionButton, Card, Field, Form } from "../parts";
import { whole } from "../words";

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
    <div class="notice warning stack" role="group" aria-label="Confirm">
      <p>
        {end
          ? "Teams will finish the stops that they have, and get no more. Ending because of what the results show can bias the estimate."
          : `The draw will use the results of ${whole(waves.results)} PSUs.`}{" "}
        {!end && !waves.started && `Nothing of wave ${waves.drawn} has come back yet. `}
        {!end &&
          out > 0 &&
          `It will not wait for the ${whole(out)} still out. That leaves the estimate unbiased, but may find fewer cases. `}
        <strong>This cannot be undone.</strong>
      </p>
      <p>
        <ActionButton act={act}>{end ? "Yes, end the survey" : "Yes, draw it"}</ActionButton>{" "}
        <button type="button" onClick={() => close()}>
          Not now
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
          Wave {drawn.wave} is drawn:{" "}
          {drawn.teams.map(({ team, psus }) => `${psus.length} for ${team}`).join(", ")}. Tablets
          get it at their next sync.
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
              Draw wave {next}
            </button>{" "}
            <button type="button" onClick={() => setAsking({ wave: next, end: true })}>
              End with wave {waves.drawn}
            </button>
          </p>
        ))}
    </>
  );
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
    <Card title="Waves">
      <p>
        Drawn: {waves.drawn} of {waves.sizes.length}. Their sizes are {waves.sizes.join(", ")}.{" "}
        {waves.next === null
          ? "No more will come."
          : `${waves.by_screening ? "Screening results" : "Results"} in hand: ${whole(waves.results)} PSUs. Still out: ${whole(waves.to_visit)} not back from the teams, and ${whole(waves.pending)} waiting for the laboratory.`}
      </p>
      {coordinator && <NextWave waves={waves} />}
      {coordinator && (waves.drawn > 1 || waves.next === null) && (
        <details>
          <summary>Take it to a team that has no link</summary>
          <Form button="Download the team’s file" act={(args) => download("bundle", args)}>
            <Field
              label="Team"
              name="team"
              choices={teams.map(({ team }) => [team, team])}
              hint="The team reads the file into its tablet. No other team can read it."
            />
          </Form>
        </details>
      )}
    </Card>
  );
}
