// Routes by driving time, in each family of designs.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";

import { data } from "../support/counties.js";
import { Caller } from "../support/dashboard_calls.js";
import { lakeKm, osmXml, STEP_KM, writeLake, writePlaces } from "../support/lake_map.js";
import { osmFeatures, plainRoads } from "../support/plain_roads.js";
import { assertNear, seeded, Site, words } from "../support/programs.js";

const BY_ROAD = "--route shortest --roads map.osm";
const plan = (site, line, db = "survey.db") =>
  site.caravan(...words(`plan frame.csv -o ${db} --seed a-seed-that-the-tests-share ${line}`));
const sum = (values) => values.reduce((a, b) => a + b, 0);
const along = (ids, measure) => sum(ids.slice(1).map((id, i) => measure(ids[i], id)));

/** Each team's PSUs, in order. */
function routesOf(site, db = "survey.db") {
  site.caravan("gpx", db, "-o", "route.gpx");
  const [, ...routes] = fs.readFileSync(site.path("route.gpx"), "utf8").split("<rte>");
  return routes.map((text) => [...text.matchAll(/<rtept.*?<name>(\w+)/g)].map(([, id]) => id));
}

function assertLakeTrip(from, { psu, road }) {
  assertNear(road.km, lakeKm(from, psu), 0.002);
  assertNear(road.minutes, lakeKm(from, psu), 0.002);
}

const andorra = `${data}/andorra.osm.pbf`;
test(
  "in Andorra every trip agrees with a plain search of GDAL's reading of the map",
  { skip: !fs.existsSync(andorra) && "../shared/data is absent" },
  async (t) => {
    const site = new Site(t);
    const places = osmFeatures(andorra, "points")
      .filter(({ tags }) => tags.place)
      .map(({ tags, coordinates }) => ({ id: `n${tags.osm_id}`, at: coordinates }));
    assert.equal(places.length, 68);
    const rows = places.map(({ id, at }) => `${id},1000,${at}\n`);
    fs.writeFileSync(site.path("frame.csv"), `id,population,lon,lat\n${rows.join("")}`);
    const trip = plainRoads(andorra, places);
    const design = "--design srs --size 68 --route shortest";
    const { field_work } = plan(site, `${design} --roads ${andorra}`);
    plan(site, design, "straight.db");
    const hours = (db) => along(routesOf(site, db)[0], (a, b) => trip(a, b).minutes) / 60;
    assertNear(field_work.driving_hours, hours("survey.db"), 0.001);
    assertNear(field_work.straight_hours, hours("straight.db"), 0.001);
    assert.ok(field_work.saved_hours > 0.05 * field_work.straight_hours);

    await site.serve();
    site.join("tablet.db");
    const errors = [];
    for (const psu of routesOf(site)[0].slice(0, -1)) {
      site.device("tablet.db", "close", psu, ...words("--examined 1000 --positive 0"));
      for (const stop of site.device("tablet.db", "list", "--count", 68).to_visit) {
        const { km, minutes } = trip(psu, stop.psu);
        errors.push(60 * Math.abs(stop.road.minutes - minutes));
        assert.ok(Math.abs(stop.road.km - km) < 0.02 + 0.01 * km, `${psu} to ${stop.psu}`);
      }
    }
    assert.equal(errors.length, (68 * 67) / 2);
    assert.ok(Math.max(...errors) < 3, `${Math.max(...errors)} s`);
    t.diagnostic(`Trips differ by ${Math.max(...errors).toFixed(1)} s at most`);
    t.diagnostic(`${field_work.driving_hours} hours, against ${field_work.straight_hours}`);
  },
);

test("a sequential route goes round the lake, and the tablet needs no extract", async (t) => {
  const site = new Site(t);
  writeLake(site);
  const design = "--design cposa --size 8 --teams 2 --min-cases 3 --days-per-psu 2";
  const { field_work } = plan(site, `${design} ${BY_ROAD} --gpx first.gpx`);
  fs.rmSync(site.path("map.osm"));
  const routes = routesOf(site);
  assert.deepEqual(routes.map((ids) => [...new Set(ids.map((id) => id[0]))]).sort(), [
    ["e"],
    ["w"],
  ]);
  assertNear(field_work.whole_route.hours, (66 * STEP_KM) / 60, 0.002);
  assert.ok(field_work.whole_route.straight_hours > 3 * field_work.whole_route.hours);
  assertNear(field_work.driving_km, 2 * 27 * STEP_KM, 0.002); // Four stops, three PSUs apart.
  assert.equal(field_work.days, Math.ceil(field_work.visits + 0.5 / 8));
  const gpx = fs.readFileSync(site.path("first.gpx"), "utf8");
  assert.equal(gpx, fs.readFileSync(site.path("route.gpx"), "utf8"));
  assert.ok(!gpx.includes("<wpt") && gpx.includes("<desc>3.34 km, 3.3 min</desc>"));

  await site.serve();
  site.join("tablet.db");
  const [first, ...later] = site.walk("tablet.db");
  assert.equal(first.road, undefined);
  assert.ok(later.length >= 3);
  for (const stop of later) assertLakeTrip(stop.previous.psu, stop);
});

test("roads change the order and the teams of a drawn sample, and nothing of the draw", (t) => {
  const site = new Site(t);
  writeLake(site);
  for (const name of ["lpm --size 15", "gls --map points --size 15", "waves --size 20 --waves 2"]) {
    const design = `--design ${name} --teams 2 --route shortest`;
    const dbs = [`${name[0]}-road.db`, `${name[0]}-straight.db`];
    const { field_work } = plan(site, `${design} --roads map.osm`, dbs[0]);
    plan(site, design, dbs[1]);
    const [road, straight] = dbs.map((db) => routesOf(site, db));
    assert.deepEqual(road.flat().sort(), straight.flat().sort());
    const km = (routes) => sum(routes.map((ids) => along(ids, lakeKm)));
    assertNear(field_work.driving_km, km(road), 0.002);
    assertNear(60 * field_work.straight_hours, km(straight), 0.002);
    assert.ok(km(road) < 67 * STEP_KM && km(road) < km(straight), name);
  }
});

