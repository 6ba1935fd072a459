/** The plan that is being made. Every change is saved on the server, and so are its files. */
import type { Recommendation, SavedDraft, SavedFile } from "../../../web/generated/results";
import { Observable } from "../../../web/observable";
import { ask, inBase64 } from "../api";

export const STEPS = [
  "frame",
  "people",
  "disease",
  "size",
  "results",
  "recommendation",
  "review",
  "advanced",
] as const;
export type Step = (typeof STEPS)[number];

export interface Draft {
  step: Step;
  /** As typed, by the field's key. That of a field which is hidden stays, but is not sent. */
  values: Record<string, string>;
  files: Record<string, SavedFile[]>;
  /** `answers` stands for those that it was made from. */
  recommended?: { answers: string; result: Recommendation };
  /** The same, of the recommendation that was last adopted. */
  adopted?: string;
}

/** Kenya's of 2016, in US dollars, as in engine/simulation/trial_summary.h. */
export const USUAL_COSTS = { cost_fixed: "2900000", cost_per_psu: "18900", cost_per_person: "6.5" };

const NEW_DRAFT: Draft = {
  step: "frame",
  values: { invited: "500", participation_percent: "85", precision_percent: "25", ...USUAL_COSTS },
  files: {},
};
const RETRY_MS = 3000;

export const draft = new Observable(NEW_DRAFT);
/** `error` is why the last attempt failed. */
export const saving = new Observable<{ unsaved: boolean; error?: Error }>({ unsaved: false });

let queue: Promise<unknown> = Promise.resolve();
let retry: number | undefined;

/** One at a time, since a save deletes the files that it does not name. */
function inTurn<T>(work: () => Promise<T>): Promise<T> {
  const result = queue.then(work);
  queue = result.catch(() => undefined);
  return result;
}

async function send(): Promise<void> {
  if (!saving.value.unsaved) return;
  const sent = draft.value;
  clearTimeout(retry);
  try {
    await ask("save_draft", {
      text: JSON.stringify(sent),
      file_ids: Object.values(sent.files).flatMap((files) => files.map(({ id }) => id)),
    });
    saving.set({ unsaved: draft.value !== sent });
  } catch (error) {
    const frozen = (error as { code?: string }).code === "plan_frozen";
    saving.set(frozen ? { unsaved: false } : { unsaved: true, error: error as Error });
    if (!frozen) retry = setTimeout(() => void inTurn(send), RETRY_MS);
  }
}

export function change(part: Partial<Draft>): void {
  draft.set({ ...draft.value, ...part });
  saving.set({ ...saving.value, unsaved: true });
  void inTurn(send);
}

export function setValue(key: string, value: string): void {
  change({ values: { ...draft.value.values, [key]: value } });
}

export function setFiles(key: string, chosen: File[]): Promise<void> {
  return inTurn(async () => {
    const saved: SavedFile[] = [];
    for (const file of chosen)
      saved.push(
        await ask("save_draft_file", { file: await inBase64(file), file_name: file.name }),
      );
    change({ files: { ...draft.value.files, [key]: saved } });
  });
}

/** Takes the server's copy, unless this page has changes that it could not save. */
export function loadDraft(): Promise<void> {
  return inTurn(async () => {
    const { text } = await ask<SavedDraft>("draft");
    if (!saving.value.unsaved) draft.set(text ? (JSON.parse(text) as Draft) : NEW_DRAFT);
  });
}

addEventListener("beforeunload", (event) => {
  if (saving.value.unsaved) event.preventDefault();
});
