import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { parseCsv, Site } from "../support/programs.js";

test("every command has --help with an example", (t) => {
  const site = new Site(t);
  for (const program of ["caravan", "caravan-device"]) {
    const listed = site.text(program, "--help").split("Subcommands:")[1].split("Example:")[0];
    const commands = [...listed.matchAll(/^ {2}([\w-]+)/gm)].map(([, name]) => name);
    assert.ok(commands.length >= 7);
    for (const command of commands) {
      assert.match(
        site.text(program, command, "--help"),
        new RegExp(`Example:\\n +${program} .*${command}`),
      );
    }
  }
});

test("bad usage or input exits 2, names the cure, and changes no file", async (t) => {
  const site = new Site(t);
  site.plan();
  const server = await site.serve();
  site.join("tablet.db");
  await server.stop();
  const { psu } = site.device("tablet.db", "next");
  const files = () =>
    fs.readdirSync(site.folder).map((name) => [name, fs.readFileSync(site.path(name))]);
  const before = files();
  const plan = "plan frame.csv -o new.db --design cposa";
  for (const [program, line, cure] of [
    ["caravan", "", /give a command/],
    ["caravan", "plan frame.csv -o survey.db --design cposa --size 5", /never overwritten/],
    ["caravan", `${plan} --size 226`, /lower --size/],
    ["caravan", `${plan} --size -1`, /whole number/],
    ["caravan", `${plan} --size 99999999999`, /--size/],
    ["caravan", `${plan} --size 5 --threshold 500`, /0\.005/],
    ["caravan", `${plan} --size 5 --threshold 0.5%`, /not a percentage/],
    ["caravan", `${plan} --size 5 --threshold 0.1 --min-cases 2`, /either/],
    ["caravan", `${plan} --size 5 --floor nan`, /--floor/],
    ["caravan", `${plan} --size 5 --population people`, /its columns are/],
    ["caravan", `${plan} --size 5 --gamma 0.1`, /--gamma is for --design gls/],
    ["caravan", `${plan} --size 5 --balance cases`, /--balance is for --design .*cube/],
    ["caravan", `${plan} --size 5 --route scenic`, /given or shortest/],
    ["caravan", `${plan} --size 5 --limits floor`, /--clustering/],
    ["caravan", "plan frame.csv -o new.db --design lmp --size 5", /one of cposa, posa/],
    [
      "caravan",
      "plan frame.csv -o new.db --design lpm --size 5 --max-run 2",
      /--max-run is for --design .*posa/,
    ],
    ["caravan", "plan frame.csv -o new.db --design cube --size 5 --balance name", /not a number/],
    ["caravan", "draw frame.csv --design cposa --size 5", /`plan` or `simulate`/],
    ["caravan", "draw frame.csv --design gls --size 5 --map polygons", /GeoJSON/],
    [
      "caravan",
      "draw frame.csv --design gls --size 5 --gamma 0 --known-cases cases",
      /never be drawn/,
    ],
    ["caravan", "draw frame.csv --design gls --size 5 --precision 0.2", /--expected-prevalence/],
    [
      "caravan",
      "draw frame.csv --design gls --size 5 --precision 0.2 --known-cases cases",
      /--expected-prevalence/,
    ],
    ["caravan", "draw frame.csv --design gls --size 5 --people 4", /one for each position/],
    ["caravan", "simulate frame.csv --design lpm --size 5", /--truth/],
    [
      "caravan",
      "simulate frame.csv --design lpm --size 5 --truth population --sweep gamma=1",
      /none of these/,
    ],
    [
      "caravan",
      "simulate frame.csv --design lpm --size 5 --truth population --population cases",
      /from 0 to the population/,
    ],
    ["caravan", "generate epidemic --cases 5", /not for epidemic/],
    ["caravan", "size --prevalence 500", /0\.005/],
    ["caravan", "study", /which study/],
    ["caravan", "frame absent.csv", /absent\.csv/],
    ["caravan", "status absent.db", /caravan plan/],
    ["caravan", "status tablet.db", /is a tablet store/],
    ["caravan", "status frame.csv", /not a Caravan file/],
    ["caravan", "invite survey.db --team 1", /team-1 to team-2/],
    ["caravan", "export survey.db --table draws -o survey.db", /never overwritten/],
    ["caravan", "backup survey.db -o tablet.db", /never overwritten/],
    ["caravan", "ingest survey.db frame.csv", /not a Caravan bundle/],
    ["caravan", "serve survey.db --grpc 7070", /HOST:PORT/],
    ["caravan-device", "survey.db next", /is a survey database/],
    ["caravan-device", "new.db join caravan1_AAAA", /copy all of it/],
    ["caravan-device", "new.db next", /join/],
    ["caravan-device", "tablet.db bundle -o tablet.db", /never overwritten/],
    ["caravan-device", "tablet.db close nowhere --examined 5 --positive 1", /not the current stop/],
    ["caravan-device", `tablet.db close ${psu} --examined 5 --positive 6`, /more than/],
    ["caravan-device", `tablet.db close ${psu} --examined 5.5 --positive 1`, /whole number/],
  ]) {
    const result = site.try(program, [...line.split(" ").filter(Boolean), "--json"]);
    assert.equal(result.status, 2, line);
    assert.match(result.stderr, cure);
    assert.match(JSON.parse(result.stdout).error, cure);
  }
  assert.deepEqual(files(), before);
});

test("awkward ids and notes stay text from the frame to the export", async (t) => {
  const site = new Site(t);
  const ids = ["007", "next", "a b,c", "'; DROP TABLE events; --", "=1+1", "東京\u001b[2J"];
  fs.writeFileSync(
    site.path("frame.csv"),
    `id,population\n${ids.map((id) => `"${id}",10`).join("\n")}`,
  );
  site.caravan("plan", "frame.csv", "-o", "survey.db", "--design", "posa", "--size", 6);
  await site.serve();
  site.join("tablet.db");
  for (const id of ids) {
    assert.ok(!site.text("caravan-device", "tablet.db", "next").includes("\u001b"));
    assert.equal(
      site.device("tablet.db", "close", id, "--examined", "010", "--positive", 1).closed,
      id,
    );
  }
  site.device(
    "tablet.db",
    "correct",
    "007",
    "--examined",
    10,
    "--positive",
    2,
    "--why",
    "@SUM(A1)",
  );
  site.device("tablet.db", "sync");
  const rows = parseCsv(site.text("caravan", "export", "survey.db", "--table", "psus"));
  assert.deepEqual(
    rows.map((row) => row.psu),
    ids.map((id) => id.replace(/^=/, "'=")),
  );
  assert.equal(rows[0].note, "'@SUM(A1)");
  assert.equal(site.caravan("estimate", "survey.db").estimates.pseudo_ht.total, 7);
});
