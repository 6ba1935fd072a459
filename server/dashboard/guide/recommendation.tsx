/** The design that the answers lead to, with its reasons. */
import type { JSX } from "preact";

import type { PlanForm, Recommendation } from "../../../web/generated/results";
import { designName, word } from "../../../web/language/messages";
import { t } from "../../../web/language/text";
import { Notices } from "../parts";
import { capital } from "../words";
import { change, draft } from "./draft";
import { isCommon } from "./fields";
import { SimulatedDesigns } from "./simulated_designs";

/** So that the plan is the one that was simulated, earlier choices of how to draw are dropped. */
function adopt(form: PlanForm, { options }: Recommendation): void {
  const drawing = form.fields
    .map(({ key }) => key)
    .filter((key) => !isCommon(form, key) || ["take", "estimator"].includes(key));
  const { values, recommended } = draft.value;
  const kept = Object.entries(values).filter(([key]) => !drawing.includes(key));
  change({
    values: { ...Object.fromEntries(kept), ...options },
    adopted: recommended?.answers,
    step: "review",
  });
}

export function Reasons({ reasons }: { reasons: string[] }): JSX.Element {
  return (
    <ul class="reasons">
      {reasons.map((reason) => (
        <li key={reason}>{capital(reason)}.</li>
      ))}
    </ul>
  );
}

export function Recommended({
  form,
  result,
}: {
  form: PlanForm;
  result: Recommendation;
}): JSX.Element {
  const { design, options, reasons, designs, truths, notices } = result;
  const size = Number(options.size);
  return (
    <>
      <div class="notice good" role="status">
        <h3>{t("Recommended: {design}", { design: designName(design) })}</h3>
        <p>
          {options.budget
            ? t("Visit {size} to {most} PSUs.", { size, most: Number(options.budget) })
            : t("Visit {size} PSUs.", { size })}{" "}
          {options.take && t("Invite {take} people in each.", { take: Number(options.take) })}
        </p>
      </div>
      <Reasons reasons={reasons.map((reason) => word(reason))} />
      <Notices notices={notices} />
      <button type="button" class="primary" onClick={() => adopt(form, result)}>
        {t("Adopt this design")}
      </button>
      <h3>{t("The designs that fit your answers")}</h3>
      <p>
        {t(
          "Each was run many times on your frame, with {truths} made-up maps of cases that agree with your answers. The real map may differ, so try a higher and a lower clustering too.",
          { truths },
        )}
      </p>
      <SimulatedDesigns designs={Object.entries(designs)} marked={design} />
    </>
  );
}
