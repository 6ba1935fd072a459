import type { JSX } from "preact";

import type { EstimateResult, Timeline } from "../../../web/generated/results";
import { type Adjust, AdjustForm } from "../adjustments";
import { TimeChart } from "../charts";
import { GroupsCard, HeadlineCard, ModelsCard } from "../headline";
import { HouseholdTable } from "../households";
import { known } from "../known_estimate";
import { useAnswer } from "../live";
import { Card, Problem, Table, Warnings } from "../parts";
import { capital, limits, rate, spaced, whole } from "../words";

function OwnEstimators({ estimate }: { estimate: EstimateResult }): JSX.Element {
  const { estimates, estimators, primary } = estimate;
  const names = [primary, ...Object.keys(estimates).filter((name) => name !== primary)];
  return (
    <Card title="The design’s own estimators">
      <p class="quiet">On confirmed cases and the frame’s populations.</p>
      <Table
        label="Estimators"
        heads={["Estimator", ">Per 100,000", ">95% limits", ">Total cases", "What it is"]}
        rows={names.map((name) => {
          const one = known(estimates, name);
          return [
            name === primary ? `${name} (primary)` : name,
            ...(one ? [rate(one.prevalence), limits(one), whole(one.total)] : ["–", "–", "–"]),
            estimators[name],
          ];
        })}
      />
    </Card>
  );
}

function OverTime(): JSX.Element {
  const { answer, error } = useAnswer<Timeline>("timeline");
  const points = answer?.series.flatMap(({ as_of, headline }) =>
    headline ? [{ ...headline, time: as_of }] : [],
  );
  return (
    <Card title="Over time">
      <Problem error={error} />
      {points && <TimeChart points={points} />}
      <p class="quiet">
        Each point is the headline by the plan’s choices. It uses only what had been recorded by
        then, and speaks only of the part of the frame covered by then. It is no trend in the
        disease.
      </p>
    </Card>
  );
}

function Domains({
  estimate: { domains = [], zones, primary },
}: {
  estimate: EstimateResult;
}): JSX.Element {
  return (
    <>
      <Card title={zones?.apply ? "Domains and zones" : "Domains"}>
        <Table
          label="Domains"
          heads={[
            "Domain",
            ...(zones?.apply ? ["Zone"] : []),
            ">Visited",
            ">Cases",
            ">Per 100,000",
            ">95% limits",
            ">Precision",
          ]}
          rows={domains.map((domain) => {
            const one = known(domain.estimates, primary);
            return [
              domain.domain || "All",
              ...(zones?.apply
                ? [<span class={`tag ${domain.zone}`}>{capital(domain.zone)}</span>]
                : []),
              domain.visited,
              domain.cases,
              one ? rate(one.prevalence) : "–",
              one ? limits(one) : "–",
              domain.relative_precision?.[primary]?.toFixed(2) ?? "–",
            ];
          })}
        />
        <p class="quiet">
          {zones?.apply &&
            `Red: ${zones.red_from} or more cases at the first test. Orange: ${zones.orange_from} or more, retests included. Green: fewer. `}
          Precision is against a simple random sample with as many tests; above 1 is better.
        </p>
      </Card>
      <Card title="Networks">
        <Table
          label="Networks"
          heads={["Domain", "Around", ">Hot units", "State"]}
          empty="No hot unit has been found."
          rows={domains.flatMap(({ domain, networks }) =>
            networks.map(({ first, size, state }) => [
              domain || "All",
              first ?? "–",
              size,
              spaced(state),
            ]),
          )}
        />
      </Card>
    </>
  );
}

export function EstimatesPage({
  estimate,
  adjust,
}: {
  estimate: EstimateResult;
  adjust: Adjust;
}): JSX.Element {
  const { headline } = estimate;
  if (!headline)
    return (
      <p class="notice good">There is no estimate until a team has closed a PSU and synced.</p>
    );
  return (
    <>
      <HeadlineCard estimate={estimate} headline={headline} />
      <Warnings warnings={estimate.warnings} />
      <AdjustForm adjust={adjust} />
      <GroupsCard groups={estimate.groups} />
      {estimate.outcomes.map(({ outcome, label, imputed, groups }) => (
        <GroupsCard key={outcome} title={`Further outcome: ${outcome}`} groups={groups}>
          <p class="quiet">
            {label}{" "}
            {groups[0]?.missing
              ? `Missing answers are ${imputed ? "imputed" : "counted as negative"}.`
              : ""}
          </p>
        </GroupsCard>
      ))}
      {estimate.funnel && <ModelsCard headline={headline} />}
      <OwnEstimators estimate={estimate} />
      <OverTime />
      {estimate.domains && <Domains estimate={estimate} />}
      {estimate.households && (
        <Card title="Households">
          <HouseholdTable rows={[["PSUs that are closed", estimate.households]]} />
        </Card>
      )}
      {estimate.funnel && (
        <Card title="From enumerated to confirmed">
          <Table
            label="Funnel"
            heads={["Stage", ">People"]}
            rows={Object.entries(estimate.funnel).flatMap(([stage, count]) =>
              typeof count === "number" ? [[capital(spaced(stage)), whole(count)]] : [],
            )}
          />
        </Card>
      )}
    </>
  );
}
