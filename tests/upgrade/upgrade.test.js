// The first release's tablets, on a command line and in a browser, against today's server.
// `./run upgrade` runs it. CARAVAN_RELEASE is a folder whose bin/ has that release's programs.
import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";

import { parseCsv, Site, words } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

const releasedBin = path.resolve(process.env.CARAVAN_RELEASE, "bin");

/** The programs that `act` starts before it first waits are the released ones. */
function released(site, act) {
  const today = site.bin;
  site.bin = releasedBin;
  try {
    return act();
  } finally {
    site.bin = today;
  }
}

const invite = (site) => site.caravan("invite", "survey.db", "--team", "team-1");

async function startedOnTheRelease(t, args = []) {
  const site = new Site(t);
  released(site, () => site.plan({ teams: 1 }));
  const server = await released(site, () => site.serve({ args }));
  const upgrade = async () => {
    await server.stop();
    return site.serve({ at: server, args });
  };
  return { site, server, upgrade };
}

/** The released app joins as soon as it has an invitation. */
const openReleasedApp = (site, link) => new Tablet(site).open(link);

test("a released command line goes on through the upgrade, and so does its store", async (t) => {
  const { site, upgrade } = await startedOnTheRelease(t, ["--tls"]);
  const old = (...args) => released(site, () => site.device(...args));
  const walk = (stops) => released(site, () => site.walk("lead.db", stops));
  released(site, () => site.join("lead.db"));
  const { code } = released(site, () =>
    site.caravan(...words("invite survey.db --team team-1 --helper")),
  );
  walk(2);
  old("lead.db", "sync");
  walk(2);
  await upgrade();
  assert.equal(old("lead.db", "sync").sent, 2);

  // A helper on today's version, with a code from before, and a laboratory's file.
  site.device("helper.db", "join", code);
  const { psu } = old("lead.db", "next");
  site.device("helper.db", "person", psu, ...words("--id 001 --age 40 --specimen S1"));
  site.device("helper.db", "person", psu, ...words("--id 001 --edit --age 41"));
  site.device("helper.db", "sync");
  old("lead.db", "person", psu, ...words("--id 002 --age 50"));
  fs.writeFileSync(site.path("lab.csv"), "specimen,result\nS1,positive\n");
  site.caravan("results", "survey.db", "lab.csv");
  old("lead.db", "sync");
  const closed = old("lead.db", "close", psu);
  assert.deepEqual([closed.examined, closed.positive], [2, 1]);
  old("lead.db", "bundle", "-o", "lead.bundle");
  assert.equal(site.caravan("ingest", "survey.db", "lead.bundle").added, 1);

  walk(1);
  assert.equal(site.device("lead.db", "status").unsynced, 2);
  const rest = site.walk("lead.db");
  site.device("lead.db", "sync");
  assert.equal(site.caravan("verify", "survey.db").events, 9 + rest.length);
  assert.equal(site.caravan("status", "survey.db").quarantined, 0);
  assert.equal(site.caravan("estimate", "survey.db").complete, true);
});

test("a released app syncs with the new server, and its unsynced work opens in the new app", async (t) => {
  const { site, server, upgrade } = await startedOnTheRelease(t);
  const tablet = await openReleasedApp(site, released(site, () => invite(site)).link);
  await tablet.joined();
  await tablet.walk(1);
  await tablet.see("All records synced");
  await server.stop();
  await tablet.walk(1);
  await upgrade();
  await tablet.page.reload();
  await tablet.tap("Later");
  await tablet.see("All records synced");
  assert.equal(site.caravan("status", "survey.db").events, 2);

  await tablet.page.route("**/caravan.v1.FieldService/*", (route) => route.abort());
  await tablet.walk(2);
  const psu = await tablet.currentPsu();
  await tablet.tap("Enter the result");
  const examined = tablet.page.getByLabel("People examined", { exact: true });
  await examined.fill("321");
  await tablet.tap("Back");
  const knowsLocks = () =>
    tablet.page.evaluate(async () => (await (await fetch("main.js")).text()).includes("hand_over"));
  assert.equal(await knowsLocks(), false);
  // The released app goes on retrying a failed sync, which can keep its worker from handing over.
  await tablet.page.route("**/caravan.v1.FieldService/*", () => {}, { times: 1 });
  await tablet.page.reload();
  await tablet.see("A new version is ready");
  const reloaded = tablet.page.waitForEvent("load", { timeout: 60_000 });
  await tablet.tap("Update now");
  await reloaded;
  assert.equal(await knowsLocks(), true);
  await tablet.see("2 records not synced");
  assert.equal(await tablet.currentPsu(), psu);
  await tablet.tap("Enter the result");
  assert.equal(await examined.inputValue(), "321");
  await tablet.tap("Back");
  await tablet.page.unrouteAll();
  await tablet.walk(1);
  await tablet.see("All records synced");
  assert.equal(site.caravan("verify", "survey.db").events, 5);
  assert.deepEqual(tablet.errors, []);
});

