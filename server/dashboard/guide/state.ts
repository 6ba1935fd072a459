/** The draft, with all that the server has said of it. */
import { useEffect } from "preact/hooks";

import type {
  PlanForm,
  FramePreview,
  PlanReview,
  Recommendation,
} from "../../../web/generated/results";
import { language } from "../../../web/language/language";
import { ApiError } from "../api";
import { useCheck } from "./checks";
import { change, draft } from "./draft";
import { fieldOfError } from "./field_of_error";
import { type Fields, fieldsOf } from "./fields";
import {
  answersRequest,
  type Arguments,
  frameRequest,
  freezeRequest,
  planRequest,
} from "./requests";

export interface PlanningState {
  fields: Fields;
  /** By the key of their field. */
  problems: Map<string, string>;
  /** The same, of the answers that a recommendation needs. */
  unanswered: Map<string, string>;
  /** Those that belong to no field. */
  errors: Error[];
  /** Whether the frame is still being read. */
  reading: boolean;
  preview?: FramePreview;
  recommendation?: Recommendation;
  /** Whether an answer has changed since a recommendation was adopted. */
  outdated: boolean;
  review?: PlanReview;
  /** Absent unless `review` is of the draft as it stands. */
  toFreeze?: Arguments;
}

export function usePlanning(form: PlanForm): PlanningState {
  const now = draft.use();
  const ofFrame = frameRequest(fieldsOf(form, now, false), now);
  const hasFile = Boolean(now.files.frame?.length);
  const frame = useCheck<FramePreview>("preview", hasFile ? ofFrame.args : undefined);
  const readable = frame.fresh && frame.answer?.frame !== undefined;
  const fields = fieldsOf(form, now, Boolean(frame.answer?.points));

  const answers = answersRequest(fields, now);
  const signature = JSON.stringify(answers.args);
  const known = now.recommended?.answers === signature ? now.recommended.result : undefined;
  const wanted = now.step === "recommendation" && readable && answers.faults.size === 0 && !known;
  const guide = useCheck<Recommendation>("recommend", wanted ? answers.args : undefined, signature);
  useEffect(() => {
    if (guide.fresh && guide.answer && !known)
      change({ recommended: { answers: signature, result: guide.answer } });
  }, [guide.fresh, guide.answer]);

  const plan = planRequest(fields, now, {
    further: ["invited", "participation_percent"],
    withRoads: now.step === "review",
  });
  const freeze = freezeRequest(fields, now);
  const problems = new Map([...plan.faults, ...freeze.faults]);
  const checkable = frame.answer?.frame !== undefined && problems.size === 0;
  const review = useCheck<PlanReview | null>(
    "review",
    checkable ? { ...plan.args, language: language.value } : undefined,
  );

  const errors: Error[] = [];
  const failure = frame.answer?.failure && new ApiError(400, frame.answer.failure);
  for (const error of [frame.error, failure, guide.error, review.error]) {
    if (!error) continue;
    const key = fieldOfError(error, now) ?? (error === failure ? "frame" : "");
    if (fields.has(key)) problems.set(key, error.message);
    else errors.push(error);
  }
  return {
    fields,
    problems,
    unanswered: answers.faults,
    errors,
    reading: hasFile && !frame.fresh,
    preview: frame.answer,
    recommendation: known,
    outdated: now.adopted !== undefined && now.adopted !== signature,
    review: review.answer ?? undefined,
    toFreeze: readable && review.fresh ? freeze.args : undefined,
  };
}
