// docs/tutorial.md, step by step: from an empty server and a spreadsheet to the report.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { appCatalogues, textCatalogues } from "../../scripts/catalogues.js";
import { Coordinator } from "../support/coordinator.js";
import { wordsOf } from "../support/corrections.js";
import { PASSWORD } from "../support/dashboard_calls.js";
import { planWithGuide } from "../support/guided_planning.js";
import { parseCsv, root, Site } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

const examples = process.env.CARAVAN_EXAMPLES ?? `${root}/examples`;
const tutorial = fs.readFileSync(`${root}/docs/tutorial.md`, "utf8");
const counts = parseCsv(fs.readFileSync(`${examples}/village_counts.csv`, "utf8"));

/** Joins, and closes the first stop. Gives its id. */
async function workAsTeam(site, link, locale) {
  const say = (key) => appCatalogues()[locale][key];
  const tablet = await new Tablet(site, { locale }).open(link);
  await tablet.tap(say("join.join"));
  await tablet.see(say("home.enter"));
  const [, psu] = /\((.*)\)$/.exec(await tablet.page.locator("h1:visible").innerText());
  await tablet.inspect(`tutorial-${locale}-home`);
  await tablet.tap(say("home.enter"));
  await tablet.page.getByLabel(say("field.examined"), { exact: true }).fill("450");
  await tablet.page.getByLabel(say("field.positive"), { exact: true }).fill("3");
  await tablet.tap(say("form.check"));
  await tablet.tap(say("check.confirm"));
  await tablet.see(say("home.saved").split("{")[0].trim());
  await tablet.see(say("sync.all"));
  return psu;
}

/** Every page of the menu is sound for axe, and shows no error, flag or code name. */
async function inspectPages(desk, name) {
  for (const link of await desk.page.locator("nav a").all()) {
    const page = (await link.getAttribute("href")).slice(1);
    await link.click();
    if (process.env.CARAVAN_SCREENSHOTS) await desk.inspectWidths(`${name}-${page}`);
    else await desk.inspect(`${name}-${page}`, desk.page, { field: false });
    assert.deepEqual(await desk.page.getByRole("alert").allInnerTexts(), [], page);
    const text = await desk.page.locator("main").innerText();
    // The audit log is kept as it was written.
    if (page !== "settings")
      assert.doesNotMatch(text, /--[a-z]|team-\d|\b(lpm|pareto|ht|residual_gamma)\b|[{}]/, page);
  }
}

for (const [language, final] of Object.entries({
  en: /Final estimate/,
  fr: /Estimation définitive/,
}))
  test(`the tutorial leads from an empty server to the report, in ${language}`, async (t) => {
    const site = new Site(t);
    const server = await site.serve({ args: ["--new"] });
    const desk = await new Coordinator(site, { locale: language }).open(server.setup);
    await desk.page.locator("[type=password]").fill(PASSWORD);
    const say = await wordsOf(desk);
    await desk.field(say("Name")).fill("Amina");
    await desk.tap(say("Make the account"));

    await planWithGuide(desk, {
      frame: `${examples}/villages.xlsx`,
      language,
      answers: {
        Title: "Practice",
        "People to invite in each PSU": "",
        "Expected prevalence per 100,000": 500,
        Teams: 2,
        "How soon are the test results known?": "after_field_work",
      },
    });
    if (process.env.CARAVAN_SCREENSHOTS) await inspectPages(desk, `tutorial-${language}-empty`);

    await desk.go(say("Tablets"));
    await desk.tap(say("Make the invitation"));
    const link = await desk.page.locator(".invitation code").innerText();
    const psu = await workAsTeam(site, link, language);

    await desk.go(say("Records"));
    await desk.field(say("Search")).fill(psu);
    await desk.page.locator("td a", { hasText: psu }).click();
    await desk.field(say("People examined")).fill("460");
    await desk.field(say("Reason for the correction")).fill("the paper form");
    await desk.tap(say("Save the correction"));
    await desk.see(say("Reason: {reason}", { reason: "the paper form" }));

    const [, laboratory] = /```text\n(.*?)```/s.exec(tutorial);
    fs.writeFileSync(site.path("laboratory.csv"), laboratory.replace("0123", psu));
    await desk.go(say("Data"));
    await desk.field(say("Results file")).setInputFiles(site.path("laboratory.csv"));
    await desk.tap(say("Preview"));
    await desk.tap(say("Record these results"));
    await desk.see(say("Recorded: {count}.", { count: 1 }));
    const running = site.caravan("estimate", "survey.db");
    assert.deepEqual([running.examined, running.cases, running.complete], [460, 4, false]);

    await desk
      .field(say("File of people or counts"))
      .setInputFiles(`${examples}/village_counts.csv`);
    await desk.tap(say("Preview the import"));
    await desk.tap(say("Import all but the rows listed above"));
    await desk.see(say("Imported counts."));

    const report = await desk.download(say("Download the report"), "report.html");
    assert.match(report, new RegExp(`<html lang="${language}"`));
    assert.match(report, final);
    const stops = parseCsv(site.text("caravan", "export", "survey.db", "--table", "psus"));
    const expected = new Map(counts.map((row) => [row.id, [row.examined, row.positive]]));
    expected.set(psu, ["460", "4"]);
    assert.ok(stops.length > 20);
    for (const stop of stops)
      assert.deepEqual([stop.examined, stop.positive], expected.get(stop.psu));
    assert.deepEqual(site.caravan("status", "survey.db").warnings, []);
    assert.ok(site.caravan("verify", "survey.db").ok);
    await inspectPages(desk, `tutorial-${language}-finished`);
  });

test("the tutorial gives the true prevalence, and names only what the screens have", () => {
  const sum = (key) => counts.reduce((total, row) => total + Number(row[key]), 0);
  assert.ok(tutorial.includes(`is ${Math.round((1e5 * sum("positive")) / sum("examined"))} per`));
  const known = [...Object.keys(textCatalogues().fr), ...Object.values(appCatalogues().en)];
  const named = [...tutorial.matchAll(/\*\*(.*?)\*\*/g)].map(([, label]) => label);
  assert.deepEqual(
    named.filter((label) => !known.includes(label)),
    [],
  );
});
