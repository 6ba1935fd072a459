import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { counties, needsData } from "../support/counties.js";
import { assertNear, parseCsv, Site, words } from "../support/programs.js";

const SEED = ["--seed", "a seed that the tests share"];

/** Two strata that are mixed over the map, and some known cases. */
function country(site) {
  const rows = site.caravan(...words("generate clustered --side 10 --degrees --scenario 3")).rows;
  const lines = rows.map((row, i) =>
    [
      row.id,
      row.population,
      row.lat,
      row.lon,
      i % 3 ? "rural" : "urban",
      Math.floor(row.cases / 3),
      row.cases,
    ].join(),
  );
  fs.writeFileSync(
    site.path("frame.csv"),
    ["id,population,lat,lon,stratum,known_cases,cases", ...lines].join("\n"),
  );
  site.truth = new Map(rows.map((row) => [row.id, row]));
}

async function walkAll(site, teams) {
  await site.serve();
  return teams.flatMap((team) => {
    site.join(`${team}.db`, team);
    const stops = site.walk(`${team}.db`);
    site.device(`${team}.db`, "sync");
    return stops;
  });
}

for (const design of [
  "srs",
  "pareto",
  "systematic",
  "stratified --allocation neyman",
  "cube --balance known_cases",
  "lpm",
  "scps",
  "lcube --balance known_cases,lat",
  "gls --gamma 0.01",
  "gls --map grid",
]) {
  test(`${design} is drawn, planned, walked, synced and estimated`, async (t) => {
    const site = new Site(t);
    country(site);
    const options = [...words(`frame.csv --design ${design} --size 14 --route shortest`), ...SEED];
    const drawn = site.caravan("draw", ...options).rows;
    assert.equal(drawn.length, 14);
    const plan = site.caravan("plan", ...options, "-o", "survey.db", "--teams", 2);
    assert.ok(plan.route.saved > 0);
    const stops = await walkAll(site, plan.teams);
    assert.deepEqual(new Set(stops.map(({ psu }) => psu)), new Set(drawn.map(({ id }) => id)));

    const estimate = site.caravan("estimate", "survey.db");
    const total = drawn.reduce(
      (sum, { id, probability }) => sum + site.truth.get(id).cases / probability,
      0,
    );
    assert.equal(estimate.complete, true);
    assertNear(estimate.estimates.ht.total, total, 1e-9);
    assertNear(estimate.analysis.overall.prevalence, estimate.estimates.ratio.prevalence, 1e-9);
    const { variance } = estimate.estimates.ratio;
    assertNear(
      estimate.analysis.overall.standard_error * estimate.population,
      variance ** 0.5,
      1e-6,
    );
    for (const { lower, prevalence, upper } of Object.values(estimate.estimates))
      assert.ok(lower < prevalence && prevalence < upper);
    const weighted = site.caravan("export", "survey.db", "--table", "psus").rows;
    assertNear(
      weighted.reduce((sum, row) => sum + row.cases * row.weight, 0),
      total,
      1e-9,
    );
    const draws = parseCsv(site.draws());
    assert.equal(draws.length, 100);
    assert.equal(draws.filter((row) => row.selected === "1").length, stops.length);
    assert.equal(site.caravan("verify", "survey.db").events, stops.length);
    site.caravan("report", "survey.db", "-o", "report.html");
    assert.doesNotMatch(fs.readFileSync(site.path("report.html"), "utf8"), /CPoSA|Added|was hot/);
  });
}

test("systematic gives a large PSU a take for each hit, and weighs it once", async (t) => {
  const site = new Site(t);
  const people = [500, 700, 9000, 600, 800, 400, 900, 500, 700, 900];
  site.truth = new Map(people.map((population, i) => [`P${i}`, { population, cases: i % 4 }]));
  const lines = people.map((population, i) => `P${i},${population}`);
  fs.writeFileSync(site.path("frame.csv"), ["id,population", ...lines].join("\n"));
  const options = [...words("frame.csv --design systematic --size 6 --take 100"), ...SEED];
  const drawn = site.caravan("draw", ...options).rows;
  const city = drawn.find(({ id }) => id === "P2");
  assert.equal(Number(city.probability), 1);
  assert.ok([3, 4].includes(Number(city.hits)));
  assert.equal(drawn.length, 7 - city.hits);

  const plan = site.caravan("plan", ...options, "-o", "survey.db");
  await site.serve();
  site.join("tablet.db", plan.teams[0]);
  let total = 0;
  for (const { id, hits, probability } of drawn) {
    assert.equal(site.device("tablet.db", "people", id).take, 100 * hits);
    site.device("tablet.db", "close", id, "--examined", 100 * hits, "--positive", 2);
    total += (2 * site.truth.get(id).population) / (100 * hits) / probability;
  }
  site.device("tablet.db", "sync");
  const estimate = site.caravan("estimate", "survey.db");
  assert.equal(estimate.complete, true);
  assertNear(estimate.estimates.ht.total, total, 1e-9);
  site.caravan("report", "survey.db", "-o", "report.html");
  assert.match(fs.readFileSync(site.path("report.html"), "utf8"), /of the 6 hits, [23] fell on/);
});

