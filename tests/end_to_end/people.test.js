import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { parseCsv, root, Site } from "../support/programs.js";

const BANDS = ["15-24", "25-34", "35-44", "45-54", "55-64", "65+"];

for (const [kind, tolerance] of [
  ["census", 1e-8],
  ["partial", 0.01],
]) {
  test(`R's survey package gives our estimates and standard errors: ${kind}`, (t) => {
    const site = new Site(t);
    execFileSync(`${root}/build/tests/people_survey`, ["survey.db", "lab.csv", kind], {
      cwd: site.folder,
    });
    assert.equal(site.caravan("results", "survey.db", "lab.csv").unmatched.length, 0);
    site.caravan("export", "survey.db", "--table", "people", "-o", "people.csv");
    const cells = ["urban", "rural"].flatMap((stratum) =>
      ["female", "male"].flatMap((sex) => BANDS.map((band) => [stratum, sex, band])),
    );
    fs.writeFileSync(
      site.path("census.csv"),
      `stratum,sex,age_band,population\n${cells.map((cell, i) => [...cell, 1500 + 137 * i]).join("\n")}\n`,
    );

    for (const census of [[], ["census.csv"]]) {
      const adjust = census.flatMap((file) => ["--post-stratify", file]);
      const { analysis } = site.caravan("estimate", "survey.db", ...adjust);
      const ours = {
        overall: [analysis.overall],
        sex: analysis.by_sex,
        age_band: analysis.by_age,
        stratum: analysis.by_stratum,
      };
      const theirs = parseCsv(
        execFileSync("Rscript", [`${root}/examples/survey_design.R`, "people.csv", ...census], {
          cwd: site.folder,
          encoding: "utf8",
        }),
      );
      assert.equal(theirs.length, 1 + 2 + 6 + 2);
      let worst = 0;
      for (const row of theirs) {
        const own = ours[row.by].find(({ group }) => group === row.group);
        assert.ok(
          Math.abs(own.prevalence - row.prevalence) <= 1e-8 * own.prevalence,
          `${row.group}: ${own.prevalence}, ${row.prevalence}`,
        );
        worst = Math.max(worst, Math.abs(own.standard_error / row.standard_error - 1));
      }
      t.diagnostic(
        `standard errors differ by at most ${worst.toExponential(1)} ${adjust.join(" ")}`,
      );
      assert.ok(worst < tolerance);

      const people = parseCsv(
        site.text("caravan", "export", "survey.db", "--table", "people", ...adjust),
      );
      const sum = (rows) => rows.reduce((total, row) => total + Number(row.weight), 0);
      assert.ok(
        Math.abs(
          sum(people.filter((row) => row.confirmed === "1")) /
            sum(people) /
            analysis.overall.prevalence -
            1,
        ) < 1e-9,
      );
    }
  });
}

test("a lead and a helper list, sample and examine people on the command line, and results come later", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1, args: ["--take", 2, "--trigger", "screening"] });
  const server = await site.serve();
  site.join("helper.db", "team-1", "--helper");
  site.join("lead.db");
  await server.stop();
  const { psu } = site.device("lead.db", "next");
  site.device("lead.db", "person", psu, "--id", "01", "--sex", "Female", "--age", 40);
  site.device("lead.db", "person", psu, "--id", "02", "--ineligible");
  for (const id of ["03", "04"])
    site.device("helper.db", "person", psu, "--id", id, "--sex", "male", "--age", 70);
  assert.match(site.text("caravan-device", "lead.db", "people"), /NOT HEARD FROM/);
  site.device("helper.db", "bundle", "-o", "helper.bundle");
  site.device("lead.db", "ingest", "helper.bundle");
  const invited = site.device("lead.db", "sample", psu).people.filter((person) => person.invited);
  assert.equal(invited.length, 2);
  for (const { id } of invited)
    site.device(
      "lead.db",
      "person",
      psu,
      "--id",
      id,
      "--edit",
      "--screening",
      "positive",
      "--specimen",
      `S${id}`,
    );
  assert.equal(site.device("lead.db", "close", psu).next.reason, "forced");

  await site.serve({ at: server });
  site.device("lead.db", "sync"); // It carries the helper's records too.
  assert.match(site.text("caravan", "forecast", "survey.db"), /Next if it is hot/);
  assert.match(
    site.try("caravan", ["estimate", "survey.db"]).stderr,
    /2 results pending.*from 0.0 to 100,000.0/,
  );
  fs.writeFileSync(
    site.path("lab.csv"),
    `Tube;Culture\nS${invited[0].id};growth\nS${invited[1].id};no growth\nS9;growth\n`,
  );
  const lab = [
    "results",
    "survey.db",
    "lab.csv",
    "--specimen",
    "tube",
    "--positive-word",
    "growth",
  ];
  assert.match(
    site.text("caravan", ...lab, "--preview"),
    /pending -> positive[^]*NOT USED, unmatched[^]*2 to record/,
  );
  assert.equal(site.caravan(...lab).changes.length, 2);
  assert.equal(
    site.caravan("estimate", "survey.db", "--sensitivity", 0.8).analysis.overall.prevalence,
    0.625,
  );
  assert.match(site.text("caravan", "estimate", "survey.db"), /age 65\+[^]*enumerated +4/);
  const rows = parseCsv(site.text("caravan", "export", "survey.db", "--table", "people"));
  assert.deepEqual(
    rows.filter((row) => row.confirmed === "1").map((row) => [row.field_test, row.test]),
    [["pending", "positive"]],
  );
  assert.equal(site.caravan("verify", "survey.db").events, 8);
});
