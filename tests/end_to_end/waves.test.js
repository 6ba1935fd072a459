// Waves and the modelled map, through the two programs.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Caller } from "../support/dashboard_calls.js";
import { assertNear, parseCsv, Site, words } from "../support/programs.js";

const TABLETS = ["a.db", "b.db"];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const stopsOf = (site) => parseCsv(site.text("caravan", ...words("export survey.db --table psus")));
const codes = ({ notices }) => notices.map(({ code }) => code);
const refusal = (site, line) =>
  JSON.parse(site.try("caravan", words(`${line} --json`)).stdout).code;

async function start(t, { size = 20, args = ["--waves", "3"] } = {}) {
  const site = new Site(t);
  const plan = site.plan({ design: "waves", size, args });
  const server = await site.serve();
  TABLETS.forEach((tablet, i) => site.join(tablet, `team-${i + 1}`));
  return { site, plan, server };
}

function sync(site, tablets = TABLETS) {
  for (const tablet of tablets) site.device(tablet, "sync");
}

function walkWave(site, tablets = TABLETS) {
  sync(site, tablets);
  const stops = tablets.flatMap((tablet) => site.walk(tablet));
  sync(site, tablets);
  return stops;
}

async function restore(site, server) {
  await server.stop();
  for (const ending of ["", "-wal", "-shm"])
    fs.rmSync(site.path(`survey.db${ending}`), { force: true });
  fs.copyFileSync(site.path("backup.db"), site.path("survey.db"));
  return site.serve({ at: server });
}

test("three waves are drawn, walked, weighted by the formula, verified and mapped", async (t) => {
  const { site, plan, server } = await start(t);
  assert.deepEqual(plan.waves.sizes, [10, 5, 5]);
  assert.equal(refusal(site, "wave survey.db"), "wave_not_started");
  assert.equal(refusal(site, "map survey.db"), "map_needs_results");
  const seen = walkWave(site);
  const { done, waiting } = site.device("a.db", "next");
  assert.deepEqual([done, waiting], [true, true]);
  assert.match(site.text("caravan-device", "a.db", "next"), /Waiting for the next wave/);
  const first = site.caravan("estimate", "survey.db");
  assert.deepEqual([first.complete, first.population_share], [false, 1]);
  assert.ok(codes(first).includes("waves_so_far"));

  // The same records give the same wave, so a copy of the file holds no better answer.
  site.caravan("backup", "survey.db", "-o", "copy.db");
  const second = site.caravan("wave", "survey.db");
  assert.deepEqual([second.wave, second.psus, second.last], [2, 5, false]);
  assert.deepEqual(site.caravan("wave", "copy.db").teams, second.teams);
  assert.equal(refusal(site, "wave survey.db"), "wave_not_started");

  // The last wave is drawn while a team is still out; the estimate waits for that team.
  seen.push(...walkWave(site, ["a.db"]));
  const { stderr } = site.try("caravan", words("wave survey.db --number 3"));
  assert.match(stderr, new RegExp(`Still out: ${second.teams[1].psus.length} `));
  seen.push(...walkWave(site, ["a.db"]));
  const held = site.caravan("estimate", "survey.db");
  assertNear(held.estimates.ht.total, first.estimates.ht.total, 1e-12);
  assertNear(held.estimates.ht.variance, first.estimates.ht.variance, 1e-12);
  for (const key of ["prevalence", "lower", "upper"])
    assertNear(held.headline[key], first.headline[key], 1e-9);
  assert.ok(codes(held).includes("wave_unfinished"));
  seen.push(...walkWave(site, ["b.db"]));
  assert.equal(site.device("a.db", "next").waiting, false);
  assert.equal(refusal(site, "wave survey.db --anyway"), "no_wave_left");

  assert.equal(new Set(seen.map(({ psu }) => psu)).size, 20);
  const stops = stopsOf(site);
  for (const { psu, wave, probability, weight } of stops) {
    const told = seen.find((stop) => stop.psu === psu);
    assert.deepEqual([Number(wave), Number(probability)], [told.wave, told.probability]);
    const shares = plan.waves.sizes.map((size) => size / 20);
    assertNear(weight, shares[wave - 1] / probability + sum(shares.slice(wave)), 1e-12);
  }
  const last = site.caravan("estimate", "survey.db");
  assert.ok(last.complete);
  assertNear(last.estimates.ht.total, sum(stops.map((row) => row.weight * row.cases)), 1e-12);
  for (const key of ["prevalence", "lower", "upper"])
    assertNear(last.headline[key], last.estimates.ht[key], 1e-9);

  // A correction changes the estimate, and neither a probability nor what a wave was drawn from.
  site.device("a.db", ...words(`correct ${seen[0].psu} --examined 900 --positive 300 --why slip`));
  sync(site);
  assert.ok(site.caravan("verify", "survey.db").ok);
  assert.deepEqual(
    stopsOf(site).map(({ weight }) => weight),
    stops.map(({ weight }) => weight),
  );

  const desk = await new Caller(server).setUp();
  const { map, status } = await desk.ask("overview");
  assert.equal(map.states.length, 225);
  assert.equal(map.states.replaceAll("0", "").length, 20);
  for (const [team, route] of map.routes.entries()) {
    const psu = await desk.ask("psu", { number: route.at(-1) });
    assert.equal(psu.team, status.teams[team].team);
    assert.match(psu.why, /in wave [23]/);
  }
  const viewer = await desk.addViewer();
  for (const route of ["wave", "bundle"]) assert.equal((await viewer.try(route)).status, 403);
  assert.equal((await viewer.ask("map")).figures.length, 3);
});

