// Reads the translations of the app and of the dashboard.
import fs from "node:fs";
import { fileURLToPath } from "node:url";

import { messageKinds } from "./message_kinds.js";

const root = fileURLToPath(new URL("..", import.meta.url));

/** The JSON files under a folder, as [name, entries]. */
export function catalogueFiles(folder) {
  return fs
    .readdirSync(`${root}${folder}`, { recursive: true })
    .filter((name) => name.endsWith(".json"))
    .sort()
    .map((name) => [name, JSON.parse(fs.readFileSync(`${root}${folder}/${name}`, "utf8"))]);
}

/** The files whose names match, merged, by the language tag that the match captures. */
function merged(folder, names) {
  const catalogues = {};
  for (const [name, words] of catalogueFiles(folder)) {
    const tag = names.exec(name)?.[1];
    if (tag) Object.assign((catalogues[tag] ??= {}), words);
  }
  return catalogues;
}

export const appCatalogues = () => merged("device/app/locales", /(\w+)\.json$/);

/** The translations of the dashboard's and the report's own text, by its English. */
export const textCatalogues = () => merged("web/locales", /^(\w+)\/\w+\.json$/);

/** How pages word warnings, errors and code names. English has only what differs from the C++. */
export const messageCatalogues = () => merged("web/locales", /^(\w+)\/messages\//);

/** A message names a field or a button as [[Its label]], which is translated like any other text. */
export const LABEL = /\[\[(.*?)\]\]/g;

/** Every pattern in each language, with its labels put in and with English in any gap. */
export function pageMessages(kinds = messageKinds()) {
  const [messages, texts] = [messageCatalogues(), textCatalogues()];
  const declared = Object.fromEntries(kinds.map(({ code, pattern }) => [code, pattern]));
  const inLanguage = (tag) => {
    const patterns = { ...declared, ...messages.en, ...messages[tag] };
    const quoted = (_, label) =>
      patterns["phrase.label"].replace("{label}", () => texts[tag]?.[label] ?? label);
    return Object.fromEntries(
      Object.entries(patterns).map(([key, pattern]) => [key, pattern.replace(LABEL, quoted)]),
    );
  };
  return Object.fromEntries(Object.keys(messages).map((tag) => [tag, inLanguage(tag)]));
}

/** What scripts/build_web.js defines in the bundles. */
export const appDefinitions = () => ({ CATALOGUES: JSON.stringify(appCatalogues()) });
export const dashboardDefinitions = () => ({
  TRANSLATIONS: JSON.stringify(textCatalogues()),
  MESSAGES: JSON.stringify(pageMessages()),
});
