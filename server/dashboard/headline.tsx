/** The headline, what each adjustment did to it, and its groups. */
import type { ComponentChildren, JSX } from "preact";

import type { ContrastRow, EstimateResult, GroupRow, Headline } from "../../web/generated/results";
import { Whisker } from "./charts";
import { Card, Table } from "./parts";
import { capital, limits, rate, spaced, whole } from "./words";

export function Finality({ estimate }: { estimate: EstimateResult }): JSX.Element {
  if (estimate.headline?.final) return <span class="tag green">Final</span>;
  return <span class="tag orange">{estimate.complete ? "Provisional" : "Interim"}</span>;
}

export function totalText({
  total,
  total_lower,
  total_upper,
  population,
  covers,
}: Headline): string {
  const range = `${whole(total_lower)} to ${whole(total_upper)}`;
  return `${whole(total)} cases (${range}) among ${whole(population)} ${covers}.`;
}

export function HeadlineCard({
  estimate,
  headline,
}: {
  estimate: EstimateResult;
  headline: Headline;
}): JSX.Element {
  const usual = limits({ lower: headline.usual_lower, upper: headline.usual_upper });
  return (
    <section class="card tile">
      <h2>
        The headline <Finality estimate={estimate} />
      </h2>
      <p class="figure">
        {rate(headline.prevalence)} <small>per 100,000</small>
      </p>
      <p>
        95% limits {limits(headline)}.
        {usual !== limits(headline) && ` WHO’s usual (logit) limits are ${usual}.`}
      </p>
      <p>That is {totalText(headline)}</p>
      <Table
        label="Adjustments"
        heads={["Step by step", ">Per 100,000", ">Total cases", ">Population"]}
        rows={headline.adjustments.map(({ label, prevalence, total, population }) => [
          label,
          rate(prevalence),
          whole(total),
          whole(population),
        ])}
      />
    </section>
  );
}

export function ModelsCard({ headline: { models } }: { headline: Headline }): JSX.Element {
  const most = Math.max(...models.map(({ upper }) => upper), 1e-9);
  return (
    <Card title="WHO’s models">
      <Table
        label="Models"
        heads={["Model", ">Per 100,000", ">Logit limits", "Range"]}
        empty="No participant has a result yet."
        rows={models.map((one) => [
          `${one.model}. ${one.label}`,
          rate(one.prevalence),
          limits(one),
          <Whisker of={one} most={most} />,
        ])}
      />
    </Card>
  );
}

function groupName({ by, group }: GroupRow): string {
  if (by === "all" || by.includes(":")) return capital(group);
  return capital(`${spaced(by.replace("age_band", "age"))} ${group}`);
}

function contrastText(one: ContrastRow | null, show: (value: number) => string): string {
  return one ? `${show(one.estimate)} (${show(one.lower)} to ${show(one.upper)})` : "–";
}

export function GroupsCard({
  groups,
  title = "By group",
  children,
}: {
  groups: GroupRow[];
  title?: string;
  children?: ComponentChildren;
}): JSX.Element {
  const most = Math.max(...groups.map(({ upper }) => upper ?? 0), 1e-9);
  const contrasted = groups.filter(({ reference }) => reference !== null);
  return (
    <Card title={title}>
      {children}
      <Table
        label="Groups"
        heads={[
          "Group",
          ">Examined",
          ">Cases",
          ">Per 100,000",
          ">95% limits",
          "Range",
          ">Total cases",
          ">Design effect",
        ]}
        rows={groups.map((one) => {
          const { prevalence, lower, upper } = one;
          const range = lower === null || upper === null ? undefined : { prevalence, lower, upper };
          return [
            groupName(one),
            whole(one.examined),
            whole(one.cases),
            rate(prevalence),
            range ? limits(range) : "Too little data",
            range && <Whisker of={range} most={most} />,
            whole(one.total) +
              (range ? ` (${whole(one.total_lower ?? 0)} to ${whole(one.total_upper ?? 0)})` : ""),
            one.design_effect?.toFixed(2) ?? "–",
          ];
        })}
      />
      {contrasted.length > 0 && (
        <Table
          label="Differences between groups"
          heads={["Group", "Against", ">Difference per 100,000", ">Ratio"]}
          rows={contrasted.map((one) => [
            groupName(one),
            one.reference,
            contrastText(one.difference, rate),
            contrastText(one.ratio, (times) => times.toFixed(2)),
          ])}
        />
      )}
    </Card>
  );
}