test("a restored server learns a wave from one tablet's file, and hands it to the other team", async (t) => {
  const { site, server } = await start(t);
  site.caravan("backup", "survey.db", "-o", "backup.db");
  walkWave(site);
  const drawn = site.caravan("wave", "survey.db");
  sync(site, ["a.db"]);
  await restore(site, server);
  site.device("a.db", "bundle", "-o", "a.bundle");
  site.caravan("ingest", "survey.db", "a.bundle");
  assert.equal(site.caravan("wave", "survey.db", "--check").drawn, 2);
  assert.match(site.try("caravan", ["verify", "survey.db"]).stderr, /wave 2: .*team-2.*lacks/);
  assert.deepEqual(
    walkWave(site, ["b.db"]).map(({ psu }) => psu),
    drawn.teams[1].psus,
  );
  assert.ok(site.caravan("verify", "survey.db").ok);
  assert.equal(site.caravan("status", "survey.db").quarantined, 0);
});

test("a wave that is drawn again after a restore gives way to the first draw", async (t) => {
  const { site, server } = await start(t);
  walkWave(site, ["b.db"]);
  site.caravan("backup", "survey.db", "-o", "backup.db");
  walkWave(site, ["a.db"]);
  const first = site.caravan("wave", "survey.db");
  sync(site, ["a.db"]);
  await restore(site, server);
  const again = site.caravan("wave", "survey.db");
  assert.notDeepEqual(again.teams, first.teams);
  sync(site, ["b.db"]);
  site.walk("b.db", 1);
  sync(site);
  const status = site.caravan("status", "survey.db");
  assert.ok(codes(status).includes("wave_drawn_twice"));
  assert.equal(status.quarantined, 1);
  assert.deepEqual(
    walkWave(site).map(({ psu }) => psu),
    first.teams.flatMap(({ psus }) => psus),
  );
  site.caravan(...words("rule survey.db --team team-2 --set-aside --why void"));
  assert.ok(site.caravan("verify", "survey.db").ok);
});

