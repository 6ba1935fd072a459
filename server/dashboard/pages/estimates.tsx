import type { JSX } from "preact";

import type { EstimateResult, Timeline } from "../../../web/generated/results";
import { estimatorMeaning, estimatorName, nameOf } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import { type Adjust, AdjustForm } from "../adjustments";
import { TimeChart } from "../charts";
import { GroupsCard, HeadlineCard, ModelsCard } from "../headline";
import { HouseholdTable } from "../households";
import { known } from "../known_estimate";
import { useAnswer } from "../live";
import { Card, Notices, Problem, Table } from "../parts";
import { capital, fixed, limits, rate, whole } from "../words";

function OwnEstimators({ estimate }: { estimate: EstimateResult }): JSX.Element {
  const { estimates, primary } = estimate;
  const names = [primary, ...Object.keys(estimates).filter((name) => name !== primary)];
  return (
    <Card title={t("The design’s own estimators")}>
      <p class="quiet">{t("On confirmed cases and the frame’s populations.")}</p>
      <Table
        label={t("Estimators")}
        heads={[
          t("Estimator"),
          `>${t("Per 100,000")}`,
          `>${t("95% limits")}`,
          `>${t("Total cases")}`,
          t("What it is"),
        ]}
        rows={names.map((name) => {
          const one = known(estimates, name);
          return [
            name === primary
              ? t("{estimator} (primary)", { estimator: estimatorName(name) })
              : estimatorName(name),
            ...(one ? [rate(one.prevalence), limits(one), whole(one.total)] : ["–", "–", "–"]),
            estimatorMeaning(name),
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
    <Card title={t("Over time")}>
      <Problem error={error} />
      {points && <TimeChart points={points} />}
      <p class="quiet">
        {t(
          "Each point is the headline by the plan’s choices. It uses only what had been recorded by then, and speaks only of the part of the frame covered by then. It is no trend in the disease.",
        )}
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
      <Card title={zones?.apply ? t("Domains and zones") : t("Domains")}>
        <Table
          label={t("Domains")}
          heads={[
            t("Domain"),
            ...(zones?.apply ? [t("Zone")] : []),
            `>${t("Visited")}`,
            `>${t("Cases")}`,
            `>${t("Per 100,000")}`,
            `>${t("95% limits")}`,
            `>${t("Precision")}`,
          ]}
          rows={domains.map((domain) => {
            const one = known(domain.estimates, primary);
            const precision = domain.relative_precision?.[primary];
            return [
              domain.domain || t("All##domains"),
              ...(zones?.apply
                ? [<span class={`tag ${domain.zone}`}>{capital(nameOf("zone", domain.zone))}</span>]
                : []),
              domain.visited,
              domain.cases,
              one ? rate(one.prevalence) : "–",
              one ? limits(one) : "–",
              typeof precision === "number" ? fixed(precision, 2) : "–",
            ];
          })}
        />
        <p class="quiet">
          {zones?.apply &&
            t(
              "Red: {red} or more cases at the first test. Orange: {orange} or more, retests included. Green: fewer.",
              { red: zones.red_from, orange: zones.orange_from },
            )}{" "}
          {t("Precision is against a simple random sample with as many tests; above 1 is better.")}
        </p>
      </Card>
      <Card title={t("Networks")}>
        <Table
          label={t("Networks")}
          heads={[t("Domain"), t("Around"), `>${t("Hot units")}`, t("State")]}
          empty={t("No hot unit has been found.")}
          rows={domains.flatMap(({ domain, networks }) =>
            networks.map(({ first, size, state }) => [
              domain || t("All##domains"),
              first ?? "–",
              size,
              nameOf("network", state),
            ]),
          )}
        />
      </Card>
    </>
  );
}

const missingAnswers = (imputed: boolean): string =>
  imputed ? t("Missing answers are imputed.") : t("Missing answers are counted as negative.");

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
      <p class="notice good">
        {t("There is no estimate until a team has closed a PSU and synced.")}
      </p>
    );
  return (
    <>
      <HeadlineCard estimate={estimate} headline={headline} />
      <Notices notices={estimate.notices} />
      <AdjustForm adjust={adjust} />
      <GroupsCard groups={estimate.groups} />
      {estimate.outcomes.map(({ outcome, label, imputed, groups }) => (
        <GroupsCard
          key={outcome}
          title={t("Further outcome: {outcome}", { outcome })}
          groups={groups}
        >
          <p class="quiet">
            {label} {groups[0]?.missing ? missingAnswers(imputed) : ""}
          </p>
        </GroupsCard>
      ))}
      {estimate.funnel && <ModelsCard headline={headline} />}
      <OwnEstimators estimate={estimate} />
      <OverTime />
      {estimate.domains && <Domains estimate={estimate} />}
      {estimate.households && (
        <Card title={t("Households")}>
          <HouseholdTable rows={[[t("PSUs that are closed"), estimate.households]]} />
        </Card>
      )}
      {estimate.funnel && (
        <Card title={t("From enumerated to confirmed")}>
          <Table
            label={t("Funnel")}
            heads={[t("Stage"), `>${t("People")}`]}
            rows={Object.entries(estimate.funnel).flatMap(([stage, count]) =>
              typeof count === "number" ? [[capital(nameOf("stage", stage)), whole(count)]] : [],
            )}
          />
        </Card>
      )}
    </>
  );
}
