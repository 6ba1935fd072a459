// What the report says, in both languages, through the real programs.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Caller } from "../support/dashboard_calls.js";
import { root, Site, words } from "../support/programs.js";
import {
  countsSurvey,
  nationalSurvey,
  numberOf,
  planReport,
  reportOf,
  tableOf,
  textOf,
  writeCountry,
} from "../support/report_surveys.js";

const rate = (share) =>
  (1e5 * share).toLocaleString("en", { maximumFractionDigits: 1, minimumFractionDigits: 1 });

function assertPlain(site, db) {
  const [english, french] = ["en", "fr"].map((tag) =>
    textOf(reportOf(site, db, `--language ${tag}`)),
  );
  for (const text of [english, french])
    assert.doesNotMatch(
      text,
      /--\w|`|caravan [a-z]|[a-z]_[a-z]|\b(ht|hh|lpm|null|nan)\b|[{}]|##/,
      db,
    );
  assert.doesNotMatch(french, /\b(the|and|of|with|PSUs?|was|were|people|cases)\b/i, db);
  return english;
}

test("the report's figures are the estimate's, and its counts add up", async (t) => {
  const site = new Site(t);
  writeCountry(site);
  nationalSurvey(site, "survey.db", 12);
  const { headline, groups, funnel } = site.caravan("estimate", "survey.db");
  const html = reportOf(site, "survey.db");
  const text = assertPlain(site, "survey.db");
  assert.deepEqual(html.match(/(?<=<h2>\d+\. )[^<]*/g), [
    "Summary",
    "The survey population",
    "Participation",
    "From enumeration to confirmed cases",
    "Prevalence",
    "Prevalence by group",
    "Maps",
    "The primary sampling units (PSUs)",
    "Methods",
    "Warnings",
  ]);
  assert.doesNotMatch(html, /<script|<b>\s*\(|REHEARSAL/);
  assert.ok(text.includes(`${rate(headline.prevalence)} cases per 100,000 people`));
  assert.deepEqual(
    tableOf(html, "three models").map((row) => row["Cases per 100,000"]),
    [...headline.models, headline].map(({ prevalence }) => rate(prevalence)),
  );
  assert.deepEqual(
    tableOf(html, "Cases found").map((row) => [numberOf(row.Cases), row["Cases per 100,000"]]),
    groups.map((row) => [row.cases, rate(row.prevalence)]),
  );

  const sum = (rows, column) => rows.reduce((total, row) => total + numberOf(row[column]), 0);
  const participation = tableOf(html, "Participation in the survey");
  assert.deepEqual(
    participation.map((row) => numberOf(row.Participants)),
    groups.map(({ examined }) => examined),
  );
  for (const section of ["", "Sex", "Age group", "Stratum"]) {
    const rows = participation.filter((row) => row.section === section);
    assert.equal(sum(rows, "Invited"), funnel.invited, section);
  }
  const pyramid = tableOf(html, "by sex and age");
  assert.equal(sum(pyramid, "Eligible"), funnel.eligible);
  assert.equal(sum(pyramid, "Participants"), funnel.took_part);
  assert.equal(pyramid[0]["Share of the census"], "12.5%");
  assert.equal(sum(tableOf(html, "field work has ended"), "Cases"), funnel.confirmed);

  const flow = /aria-label="(Enumerated[^"]*)/.exec(html)[1].split("; ");
  const stages = Object.fromEntries(flow.map((line) => line.split(/ (?=[\d,]+$)/)));
  const left = Object.entries(stages).filter(([label]) =>
    /^(Not|No |Absent|Refused|Screened negative|Result pending|Confirmed)/.test(label),
  );
  assert.equal(sum(left, 1), funnel.enumerated);
  assert.equal(numberOf(stages["Confirmed cases"]), funnel.confirmed);

  const viewer = await (await new Caller(await site.serve()).setUp()).addViewer();
  const served = await viewer.try("report", { language: "fr", hide_below: 5 });
  assert.equal(served.text, reportOf(site, "survey.db", "--language fr --hide-below 5"));
  assert.match(served.text, /<html lang="fr">/);
  for (const args of [{ language: "xx" }, { hide_below: 1 }, { hide_below: -5 }])
    assert.equal((await viewer.try("report", args)).status, 400);
  for (const bad of ["--language xx", "--hide-below 2", "--hide-below 4.5"])
    assert.equal(site.try("caravan", words(`report survey.db -o r.html ${bad}`)).status, 2, bad);
});

test("every design's report is in plain words, in English and in French", (t) => {
  const site = new Site(t);
  writeCountry(site);
  for (const [i, options] of [
    "posa --threshold 0.01 --max-run 2 --floor 0.001",
    "cposa --min-cases 2 --budget 30 --trigger screening --estimator assisted",
    "acs --neighbours grid --min-cases 3 --budget 40 --estimator ht",
    "acs --neighbours grid --min-cases 3 --initial lpm",
    "waves --waves 2",
    "srs --households 5 --one-person --min-age 15",
  ].entries()) {
    planReport(site, `${i}.db`, `--size 16 --design ${options}`);
    assert.match(assertPlain(site, `${i}.db`), /There is no estimate yet.*Methods/);
  }
  for (const [design, positive] of [
    ["systematic", () => 0],
    ["lcube --balance notified", (_, stop) => stop % 4],
    ["gls --map points --known-cases notified", (_, stop) => stop % 4],
  ]) {
    const db = `${words(design)[0]}.db`;
    countsSurvey(site, db, `--size 12 --design ${design}`, positive);
    assert.match(assertPlain(site, db), /Final estimate.*Of those invited, 83\.3% took part/);
  }
  assert.match(reportOf(site, "systematic.db"), /does not show that the disease is absent/);
});

test("each estimator's name in the methods has its French", () => {
  const french = JSON.parse(fs.readFileSync(`${root}/web/locales/fr/report.json`, "utf8"));
  const names = fs
    .readFileSync(`${root}/engine/estimation/estimators.h`, "utf8")
    .match(/(?<=")[^"\n]+(?="\},)/g);
  assert.ok(names.length >= 13);
  assert.deepEqual(
    names.filter((name) => !(name in french)),
    [],
  );
});

test("the summary calls no group the highest while the table has a higher one", (t) => {
  const site = new Site(t);
  writeCountry(site);
  const sizes = "--design srs --stratum-sizes Coast=2,Hills=6,Lakes=6,Plains=6";
  for (const [coast, highest] of [
    [0, "Hills"],
    [40, undefined],
  ]) {
    countsSurvey(site, `${coast}.db`, sizes, (_, stop) =>
      stop < 2 ? coast : (stop < 8 ? 9 : 2) + (stop % 2),
    );
    const text = textOf(reportOf(site, `${coast}.db`));
    assert.equal(/with the highest estimate is (\w+)/.exec(text)?.[1], highest);
  }
});
