import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { parseCsv, root, Site } from "../support/programs.js";

function readBackInR(site, table) {
  for (const format of ["csv", "xlsx", "dta", "sav"])
    site.caravan("export", "survey.db", "--table", table, "-o", `${table}.${format}`);
  execFileSync("Rscript", [`${root}/tests/support/read_exports.R`, table], {
    cwd: site.folder,
    env: { ...process.env, LC_ALL: "C.UTF-8" },
  });
}

for (const design of [["cposa"], ["acs", "--neighbours", "nearest:4"]]) {
  test(`every format holds the same values, and formulas stay text: ${design[0]}`, async (t) => {
    const site = new Site(t);
    const names = ["=1+1", "+SUM(A1)", "-2+3", "@cmd", "<b>Ségou</b>", "ግ".repeat(120)];
    const rows = names.map((name, i) => [`00${i}`, name, 100, -1.5 - i, -20.25]);
    fs.writeFileSync(site.path("frame.csv"), `id,name,population,lat,lon\n${rows.join("\n")}`);
    site.truth = new Map(rows.map(([id], i) => [id, { population: 90, cases: i }]));
    site.caravan(
      "plan",
      "frame.csv",
      "-o",
      "survey.db",
      "--size",
      6,
      "--min-cases",
      2,
      "--design",
      ...design,
    );
    await site.serve();
    site.join("tablet.db");
    site.walk("tablet.db");
    site.device("tablet.db", "sync");
    for (const table of ["psus", "draws"]) readBackInR(site, table);

    const sorted = (list) => [...list].sort();
    const csv = parseCsv(fs.readFileSync(site.path("psus.csv"), "utf8").replace(/^\uFEFF/, ""));
    assert.deepEqual(
      sorted(csv.map(({ name }) => name)),
      sorted(names.map((name) => name.replace(/^[-=+@]/, "'$&"))),
    );
    assert.ok(csv.every(({ lon }) => lon === "-20.25"));
    site.caravan("export", "survey.db", "--table", "psus", "-o", "psus.geojson");
    const { features } = JSON.parse(fs.readFileSync(site.path("psus.geojson"), "utf8"));
    assert.deepEqual(
      sorted(
        features.map(({ geometry, properties }) =>
          [properties.name, ...geometry.coordinates].join(),
        ),
      ),
      sorted(rows.map(([, name, , lat, lon]) => [name, lon, lat].join())),
    );
  });
}

test("R reads the people back from every format, with their weights", (t) => {
  const site = new Site(t);
  execFileSync(`${root}/build/tests/people_survey`, ["survey.db", "lab.csv", "partial"], {
    cwd: site.folder,
  });
  site.caravan("results", "survey.db", "lab.csv");
  readBackInR(site, "people");
});

test("the methods paragraph says what the teams did, where that is not what was planned", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1, args: ["--take", 50] });
  await site.serve();
  site.join("tablet.db");
  const { psu } = site.device("tablet.db", "next");
  site.device("tablet.db", "close", psu, "--examined", 50, "--positive", 0, "--trigger", 5);
  site.walk("tablet.db", 1);
  site.device("tablet.db", "sync");
  site.caravan("report", "survey.db", "-o", "report.html");
  assert.match(
    fs.readFileSync(site.path("report.html"), "utf8"),
    /In 1 PSU the rule [^]* recorded in 0 of 2 PSUs/,
  );
});
