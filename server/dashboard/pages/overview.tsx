/** The first view: what needs attention, the estimate, progress, and the map. */
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

import type { Overview, PsuHistory, TeamProgress } from "../../../web/generated/results";
import { FrameMap } from "../frame_map";
import { HouseholdTable } from "../households";
import { useAnswer, useLive } from "../live";
import { teamColour } from "../map_painter";
import { Card, Field, Form, Problem, Table, Warnings } from "../parts";
import { Finality, totalText } from "../headline";
import { counts, limits, named, percent, rate, spaced, when, whole } from "../words";

function PsuPanel({ which }: { which: object }): JSX.Element {
  const { answer: psu, error } = useAnswer<PsuHistory>("psu", which);
  if (!psu) return <Problem error={error} />;
  return (
    <div role="status" class="stack">
      <h3>{named(psu)}</h3>
      <p>{psu.why}</p>
      <p class="quiet">
        {psu.team} · {whole(psu.population)} people · initial chance{" "}
        {percent(psu.initial_probability)}
      </p>
      {psu.now && (
        <p>
          <strong>
            {counts(psu.now)}
            {psu.now.hot && ", hot"}
          </strong>{" "}
          (from the {psu.now.source})
        </p>
      )}
      {psu.households && (
        <p>
          Households: {whole(psu.households.listed)} listed, {whole(psu.households.drawn)} in the
          sample, {whole(psu.households.done)} done.
        </p>
      )}
      <ul class="stack plain">
        {psu.records.map((record, i) => (
          <li key={i}>
            {record.what}: {counts(record)}
            <br />
            <small>{[when(record.time), record.note].filter(Boolean).join(" · ")}</small>
          </li>
        ))}
      </ul>
    </div>
  );
}

function Tile({
  title,
  figure,
  share,
  children,
}: {
  title: string;
  figure: string;
  share?: number;
  children: ComponentChildren;
}): JSX.Element {
  return (
    <section class="card tile">
      <h2>{title}</h2>
      <p class="figure">{figure}</p>
      {share !== undefined && <progress value={Math.min(share, 1)} aria-label={title} />}
      <p class="quiet">{children}</p>
    </section>
  );
}

const SIZE_KINDS = {
  planned: "a planned size",
  minimum: "a minimum",
  initial: "an initial sample",
};

function Tiles({ overview: { status, estimate } }: { overview: Overview }): JSX.Element {
  const { headline } = estimate;
  const { spent, budget } = status.spend;
  const towards = estimate.visited + estimate.unreachable - estimate.added;
  return (
    <div class="tiles">
      <Tile title="Cases per 100,000" figure={headline ? rate(headline.prevalence) : "–"}>
        {" "}
        {headline ? (
          <>
            <Finality estimate={estimate} /> 95% limits {limits(headline)}. {totalText(headline)}
            {!estimate.complete &&
              ` Covers ${percent(estimate.population_share)} of the population.`}
          </>
        ) : (
          "No PSU has a result yet."
        )}
      </Tile>
      <Tile title="PSUs visited" figure={whole(estimate.visited)} share={towards / status.size}>
        For {SIZE_KINDS[status.size_kind]} of {whole(status.size)};{" "}
        {status.has_networks && `${estimate.added} added by a neighbour, `}
        {!status.any_order && `${estimate.forced} forced, `}
        {estimate.unreachable} unreachable.
      </Tile>
      <Tile title="Cases found" figure={whole(estimate.cases)}>
        Among {whole(estimate.examined)} examined. {whole(estimate.pending)} pending.
      </Tile>
      <Tile
        title="Spent"
        figure={spent + budget > 0 ? whole(spent) : "–"}
        share={budget > 0 ? spent / budget : undefined}
      >
        {budget > 0
          ? `Of a budget of ${whole(budget)}.`
          : "A coordinator can set costs and a budget under Settings."}
      </Tile>
    </div>
  );
}

function whereIs(team: TeamProgress): string {
  if (team.done) return "finished";
  if (!team.tablet) return "no tablet yet";
  if (team.tablet.access !== "in_service") return `tablet ${spaced(team.tablet.access)}`;
  return team.to_visit === undefined ? `at PSU ${team.current}` : `${team.to_visit} to visit`;
}

export function OverviewPage({
  overview,
  points,
}: {
  overview: Overview;
  points: Float32Array;
}): JSX.Element {
  const [which, setWhich] = useState<{ number?: number; id?: string }>();
  const { status, estimate } = overview;
  const coordinator = useLive().pulse?.role === "coordinator";
  return (
    <>
      {status.warnings.length > 0 && (
        <section class="stack">
          <h2>Needs attention</h2>
          <Warnings warnings={status.warnings} />
          {coordinator && status.quarantined > 0 && (
            <a href="#data">Rule on quarantined records</a>
          )}{" "}
          {coordinator && status.unsettled_results > 0 && (
            <a href="#data">Settle the laboratory’s rows</a>
          )}
        </section>
      )}
      {coordinator && status.teams.some((team) => !team.tablet) && (
        <p class="notice good">
          Some teams have no tablet yet. <a href="#tablets">Invite them</a>.
        </p>
      )}
      <Tiles overview={overview} />
      <div class="map-and-panel">
        <Card title="Map">
          <FrameMap
            points={points}
            map={overview.map}
            selected={which?.number}
            onPick={(number) => setWhich({ number })}
          />
        </Card>
        <Card title="One PSU">
          <Form button="Look up" act={(args) => Promise.resolve(setWhich(args))}>
            <Field label="Click the map, or give its id" name="id" required />
          </Form>
          {which && <PsuPanel which={which} />}
        </Card>
      </div>
      <Card title="Teams">
        <Table
          label="Teams"
          heads={["Team", "Now", ">Visited", ">Size", ">Examined", ">Cases", "Last sync"]}
          rows={status.teams.map((team, i) => [
            <>
              <span class="swatch" style={{ background: teamColour(i) }} /> {team.team}
            </>,
            whereIs(team),
            team.visited,
            team.size,
            whole(team.examined),
            whole(team.cases),
            when(team.tablet?.last_sync),
          ])}
        />
      </Card>
      {estimate.households && (
        <Card title="Households">
          <HouseholdTable rows={status.teams.map(({ team, households }) => [team, households])} />
        </Card>
      )}
      {estimate.visited > 0 && (
        <Warnings
          warnings={estimate.warnings.filter((warning) => !status.warnings.includes(warning))}
        />
      )}
    </>
  );
}
