import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { parseCsv, root, seeded, Site, words } from "../support/programs.js";

/** A planned survey of four PSUs. `stops` are those selected. */
function planned(t, { design = "pareto", args = "" } = {}) {
  const site = new Site(t);
  site.plan({ design, side: 4, size: 4, teams: 1, args: words(args) });
  const stops = parseCsv(site.draws())
    .filter(({ selected }) => selected === "1")
    .map(({ psu }) => psu);
  const write = (name, ...lines) => fs.writeFileSync(site.path(name), lines.flat().join("\n"));
  const bring = (line, db = "survey.db") => site.caravan("import", db, ...words(line));
  return { site, stops, write, bring };
}

test("people alone complete a fixed-size sample, once however often they are imported", (t) => {
  const { site, stops, write, bring } = planned(t);
  const rows = stops.flatMap((psu, h) =>
    [0, 1, 2].map((i) => `${psu},P${h}${i},${i ? "F" : "M"},3${i},S${h}${i},${i ? "neg" : ""}`),
  );
  write("people.csv", "cluster,pin,gender,age,specimen,result", rows);
  const preview = bring("people.csv --preview");
  assert.deepEqual([preview.added, preview.closed, preview.applied], [12, 4, false]);
  assert.equal(site.caravan("estimate", "survey.db").visited, 0);
  assert.deepEqual(bring("people.csv"), { ...preview, applied: true });
  const events = () => site.sql("survey.db", "SELECT count(*) FROM events");
  const stored = events();
  assert.deepEqual([bring("people.csv").unchanged, events()], [12, stored]);
  const estimate = site.caravan("estimate", "survey.db");
  assert.deepEqual([estimate.complete, estimate.examined, estimate.pending], [true, 12, 4]);
  assert.equal(site.caravan("verify", "survey.db").ok, true);

  // A later export fills in what was pending, and changes nothing else unless it is told to.
  write(
    "later.csv",
    "psu,person,age,test",
    `${stops[0]},P00,30,positive`,
    `${stops[0]},P01,55,negative`,
  );
  const later = bring("later.csv");
  assert.deepEqual(
    [later.updated, later.differing.map(({ why }) => why)],
    [1, ["the survey has age 31, not 55"]],
  );
  assert.equal(bring("later.csv --replace").updated, 1);
  assert.equal(bring("people.csv").updated, 0);
  write("lab.csv", "specimen,result", "S10,MTB detected");
  site.caravan("results", "survey.db", "lab.csv");
  assert.equal(site.caravan("estimate", "survey.db").cases, 2);
});

test("a survey's own exports give the same estimates in another copy of its plan", async (t) => {
  const { site, stops, bring } = planned(t, { args: "--take 3" });
  for (const copy of ["people.db", "counts.db"]) site.caravan("backup", "survey.db", "-o", copy);
  await site.serve();
  site.join("lead.db");
  const device = (line) => site.device("lead.db", ...words(line));
  const random = seeded(3);
  for (const psu of stops.slice(1)) {
    for (let i = 0; i < 5; i++) device(`person ${psu} --id =${psu}.${i} --age 4${i}`);
    for (const { id } of device(`sample ${psu}`).people.filter(({ invited }) => invited))
      device(`person ${psu} --edit --id ${id} --test ${random() < 0.4 ? "positive" : "negative"}`);
    device(`close ${psu}`);
  }
  device(`unreachable ${stops[0]} --why flood`);
  device("sync");
  for (const table of ["people", "psus"])
    site.caravan(...words(`export survey.db --table ${table} -o ${table}.csv`));

  for (const file of ["people.csv", "psus.csv"])
    assert.equal(bring(file).unchanged, bring(`${file} --preview`).rows);
  assert.equal(bring("psus.csv", "counts.db").added, 4);
  assert.equal(bring("people.csv", "people.db").left_open, 1);
  assert.equal(bring("psus.csv", "people.db").added, 1);
  const [own, ...copies] = ["survey.db", "counts.db", "people.db"].map((db) =>
    site.caravan("estimate", db),
  );
  const figures = ({ complete, headline }) => [
    complete,
    ...[headline.total, headline.standard_error].map((x) => x.toPrecision(10)),
  ];
  for (const copy of copies) assert.deepEqual(figures(copy), figures(own));
  assert.deepEqual(copies[1].funnel, own.funnel);
});

test("one faulty row stops the import, and says how to mend it", (t) => {
  const { site, stops, write, bring } = planned(t);
  const other = [...site.truth.keys()].find((id) => !stops.includes(id));
  write(
    "a.csv",
    "psu,id,sex,age,test",
    `${stops[0]},1,1,40,neg`,
    `${stops[1]},1,2,999,pos`,
    `${other},2,1,40,neg`,
  );
  const { status, stderr } = site.try("caravan", words("import survey.db a.csv"));
  assert.equal(status, 2);
  assert.match(
    stderr,
    /line 2: sex "1" is not understood; say what it means, as --means "sex:1=VALUE"/,
  );
  assert.match(stderr, /line 4: PSU .* is not in the sample/);
  assert.equal(site.caravan("estimate", "survey.db").visited, 0);
  const means = "--means sex:1=male --means sex:2=female --means age:999=none";
  assert.deepEqual(
    bring(`a.csv ${means} --preview`).faulty.map(({ reason }) => reason.code),
    ["id_on_two_lines", "psu_not_selected"],
  );
  assert.equal(bring(`a.csv ${means} --prefix-psu --skip-faulty`).added, 2);
});

