/** Choices of the analysis that hold in this browser tab, in place of the plan's. */
import type { JSX } from "preact";

import type { EstimateResult, FormField, PlanForm } from "../../web/generated/results";
import { t } from "../../web/language/text";
import { ask } from "./api";
import { useAnswer, useLive } from "./live";
import { Field, Form, Problem } from "./parts";

const FOR_COORDINATORS = ["by", "impute_from", "outcome"];

export type Adjust = (adjustments?: object) => void;

/** Gives its child the estimate under those adjustments. */
export function Adjusted({
  adjustments,
  adjust,
  children,
}: {
  adjustments: object;
  adjust: Adjust;
  children: (estimate: EstimateResult) => JSX.Element;
}): JSX.Element {
  const { answer, error } = useAnswer<EstimateResult>("estimate", adjustments);
  return (
    <>
      <p class="notice good">
        {t(
          "Adjusted as you asked, in the report and the tables too, until this tab is closed. Others see the plan’s choices.",
        )}{" "}
        <button type="button" onClick={() => adjust()}>
          {t("Undo")}
        </button>
      </p>
      <Problem error={error} />
      {answer && children(answer)}
    </>
  );
}

const INPUTS: Record<string, JSX.InputHTMLAttributes<HTMLInputElement>> = {
  count: { type: "number", min: 0 },
  number: { type: "number", min: 0, step: "any" },
  flag: { type: "checkbox" },
  file: { type: "file" },
  files: { type: "file", multiple: true },
};

function OptionField({ field }: { field: FormField }): JSX.Element {
  const { key, kind, label, hint, usual, choices } = field;
  return (
    <Field
      name={key}
      label={label}
      hint={hint}
      placeholder={usual || undefined}
      choices={choices.length > 0 ? choices.map((one) => [one.value, one.label]) : undefined}
      {...INPUTS[kind]}
    />
  );
}

export function AdjustForm({ adjust }: { adjust: Adjust }): JSX.Element {
  const { answer: form } = useAnswer<PlanForm>("plan_form");
  const coordinator = useLive().pulse?.role === "coordinator";
  const apply = async (args: object): Promise<void> => {
    await ask("estimate", args);
    adjust(Object.keys(args).length > 0 ? args : undefined);
  };
  return (
    <section class="card">
      <details>
        <summary>
          {t("Adjust for eligibility, missing results, a census or the test’s accuracy")}
        </summary>
        <p class="quiet">{t("A field that is left empty keeps the plan’s choice.")}</p>
        <Form button={t("Adjust")} act={apply}>
          {form?.fields
            .filter(
              ({ section, key }) =>
                section === "analysis" && (coordinator || !FOR_COORDINATORS.includes(key)),
            )
            .map((field) => (
              <OptionField key={field.key} field={field} />
            ))}
        </Form>
      </details>
    </section>
  );
}
