import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Caller } from "../support/dashboard_calls.js";
import { parseCsv, Site, words } from "../support/programs.js";
import { example } from "../support/xlsform.js";

/** The same login, on the rehearsal's pages. */
const inRehearsal = ({ server, cookie }) =>
  Object.assign(new Caller({ http: `${server.http}/rehearsal` }), { cookie });

const join = (site, tablet, db) =>
  site.device(tablet, "join", site.caravan("invite", db, "--team", "team-1").code);

test("one server keeps a rehearsal's records apart from the survey's", async (t) => {
  const site = new Site(t);
  site.plan({ args: ["--title", "National"] });
  site.caravan("form", example("interview"), "--add-to", "survey.db");
  const real = await new Caller(await site.serve()).setUp();
  const training = inRehearsal(real);
  assert.equal((await training.try("pulse")).status, 404);
  const { database } = await real.ask("start_rehearsal");
  assert.equal((await real.try("start_rehearsal")).status, 400);
  assert.equal((await training.try("start_rehearsal")).status, 400);
  const { survey, rehearsal } = await training.ask("pulse");
  assert.deepEqual([survey, rehearsal], ["REHEARSAL – National", true]);
  assert.equal((await real.ask("pulse")).rehearsal, false);

  site.device("pupil.db", "join", (await training.ask("invite", { team: "team-1" })).code);
  join(site, "field.db", "survey.db");
  assert.equal(site.device("pupil.db", "status").rehearsal, true);
  assert.equal(site.device("pupil.db", "status").forms.length, 1);
  site.walk("pupil.db", 3);
  site.walk("field.db", 1);
  for (const tablet of ["pupil", "field"]) {
    site.device(`${tablet}.db`, "bundle", "-o", `${tablet}.bundle`);
    site.device(`${tablet}.db`, "sync");
  }
  for (const [caller, name] of [
    [real, "pupil"],
    [training, "field"],
  ]) {
    const file = fs.readFileSync(site.path(`${name}.bundle`), "base64");
    assert.match((await caller.try("ingest", { file })).text, /foreign_bundle/);
  }
  assert.notEqual(site.try("caravan-device", words("field.db ingest pupil.bundle")).status, 0);
  site.caravan("export", database, "--table", "psus", "-o", "training.csv");
  for (const command of ["import", "results"])
    assert.match(
      site.try("caravan", [command, "survey.db", "training.csv"]).stderr,
      /from a rehearsal/,
    );
  const file = fs.readFileSync(site.path("training.csv"), "base64");
  for (const route of ["import", "results"])
    assert.match((await real.try(route, { file, apply: true })).text, /import_of_rehearsal/);
  const visited = (db) => site.caravan("estimate", db).visited;
  assert.deepEqual([visited("survey.db"), visited(database)], [1, 3]);

  // Accounts are the real survey's, with the same rights.
  const viewer = inRehearsal(await real.addViewer());
  assert.equal((await viewer.try("overview")).status, 200);
  assert.equal((await viewer.try("invite", { team: "team-2" })).status, 403);
  await training.ask("remove_account", { name: "Viewer" });
  assert.equal((await viewer.try("overview")).status, 401);
  assert.equal((await real.ask("accounts")).accounts.length, 1);

  site.caravan("rehearsal", "survey.db", "--end");
  assert.deepEqual(
    fs.readdirSync(site.folder).filter((name) => name.includes("rehearsal")),
    [],
  );
  // More failures than an address is allowed must not keep the next tablet from joining.
  site.walk("pupil.db", 1);
  site.caravan("rehearsal", "survey.db");
  for (let i = 0; i < 12; i++)
    assert.match(site.try("caravan-device", ["pupil.db", "sync"]).stderr, /rehearsal has ended/);
  site.join("second.db", "team-2");
  assert.equal((await training.ask("overview")).estimate.visited, 0);
  assert.equal(visited("survey.db"), 1);
});

test("a rehearsal's tablet trusts the real survey's authority", async (t) => {
  const site = new Site(t);
  site.plan();
  await site.serve({ args: ["--tls"] });
  join(site, "pupil.db", site.caravan("rehearsal", "survey.db").database);
  assert.equal(site.device("pupil.db", "status").rehearsal, true);
});

test("a rehearsal of each family keeps the settings, and draws its own PSUs", async (t) => {
  const site = new Site(t);
  const rows = Array.from(
    { length: 900 },
    (_, i) => `p${i},${500 + (i % 7) * 90},${i % 30},${Math.floor(i / 30)},${i < 450 ? "A" : "B"}`,
  );
  fs.writeFileSync(site.path("frame.csv"), `id,population,x,y,stratum\n${rows.join("\n")}`);
  for (const [i, options] of [
    "cposa --size 20 --budget 30 --threshold 0.01 --route shortest",
    "lcube --stratum-sizes A=6,B=14 --balance x --route shortest --take 100 --min-age 15",
    "systematic --size 20 --record households",
    "waves --size 24 --waves 3 --covariates y",
    "acs --size 20 --initial lpm --neighbours grid --min-cases 2 --budget 40",
    "acs --size 20 --neighbours nearest:4 --min-cases 2",
    "gls --size 20 --people 2000",
  ].entries()) {
    const db = `survey-${i}.db`;
    site.caravan(
      ...words(`plan frame.csv -o ${db} --teams 2 --stratum stratum --design ${options}`),
    );
    const server = await site.serve({ db });
    const real = await new Caller(server).setUp();
    const { database } = site.caravan("rehearsal", db);
    const [stops, settings] = [[], []];
    for (const [caller, file] of [
      [real, db],
      [inRehearsal(real), database],
    ]) {
      const tablet = `tablet-${i}-${stops.length}.db`;
      join(site, tablet, file);
      const own = [];
      for (let next = site.device(tablet, "next"); !next.done && own.length < 5;) {
        own.push(next.psu);
        ({ next } = site.device(tablet, "unreachable", next.psu, "--why", "flood"));
      }
      site.device(tablet, "sync");
      site.caravan("verify", file);
      assert.equal(
        parseCsv(site.text("caravan", "export", file, "--table", "psus")).length >= 5,
        true,
      );
      stops.push(own);
      settings.push(
        (await caller.ask("protocol")).settings
          .flatMap((section) => section.settings)
          .filter(({ label }) => !/^Title|balance on/.test(label))
          .filter(({ label }) => !(options.startsWith("gls") && /each stratum/.test(label))),
      );
    }
    assert.deepEqual(settings[1], settings[0], options);
    // By chance, they would share four less than once in ten thousand times.
    assert.ok(stops[0].filter((psu) => stops[1].includes(psu)).length < 4, `${options}: ${stops}`);
    await server.stop();
  }
});
