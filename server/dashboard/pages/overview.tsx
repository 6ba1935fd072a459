/** The first view: what needs attention, the estimate, progress, and the map. */
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";

import type {
  Overview,
  PsuHistory,
  SurveyProgress,
  TeamProgress,
} from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { teamColour } from "../../../web/map/markers";
import { FrameMap } from "../frame_map";
import { Finality, totalText } from "../headline";
import { HouseholdTable } from "../households";
import { useAnswer, useLive } from "../live";
import { teamName } from "../names";
import { Card, Field, Form, Notices, Problem, Table } from "../parts";
import { limits, named, percent, rate, when, whole } from "../words";
import { Attention } from "./attention";
import { PsuRecords, PsuSummary } from "./psu_record";
import { RecordLink } from "./record_parts";
import { WavesCard } from "./waves";

function PsuPanel({ which }: { which: object }): JSX.Element {
  const { answer: psu, error } = useAnswer<PsuHistory>("psu", which);
  if (!psu) return <Problem error={error} />;
  return (
    <div role="status" class="stack">
      <h3>{named(psu)}</h3>
      <PsuSummary psu={psu} />
      {psu.records.length > 0 && <PsuRecords psu={psu} />}
      <RecordLink view="psu" psu={psu.psu}>
        {t("Open the record")}
      </RecordLink>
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

function sizeText({ size, size_kind }: SurveyProgress): string {
  if (size_kind === "minimum") return t("For a minimum of {size}", { size });
  if (size_kind === "initial") return t("For an initial sample of {size}", { size });
  return t("For a planned size of {size}", { size });
}

function Tiles({ overview: { status, estimate } }: { overview: Overview }): JSX.Element {
  const { headline, added, forced, unreachable, examined, pending } = estimate;
  const { spent, budget } = status.spend;
  const stops = [
    status.has_networks && t("{added} added by a neighbour", { added }),
    !status.any_order && t("{forced} forced", { forced }),
    t("{unreachable} unreachable", { unreachable }),
  ];
  return (
    <div class="tiles">
      <Tile title={t("Cases per 100,000")} figure={headline ? rate(headline.prevalence) : "–"}>
        {headline ? (
          <>
            <Finality estimate={estimate} />{" "}
            {t("95% limits {limits}.", { limits: limits(headline) })} {totalText(headline)}{" "}
            {!estimate.complete &&
              t("Covers {share} of the population.", { share: percent(estimate.population_share) })}
          </>
        ) : (
          t("No PSU has a result yet.")
        )}
      </Tile>
      <Tile
        title={t("PSUs visited")}
        figure={whole(estimate.visited)}
        share={(estimate.visited + unreachable - added) / status.size}
      >
        {t("{size}; {stops}.", { size: sizeText(status), stops: stops.filter(Boolean).join(", ") })}
      </Tile>
      <Tile title={t("Cases found")} figure={whole(estimate.cases)}>
        {t("Among {examined} examined. {pending} pending.", { examined, pending })}
      </Tile>
      <Tile
        title={t("Spent")}
        figure={spent + budget > 0 ? whole(spent) : "–"}
        share={budget > 0 ? spent / budget : undefined}
      >
        {budget > 0
          ? t("Of a budget of {budget}.", { budget: whole(budget) })
          : t("A coordinator can set costs and a budget under Settings.")}
      </Tile>
    </div>
  );
}

function whereIs(team: TeamProgress): string {
  if (team.done) return t("finished");
  if (team.waiting) return t("waiting for a wave");
  if (!team.tablet) return t("no tablet yet");
  if (team.tablet.access === "replaced") return t("tablet replaced");
  if (team.tablet.access === "revoked") return t("tablet revoked");
  return team.to_visit === undefined
    ? t("at PSU {psu}", { psu: team.current ?? "" })
    : t("{count} to visit", { count: team.to_visit });
}

export function OverviewPage({
  overview,
  points,
}: {
  overview: Overview;
  points: Float32Array;
}): JSX.Element {
  const [which, setWhich] = useState<{ number?: number; id?: string }>();
  const { status, estimate, attention } = overview;
  const coordinator = useLive().pulse?.role === "coordinator";
  return (
    <>
      {attention.length > 0 && (
        <section class="stack">
          {attention.some(({ acknowledged }) => !acknowledged) && <h2>{t("Needs attention")}</h2>}
          <Attention items={attention} />
          {coordinator && status.quarantined > 0 && (
            <a href="#data">{t("Rule on quarantined records")}</a>
          )}
          {coordinator && status.unsettled_results > 0 && (
            <a href="#data">{t("Settle the laboratory’s rows")}</a>
          )}
        </section>
      )}
      {coordinator && status.teams.some((team) => !team.tablet) && (
        <p class="notice good">
          {t("Some teams have no tablet yet.")} <a href="#tablets">{t("Invite them")}</a>.
        </p>
      )}
      <Tiles overview={overview} />
      {status.waves && <WavesCard waves={status.waves} teams={status.teams} />}
      <div class="map-and-panel">
        <Card title={t("Map")}>
          <FrameMap
            points={points}
            map={overview.map}
            selected={which?.number}
            onPick={(number) => setWhich({ number })}
          />
        </Card>
        <Card title={t("One PSU")}>
          <Form button={t("Look up")} act={(args) => Promise.resolve(setWhich(args))}>
            <Field label={t("Click the map, or give its id")} name="id" required />
          </Form>
          {which && <PsuPanel which={which} />}
        </Card>
      </div>
      <Card title={t("Teams")}>
        <Table
          label={t("Teams")}
          heads={[
            t("Team"),
            t("Now"),
            ...[t("Visited##PSUs"), t("Size"), t("Examined"), t("Cases")].map((head) => `>${head}`),
            t("Last sync"),
          ]}
          rows={status.teams.map((team, i) => [
            <>
              <span class="swatch" style={{ background: teamColour(i) }} /> {teamName(team.team)}
            </>,
            whereIs(team),
            ...[team.visited, team.size, team.examined, team.cases].map(whole),
            when(team.tablet?.last_sync),
          ])}
        />
      </Card>
      {estimate.households && (
        <Card title={t("Households")}>
          <HouseholdTable
            rows={status.teams.map(({ team, households }) => [teamName(team), households])}
          />
        </Card>
      )}
      {estimate.visited > 0 && (
        <Notices notices={estimate.notices.filter(({ text }) => !status.warnings.includes(text))} />
      )}
    </>
  );
}
