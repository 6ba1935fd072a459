import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { assertNear, parseCsv, root, seeded, Site, words } from "../support/programs.js";

/** Works every stop. The first is not cut, and the second has a segment that is certain. */
function walkHouseholds(site, onePerson) {
  const random = seeded(19);
  const device = (line) => site.device("lead.db", ...words(line));
  for (let next = device("next"); !next.done; next = device(`close ${next.psu}`).next) {
    const { psu, stop } = next;
    const sizes = stop === 2 ? "5,90,8,6" : "5,9,8,6,7";
    const { segments } = device(stop === 1 ? "households" : `segments ${psu} --sizes ${sizes}`);
    for (const { segment, take } of segments) {
      for (let i = 0; i < take + 1 + (segment % 2); i++)
        device(
          `household ${psu} --segment ${segment} --lat -13.${i} --lon 33.${segment} --landmark door-${i}`,
        );
    }
    const drawn = device(`sample ${psu}`).households.filter(({ state }) => state === "to_visit");
    for (const [i, { id }] of drawn.entries()) {
      if (i === 1) {
        device(`household ${psu} --edit --id ${id} --outcome ${stop % 2 ? "refused" : "vacant"}`);
        continue;
      }
      const result = () =>
        i > 0 && random() < 0.1
          ? "--took-part absent"
          : `--test ${random() < 0.3 ? "positive" : "negative"}`;
      for (let member = Math.floor(random() * 2.4); member >= 0; member--) {
        const about = `--sex ${random() < 0.5 ? "female" : "male"} --age ${20 + member}`;
        device(
          `person ${psu} --id ${id}-${member} --household ${id} ${about} ${onePerson ? "" : result()}`,
        );
      }
      if (!onePerson) continue;
      const chosen = device(`sample ${psu} --household ${id}`).people.find(
        ({ invited }) => invited,
      );
      device(`person ${psu} --edit --id ${chosen.id} ${result()}`);
    }
  }
}

for (const stages of ["--households 6", "--households 4 --segments 1 --one-person"]) {
  test(`R's survey package reproduces the headline from the export: ${stages}`, async (t) => {
    const site = new Site(t);
    const plan = site.plan({ side: 3, size: 4, teams: 1, args: words(`--max-run 1 ${stages}`) });
    assert.equal(plan.recording, "households");
    await site.serve();
    site.join("lead.db");
    walkHouseholds(site, stages.includes("one-person"));
    site.device("lead.db", "sync");
    assert.equal(site.caravan("verify", "survey.db").ok, true);

    const { headline, groups, households } = site.caravan("estimate", "survey.db");
    assert.equal(headline.choices.weights, "listed");
    const exported = (line) => site.caravan("export", "survey.db", ...words(line));
    exported("--table people -o people.csv");
    exported("--table households -o households.csv");
    exported("--table people --replicates -o replicates.csv");
    const inR = (script, ...files) =>
      parseCsv(
        execFileSync("Rscript", [`${root}/examples/${script}`, ...files], {
          cwd: site.folder,
          encoding: "utf8",
        }),
      );
    const theirs = inR("household_design.R", "people.csv", "households.csv");
    assert.equal(theirs.length, 3);
    for (const row of theirs) {
      const own = row.group === "all" ? headline : groups.find(({ group }) => group === row.group);
      assertNear(row.prevalence, own.prevalence, 1e-9);
      if (!own.too_little_data) assertNear(row.standard_error, own.standard_error, 1e-9);
    }
    // The headline's total is scaled so that the PSUs add up to the frame.
    const psus = exported("--table psus").rows;
    const weighted = (column) => psus.reduce((sum, psu) => sum + psu.weight * psu[column], 0);
    const scale = plan.population / weighted("population");
    assertNear(theirs[0].weighted_cases * scale, headline.total, 1e-9);
    assertNear(weighted("estimated_eligible") * scale, headline.population, 1e-9);
    const [replicated] = inR("survey_design.R", "replicates.csv");
    assertNear(replicated.prevalence, headline.prevalence, 1e-9);
    t.diagnostic(
      `replicates' standard error: ${replicated.standard_error / headline.standard_error}`,
    );
    assertNear(replicated.standard_error, headline.standard_error, 0.25);

    const table = fs.readFileSync(site.path("households.csv"), "utf8");
    assert.equal(parseCsv(table).length, households.listed);
    assert.doesNotMatch(table, /door-/);
    site.caravan("report", "survey.db", "-o", "report.html");
    assert.match(fs.readFileSync(site.path("report.html"), "utf8"), /Brewer, 1975/);
  });
}

test("a plan refuses stages that cannot go together", (t) => {
  const site = new Site(t);
  site.plan({ side: 3, size: 4, teams: 1 });
  for (const [options, code] of [
    ["--households 20 --take 50", "households_with_take"],
    ["--record people --one-person", "stages_need_households"],
    ["--households 3", "too_few_households"],
    ["--min-age 15 --max-age 9", "bad_max_age"],
  ]) {
    const { status, stdout } = site.try(
      "caravan",
      words(`plan frame.csv -o b.db --design srs --size 3 --json ${options}`),
    );
    assert.deepEqual([status, JSON.parse(stdout).code], [2, code]);
  }
  assert.equal(site.try("caravan", words("export survey.db --table households")).status, 2);
});
