import assert from "node:assert/strict";
import { once } from "node:events";
import test from "node:test";

import grpc from "@grpc/grpc-js";

import { needsData, planCounties } from "../support/counties.js";
import { parseCsv, Site } from "../support/programs.js";

const sum = (items, term) => items.reduce((total, item) => total + term(item), 0);
const assertClose = (actual, expected) =>
  assert.ok(
    Math.abs(actual - expected) <= 1e-9 * Math.abs(expected),
    `${actual} is not ${expected}`,
  );

/** Joins, walks with the server stopped, and syncs to a server on a new port. */
async function runOffline(site, teams) {
  let server = await site.serve();
  for (const team of teams) site.join(`${team}.db`, team);
  assert.equal((await server.stop()).status, 0);
  const stops = teams.flatMap((team) => site.walk(`${team}.db`));
  assert.equal(site.try("caravan-device", [`${teams[0]}.db`, "sync"]).status, 1);
  server = await site.serve();
  for (const team of teams)
    assert.equal(site.device(`${team}.db`, "sync", "--server", server.grpc).unsynced, 0);
  return stops;
}

/** Works the three estimators out again from the exported draws, for a census of each stop. */
function checkEstimates(site, start) {
  const draws = parseCsv(site.draws()).map((row) => ({
    ...row,
    p: Number(row.probability),
    people: Number(site.truth.get(row.psu).population),
    y: Number(site.truth.get(row.psu).cases),
  }));
  const seen = new Map();
  for (const draw of draws) {
    if (!seen.has(draw.team)) seen.set(draw.team, [start, start]);
    const rates = seen.get(draw.team);
    draw.guess = (draw.people * sum(rates, (rate) => rate)) / rates.length;
    if (draw.selected === "1" && draw.reason !== "forced") rates.push(draw.y / draw.people);
  }
  const sample = draws.filter((draw) => draw.selected === "1");
  const expand = (value) => sum(sample, (draw) => value(draw) / draw.p);
  const variance = (value) => sum(sample, (draw) => (1 - draw.p) * (value(draw) / draw.p) ** 2);
  const calibration = sum(draws, (draw) => draw.people) / expand((draw) => draw.people);
  const rate = expand((draw) => draw.y) / expand((draw) => draw.people);

  const { complete, primary, estimates } = site.caravan("estimate", "survey.db");
  assert.deepEqual([complete, primary], [true, "ratio"]);
  assertClose(
    estimates.pseudo_ht.total,
    expand((draw) => draw.y),
  );
  assertClose(
    estimates.pseudo_ht.variance,
    variance((draw) => draw.y),
  );
  assertClose(estimates.ratio.prevalence, rate);
  assertClose(
    estimates.ratio.variance,
    calibration ** 2 * variance((draw) => draw.y - rate * draw.people),
  );
  assertClose(
    estimates.assisted.total,
    sum(draws, (draw) => draw.guess) + expand((draw) => draw.y - draw.guess),
  );
  assertClose(
    estimates.assisted.variance,
    variance((draw) => draw.y - draw.guess),
  );
  return sample;
}

test("three teams walk offline, and the server's draws and estimates follow from their work", async (t) => {
  const site = new Site(t);
  const stops = await runOffline(site, site.plan({ teams: 3, size: 22 }).teams);
  const sample = checkEstimates(site, 0.005);
  assert.deepEqual(
    sample.map((draw) => [draw.psu, draw.p, draw.reason]),
    stops.map((stop) => [stop.psu, stop.probability, stop.reason]),
  );
  assert.ok(stops.length >= 22 && stops.some((stop) => stop.reason === "forced"));
  assert.equal(site.device("team-1.db", "sync").sent, 0);
  assert.equal(site.caravan("status", "survey.db").events, stops.length);
  assert.equal(site.caravan("verify", "survey.db").draws, 225);
  assert.match(
    site.text("caravan", "estimate", "survey.db"),
    /Cases per 100,000[^]*ratio \(primary\)[^]*pseudo_ht[^]*forced/,
  );
  const weights = parseCsv(site.text("caravan", "export", "survey.db", "--table", "psus")).map(
    (row) => Number(row.weight),
  );
  assert.deepEqual(
    weights,
    stops.map((stop) => 1 / stop.probability),
  );
  const [leg] = site.caravan("matrix", "survey.db", "--leg", 1).legs;
  assert.equal(
    sum(leg.rows.at(-1).values, (selected) => selected),
    stops.filter((stop) => stop.leg === 1).length,
  );
});

test("the US counties", needsData, async (t) => {
  const site = new Site(t);
  const plan = planCounties(site);
  assert.deepEqual([plan.psus, plan.population], [3111, 327320704]);
  await runOffline(site, plan.teams);
  assert.ok(checkEstimates(site, 0.0006).length >= 100);
  assert.equal(parseCsv(site.draws())[0].psu, "01001");
});

test("a standard gRPC client finds health checking and reflection", async (t) => {
  const site = new Site(t);
  site.plan();
  const client = new grpc.Client((await site.serve()).grpc, grpc.credentials.createInsecure(), {
    "grpc.enable_http_proxy": 0,
  });
  t.after(() => client.close());
  const same = (bytes) => bytes;
  const health = await new Promise((resolve, reject) =>
    client.makeUnaryRequest(
      "/grpc.health.v1.Health/Check",
      same,
      same,
      Buffer.alloc(0),
      (error, reply) => (error ? reject(error) : resolve(reply)),
    ),
  );
  assert.deepEqual([...health], [8, 1]); // status: SERVING
  const stream = client.makeBidiStreamRequest(
    "/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo",
    same,
    same,
  );
  stream.on("error", () => {}).end(Buffer.from("\x22\x17caravan.v1.FieldService")); // file_containing_symbol
  const [reply] = await once(stream, "data");
  assert.match(reply.toString("latin1"), /caravan\.v1\.SyncRequest/);
});
