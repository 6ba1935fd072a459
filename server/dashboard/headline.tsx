/** The headline, what each adjustment did to it, and its groups. */
import type { ComponentChildren, JSX } from "preact";

import type { ContrastRow, EstimateResult, GroupRow, Headline } from "../../web/generated/results";
import { nameOf, word } from "../../web/language/messages";
import { t } from "../../web/language/text";
import { Whisker } from "./charts";
import { Card, Table } from "./parts";
import { between, capital, fixed, limits, rate, whole } from "./words";

export function Finality({ estimate }: { estimate: EstimateResult }): JSX.Element {
  if (estimate.headline?.final) return <span class="tag green">{t("Final")}</span>;
  return <span class="tag orange">{estimate.complete ? t("Provisional") : t("Interim")}</span>;
}

export function totalText({
  total,
  total_lower,
  total_upper,
  population,
  covers_notice,
}: Headline): string {
  return t("{total} cases ({range}) among {population} {people}.", {
    total: whole(total),
    range: between(total_lower, total_upper, whole),
    population: whole(population),
    people: word(covers_notice),
  });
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
        {t("The headline")} <Finality estimate={estimate} />
      </h2>
      <p class="figure">
        {rate(headline.prevalence)} <small>{t("per 100,000")}</small>
      </p>
      <p>
        {t("95% limits {limits}.", { limits: limits(headline) })}
        {usual !== limits(headline) &&
          ` ${t("WHO’s usual (logit) limits are {usual}.", { usual })}`}
      </p>
      <p>{t("That is {total}", { total: totalText(headline) })}</p>
      <Table
        label={t("Adjustments")}
        heads={[
          t("Step by step"),
          `>${t("Per 100,000")}`,
          `>${t("Total cases")}`,
          `>${t("Population")}`,
        ]}
        rows={headline.adjustments.map(({ step, prevalence, total, population }) => [
          nameOf("step", step),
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
    <Card title={t("WHO’s models")}>
      <Table
        label={t("Models")}
        heads={[t("Model"), `>${t("Per 100,000")}`, `>${t("Logit limits")}`, t("Range##of limits")]}
        empty={t("No participant has a result yet.")}
        rows={models.map((one) => [
          `${one.model}. ${nameOf("model", String(one.model))}`,
          rate(one.prevalence),
          limits(one),
          <Whisker of={one} most={most} />,
        ])}
      />
    </Card>
  );
}

/** Strata, teams and PSUs are named by users, and so are never translated. */
function groupValue(by: string, group: string): string {
  if (/\b(stratum|team|psu)\b/.test(by)) return group;
  return group
    .split(", ")
    .map((part) => nameOf("value", part, part))
    .join(", ");
}

function groupName({ by, group }: GroupRow): string {
  const value = groupValue(by, group);
  return capital(by === "all" || by.includes(":") ? value : `${nameOf("field", by)} ${value}`);
}

function contrastText(one: ContrastRow | null, show: (value: number) => string): string {
  return one ? `${show(one.estimate)} (${between(one.lower, one.upper, show)})` : "–";
}

export function GroupsCard({
  groups,
  title = t("By group"),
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
        label={t("Groups")}
        heads={[
          t("Group"),
          `>${t("Examined")}`,
          `>${t("Cases")}`,
          `>${t("Per 100,000")}`,
          `>${t("95% limits")}`,
          t("Range##of limits"),
          `>${t("Total cases")}`,
          `>${t("Design effect")}`,
        ]}
        rows={groups.map((one) => {
          const { prevalence, lower, upper } = one;
          const range = lower === null || upper === null ? undefined : { prevalence, lower, upper };
          return [
            groupName(one),
            whole(one.examined),
            whole(one.cases),
            rate(prevalence),
            range ? limits(range) : t("Too little data"),
            range && <Whisker of={range} most={most} />,
            whole(one.total) +
              (range ? ` (${between(one.total_lower ?? 0, one.total_upper ?? 0, whole)})` : ""),
            one.design_effect === null ? "–" : fixed(one.design_effect, 2),
          ];
        })}
      />
      {contrasted.length > 0 && (
        <Table
          label={t("Differences between groups")}
          heads={[t("Group"), t("Against"), `>${t("Difference per 100,000")}`, `>${t("Ratio")}`]}
          rows={contrasted.map((one) => [
            groupName(one),
            groupValue(one.by, one.reference ?? ""),
            contrastText(one.difference, rate),
            contrastText(one.ratio, (times) => fixed(times, 2)),
          ])}
        />
      )}
    </Card>
  );
}
