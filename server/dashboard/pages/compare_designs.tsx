/** The design that is being planned, simulated beside the WHO design. */
import type { JSX } from "preact";
import { useState } from "preact/hooks";

import type { AdaptingVerdict, ComparisonWithPage } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { ask, save } from "../api";
import { draft } from "../guide/draft";
import { type Arguments, planRequest } from "../guide/requests";
import { SimulatedDesigns, titleOf } from "../guide/simulated_designs";
import type { PlanningState } from "../guide/state";
import { ActionButton, Card, Field, Form, Notices } from "../parts";
import { fixed } from "../words";

function conclusion({ pays, range = [], best_fixed }: AdaptingVerdict): string {
  if (range.some((one) => one.pays !== pays))
    return t("Adapting would pay on some maps, and not on others.");
  if (!pays) return t("Adapting would not pay.");
  return best_fixed?.pays === false
    ? t("Adapting would pay against the WHO design, but not against the best fixed one.")
    : t("Adapting would pay.");
}

function Verdict({ design, verdict }: { design: string; verdict: AdaptingVerdict }): JSX.Element {
  const { pays, best_fixed, range = [] } = verdict;
  const good = [verdict, best_fixed, ...range].every((one) => !one || one.pays);
  const figures = (
    gain: Pick<AdaptingVerdict, "yield" | "error_at_equal_effort">,
  ): Record<string, string> => ({
    cases: fixed(gain.yield ?? 0, 2),
    error: fixed(gain.error_at_equal_effort ?? 0, 2),
  });
  const sentences = [
    conclusion(verdict),
    t(
      "For as many people examined, it finds {cases} times the cases of the WHO design, with {error} times its error.",
      figures(verdict),
    ),
    best_fixed &&
      t("Against “{design}”, those figures are {cases} and {error}.", {
        design: titleOf(best_fixed.design),
        ...figures(best_fixed),
      }),
  ];
  return (
    <p class={good ? "notice good" : "notice warning"} role="status">
      <strong>{titleOf(design)}.</strong>{" "}
      {pays === null
        ? t("There is nothing to compare: the WHO design finds no case here, or takes every PSU.")
        : sentences.join(" ")}
    </p>
  );
}

function Outcome({ comparison }: { comparison: ComparisonWithPage }): JSX.Element {
  const { who, designs, reps, notices, page } = comparison;
  const tried = Object.entries(designs);
  return (
    <>
      {tried.map(
        ([name, { verdict }]) => verdict && <Verdict key={name} design={name} verdict={verdict} />,
      )}
      <p>{t("The figures are means of {reps} simulated surveys each.", { reps })}</p>
      <SimulatedDesigns designs={"pareto" in designs ? tried : [["pareto", who], ...tried]} />
      <Notices notices={notices} />
      <ActionButton
        act={() => Promise.resolve(save("designs.html", new Blob([page], { type: "text/html" })))}
      >
        {t("Download every figure, for a statistician (in English)")}
      </ActionButton>
    </>
  );
}

/** A result is shown only until the plan changes. */
export function CompareDesigns({ state }: { state: PlanningState }): JSX.Element {
  const { fields, preview, review } = state;
  const [done, setDone] = useState<{ plan: string; comparison: ComparisonWithPage }>();
  const plan = planRequest(fields, draft.value).args;
  const simulate = async ({ others, ...args }: Arguments): Promise<void> => {
    const designs = [
      ...new Set([plan.design, ...(others ? ["waves", "cposa", "acs:lpm", "lpm"] : [])]),
    ];
    setDone(undefined);
    setDone({
      plan: JSON.stringify(plan),
      comparison: await ask<ComparisonWithPage>("simulate", { ...plan, ...args, designs }),
    });
  };
  if (!preview || !review)
    return (
      <Card title={t("Try this design")}>
        <p class="quiet">{t("Once there is a design and a size, you can simulate them here.")}</p>
      </Card>
    );
  return (
    <Card title={t("Try this design")}>
      <p>
        {t(
          "Run this survey many times on your own frame, beside the WHO design, before you pay for it.",
        )}
      </p>
      <Form button={t("Try it")} act={simulate}>
        <Field
          label={t("True cases")}
          name="truth"
          hint={t("Made-up ones need known cases, or the expected prevalence and clustering")}
          choices={[
            ["", t("Make them up")],
            ...preview.header.map((column): [string, string] => [column, column]),
          ]}
        />
        <Field
          label={t("Compare at")}
          name="hold"
          choices={[
            ["", t("The same planned size")],
            ["psus", t("As many PSUs visited")],
            ["cost", t("The same cost")],
          ]}
        />
        {preview.points && (
          <Field label={t("Try other designs too")} name="others" type="checkbox" />
        )}
      </Form>
      {done?.plan === JSON.stringify(plan) && <Outcome comparison={done.comparison} />}
    </Card>
  );
}
