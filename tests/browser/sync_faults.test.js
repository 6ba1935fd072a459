// What can happen between the app and the server.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { Tablet } from "../support/tablet.js";
import { Site } from "../support/programs.js";
import { poorLink, reverseProxy } from "../support/proxy.js";

const counts = (site) => {
  const { events, quarantined } = site.caravan("status", "survey.db");
  return { events, quarantined };
};

test("lost replies, repeats, an edit meanwhile, a file, a wrong clock and a restored server", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1 });
  const server = await site.serve();
  site.caravan("backup", "survey.db", "-o", "backup.db");
  const proxy = await reverseProxy(site, server.http);
  const tablet = new Tablet(site, {
    timezoneId: "Asia/Kolkata",
    // The core reads the clock in its worker.
    prepare: (page) =>
      page.on("worker", (worker) =>
        worker.evaluate(() => (Date.now = () => 86_400_000)).catch(() => {}),
      ),
  });
  await tablet.join("team-1", "--url", proxy.url);

  proxy.rewrite = () => undefined;
  await tablet.walk(1);
  await tablet.see("1 record is only on this tablet");
  await tablet.tap("History");
  await tablet.page.getByRole("button", { name: /^Correct/ }).click();
  await tablet.tap("Confirmed cases: one more");
  await tablet.tap("Typing mistake");
  await tablet.tap("Check");
  await tablet.tap("Confirm and save");
  await tablet.see("2 records not synced");
  await tablet.tap("More");
  await tablet.saveFile("both.bundle");
  site.caravan("ingest", "survey.db", "both.bundle");
  proxy.rewrite = (_, body) => body;
  await tablet.syncNow();
  await tablet.see("All records synced");
  await tablet.see("clock differs from the server’s");
  assert.deepEqual(counts(site), { events: 2, quarantined: 0 });
  assert.match(
    site.text("caravan", "export", "survey.db", "--table", "psus"),
    /1970-01-02T00:00:00Z,330/,
  );

  const { estimates } = site.caravan("estimate", "survey.db");
  await server.stop();
  fs.renameSync(site.path("backup.db"), site.path("survey.db"));
  await site.serve({ at: server });
  await tablet.syncNow();
  while (counts(site).events < 2) await tablet.page.waitForTimeout(100);
  assert.deepEqual(site.caravan("estimate", "survey.db").estimates, estimates);
});

test("a restored profile forks, and a replaced and a revoked tablet stop and hand over their work", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1 });
  let server = await site.serve();
  const tablet = await new Tablet(site).join();
  await tablet.close();
  execFileSync("cp", ["-a", tablet.profile, site.path("copy")]);
  await tablet.open();
  await tablet.walk(2);
  await tablet.see("All records synced");
  const third = await tablet.currentPsu();
  await tablet.close();

  await server.stop();
  const copy = await new Tablet(site, { name: "copy" }).open(tablet.url);
  await copy.walk(1);
  server = await site.serve({ at: server });
  await copy.see("1 record is kept but not counted");
  assert.equal(await copy.currentPsu(), third);
  await copy.inspect("quarantined");

  await server.stop();
  await copy.walk(1);
  await copy.close();
  await site.serve({ at: server });
  const { link } = site.caravan("invite", "survey.db", "--team", "team-1", "--replace");
  const heir = await new Tablet(site, { name: "heir" }).accept(link);
  assert.equal(await heir.currentPsu(), third);
  await copy.open();
  await copy.see("Another tablet now works for your team");
  await copy.inspect("replaced");
  assert.deepEqual(counts(site), { events: 4, quarantined: 2 });

  // The heir's code, photographed.
  await copy.page.goto(link);
  await copy.see("Use a new invitation");
  await copy.inspect("new-code");
  await copy.tap("Go on with the new invitation");
  await copy.see("has been used already");
  await copy.inspect("code-refused");

  site.caravan("revoke", "survey.db", site.caravan("devices", "survey.db").devices[1].device);
  // The sync that follows may replace "Saved" at once.
  await heir.fillTruth(third);
  await heir.tap("Confirm and save");
  await heir.see("out of service");
  assert.deepEqual(counts(site), { events: 5, quarantined: 3 });
});

test("enrolment gets through a link that drops every few kilobytes, and a command line's file is read", async (t) => {
  const site = new Site(t);
  site.plan({ side: 30, teams: 1 });
  const server = await site.serve();
  site.join("old.db");
  site.walk("old.db", 2);
  site.device("old.db", "bundle", "-o", "old.bundle");
  const link = await poorLink(site, server.http, Infinity);
  const tablet = await new Tablet(site).open(`http://${link.address}/app/`);
  await tablet.page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  link.limit = 6000;
  await tablet.page
    .getByLabel("Or paste the code")
    .fill(site.caravan("invite", "survey.db", "--team", "team-1", "--replace").code);
  await tablet.tap("Join");
  await tablet.joined();
  assert.ok(link.drops > 10, `${link.drops} drops`);

  await tablet.tap("More");
  await tablet.page.getByLabel("Read a file from your team").setInputFiles(site.path("old.bundle"));
  await tablet.see("New records in the file: 2");
  await tablet.see("All records synced");
  assert.deepEqual(counts(site), { events: 2, quarantined: 2 });
});
