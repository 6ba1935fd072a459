import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { data, needsData } from "../support/counties.js";
import { assertNear, parseCsv, Site, words } from "../support/programs.js";

test(
  "each real file reads as its source says, or is refused for the right reason",
  needsData,
  (t) => {
    const site = new Site(t);
    const frame = (name, options = "") =>
      site.try("caravan", ["frame", `${data}/${name}`, ...words(options), "--json"]);
    for (const [name, options, psus, population] of [
      ["us_counties_covid_complete.csv", "", 3111, 327_320_704],
      ["us_counties_covid.csv", "", 3142, 328_242_507],
      ["us_states_covid.csv", "--population cases_2021_04_22", 51, 31_895_197],
      ["drc_admpop_adm2_2020.csv", "", 189, 103_199_358],
      ["caf_admpop_adm3_2015_cp1252_original.csv", "", 177, 4_953_014],
      ["hdx_cod_population_admin3_hxl.csv", "", 177, 4_953_014],
      ["malawi_areas_district28.geojson", "--where area_level=3 --population area_level", 28, 84],
    ]) {
      const read = JSON.parse(frame(name, options).stdout);
      assert.deepEqual([read.psus + read.empty_psus, read.population], [psus, population], name);
    }
    const clean = (name) => parseCsv(site.text("caravan", "frame", `${data}/${name}`));
    assert.deepEqual(
      clean("caf_admpop_adm3_2015_cp1252_original.csv"),
      clean("hdx_cod_population_admin3_hxl.csv"),
    );

    for (const [name, reason, options] of [
      [
        "us_counties_covid.csv",
        /is blank; fill it in or remove the row\. 26 rows: line 78/,
        "--known-cases cases_2020_12_27",
      ],
      ["kobo_submissions.csv", /--population.*longitude is beyond 180.*-199\.059/s],
      ["odk_central_submissions.csv", /--population/],
      ["malawi_areas_district28.geojson", /--join.*nested levels.*--where area_level=3/s],
      ["haslemere_edges_4m.csv", /--id/],
    ]) {
      const { status, stderr } = frame(name, options);
      assert.equal(status, 2, name);
      assert.match(stderr, reason);
    }
    const { columns } = JSON.parse(
      frame("odk_central_submissions.csv", "--population SubmitterID").stdout,
    );
    assert.deepEqual([columns.id, columns.lat], ["KEY", "location-Latitude"]);
  },
);

test(
  "Malawi's districts, joined to a second file, have centroids and neighbours",
  needsData,
  async (t) => {
    const site = new Site(t);
    const map = `${data}/malawi_areas_district28.geojson`;
    const districts = JSON.parse(fs.readFileSync(map, "utf8"))
      .features.map((one) => one.properties)
      .filter((one) => one.area_level === 3);
    fs.writeFileSync(
      site.path("people.csv"),
      ["district;population", ...districts.map((one) => `${one.area_id};1 000,5`)].join("\n"),
    );
    const options = [
      map,
      ...words("--where area_level=3 --join people.csv --join-by area_id=district"),
    ];
    const rows = parseCsv(site.text("caravan", "frame", ...options));
    rows.forEach((row, i) => {
      assert.equal(row.population, "1000.5");
      assertNear(Number(row.lat), districts[i].center_y, 0.05);
      assertNear(Number(row.lon), districts[i].center_x, 0.02);
    });

    const id = (name) => rows.find((row) => row.name === name).id;
    fs.writeFileSync(site.path("start.csv"), `id\n${id("Nsanje")}\n${id("Likoma")}\n`);
    site.caravan(
      "plan",
      ...options,
      ...words("-o survey.db --design acs --neighbours border --initial-sample start.csv"),
    );
    await site.serve();
    site.join("tablet.db");
    for (const name of ["Nsanje", "Likoma"])
      site.device("tablet.db", "close", id(name), "--examined", 9, "--positive", 9);
    assert.deepEqual(
      site
        .device("tablet.db", "list")
        .to_visit.map(({ name }) => name)
        .sort(),
      ["Chikwawa", "Thyolo"],
    );
  },
);

test("a workbook that Excel itself wrote reads as R's readxl reads it", (t) => {
  const site = new Site(t);
  const r = (code) =>
    execFileSync("env", ["LC_ALL=C.UTF-8", "Rscript", "-e", code], { encoding: "utf8" });
  const book = r('cat(readxl::readxl_example("deaths.xlsx"))');
  assert.match(
    site.try("caravan", ["frame", book]).stderr,
    /"arts", "other" each hold a table.*--sheet/,
  );
  const rows = parseCsv(
    site.text(
      "caravan",
      "frame",
      `${book}#arts`,
      ...words("--population Age --where Age!= --where Name!="),
      "--stratum",
      "Date of birth",
    ),
  );
  const expected = r(
    'x <- readxl::read_excel(readxl::readxl_example("deaths.xlsx"), range = "arts!A5:F15"); cat(paste(x[[1]], x[[3]], x[[5]]), sep = "\\n")',
  );
  assert.deepEqual(
    rows.map((row) => `${row.id} ${row.population} ${row.stratum}`),
    expected.trim().split("\n"),
  );
});