test("a later wave is routed on the roads that the plan kept, and verifies", async (t) => {
  const site = new Site(t);
  writeLake(site);
  plan(site, "--design waves --size 18 --waves 2 --roads map.osm");
  fs.rmSync(site.path("map.osm"));
  await site.serve();
  site.join("tablet.db");
  const last = site.walk("tablet.db").at(-1).psu;
  site.device("tablet.db", "sync");
  const [{ psus }] = site.caravan("wave", "survey.db").teams;
  site.device("tablet.db", "sync");
  assertLakeTrip(last, site.device("tablet.db", "next"));
  assertNear(along(psus, lakeKm), lakeKm(psus[0], psus.at(-1)), 1e-9); // It never turns back.
  assert.ok(lakeKm(last, psus[0]) <= lakeKm(last, psus.at(-1)));
  site.caravan("verify", "survey.db");
});

test("under ACS a team keeps to one shore, and goes to the unit that is nearest by road", async (t) => {
  const site = new Site(t);
  writeLake(site, (shore, i) => `${shore}${Math.floor(i / 4)}`);
  const design = `--design acs --size 12 --min-cases 3 --neighbours nearest:2 ${BY_ROAD}`;
  const { legs } = plan(site, `${design} --teams 2`, "two.db");
  assert.equal(new Set(legs.map(({ team, stratum }) => team + stratum[0])).size, 2);

  writeLake(site);
  plan(site, design);
  await site.serve();
  site.join("tablet.db");
  const open = site.device("tablet.db", "list").to_visit.map(({ psu }) => psu);
  const hot = open.find((id) => id.slice(1) > 6);
  site.device("tablet.db", "close", hot, ...words("--examined 1000 --positive 9"));
  const { to_visit } = site.device("tablet.db", "list");
  for (const stop of to_visit) assertLakeTrip(hot, stop);
  const minutes = to_visit.map(({ road }) => road.minutes);
  assert.deepEqual(
    minutes,
    [...minutes].sort((a, b) => a - b),
  );
  const added = to_visit.filter(({ hot_source }) => hot_source);
  assert.ok(added.some(({ psu }) => psu[0] !== hot[0]));
  for (const { psu, hot_source } of added) assert.equal(hot_source.next_to, psu[0] === hot[0]);
});

test("simulated teams drive by road, pay by the hour, and find the same", (t) => {
  const site = new Site(t);
  writeLake(site);
  const line =
    "simulate frame.csv --design cposa,lpm,acs,waves --waves 2 --size 9 --min-cases 9 --reps 40 " +
    "--who-only --expected-prevalence 0.005 --clustering 1 --route shortest --cost-fixed 0 " +
    "--cost-per-psu 0 --cost-per-person 0";
  const road = site.caravan(...words(`${line} --roads map.osm --cost-per-hour 10`)).designs;
  const straight = site.caravan(...words(line)).designs;
  for (const [name, { hours, distance, cost }] of Object.entries(road)) {
    assertNear(60 * hours.mean, distance.mean, 0.002);
    assertNear(cost.mean, 10 * hours.mean, 1e-9);
    assert.ok(distance.mean > 1.2 * straight[name].distance.mean, name);
    assert.equal(straight[name].hours, undefined);
  }
  for (const name of ["lpm", "waves"])
    assert.deepEqual(road[name].estimators, straight[name].estimators);
  for (const name of ["lpm", "cposa"]) assert.ok(road[name].distance.p95 < 67.1 * STEP_KM);
  assert.match(site.try("caravan", words(`${line} --cost-per-hour 1`)).stderr, /give --roads/);
});

test("the dashboard plans from an uploaded extract, and only a coordinator gets the GPX", async (t) => {
  const site = new Site(t);
  writeLake(site);
  const desk = await new Caller(await site.serve({ args: ["--new"] })).setUp();
  const upload = (name) => fs.readFileSync(site.path(name), "base64");
  const { field_work } = await desk.ask("plan", {
    frame: upload("frame.csv"),
    roads: upload("map.osm"),
    title: "A <b> & \u0001",
    design: "srs",
    size: 24,
    route: "shortest",
  });
  assertNear(field_work.driving_km, 67 * STEP_KM, 0.002);
  assert.equal(field_work.days, 24 * 7 + 1);
  fs.writeFileSync(site.path("got.gpx"), (await desk.try("gpx")).text);
  assert.equal(osmFeatures(site.path("got.gpx"), "waypoints").length, 24);
  assert.equal(osmFeatures(site.path("got.gpx"), "routes")[0].coordinates.length, 24);
  assert.equal((await (await desk.addViewer()).try("gpx")).status, 403);
});

test("thousands of PSUs that lie far from every road are planned, and listed", (t) => {
  const site = new Site(t);
  const random = seeded(1);
  const places = Array.from({ length: 8000 }, (_, i) => [
    `p${i}`,
    [2 + 14 * random(), 30 * random()],
  ]);
  writePlaces(site, Object.fromEntries(places));
  fs.writeFileSync(
    site.path("map.osm"),
    osmXml([[{ highway: "primary" }, [0, 30], [0, 0], [18, 0], [18, 30]]]),
  );
  const { field_work, notices } = plan(site, `--design lpm --size 70 ${BY_ROAD}`);
  assert.ok(field_work.driving_hours > 0);
  assert.ok(notices.find(({ code }) => code === "far_from_roads").values.count > 7000);
});
