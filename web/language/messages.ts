/** The server's warnings, errors and code names, in the reader's language and with no flags. */
import type { Notice } from "../generated/results";
import { language } from "./language";
import { Wording } from "./patterns";

/** Set by scripts/build_web.js: the patterns of each language, with English in any gap. */
declare const MESSAGES: Record<string, Record<string, string>>;

const wordings = new Map(
  Object.entries(MESSAGES).map(([tag, patterns]) => [tag, new Wording(tag, patterns)]),
);

export function word(notice: Notice, places?: string[]): string {
  return wordings.get(language.value)?.say(notice, places) ?? notice.text;
}

/** The plain name of a word that the server uses, from web/locales/TAG/messages/names.json. */
export function nameOf(group: string, name: string, otherwise = name.replaceAll("_", " ")): string {
  return wordings.get(language.value)?.name(group, name) ?? otherwise;
}

export const designName = (design: string): string => nameOf("design", design);
export const estimatorName = (estimator: string): string => nameOf("estimator", estimator);
export const estimatorMeaning = (estimator: string): string =>
  nameOf("estimator_meaning", estimator);
