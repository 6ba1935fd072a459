import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Caller, PASSWORD } from "../support/dashboard_calls.js";
import { pictureTile, writeMbtiles } from "../support/maps.js";
import { root, Site } from "../support/programs.js";

// Who may call what is stated here, apart from the server. Only the list of routes is read from it.
const OPEN = ["setup", "login"];
const FOR_VIEWERS = {
  pulse: {},
  overview: { points: true },
  estimate: {},
  timeline: {},
  psu: { number: 0 },
  matrix: {},
  export: { table: "psus", format: "csv" },
  report: {},
  plan_form: {},
  protocol: {},
  protocol_annex: { language: "fr" },
  password: { current: PASSWORD, password: PASSWORD },
  map: {},
  map_file: { format: "csv" },
  psus: {},
  monitoring: {},
  names: {},
  geography: { details: true },
  base_map: {},
  base_map_piece: { offset: 0, length: 127 },
  logout: {},
};
const ROUTES = fs
  .readdirSync(`${root}/server/api`)
  .flatMap((name) => [
    ...fs.readFileSync(`${root}/server/api/${name}`, "utf8").matchAll(/\{"(\w+)",\s*Rank::k/g),
  ])
  .map(([, route]) => route);

async function survey(t) {
  const site = new Site(t);
  site.plan({ teams: 1, args: ["--title", "Secret title"] });
  const server = await site.serve();
  site.join("tablet.db");
  const { psu } = site.device("tablet.db", "next");
  site.device("tablet.db", "person", psu, "--id", "PERSON-77", "--specimen", "TUBE-77");
  site.device("tablet.db", "close", psu);
  site.walk("tablet.db", 3);
  site.device("tablet.db", "sync");
  return { site, server, coordinator: await new Caller(server).setUp() };
}

test("without a login, no route gives anything", async (t) => {
  const { server } = await survey(t);
  assert.ok(ROUTES.length >= 28);
  for (const cookie of ["", "caravan=0"]) {
    for (const route of ROUTES.filter((name) => !OPEN.includes(name))) {
      const { status, text } = await Object.assign(new Caller(server), { cookie }).try(
        route,
        FOR_VIEWERS[route],
      );
      assert.deepEqual(
        [status, text],
        [401, '{"error":"log in first","code":"not_logged_in","values":{}}'],
        route,
      );
    }
  }
  for (const path of ["/", "/app/", ...ROUTES.map((route) => `/api/${route}`)]) {
    const response = await fetch(server.http + path);
    assert.ok(response.status < 500, `${path}: status ${response.status}`);
    assert.doesNotMatch(await response.text(), /Secret title/, path);
    assert.equal(response.ok, !path.startsWith("/api"), path);
    if (response.ok)
      assert.doesNotMatch(response.headers.get("content-security-policy"), /'unsafe-|\*|https?:/);
  }
});

test("a viewer sees results, and neither people nor the forecast, and changes nothing", async (t) => {
  const { site, coordinator } = await survey(t);
  writeMbtiles(site, "map.mbtiles", [[0, 0, 0]], (zxy) => pictureTile(zxy, 0));
  site.caravan("tiles", "survey.db", "map.mbtiles");
  const viewer = await coordinator.addViewer();
  const people = { table: "people", format: "csv" };
  assert.match((await coordinator.try("export", people)).text, /PERSON-77/);
  assert.equal((await viewer.try("export", people)).status, 403);
  for (const route of ["estimate", "report"]) {
    assert.equal((await viewer.try(route, { by: "psu:age" })).status, 403);
    assert.equal((await coordinator.try(route, { by: "psu:age" })).status, 200);
  }
  for (const route of ROUTES.filter((name) => !OPEN.includes(name) && !(name in FOR_VIEWERS)))
    assert.equal((await viewer.try(route)).status, 403, route);
  // Those refusals lock nobody out who shares the viewer's address.
  await coordinator.ask("login", { name: "Coordinator", password: PASSWORD });
  const [{ if_not_hot: ahead }] = (await coordinator.ask("forecast")).teams;
  const { why } = await viewer.ask("psu", { id: ahead.psu });
  assert.equal(why, (await viewer.ask("psu", { id: String(ahead.psu - 1).padStart(3, "0") })).why);
  for (const [route, args] of Object.entries(FOR_VIEWERS).filter(([name]) => name !== "password")) {
    const { status, text } = await viewer.try(route, args);
    assert.equal(status, 200, `${route}: ${text}`);
    assert.doesNotMatch(text, /PERSON-77|TUBE-77|a seed that/, route);
  }
});

test("where each unit is a person, a viewer is given no id", async (t) => {
  const site = new Site(t);
  fs.writeFileSync(
    site.path("people.csv"),
    `id\n${[1, 2, 3, 4, 5, 6].map((n) => `PERSON-${n}`).join("\n")}`,
  );
  site.caravan(
    "plan",
    "people.csv",
    "-o",
    "survey.db",
    "--design",
    "acs",
    "--size",
    3,
    "--neighbours",
    "reported",
  );
  const coordinator = await new Caller(await site.serve()).setUp();
  site.join("tablet.db");
  site.device(
    "tablet.db",
    "close",
    site.device("tablet.db", "next").psu,
    "--examined",
    1,
    "--positive",
    1,
    "--contacts",
    "PERSON-OUTSIDE",
  );
  site.device("tablet.db", "sync");
  assert.match((await coordinator.try("overview")).text, /PERSON/);
  const viewer = await coordinator.addViewer();
  for (const [route, args] of Object.entries(FOR_VIEWERS))
    assert.doesNotMatch((await viewer.try(route, args)).text, /PERSON/, route);
});

test("routes and commands give the same codes and values for an error or a warning", async (t) => {
  const { site, coordinator } = await survey(t);
  const { code, values } = JSON.parse((await coordinator.try("revoke", { device: "3fa8" })).text);
  assert.deepEqual([code, values], ["unknown_tablet", { device: "3fa8" }]);
  const printed = JSON.parse(site.try("caravan", ["revoke", "survey.db", "3fa8", "--json"]).stdout);
  assert.deepEqual([printed.code, printed.values], [code, values]);
  assert.equal(
    JSON.parse((await coordinator.try("costs", { x: 1 })).text).code,
    "invalid_argument",
  );

  await coordinator.ask("costs", { fixed: 20, budget: 10 });
  const { status } = await coordinator.ask("overview");
  const over = status.notices.find((notice) => notice.code === "over_budget");
  assert.deepEqual(over.values, { spent: 20, budget: 10 });
  assert.deepEqual(
    status.warnings,
    status.notices.map(({ text }) => text),
  );
  assert.deepEqual(site.caravan("status", "survey.db").notices, status.notices);
});

test("no route fails inside the server, before there is a plan or a record, or after", async (t) => {
  const callEveryRoute = async (coordinator) => {
    for (const caller of [await coordinator.addViewer(), coordinator]) {
      for (const route of ROUTES.filter(
        (name) => !["logout", "password", ...OPEN].includes(name),
      )) {
        for (const args of [FOR_VIEWERS[route] ?? {}, { id: 7, team: [], table: null }, "text"])
          assert.ok([200, 400, 403, 404].includes((await caller.try(route, args)).status), route);
      }
    }
  };
  await callEveryRoute(await new Caller(await new Site(t).serve({ args: ["--new"] })).setUp());
  for (const [design, ...args] of [["lpm"], ["acs", "--neighbours", "nearest:4"]]) {
    const site = new Site(t);
    site.plan({ design, side: 6, size: 6, teams: 1, args });
    await callEveryRoute(await new Caller(await site.serve()).setUp());
  }
  await callEveryRoute((await survey(t)).coordinator);
});

test("the link works once, sessions end, and another site's page can do nothing", async (t) => {
  const { site, server, coordinator } = await survey(t);
  await assert.rejects(new Caller(server).setUp("Second"), /link/);
  const other = new Caller(server);
  const { headers } = await other.try("login", { name: "Coordinator", password: PASSWORD });
  assert.match(headers.get("set-cookie"), /HttpOnly; SameSite=Strict/);
  assert.match(site.sql("survey.db", ".dump accounts"), /argon2id/);
  for (const secret of [PASSWORD, other.cookie.split("=")[1]])
    assert.ok(!site.sql("survey.db", ".dump").includes(secret));

  for (const foreign of [{}, { "x-caravan": "1", "sec-fetch-site": "same-site" }])
    assert.equal((await coordinator.try("costs", { budget: 5 }, foreign)).status, 403);
  assert.equal((await coordinator.ask("overview")).status.spend.budget, 0);

  await coordinator.ask("password", { current: PASSWORD, password: "three other words" });
  assert.equal((await other.try("pulse")).status, 401);
  const viewer = await coordinator.addViewer();
  await coordinator.ask("remove_account", { name: "Viewer" });
  assert.equal((await viewer.try("pulse")).status, 401);
  other.cookie = coordinator.cookie;
  await coordinator.ask("logout");
  assert.equal((await other.try("pulse")).status, 401);

  const statuses = new Set();
  for (let guess = 0; guess < 40 && !statuses.has(429); guess++)
    statuses.add(
      (await other.try("login", { name: "Coordinator", password: `guess ${guess}` })).status,
    );
  assert.deepEqual([...statuses], [401, 429]);
  assert.match(site.text("caravan", "audit", "survey.db"), /refuse.*login/);
});
