/** Stores drafts and notes at every keystroke. What finds no room is kept in memory meanwhile. */
import type { StoredDraft } from "../../web/generated/results";
import { call } from "./core";

export type Fields = Record<string, string>;
export type Drafts = Record<string, Fields>;

interface Typed {
  action: string;
  args: Record<string, string>;
}

const unstored = new Map<string, Typed>();

async function store(key: string, typed: Typed): Promise<void> {
  unstored.set(key, typed);
  await call(typed.action, typed.args);
  if (unstored.get(key) === typed) unstored.delete(key);
}

export async function readDrafts(): Promise<Drafts> {
  const draft = unstored.get("drafts")?.args.draft ?? (await call<StoredDraft>("draft")).draft;
  return draft === "" ? {} : (JSON.parse(draft) as Drafts);
}

/** It never rejects: saving the form says if there is no room. */
export function storeDrafts(drafts: Drafts): Promise<void> {
  const typed = { action: "save_draft", args: { draft: JSON.stringify(drafts) } };
  return store("drafts", typed).catch(() => undefined);
}

type Subject = { psu: string; form: string; id: string };
const answersKey = ({ psu, form, id }: Subject): string => JSON.stringify([psu, form, id]);

/** A questionnaire's draft. It never rejects, as storeDrafts(). */
export function storeAnswers(subject: Subject, args: object): Promise<void> {
  const typed = { action: "answers", args: args as Typed["args"] };
  return store(answersKey(subject), typed).catch(() => undefined);
}

export function unstoredAnswers(subject: Subject): Record<string, unknown> | undefined {
  return unstored.get(answersKey(subject))?.args;
}

export function forgetAnswers(subject: Subject): void {
  unstored.delete(answersKey(subject));
}

export function storeNote(psu: string, note: string): Promise<void> {
  return store(`note ${psu}`, { action: "note", args: { psu, note } });
}

export function unstoredNote(psu: string): string | undefined {
  return unstored.get(`note ${psu}`)?.args.note;
}

/** Tries again what is not stored yet. True if nothing is left only in memory. */
export async function storeAllTyping(): Promise<boolean> {
  await Promise.allSettled([...unstored].map(([key, typed]) => store(key, typed)));
  return unstored.size === 0;
}

/** For a change to another store. */
export function forgetTyping(): void {
  unstored.clear();
}