test("late results are left out and said to be, the screening can steer, and a survey can end early", async (t) => {
  const draws = [];
  for (const trigger of ["test", "screening"]) {
    const { site } = await start(t, { args: ["--waves", "3", "--trigger", trigger] });
    for (const tablet of TABLETS) {
      for (let next = site.device(tablet, "next"); !next.done;) {
        const { cases } = site.truth.get(next.psu);
        const counts = `--examined 900 --positive 0 --pending ${+cases + 1} --trigger ${+cases + 1}`;
        next = site.device(tablet, "close", next.psu, ...words(counts)).next;
      }
    }
    sync(site);
    const { before, teams } = site.caravan("wave", "survey.db");
    assert.deepEqual([before.results, before.pending], trigger === "test" ? [0, 10] : [10, 0]);
    draws.push(teams);
    assert.ok(site.caravan("wave", "survey.db", "--end").last);
    sync(site);
    assert.ok(site.device("a.db", "next").psu);
    assert.ok(site.caravan("verify", "survey.db").ok);
    if (trigger === "screening") continue;
    walkWave(site);
    assert.equal(site.device("a.db", "next").waiting, false);
    const estimate = site.caravan("estimate", "survey.db");
    assert.ok(estimate.complete && codes(estimate).includes("waves_so_far"));
  }
  assert.notDeepEqual(...draws);
});

