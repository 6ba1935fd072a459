// A coordinator's steps on the Records page, in any of the dashboard's languages.
import { dashboardDefinitions } from "../../scripts/catalogues.js";

const translations = JSON.parse(dashboardDefinitions().TRANSLATIONS);

/** Gives the dashboard's text for an English one, in the language that `desk` shows now. */
export async function wordsOf(desk) {
  const own = translations[await desk.page.evaluate(() => document.documentElement.lang)];
  return (english, values = {}) =>
    (own?.[english] ?? english.split("##")[0]).replace(/\{(\w+)\}/g, (_, name) => values[name]);
}

/** Searches for a person, and opens their record. `desk` is a Coordinator. */
export async function openPerson(desk, id) {
  const t = await wordsOf(desk);
  await desk.go(t("Records"));
  await desk.go(t("People"));
  await desk.page.getByRole("heading", { name: t("People"), exact: true }).waitFor();
  await desk.field(t("Search")).fill(id);
  await desk.go(id);
  await desk.page.getByRole("heading", { name: t("Correct this person") }).waitFor();
}

/**
 * Corrects a person, and waits until their history has the reason. `changes` is by the fields' keys
 * and words, such as { age: 43, screening: "positive" }.
 */
export async function correctPerson(desk, id, changes, why) {
  const t = await wordsOf(desk);
  await openPerson(desk, id);
  for (const [key, value] of Object.entries(changes)) {
    const field = desk.page.locator(`[name="${key}"]`);
    if (await field.evaluate(({ tagName }) => tagName === "SELECT"))
      await field.selectOption(value);
    else await field.fill(String(value));
  }
  await desk.field(t("Reason for the correction")).fill(why);
  await desk.tap(t("Save the correction"));
  await desk.see(t("Reason: {reason}", { reason: why }));
}
