// Reads the translations of the app and of the dashboard.
import fs from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));

/** The JSON files under a folder, merged, by the language that `tagOf` finds in each one's path. */
function merged(folder, tagOf) {
  const catalogues = {};
  for (const name of fs.readdirSync(`${root}${folder}`, { recursive: true }).sort()) {
    if (!name.endsWith(".json")) continue;
    const words = JSON.parse(fs.readFileSync(`${root}${folder}/${name}`, "utf8"));
    Object.assign((catalogues[tagOf(name)] ??= {}), words);
  }
  return catalogues;
}

export const appCatalogues = () =>
  merged("device/app/locales", (name) => /(\w+)\.json$/.exec(name)[1]);

/** What scripts/build_web.js defines in the bundles. */
export const appDefinitions = () => ({ CATALOGUES: JSON.stringify(appCatalogues()) });
export const dashboardDefinitions = () => ({
  TRANSLATIONS: JSON.stringify(merged("web/locales", (name) => name.split("/")[0])),
});