test("a released app is refused a locked survey, and the new app then joins with that code", async (t) => {
  const { site, server } = await startedOnTheRelease(t);
  const tablet = await openReleasedApp(site, `${server.http}/app/`);
  await tablet.page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  await server.stop();
  fs.rmSync(site.path("frame.csv"));
  site.plan({ db: "locked.db", teams: 1, lock: true });
  await site.serve({ db: "locked.db", at: server });
  const { code, link } = site.caravan("invite", "locked.db", "--team", "team-1");
  await tablet.page.getByLabel("Or paste the code or its link").fill(code);
  await tablet.tap("Join");
  await tablet.see("locked tablets, for which the tablet needs a newer Caravan");
  assert.deepEqual(site.caravan("devices", "locked.db").devices, []);

  // A waiting version takes over once the app has been closed.
  await tablet.page.evaluate(async () => {
    const registration = await navigator.serviceWorker.ready;
    await registration.update();
    while (!registration.waiting) await new Promise((resolve) => setTimeout(resolve, 100));
  });
  await tablet.page.goto("about:blank");
  await tablet.page.waitForTimeout(2_000);
  await tablet.page.goto(link);
  await tablet.see("Your invitation is filled in");
  await tablet.tap("Join");
  await tablet.choosePassphrase();
  await tablet.walk(1);
  await tablet.see("All records synced");
});

const HOT = "--threshold 0.005";
// A plan's options, and what a released tablet is told that it lacks.
const PLANS = [
  ["--design systematic", "systematic sampling"],
  ["--design waves --waves 2", "waves"],
  [`--design cposa ${HOT} --budget 14`, "CPoSA with a budget"],
  [`--design cposa ${HOT} --lock`, "locked tablets"],
  ["--design systematic --lock", "systematic sampling and locked tablets"],
  [`--design cposa ${HOT} --min-age 18 --age-bands 18,40 --eligible-share 0.5`],
  [`--design posa ${HOT}`],
  [`--design acs ${HOT} --neighbours nearest:4 --budget 14`],
  [`--design acs ${HOT} --neighbours nearest:4 --initial lpm --budget 14`],
  ...["srs", "pareto", "cube", "lpm", "scps", "lcube", "gls"].map((name) => [`--design ${name}`]),
];

for (const [options, lacking] of PLANS) {
  test(`a released command line ${lacking ? "is refused" : "follows"} ${options}`, async (t) => {
    const site = new Site(t);
    site.plan({ db: "unused.db" });
    site.caravan(...words(`plan frame.csv -o survey.db --size 8 ${options}`));
    await site.serve();
    const { code } = invite(site);
    const joining = released(site, () => site.try("caravan-device", ["tablet.db", "join", code]));
    assert.equal(joining.status, lacking ? 1 : 0, joining.stderr);
    if (lacking) {
      assert.ok(joining.stderr.includes(`uses ${lacking}, for which`), joining.stderr);
      site.passphrase = "chosen after the update";
      assert.equal(site.device("tablet.db", "join", code).joined, true);
      return;
    }
    const stops = released(site, () => site.walk("tablet.db"));
    released(site, () => site.device("tablet.db", "sync"));
    assert.equal(site.caravan("verify", "survey.db").events, stops.length);
    assert.equal(site.caravan("estimate", "survey.db").complete, true);
    const visited = parseCsv(site.text("caravan", "export", "survey.db", "--table", "psus"));
    assert.equal(visited.length, stops.length);
  });
}

test("the server warns of a person under --min-age, whom a released tablet takes without a word", async (t) => {
  const site = new Site(t);
  site.plan({ args: ["--min-age", 18] });
  await site.serve();
  const { code } = invite(site);
  released(site, () => {
    site.device("tablet.db", "join", code);
    site.device(
      "tablet.db",
      "person",
      site.device("tablet.db", "next").psu,
      "--id",
      1,
      "--age",
      16,
    );
    site.device("tablet.db", "sync");
  });
  assert.match(JSON.stringify(site.caravan("status", "survey.db").notices), /"min_age":18/);
});
