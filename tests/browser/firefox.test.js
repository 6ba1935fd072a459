import assert from "node:assert/strict";
import test from "node:test";

import { FirefoxTablet } from "../support/firefox.js";
import { Site } from "../support/programs.js";

test("Firefox walks a route offline, through a SIGKILL, and syncs the command line's draws", async (t) => {
  const [site, twin] = [new Site(t), new Site(t)];
  for (const each of [site, twin]) each.plan({ size: 5, teams: 1 });
  const server = await site.serve();
  const { link } = site.caravan("invite", "survey.db", "--team", "team-1");
  const tablet = await new FirefoxTablet(site).open(link);
  await tablet.tap("Join");
  await tablet.currentPsu();
  await server.stop();

  const visited = await tablet.walk(2);
  const next = await tablet.currentPsu();
  await tablet.tap("Enter the result");
  await (await tablet.field("People examined")).type("777");
  await tablet.tap("Check"); // The core answers in order, so the draft is stored by now.
  await tablet.see("Enter both");
  await tablet.kill();

  await tablet.open();
  assert.equal(await tablet.currentPsu(), next);
  await tablet.see("2 records not synced");
  await tablet.tap("Enter the result");
  assert.equal(await (await tablet.field("People examined")).evaluate(({ value }) => value), "777");
  await tablet.tap("Back");
  visited.push(...(await tablet.walk()));
  await tablet.see(`${visited.length} records not synced`);

  await site.serve({ at: server });
  await tablet.see("All records synced");
  assert.deepEqual(tablet.errors, []);
  assert.equal(site.caravan("verify", "survey.db").events, visited.length);
  await twin.serve();
  twin.join("tablet.db");
  twin.walk("tablet.db");
  twin.device("tablet.db", "sync");
  assert.equal(site.draws(), twin.draws());
});
