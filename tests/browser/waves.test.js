import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Coordinator } from "../support/coordinator.js";
import { parseCsv, Site } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

test("three waves with two tablets, one by file only, and a restore between waves", async (t) => {
  const site = new Site(t);
  site.plan({ design: "waves", size: 8, args: ["--waves", "3"] });
  const server = await site.serve();
  const desk = await new Coordinator(site).setUp(server);
  const linked = await new Tablet(site, { name: "linked" }).join("team-1");
  const remote = await new Tablet(site, { name: "remote" }).join("team-2");
  await remote.context.route("**/caravan.v1.FieldService/*", (route) => route.abort());
  site.caravan("backup", "survey.db", "-o", "backup.db");

  const results = (count) => desk.see(`Results in hand: ${count} PSUs. Still out: 0 not back`);
  const bringFile = async (name) => {
    await remote.tap("More");
    await remote.saveFile(name);
    await remote.tap("Next stop");
    site.caravan("ingest", "survey.db", name);
  };
  const draw = async (wave) => {
    await desk.tap(`Draw wave ${wave}`);
    if (wave === 2) await desk.inspectWidths("wave-confirm");
    await desk.tap("Yes, draw it");
    await desk.see(`Wave ${wave} is drawn: 1 for Team 1, 1 for Team 2`);
    await linked.syncNow();
    await linked.see(`Wave ${wave} ·`);
  };
  const sendFile = async (wave) => {
    await desk.page.locator("details", { hasText: "no link" }).evaluate((box) => (box.open = true));
    await desk.field("Team").selectOption("team-2");
    await desk.save("Download the team’s file", `wave-${wave}.bundle`);
    await remote.page.locator("input[type=file]").setInputFiles(site.path(`wave-${wave}.bundle`));
    await remote.see(`Wave ${wave} ·`);
  };
  const walkBoth = async (stops, then) => {
    for (const tablet of [linked, remote]) {
      await tablet.walk(stops);
      await tablet.see(then);
    }
  };

  await walkBoth(2, "Waiting for the next wave");
  await remote.inspect("waiting-for-wave");
  await bringFile("first.bundle");
  await results(4);
  await draw(2);
  await linked.inspect("wave-home");

  // The backup knows of no result and no second wave, and the remote team has not had its part.
  await server.stop();
  for (const ending of ["-wal", "-shm"])
    fs.rmSync(site.path(`survey.db${ending}`), { force: true });
  fs.copyFileSync(site.path("backup.db"), site.path("survey.db"));
  assert.equal(site.caravan("wave", "survey.db", "--check").drawn, 1);
  await site.serve({ at: server });
  await linked.syncNow();
  await desk.page.reload();
  await desk.see("Drawn: 2 of 3");
  await sendFile(2);

  await walkBoth(1, "Waiting for the next wave");
  await bringFile("second.bundle");
  await results(6);
  await draw(3);
  await sendFile(3);
  await walkBoth(1, "Your route has ended");
  await bringFile("third.bundle");
  await desk.see(/^Final$/);
  assert.ok(site.caravan("verify", "survey.db").ok);
  assert.equal(site.caravan("status", "survey.db").quarantined, 0);
  const stops = parseCsv(site.text("caravan", "export", "survey.db", "--table", "psus"));
  assert.equal(stops.map(({ wave }) => wave).join(""), "11231123");

  await desk.go("Map");
  await desk.field("Threshold, per 100,000").fill("750");
  await desk.tap("Show");
  await desk.see("The modelled chance that it is above 750 per 100,000");
  await desk.inspectWidths("modelled-map");
  await desk.field("Format").selectOption("csv");
  const map = parseCsv(await desk.download("Download the modelled map", "map.csv"));
  assert.deepEqual([map.length, map[0].threshold], [225, "0.0075"]);
});
