// The report in a real browser: on a screen, and printed.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { Browser } from "../support/browser.js";
import { Coordinator } from "../support/coordinator.js";
import { Site } from "../support/programs.js";
import {
  countsSurvey,
  nationalSurvey,
  planReport,
  reportOf,
  walkedSurvey,
  writeCountry,
} from "../support/report_surveys.js";

const squeezed = (text) => text.normalize("NFKC").replace(/\s/g, "");

/** Each printed page's lines, without its number. */
async function print(site, page, name) {
  const file = `${process.env.CARAVAN_SCREENSHOTS ?? site.folder}/${name}.pdf`;
  await page.pdf({ path: file, preferCSSPageSize: true });
  return execFileSync("pdftotext", ["-layout", file, "-"], { encoding: "utf8" })
    .split("\f")
    .slice(0, -1)
    .map((text) =>
      text
        .split("\n")
        .map(squeezed)
        .filter((line) => !/^(\d+\/\d+)?$/.test(line)),
    );
}

/** The headings, captions and tables' heading rows that a printed page ends in. */
async function stranded(site, page, name) {
  const mark = await page.addStyleTag({
    content: `:is(h1, h2, h3, caption, figcaption, .group th, thead th:last-child)::after { content: "§" }`,
  });
  const sheets = await print(site, page, name);
  await mark.evaluate((tag) => tag.remove());
  assert.ok(sheets.length > 1, name);
  return sheets.map((lines) => lines.at(-1)).filter((line) => line?.endsWith("§"));
}

test("no printed page ends in a heading, and axe finds no serious fault", async (t) => {
  const site = new Site(t);
  writeCountry(site);
  nationalSurvey(site, "people.db");
  countsSurvey(site, "counts.db", "--design lpm --size 60", (_, stop) => (stop * stop) % 7);
  await walkedSurvey(site, "running.db", "--design cposa --size 16 --min-cases 5", 7);
  planReport(site, "empty.db", "--design waves --size 24");
  const browser = await new Browser(site).open("about:blank");
  const { page } = browser;
  for (const [survey, language, more = ""] of [
    ...["people", "counts", "running", "empty"].flatMap((name) => [
      [name, "en"],
      [name, "fr"],
    ]),
    ["people", "fr", "--hide-below 5"],
  ]) {
    const name = `report-${survey}-${language}${more && "-hidden"}`;
    await page.setContent(reportOf(site, `${survey}.db`, `--language ${language} ${more}`));
    assert.deepEqual(await stranded(site, page, name), [], name);
  }

  // Space above the first section moves every page's end. The check must see a fault if there is one.
  const faults = async (style) => {
    const found = [];
    for (const space of [20, 60, 100, 140]) {
      const added = await page.addStyleTag({ content: `h1 { padding-top: ${space}mm } ${style}` });
      found.push(...(await stranded(site, page, "moved")));
      await added.evaluate((tag) => tag.remove());
      if (found.length > 0) break;
    }
    return found;
  };
  await page.setContent(reportOf(site, "people.db"));
  assert.deepEqual(await faults(""), []);
  assert.notDeepEqual(await faults("h2 { break-after: page !important }"), []);

  for (const width of [1280, 360]) {
    await page.setViewportSize({ width, height: 800 });
    await browser.inspect(`report-${width}`, page, { field: false });
  }
});

test("a rehearsal's report is marked on every page", async (t) => {
  const site = new Site(t);
  writeCountry(site);
  planReport(site, "survey.db", "--design pareto --size 24");
  const { database } = site.caravan("rehearsal", "survey.db");
  const { page } = await new Browser(site).open("about:blank");
  for (const [language, mark] of [
    ["en", "REHEARSAL"],
    ["fr", "RÉPÉTITION"],
  ]) {
    await page.setContent(reportOf(site, database, `--language ${language}`));
    const sheets = await print(site, page, `report-rehearsal-${language}`);
    assert.ok(sheets.length > 1);
    for (const lines of sheets) assert.equal(lines[0], mark);
  }
});

test("the Data page offers the report's language and its hiding", async (t) => {
  const site = new Site(t);
  writeCountry(site);
  countsSurvey(site, "survey.db", "--design pareto --size 12", (_, stop) => stop % 4);
  const desk = await new Coordinator(site).setUp(await site.serve());
  await desk.go("Data");
  await desk.page.getByLabel("Language of the report").selectOption("fr");
  await desk.page.getByLabel("Hide counts under").fill("5");
  await desk.save("Download the report", "saved.html");
  assert.equal(
    fs.readFileSync(site.path("saved.html"), "utf8"),
    reportOf(site, "survey.db", "--language fr --hide-below 5"),
  );
  if (process.env.CARAVAN_SCREENSHOTS) await desk.inspectWidths("data");
});