test("a fixed sample may be taken in any order, but never left, and is interim meanwhile", async (t) => {
  const site = new Site(t);
  country(site);
  fs.writeFileSync(site.path("out.csv"), "id,reason\n001,flooded\n002,flooded\n003,<b>war</b>\n");
  const plan = site.caravan(
    ...words("plan frame.csv -o survey.db --design lpm --size 8 --take 50 --rule-out out.csv"),
    ...SEED,
  );
  assert.equal(plan.psus, 97);
  assert.deepEqual(
    plan.ruled_out.map(({ reason, psus }) => [reason, psus]),
    [
      ["flooded", 2],
      ["<b>war</b>", 1],
    ],
  );
  await site.serve();
  site.join("tablet.db");
  const listed = site.device("tablet.db", "list").to_visit.map(({ psu }) => psu);
  const other = [...site.truth.keys()].findLast((id) => !listed.includes(id));
  assert.match(
    site.try("caravan-device", ["tablet.db", ...site.closeArguments(other)]).stderr,
    /not on the list/,
  );
  const closed = site.device("tablet.db", "close", listed[5], "--examined", 50, "--positive", 50);
  assert.deepEqual([closed.hot, closed.next.psu, closed.next.take], [false, listed[0], 50]);
  site.device("tablet.db", "unreachable", listed[0], "--why", "no bridge");
  site.device("tablet.db", "sync");
  const interim = site.caravan("estimate", "survey.db");
  assert.equal(interim.complete, false);
  assertNear(interim.population_share, 0.25, 0.2);
  assert.match(interim.warnings.join(), /3 PSUs ruled out.*could not be reached/);
  assert.equal(parseCsv(site.draws()).filter((row) => row.selected === "1").length, 8);
  for (const command of ["matrix", "forecast"])
    assert.equal(site.try("caravan", [command, "survey.db"]).status, 2);
});

test("ACS from an LPM start gives each initial unit its network's cases over its probabilities", async (t) => {
  const site = new Site(t);
  site.plan({ design: "acs", teams: 1, size: 12, args: words("--initial lpm --neighbours grid") });
  const stops = await walkAll(site, ["team-1"]);
  assert.ok(stops.length > 12);
  const rows = site.caravan("export", "survey.db", "--table", "psus").rows;
  const sum = (some, key) => some.reduce((total, row) => total + row[key], 0);
  let expected = 0;
  for (const row of rows.filter(({ reason }) => reason === "initial")) {
    const network = row.network ? rows.filter((other) => other.network === row.network) : [row];
    expected += sum(network, "positive") / sum(network, "initial_probability");
  }
  const { estimates, primary } = site.caravan("estimate", "survey.db");
  assert.deepEqual([primary, Object.keys(estimates)], ["ratio", ["hh", "ratio"]]);
  assertNear(estimates.hh.total, expected, 1e-9);
  assertNear(
    rows.reduce((total, row) => total + row.weight * row.cases, 0),
    expected,
    1e-9,
  );
});

test("GLS on polygons across 180° makes a stop of each position, with its own people to test", async (t) => {
  const site = new Site(t);
  const area = (id, west, population) => ({
    type: "Feature",
    properties: { id, population, known_cases: 100 },
    geometry: {
      type: "Polygon",
      coordinates: [
        [
          [west, -17],
          [west + 1, -17],
          [west + 1, -16],
          [west, -16],
          [west, -17],
        ],
      ],
    },
  });
  fs.writeFileSync(
    site.path("map.json"),
    JSON.stringify({
      type: "FeatureCollection",
      features: [area("w", 179, 9000), area("e", -180, 1000)],
    }),
  );
  const plan = site.caravan(
    ...words("plan map.json -o survey.db --design gls --size 9 --people 200 --gamma 0.02"),
    ...SEED,
  );
  assert.deepEqual(plan.warnings, []);
  await site.serve();
  site.join("tablet.db");
  const stops = site.device("tablet.db", "list").to_visit;
  assert.deepEqual([stops.length, stops.reduce((sum, { take }) => sum + take, 0)], [9, 200]);
  for (const { psu, lat, lon } of stops)
    assert.ok(lat > -17 && lat < -16 && (psu.startsWith("w") ? lon > 179 : lon < -179), psu);

  const [{ psu, take }, ...rest] = stops.sort((a, b) => a.take - b.take);
  for (let person = 0; person < take + 2; person++)
    site.device("tablet.db", "person", psu, "--id", `p${person}`);
  assert.equal(site.device("tablet.db", "sample", psu).invited, take);
  site.device("tablet.db", "unreachable", psu, "--why", "storm");
  for (const stop of rest)
    site.device("tablet.db", "close", stop.psu, "--examined", stop.take, "--positive", 1);
  site.device("tablet.db", "sync");
  const estimate = site.caravan("estimate", "survey.db");
  assertNear(estimate.population, 10_000, 1e-9);
  assert.ok(estimate.paper_variance > estimate.estimates.ht.variance);
  assert.equal(site.caravan("status", "survey.db").quarantined, 0);
});