test("strata, a take, covariates and districts reach the waves and the map", async (t) => {
  const site = new Site(t);
  site.plan({ db: "unused.db" });
  const rows = [...site.truth.values()].map(
    ({ id, population, lat, lon, cases }, i) =>
      `${id},${population},${lat},${lon},${i % 3 ? "Rural" : "Urban"},=D<b>${Math.floor(i / 75)},${cases}`,
  );
  fs.writeFileSync(
    site.path("f.csv"),
    ["id,population,lat,lon,stratum,area,risk", ...rows].join("\n"),
  );
  const plan = "plan f.csv -o survey.db --design waves --teams 2 --take 3 --seed 1";
  for (const [more, code] of [
    ["--size 3", "empty_wave"],
    ["--size 30 --waves 1", "bad_wave_count"],
    ["--size 30 --focus 9", "bad_focus"],
  ])
    assert.equal(refusal(site, `${plan} ${more}`), code);
  site.caravan(
    ...words(
      `${plan} --waves 2 --stratum-sizes Urban=6,Rural=12 --covariates risk --district area`,
    ),
  );
  await site.serve();
  TABLETS.forEach((tablet, i) => site.join(tablet, `team-${i + 1}`));
  walkWave(site);
  site.caravan("wave", "survey.db");
  sync(site);

  // People are listed and drawn in a stop that came with the wave, and the server replays the draw.
  const { psu, take } = site.device("a.db", "next");
  assert.equal(take, 3);
  for (let id = 1; id <= 5; id++) site.device("a.db", "person", psu, "--id", `p${id}`, "--age", 30);
  const invited = site.device("a.db", "sample", psu).people.filter(({ invited }) => invited);
  assert.equal(invited.length, 3);
  for (const { id } of invited)
    site.device(
      "a.db",
      "person",
      psu,
      "--id",
      id,
      ...words("--edit --took-part yes --test negative"),
    );
  site.device("a.db", "close", psu);
  walkWave(site);
  assert.ok(site.caravan("verify", "survey.db").ok);
  const stops = stopsOf(site);
  assert.equal(stops.find((row) => row.psu === psu).source, "people");
  const count = (stratum, wave) =>
    stops.filter((row) => row.stratum === stratum && row.wave === wave).length;
  assert.deepEqual(
    [count("Urban", "1"), count("Urban", "2"), count("Rural", "1"), count("Rural", "2")],
    [4, 2, 8, 4],
  );

  const summary = site.caravan(...words("map survey.db -o map.csv --threshold 0.01"));
  assert.deepEqual(summary.covariates, ["population", "risk"]);
  const map = parseCsv(fs.readFileSync(site.path("map.csv"), "utf8"));
  assert.deepEqual(new Set(map.map((row) => row.psu)), new Set(site.truth.keys()));
  assert.equal(map.filter((row) => row.rank !== "").length, 225 - 18);
  assert.equal(map.find((row) => row.rank === "1").psu, summary.places[0].psu);
  assert.match(map[0].district, /^'=D/);
  for (const { district, modelled_cases } of summary.districts) {
    const own = map.filter((row) => row.district === `'${district}`);
    assertNear(modelled_cases, sum(own.map((row) => Number(row.modelled_cases))), 1e-9);
  }
  assert.equal(summary.districts.length, 3);
  site.caravan(...words("map survey.db -o map.geojson"));
  assert.equal(JSON.parse(fs.readFileSync(site.path("map.geojson"))).features.length, 225);
  for (const command of ["map", "report"]) {
    site.caravan(command, "survey.db", "-o", "page.html");
    const page = fs.readFileSync(site.path("page.html"), "utf8");
    assert.match(page, /These figures are modelled/);
    assert.doesNotMatch(page, /D<b>/);
  }
});

test("a survey of any design with positions has a map, and its visited PSUs keep their results", async (t) => {
  for (const [design, ...args] of [["cposa"], ["acs", "--neighbours", "nearest:4"], ["gls"]]) {
    const site = new Site(t);
    site.plan({ design, size: 8, teams: 1, args });
    await site.serve();
    site.join("a.db");
    const seen = site.walk("a.db", 8);
    sync(site, ["a.db"]);
    site.caravan(...words("map survey.db -o map.csv"));
    const visited = parseCsv(fs.readFileSync(site.path("map.csv"), "utf8")).filter(
      (row) => row.visited === "1",
    );
    assert.deepEqual(visited.map(({ psu }) => psu).sort(), seen.map(({ psu }) => psu).sort());
    for (const row of visited)
      assert.equal(Math.round(row.modelled_cases), Number(site.truth.get(row.psu).cases), design);
    assert.equal(refusal(site, "wave survey.db"), "no_waves");
  }
});

test("a later wave's stops take imports and rulings, whichever team the plan left them near", (t) => {
  const site = new Site(t);
  const { teams } = site.plan({ design: "waves", size: 18, teams: 6, args: ["--waves", "2"] });
  const bring = (psus) => {
    const rows = psus.flatMap((psu, i) => [
      `${psu},a${psu},30,${i === 0 ? "positive" : "negative"}`,
      `${psu},b${psu},40,negative`,
    ]);
    fs.writeFileSync(site.path("people.csv"), ["psu,person,age,test", ...rows].join("\n"));
    assert.equal(site.caravan("import", "survey.db", "people.csv").added, rows.length);
  };
  bring(parseCsv(site.draws()).map(({ psu }) => psu));
  const second = site.caravan("wave", "survey.db").teams;
  assert.equal(second.length, teams.length);
  const psus = second.flatMap(({ psus }) => psus);
  // While the wave is part done, its people have no weight, and take nobody else's.
  const people = () => parseCsv(site.text("caravan", ...words("export survey.db --table people")));
  const before = people();
  bring(psus.slice(0, 3));
  const [waiting, counted] = [true, false].map((later) =>
    people().filter(({ psu }) => psus.includes(psu) === later),
  );
  assert.deepEqual(counted, before);
  assert.deepEqual(
    waiting.map(({ psu_state, weight }) => [psu_state, weight]),
    Array(6).fill(["wave_unfinished", "0"]),
  );
  bring(psus.slice(3));
  for (const psu of psus)
    site.caravan(
      ...words(`settle survey.db ${psu} --id a${psu} --field age --value 31 --why form`),
    );
  assert.ok(site.caravan("status", "survey.db").complete);
  assert.ok(site.caravan("verify", "survey.db").ok);
});

test("where screening steers, an import brings the screened positives or is refused", (t) => {
  const site = new Site(t);
  site.plan({ design: "waves", size: 6, args: words("--waves 2 --trigger screening") });
  const [{ psu }] = parseCsv(site.draws());
  fs.writeFileSync(site.path("counts.csv"), `psu,examined,positive\n${psu},900,0\n`);
  const { status, stderr } = site.try("caravan", words("import survey.db counts.csv"));
  assert.notEqual(status, 0);
  assert.match(stderr, /screened positive/);
  const rows = `psu,person,screening,test\n${psu},a,positive,pending\n${psu},b,negative,\n`;
  fs.writeFileSync(site.path("people.csv"), rows);
  site.caravan(...words("import survey.db people.csv"));
  assert.deepEqual(
    stopsOf(site).map(({ trigger, positive }) => [trigger, positive]),
    [["1", "0"]],
  );
});
