/** The design that is being planned, simulated beside the WHO design. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { ComparisonWithPage, PlanForm } from "../../../web/generated/results";
import { ask, save } from "../api";
import { ActionButton, Field, Form, Picture, Table, Warnings } from "../parts";
import { percent, whole } from "../words";

function Outcome({
  comparison,
  offered,
}: {
  comparison: ComparisonWithPage;
  offered: PlanForm["designs"];
}): JSX.Element {
  const titleOf = (design: string): string =>
    design
      .split(":")
      .map((name) => offered.find(({ value }) => value === name)?.label.split(":")[0] ?? name)
      .join(", starting from: ");
  const designs = Object.entries(comparison.designs).map(
    ([name, tried]) => [titleOf(name), tried] as const,
  );
  return (
    <>
      {designs.map(
        ([title, { verdict }]) =>
          verdict && (
            <p
              key={title}
              class={
                [verdict, verdict.best_fixed, ...(verdict.range ?? [])].every(
                  (one) => !one || one.pays,
                )
                  ? "notice good"
                  : "notice warning"
              }
              role="status"
            >
              <strong>{title}.</strong> {verdict.text}
            </p>
          ),
      )}
      <Table
        label="Designs compared"
        heads={[
          "Design",
          ">Size",
          ">PSUs visited",
          ">Cases found",
          ">Typical error",
          ">Limits hold",
          ">Cost",
          ">Cost per case",
        ]}
        rows={[["The WHO design", comparison.who] as const, ...designs].map(([title, tried]) => {
          const { rmse, coverage } = tried.estimators[tried.primary] ?? {};
          const perCase = tried.cost_per_case.mean;
          return [
            title,
            tried.size,
            whole(tried.mean_size),
            whole(tried.mean_cases),
            percent(rmse ?? 0),
            percent(coverage ?? 0),
            whole(tried.cost.mean ?? 0),
            perCase === null ? "–" : whole(perCase),
          ];
        })}
      />
      <p class="quiet">
        Means of {whole(comparison.reps)} surveys each, against {comparison.source}. The error is
        the RMSE, as a share of the truth.
      </p>
      {comparison.trade && (
        <Picture svg={comparison.trade} label="Cases found against error, for each design" />
      )}
      <Warnings warnings={comparison.warnings} />
      <ActionButton
        act={() =>
          Promise.resolve(save("designs.html", new Blob([comparison.page], { type: "text/html" })))
        }
      >
        Download it with plots
      </ActionButton>
    </>
  );
}

/** `plan` is the planning form's arguments. A result is shown only until they change. */
export function CompareDesigns({
  designs: offered,
  plan,
  header,
  placed,
}: {
  designs: PlanForm["designs"];
  plan: Record<string, unknown>;
  header: string[];
  placed: boolean;
}): JSX.Element {
  const [done, setDone] = useState<{ plan: object; comparison: ComparisonWithPage }>();
  const simulate = async ({ others, ...args }: Record<string, unknown>): Promise<void> => {
    const designs = [
      ...new Set([plan.design, ...(others ? ["waves", "cposa", "acs:lpm", "lpm"] : [])]),
    ];
    setDone(undefined);
    setDone({
      plan,
      comparison: await ask<ComparisonWithPage>("simulate", { ...plan, ...args, designs }),
    });
  };
  return (
    <>
      <p>
        Run this survey many times on your own frame, beside the WHO design, before you pay for it.
      </p>
      <Form button="Try it" act={simulate}>
        <Field
          label="True cases"
          name="truth"
          hint="Made-up ones need known cases, or the expected prevalence and clustering"
          choices={[
            ["", "Make them up"],
            ...header.map((column): [string, string] => [column, column]),
          ]}
        />
        <Field
          label="Compare at"
          name="hold"
          choices={[
            ["", "The same planned size"],
            ["psus", "As many PSUs visited"],
            ["cost", "The same cost"],
          ]}
        />
        <Field
          label="Fixed cost"
          name="cost_fixed"
          type="number"
          step="any"
          min={0}
          placeholder="2900000"
          hint="Kenya’s in 2016, in US dollars"
        />
        <Field
          label="Cost of a PSU"
          name="cost_per_psu"
          type="number"
          step="any"
          min={0}
          placeholder="18900"
        />
        <Field
          label="Cost of a person"
          name="cost_per_person"
          type="number"
          step="any"
          min={0}
          placeholder="6.5"
        />
        {placed && <Field label="Try other designs too" name="others" type="checkbox" />}
      </Form>
      {done?.plan === plan && <Outcome offered={offered} comparison={done.comparison} />}
    </>
  );
}