test("ODK Central's repeat group takes its PSU from the submissions that were not rejected", (t) => {
  const { site, stops, write, bring } = planned(t);
  const key = (n) => `uuid:${n}d5850bb-8e07-4944-8017-ed52413e9dca`;
  write(
    "visit.csv",
    "SubmissionDate,place-cluster,age,KEY,ReviewState",
    `2026-01-05T10:00:00Z,${site.truth.get(stops[0]).name},70,${key(1)},approved`,
    `2026-01-05T11:00:00Z,${stops[1]},71,${key(2)},rejected`,
  );
  write(
    "visit-member.csv",
    "who-sex,lab-result,PARENT_KEY,KEY",
    [
      [1, 1],
      [1, 2],
      [2, 1],
    ].map(([n, i]) => `female,not_detected,${key(n)},${key(n)}/member[${i}]`),
  );
  assert.match(
    site.try("caravan", words("import survey.db visit-member.csv")).stderr,
    /with --parents/,
  );
  const report = bring("visit-member.csv --parents visit.csv");
  assert.deepEqual(
    [report.added, report.closed, report.notices[0].code],
    [2, 1, "psus_matched_loosely"],
  );
  const people = site.caravan(...words("export survey.db --table people")).rows;
  assert.deepEqual(
    people.map(({ psu, age, test }) => [psu, age, test]),
    Array(2).fill([stops[0], null, "negative"]),
  );
  assert.equal(bring("visit-member.csv --parents visit.csv").unchanged, 2);
});

test("a Kobo workbook's repeat group finds its submissions on their own sheet", (t) => {
  const site = new Site(t);
  fs.writeFileSync(site.path("frame.csv"), "id,population\nb1,100\nb2,100");
  site.caravan(...words("plan frame.csv -o survey.db --design srs --size 2"));
  site.caravan(
    "import",
    "survey.db",
    `${root}/tests/cases/lab_kobo_repeat.xlsx#samples`,
    "--psu",
    "batch",
  );
  const { rows } = site.caravan(...words("export survey.db --table people"));
  assert.deepEqual(
    rows.map(({ psu, person, specimen }) => [psu, person, specimen]),
    [["b2", "2-1", "S03"]],
  );
});

test("beside tablets, an import ends no adaptive stop and overrides nothing unseen", async (t) => {
  const adaptive = planned(t, { design: "cposa" });
  const { site } = adaptive;
  await site.serve();
  site.join("lead.db");
  const { psu } = site.device("lead.db", "next");
  adaptive.write("counts.csv", "psu,examined,positive", `${psu},2,1`);
  assert.equal(adaptive.bring("counts.csv --preview").faulty[0].reason.code, "stop_needs_tablet");
  site.device("lead.db", ...words(`close ${psu} --examined 2 --positive 0`));
  site.device("lead.db", "sync");
  const draws = site.draws();
  adaptive.write("a.csv", "psu,person,test", `${psu},a,positive`);
  assert.equal(adaptive.bring("a.csv").notices[0].code, "counts_kept");
  adaptive.write("b.csv", "psu,person,test", `${psu},b,negative`);
  adaptive.bring("b.csv");
  assert.deepEqual([site.device("lead.db", "sync").cases, site.draws()], [1, draws]);

  const fixed = planned(t);
  await fixed.site.serve();
  fixed.site.join("lead.db");
  fixed.write(
    "counts.csv",
    "psu,examined,positive",
    fixed.stops.slice(0, 2).map((id) => `${id},10,1`),
  );
  assert.equal(fixed.bring("counts.csv").closed, 2);
  fixed.site.device("lead.db", ...words(`close ${fixed.stops[0]} --examined 600 --positive 4`));
  assert.equal(fixed.site.device("lead.db", "sync").visited, 2);
  const estimate = fixed.site.caravan("estimate", "survey.db");
  assert.equal(estimate.examined, 610);
  assert.ok(estimate.notices.some(({ code }) => code === "import_unused"));
  assert.equal(fixed.bring("counts.csv").differing.length, 1);
});

const shared = `${root}/../shared/data`;
for (const [file, psu, answer] of [
  ["odk_central_submissions.csv", "community", "abundance_indicator_species"],
  [
    "kobo_submissions.csv",
    "What community are you from?",
    "Have you noticed any changes in the abundance or health of key indicator species?",
  ],
]) {
  test(
    `${file} is read as its server wrote it`,
    { skip: !fs.existsSync(shared) && "no shared data" },
    (t) => {
      const site = new Site(t);
      const bring = (db) =>
        site.caravan(
          "import",
          db,
          `${shared}/${file}`,
          "--psu",
          psu,
          "--screening",
          answer,
          "--preview",
        );
      const plan = (db, ids) => {
        fs.writeFileSync(
          site.path("frame.csv"),
          ["id,population", ...ids.map((id) => `${id},100`)].join("\n"),
        );
        site.caravan(...words(`plan frame.csv -o ${db} --design srs --size ${ids.length}`));
      };
      plan("probe.db", ["nowhere"]);
      const places = [...new Set(bring("probe.db").faulty.map(({ reason }) => reason.values.text))];
      plan("survey.db", places.filter(Boolean));
      const report = bring("survey.db");
      assert.ok(report.added > 0);
      assert.equal(report.added + report.faulty.length, report.rows);
      t.diagnostic(
        JSON.stringify([report.rows, report.added, report.faulty.map(({ why }) => why)]),
      );
    },
  );
}
