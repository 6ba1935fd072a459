// A report that hides small counts must not give them away.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { seeded, Site } from "../support/programs.js";
import {
  CASE,
  countsSurvey,
  importRows,
  numberOf,
  peopleOf,
  planReport,
  reportOf,
  STRATA,
  stratumOf,
  tableOf,
  textOf,
  walkedSurvey,
  writeCountry,
} from "../support/report_surveys.js";

const HIDE = "--hide-below 5";

test("two surveys that differ only in small counts give the same report, but for the limits", (t) => {
  const site = new Site(t);
  writeCountry(site);
  // Four PSUs in each stratum. The Coast has 2 cases or 3, and 1 or 2 people there are too ill.
  // They share one plan, whose hash seeds the imputation.
  const psus = planReport(site, "0.db", "--design pareto --size 16");
  fs.copyFileSync(site.path("0.db"), site.path("1.db"));
  const [first, second] = [0, 1].map((twin) => {
    const db = `${twin}.db`;
    const people = peopleOf(psus, (stop, i) => {
      if (stop === 0 && i === 119) return { participation: "too_ill", screening: "" };
      if (stop === 0 && i === 118)
        return { participation: twin ? "too_ill" : "refused", screening: "" };
      if (stop === 0 && i === 117) return { participation: "refused", screening: "" };
      if (stop === 1 && i < 2) return CASE;
      if (i === 3 && stop === (twin ? 2 : 4)) return CASE;
      if (stop >= 4 && i >= 12 && i < 24 + 12 * (stop % 2)) return CASE;
      return i > 60 && i < 100 ? { screening: "positive", test: "negative" } : {};
    });
    importRows(site, db, people);
    return { open: reportOf(site, db), hidden: reportOf(site, db, `${HIDE} --by psu,sex:stratum`) };
  });
  const coast = ({ open }) => tableOf(open, "Cases found").find(({ Group }) => Group === "Coast");
  assert.deepEqual([coast(first).Cases, coast(second).Cases], ["2", "3"]);
  // The limits follow the spread between PSUs, of which the report shows nothing else.
  const withoutLimits = ({ hidden }) =>
    hidden.replace(/>[\d,]+ to [\d,]+<|<path d="M[^"]*" stroke="#00286b"/g, "><").split("><");
  assert.deepEqual(withoutLimits(first), withoutLimits(second));

  const strata = tableOf(first.hidden, "Cases found").filter(
    ({ section }) => section === "Stratum",
  );
  assert.deepEqual(
    strata.map((row) => row.Cases),
    ["*", "*", "72", "72"],
  );
  assert.match(textOf(first.hidden), /219 cases were confirmed.*Too ill to take part < 5/);
  assert.doesNotMatch(first.hidden, /Modelled|×/);
});

test("no small number of cases can be had by subtraction", (t) => {
  const site = new Site(t);
  writeCountry(site);
  const random = seeded(7);
  const patterns = [
    [1, 1, 20, 30],
    [4, 0, 0, 9],
    [1, 1, 1, 2],
    [0, 0, 8, 9],
    ...Array.from({ length: 4 }, () => STRATA.map(() => 1 + Math.floor(9 * random()))),
  ];
  for (const [i, cases] of patterns.entries()) {
    countsSurvey(site, `${i}.db`, "--design pareto --size 12", (psu, stop) =>
      stop % 3 ? 0 : cases[STRATA.indexOf(stratumOf(psu))],
    );
    const html = reportOf(site, `${i}.db`, HIDE);
    const [all, ...rows] = tableOf(html, "Cases found");
    const hidden = rows.filter((row) => row.Cases === "*");
    const rest = rows.reduce((sum, row) => sum - (numberOf(row.Cases) || 0), numberOf(all.Cases));
    for (const [s, row] of rows.entries()) {
      if (cases[s] > 0 && cases[s] < 5) assert.equal(row.Cases, "*", `${cases}`);
    }
    for (const row of hidden) {
      assert.deepEqual([row["Cases per 100,000"], row["Total cases"]], ["*", "*"]);
      assert.ok(!html.includes(`>${row.Group}</text>`), "a hidden group is not plotted");
    }
    if (cases.every((count) => count === 0 || count >= 5)) assert.deepEqual(hidden, []);
    else assert.ok(hidden.length >= 2 && rest >= 5, `${cases}`);
    for (const table of ["field work has ended", "of each team"])
      assert.equal(tableOf(html, table)[0].Cases, undefined);
  }
});

test("the number of cases is hidden where it and the prevalence would settle a small count", (t) => {
  const site = new Site(t);
  // Each stratum has 3 PSUs, so a case on the Coast weighs twenty times as much as any other.
  writeCountry(site, (i) => (i < 30 ? 20_000 : 1000));
  const sizes = `--design pareto --stratum-sizes ${STRATA.map((name) => `${name}=3`)}`;
  countsSurvey(site, "weights.db", sizes, (_, stop) => (stop === 0 ? 2 : Number(stop > 2) * 2));
  const weights = textOf(reportOf(site, "weights.db", HIDE));
  assert.match(weights, /cases per 100,000 people.*The number of cases that they found is hidden/);
  assert.match(weights, /Not confirmed as cases \* Confirmed cases \*/);
  assert.doesNotMatch(weights, /Model 1|Cases found/);

  countsSurvey(site, "few.db", sizes, (_, stop) => Number(stop < 3));
  const few = textOf(reportOf(site, "few.db", HIDE));
  assert.match(few, /The prevalence is not shown/);
  assert.doesNotMatch(few, /per 100,000|5,997|Total cases/);
});

test("an adaptive survey does not show which PSUs had cases", async (t) => {
  const site = new Site(t);
  writeCountry(site);
  await walkedSurvey(site, "route.db", "--design cposa --size 8 --min-cases 1", 6);
  const marks = /Hot|Added|Brought in|in each PSU|Modelled/;
  assert.match(textOf(reportOf(site, "route.db")), marks);
  assert.doesNotMatch(textOf(reportOf(site, "route.db", HIDE)), marks);

  await walkedSurvey(site, "acs.db", "--design acs --size 8 --neighbours grid --min-cases 1", 6);
  assert.match(reportOf(site, "acs.db"), /Maps[^]*Village \d/);
  assert.doesNotMatch(reportOf(site, "acs.db", HIDE), /Maps|Village \d|Networks \(open\)/);
});
