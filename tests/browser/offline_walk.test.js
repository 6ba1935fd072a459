import assert from "node:assert/strict";
import test from "node:test";

import { Tablet } from "../support/tablet.js";
import { Site } from "../support/programs.js";

test("a route walked offline, through SIGKILLs, gives the very bits that the command line gives", async (t) => {
  const site = new Site(t);
  site.plan({ size: 9, teams: 1 });
  const server = await site.serve();
  const tablet = await new Tablet(site).join();
  await server.stop();

  const visited = await tablet.walk(2);
  let psu = await tablet.currentPsu();
  await tablet.tap("Enter the result");
  await tablet.page.getByLabel("People examined", { exact: true }).fill("777");
  await tablet.tap("Check"); // The core answers in order, so the draft is stored by now.
  await tablet.see("Enter both");
  await tablet.kill();

  await tablet.open();
  assert.equal(await tablet.currentPsu(), psu);
  await tablet.see("2 records not synced");
  await tablet.tap("Enter the result");
  assert.equal(
    await tablet.page.getByLabel("People examined", { exact: true }).inputValue(),
    "777",
  );
  await tablet.tap("Back");

  // A page of the log is two writes, so these cut both inside a page and between pages.
  for (const writes of [1, 2, 5]) {
    psu = await tablet.currentPsu();
    await tablet.fillTruth(psu);
    await tablet.killDuring(() => tablet.tap("Confirm and save"), writes);
    await tablet.open();
    assert.equal(await tablet.currentPsu(), psu);
    visited.push(...(await tablet.walk(1)));
  }
  visited.push(...(await tablet.walk()));
  await tablet.see(`${visited.length} records not synced`);
  await tablet.inspect("route-ended");

  await site.serve({ at: server });
  await tablet.see("All records synced"); // With no tap.
  assert.equal(site.caravan("verify", "survey.db").events, visited.length);
  assert.deepEqual(
    tablet.requests.filter((url) => !url.startsWith(server.http)),
    [],
  );

  const twin = new Site(t);
  twin.plan({ size: 9, teams: 1 });
  await twin.serve();
  twin.join("tablet.db");
  assert.deepEqual(
    twin.walk("tablet.db").map((stop) => stop.psu),
    visited,
  );
  twin.device("tablet.db", "sync");
  assert.equal(site.draws(), twin.draws());
  assert.equal(
    site.text("caravan", "estimate", "survey.db", "--json"),
    twin.text("caravan", "estimate", "survey.db", "--json"),
  );
});