test("a shuffled frame is walked along its shortest route, in legs of even size", (t) => {
  const site = new Site(t);
  const lines = Array.from({ length: 101 }, (_, i) => `v${(i * 37) % 101},100,${(i * 37) % 101},0`);
  fs.writeFileSync(site.path("road.csv"), ["id,population,x,y", ...lines].join("\n"));
  const plan = site.caravan(
    ...words("plan road.csv -o survey.db --design cposa --size 20 --teams 3 --route shortest"),
  );
  assert.deepEqual(
    plan.legs.map(({ size }) => size),
    [7, 7, 6],
  );
  assert.equal(plan.route.shortest, 98);
  assert.equal(plan.route.saved, plan.route.given - 98);
});

test("giants, one PSU, no case and all cases give every design a sensible answer", (t) => {
  const site = new Site(t);
  const designs = "srs,pareto,stratified,cube,lpm,scps,lcube,systematic,gls,cposa,posa,acs,acs:lpm";
  const frame = (rows) =>
    fs.writeFileSync(site.path("frame.csv"), `id,population,x,y,stratum,cases\n${rows.join("\n")}`);
  const finite = (line) => {
    for (const [name, { estimators }] of Object.entries(
      site.caravan(...words(`simulate frame.csv --truth cases --reps 50 ${line}`)).designs,
    ))
      for (const one of Object.values(estimators))
        assert.ok([one.bias, one.rmse, one.width].every(Number.isFinite), name);
  };
  const small = [1, 2, 3, 4, 5, 6].map((i) => `s${i},10,${i},1,b,${i % 2}`);
  frame(["g1,1e9,0,0,a,5", "g2,1e9,1,0,a,5", "g3,1e8,2,0,b,5", ...small]);
  finite(`--design ${designs} --size 5`);
  const certain = site
    .caravan(...words("draw frame.csv --design lcube --size 5 --reps 20"))
    .rows.filter(({ id }) => id[0] === "g");
  assert.deepEqual(
    [certain.length, certain.every(({ probability }) => probability === 1)],
    [60, true],
  );
  assert.match(
    site.try("caravan", words("draw frame.csv --design cube --size 10")).stderr,
    /lower --size/,
  );
  frame(small.map((row) => row.replace(/\d$/, "10")));
  finite(`--design ${designs} --size 3`);
  frame([small[0]]);
  finite(`--design ${designs.replace(/,acs.*/, "")} --size 1`);
  frame([small[1]]);
  assert.match(
    site.try("caravan", words("simulate frame.csv --truth cases --design lpm --size 1")).stderr,
    /has no case/,
  );
});

test("on the US counties, each design is as precise as BalancedSampling's", needsData, (t) => {
  const site = new Site(t);
  const peer = { lpm: 0.0162, scps: 0.0158, cube: 0.01, lcube: 0.0081 };
  const { designs } = site.caravan(
    "simulate",
    counties,
    "--design",
    Object.keys(peer).join(),
    ...words("--size 100 --truth cases_2021_04_22 --balance cases_2020_12_27 --reps 1500"),
  );
  for (const [name, cv] of Object.entries(peer))
    assert.ok(designs[name].estimators.ht.rmse < 1.1 * cv, name);
});

test("GLS states the people that its stops really have, and the guesses that it makes", (t) => {
  const site = new Site(t);
  country(site);
  for (const people of [500, 1e6]) {
    const { gls, rows, warnings } = site.caravan(
      ...words(`draw frame.csv --design gls --size 5 --people ${people}`),
      ...SEED,
    );
    assert.equal(
      gls.people,
      rows.reduce((sum, row) => sum + row.people, 0),
    );
    assert.equal(/hold only/.test(warnings), people === 1e6);
    assert.match(warnings.join(), /gamma is 0.05/);
  }
});
