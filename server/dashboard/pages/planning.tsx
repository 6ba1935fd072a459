/** From a spreadsheet to a frozen plan, in steps. Any step can be opened at any time. */
import "../guide/guide.css";

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import type { PlanForm } from "../../../web/generated/results";
import { t } from "../../../web/language/text";
import { ask } from "../api";
import { change, draft, loadDraft, saving, type Step, STEPS } from "../guide/draft";
import { stepOf } from "../guide/fields";
import { FrameStep } from "../guide/frame_step";
import { FieldsContext } from "../guide/inputs";
import { DiseaseStep, PeopleStep, ResultsStep, SizeStep } from "../guide/questions";
import { Recommended } from "../guide/recommendation";
import { Review } from "../guide/review";
import { type PlanningState, usePlanning } from "../guide/state";
import { useLive } from "../live";
import { Problem } from "../parts";
import { capital } from "../words";
import { CompareDesigns } from "./compare_designs";
import { DesignFields } from "./design_fields";

const stepTitles = (): Record<Step, string> => ({
  frame: t("The spreadsheet"),
  people: t("Who is surveyed"),
  disease: t("The disease"),
  size: t("Precision or budget"),
  results: t("Results and cases"),
  recommendation: t("The recommendation"),
  review: t("Review and freeze"),
  advanced: t("Advanced"),
});

function GoTo({ step, primary = false }: { step: Step; primary?: boolean }): JSX.Element {
  return (
    <button type="button" class={primary ? "primary" : ""} onClick={() => change({ step })}>
      {t("Go to: {step}", { step: stepTitles()[step] })}
    </button>
  );
}

function Steps(): JSX.Element {
  return (
    <ol class="steps" aria-label={t("The steps of planning")}>
      {STEPS.map((step, i) => (
        <li key={step}>
          <button
            type="button"
            aria-current={step === draft.value.step ? "step" : undefined}
            onClick={() => change({ step })}
          >
            {step !== "advanced" && <span aria-hidden="true">{i + 1}. </span>}
            {stepTitles()[step]}
          </button>
        </li>
      ))}
    </ol>
  );
}

/** What holds up this step, but has its field in another. */
function ProblemsElsewhere({ state: { fields, problems } }: { state: PlanningState }): JSX.Element {
  const { step } = draft.value;
  return (
    <>
      {[...problems].map(([key, problem]) => {
        const field = fields.get(key);
        return (
          field &&
          stepOf(field) !== step && (
            <div key={key} class="notice bad stack" role="alert">
              <p>
                <strong>{field.label}.</strong> {capital(problem)}
              </p>
              <GoTo step={stepOf(field)} />
            </div>
          )
        );
      })}
    </>
  );
}

function Outcome({ form, state }: { form: PlanForm; state: PlanningState }): JSX.Element | null {
  const { step, values } = draft.value;
  const { preview, recommendation, review, reading, problems, errors } = state;
  if (step === "recommendation" && recommendation)
    return <Recommended form={form} result={recommendation} />;
  if (step === "review" && preview && review)
    return (
      <>
        {state.outdated && (
          <div class="notice warning stack">
            <p>{t("Your answers have changed since you adopted this design.")}</p>
            <GoTo step="recommendation" />
          </div>
        )}
        <Review review={review} preview={preview} toFreeze={state.toFreeze} />
      </>
    );
  if (problems.size > 0 || errors.length > 0) return null;
  if (!preview && !reading)
    return (
      <>
        <p>{t("Choose the spreadsheet first.")}</p>
        <GoTo step="frame" primary />
      </>
    );
  if (step === "recommendation")
    return <p role="status">{t("Simulating the designs that fit. This takes some seconds…")}</p>;
  if (values.design) return <p role="status">{t("Checking…")}</p>;
  return (
    <>
      <p>{t("Adopt the recommendation first, or choose a design under “Advanced”.")}</p>
      <GoTo step="recommendation" primary />
    </>
  );
}

function StepBody({ form, state }: { form: PlanForm; state: PlanningState }): JSX.Element {
  const { step } = draft.value;
  if (step === "frame") return <FrameStep preview={state.preview} />;
  if (step === "people") return <PeopleStep />;
  if (step === "disease") return <DiseaseStep />;
  if (step === "size") return <SizeStep />;
  if (step === "results") return <ResultsStep />;
  if (step === "advanced") return <DesignFields />;
  return <Outcome form={form} state={state} />;
}

function SavedMark(): JSX.Element {
  const { unsaved, error } = saving.use();
  if (error)
    return <Problem error={t("The draft is not saved yet: {why}", { why: error.message })} />;
  return <p class="quiet">{unsaved ? t("Saving the draft…") : t("The draft is saved.")}</p>;
}

function Planning({ form }: { form: PlanForm }): JSX.Element {
  const checked = usePlanning(form);
  const { step } = draft.value;
  const index = STEPS.indexOf(step);
  const asks = index < STEPS.indexOf("recommendation");
  // An answer is not called missing until it is needed.
  const [insisted, setInsisted] = useState(false);
  const unanswered = [...checked.unanswered].filter(
    ([key]) => step === "recommendation" || (asks && (insisted || draft.value.values[key])),
  );
  const state = { ...checked, problems: new Map([...unanswered, ...checked.problems]) };

  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (step === "recommendation" && unanswered.length > 0) setInsisted(true);
    heading.current?.focus({ preventScroll: true });
    scrollTo(0, 0);
  }, [step]);
  const next = (): void => {
    const held = [...checked.unanswered.keys(), ...checked.problems.keys()]
      .map((key) => checked.fields.get(key))
      .some((field) => field && stepOf(field) === step);
    setInsisted(held);
    if (!held) change({ step: STEPS[index + 1] });
  };
  return (
    <FieldsContext.Provider value={state}>
      <Steps />
      <section class="card">
        <h2 ref={heading} tabIndex={-1}>
          {stepTitles()[step]}
        </h2>
        {!asks && <ProblemsElsewhere state={state} />}
        <StepBody form={form} state={state} />
        {state.errors.map((error) => (
          <Problem key={error.message} error={error} />
        ))}
        <div class="buttons">
          {index > 0 && step !== "advanced" && (
            <button type="button" onClick={() => change({ step: STEPS[index - 1] })}>
              {t("Back")}
            </button>
          )}
          {asks && (
            <button type="button" class="primary" onClick={next}>
              {t("Next")}
            </button>
          )}
          {step === "advanced" && <GoTo step="review" primary />}
          <SavedMark />
        </div>
      </section>
      {step === "advanced" && <CompareDesigns state={state} />}
    </FieldsContext.Provider>
  );
}

export function PlanningPage(): JSX.Element {
  const [{ form, error }, setLoaded] = useState<{ form?: PlanForm; error?: Error }>({});
  const reachable = useLive().trouble === undefined;
  useEffect(() => {
    if (form) return;
    Promise.all([ask<PlanForm>("plan_form"), loadDraft()]).then(
      ([answer]) => setLoaded({ form: answer }),
      (failure: Error) => setLoaded({ error: failure }),
    );
  }, [reachable]);
  return form ? <Planning form={form} /> : <Problem error={error} />;
}
