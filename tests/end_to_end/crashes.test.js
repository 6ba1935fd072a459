// Real processes that are killed, restored, starved of disk, or run side by side.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";
import { setTimeout as sleep } from "node:timers/promises";

import { root, seeded, Site } from "../support/programs.js";
import { poorLink } from "../support/proxy.js";

async function surviveKills(t, count, lock) {
  const site = new Site(t);
  const plan = { side: 40, size: 400, teams: 1 };
  site.plan({ ...plan, lock });
  let server = await site.serve();
  site.join("tablet.db");
  const random = seeded(1);
  const closed = new Set();
  const timed = (args) => {
    const start = performance.now();
    site.device("tablet.db", ...args);
    return performance.now() - start;
  };
  // Most of a run is the loading of libraries; the work is in its last part.
  const first = site.device("tablet.db", "next").psu;
  let [closeMs, syncMs] = [timed(site.closeArguments(first)), timed(["sync"])];
  const kills = { close: 0, sync: 0, server: 0 };

  for (let round = 0; Object.values(kills).reduce((a, b) => a + b) < count; round++) {
    const { psu, done } = site.device("tablet.db", "next");
    assert.ok(!done && !closed.has(psu));
    const victim = Object.keys(kills)[round % 3];
    if (victim !== "close")
      closed.add(site.device("tablet.db", ...site.closeArguments(psu)).closed);
    const child = site.start("caravan-device", [
      "tablet.db",
      ...(victim === "close" ? site.closeArguments(psu) : ["sync"]),
    ]);
    await sleep((0.6 + 0.45 * random()) * (victim === "close" ? closeMs : syncMs));
    if (victim === "server") await server.stop("SIGKILL");
    else child.kill("SIGKILL");
    const { status } = await child.exited;
    if (victim === "server" || status === null) kills[victim]++;
    if (victim === "close" && status === 0) closed.add(psu);
    // Aim earlier after a miss and later after a hit, so that kills gather where the work ends.
    if (victim === "close") closeMs *= status === null ? 1.02 : 0.9;
    if (victim === "sync") syncMs *= status === null ? 1.02 : 0.9;
    if (victim === "server") {
      const { visited, unsynced } = site.device("tablet.db", "status");
      assert.ok(
        site.caravan("status", "survey.db").events >= visited - unsynced,
        "an acknowledged record is gone",
      );
      server = await site.serve({ at: server });
    }
  }
  t.diagnostic(JSON.stringify(kills));
  const { visited } = site.device("tablet.db", "sync");
  assert.equal(site.caravan("verify", "survey.db").events, visited);
  if (!lock) assert.equal(site.sql("tablet.db", "PRAGMA integrity_check"), "ok");

  const calm = new Site(t);
  calm.plan(plan);
  await calm.serve();
  calm.join("tablet.db");
  calm.walk("tablet.db", visited);
  calm.device("tablet.db", "sync");
  assert.equal(site.draws(), calm.draws());
  const estimates = [site, calm].map((each) => each.caravan("estimate", "survey.db"));
  // The lock is part of the plan, and so of its hash.
  assert.deepEqual(...estimates.map((each) => (lock ? each.estimates : each)));
}

test("200 SIGKILLs of device and server lose nothing and change no draw", (t) =>
  surviveKills(t, 200, false));

// Every command first spends most of its time on the passphrase. locking.test.js aims at each write.
test("nor do SIGKILLs of a locked device and its server", (t) =>
  surviveKills(t, Number(process.env.CARAVAN_KILLS ?? 9), true));

async function closeAtOnce(t, lock) {
  const site = new Site(t);
  site.plan({ lock });
  await site.serve();
  site.join("tablet.db");
  const args = ["tablet.db", ...site.closeArguments(site.device("tablet.db", "next").psu)];
  const results = await Promise.all(
    Array.from({ length: 6 }, () => site.start("caravan-device", args).exited),
  );
  assert.deepEqual(results.map(({ status }) => status).sort(), [0, 2, 2, 2, 2, 2]);
  assert.match(results.find(({ status }) => status === 2).stderr, /already closed/);
  await Promise.all([1, 2, 3].map(() => site.deviceAsync("tablet.db", "sync")));
  assert.equal(site.caravan("status", "survey.db").events, 1);
}

test("of several processes that close one stop at once, one does and the others are told", (t) =>
  closeAtOnce(t, false));
test("and so with a locked store", (t) => closeAtOnce(t, true));

test("however the server starts, no other command takes its write-ahead log away", async (t) => {
  for (const args of [[], ["--tls"], ["--backup-dir", "backups"]]) {
    const site = new Site(t);
    site.plan();
    await (await site.serve({ args })).stop("SIGKILL"); // This leaves a log with something in it.
    await site.serve({ args });
    const log = fs.statSync(site.path("survey.db-wal")).ino;
    for (const line of [
      "status",
      "backup -o copy.db",
      "ingest survey.db",
      "export --table draws -o survey.db",
    ]) {
      const [command, ...rest] = line.split(" ");
      site.try("caravan", [command, "survey.db", ...rest]);
      assert.equal(fs.statSync(site.path("survey.db-wal")).ino, log, line);
    }
  }
});

test("a server that cannot write acknowledges nothing, and carries on when it can", async (t) => {
  const site = new Site(t);
  site.plan();
  const server = await site.serve();
  site.join("tablet.db");
  site.walk("tablet.db", 2);
  const limitFileSize = (bytes) =>
    execFileSync("prlimit", [`--pid=${server.pid}`, `--fsize=${bytes}:`]);
  limitFileSize(1);
  const refused = site.try("caravan-device", ["tablet.db", "sync"]);
  assert.equal(refused.status, 1);
  assert.match(refused.stderr, /disk is full or failing; nothing was acknowledged/);
  assert.equal(site.device("tablet.db", "status").unsynced, 2);
  limitFileSize("unlimited");
  assert.equal(site.device("tablet.db", "sync").unsynced, 0);

  const { psu } = site.device("tablet.db", "next");
  const full = site.try(
    "caravan-device",
    ["tablet.db", ...site.closeArguments(psu)],
    ["prlimit", "--fsize=1"],
  );
  assert.equal(full.status, 1);
  assert.match(full.stderr, /is full/);
  assert.equal(site.device("tablet.db", "next").psu, psu);
});

test("scheduled backups are private, pruned and whole, and one restores a dead server", async (t) => {
  const site = new Site(t);
  site.plan();
  const server = await site.serve({
    args: ["--tls", "--backup-dir", "backups", "--backup-every", 0.002, "--backup-keep", 2],
  });
  const backups = () =>
    fs
      .readdirSync(site.path("backups"))
      .filter((name) => name.endsWith(".db"))
      .sort();
  fs.copyFileSync(site.path(`backups/${backups()[0]}`), site.path("early.db"));
  const [oldest] = backups();
  site.join("tablet.db");
  site.walk("tablet.db", 3);
  site.device("tablet.db", "sync");
  site.caravan("backup", "survey.db", "-o", "live.db");
  assert.equal(site.caravan("verify", "live.db").events, 3);
  while (backups().includes(oldest)) await sleep(50);
  await server.stop("SIGKILL");
  assert.ok(backups().length <= 3);
  site.device("tablet.db", "bundle", "-o", "tablet.bundle");
  for (const name of [
    "survey.db",
    "survey.db-wal",
    "tablet.db",
    "live.db",
    "tablet.bundle",
    `backups/${backups()[0]}`,
  ]) {
    assert.equal(fs.statSync(site.path(name)).mode & 0o077, 0, name);
  }

  fs.copyFileSync(site.path("early.db"), site.path("survey.db"));
  assert.match(
    site.try("caravan", ["status", "survey.db"]).stderr,
    /survey\.db-wal belongs to an earlier file/,
  );
  await site.serve({ db: "early.db", at: server, args: ["--tls"] });
  assert.equal(site.device("tablet.db", "sync").sent, 3);
  assert.equal(site.draws("early.db"), site.draws("live.db"));
});

test("the command line joins and syncs, with TLS, over a link that drops every few kilobytes", async (t) => {
  const site = new Site(t);
  site.plan({ side: 30, size: 60, teams: 1 });
  const link = await poorLink(site, (await site.serve({ args: ["--tls"] })).grpc, 5000);
  await site.deviceAsync(
    "tablet.db",
    "join",
    site.caravan("invite", "survey.db", "--team", "team-1", "--server", link.address).code,
  );
  const stops = site.walk("tablet.db");
  await site.deviceAsync("tablet.db", "sync");
  assert.equal(site.caravan("status", "survey.db").events, stops.length);
  assert.ok(link.drops > 10, `${link.drops} drops`);
});

test("a lost tablet is replaced, turns up on a stick, and is ruled on", async (t) => {
  const site = new Site(t);
  site.plan();
  await site.serve();
  site.join("old.db");
  const { psu } = site.device("old.db", "next");
  // The C example stands in for a native app.
  const result = JSON.stringify({ psu, examined: 500, positive: 2 });
  execFileSync(`${root}/build/tests/embed_example`, ["old.db", result, "old.bundle"], {
    cwd: site.folder,
  });
  site.join("new.db", "team-1", "--replace");
  site.device("new.db", "close", psu, "--examined", 500, "--positive", 0);
  site.device("new.db", "sync");
  assert.equal(site.caravan("ingest", "survey.db", "old.bundle").quarantined, 1);
  assert.match(site.text("caravan", "quarantine", "survey.db"), /2 of 500 +0 of 500 +waiting/);
  assert.match(site.text("caravan", "devices", "survey.db"), /replaced[^]*in service/);

  const [{ record }] = site.caravan("quarantine", "survey.db").records;
  site.caravan("rule", "survey.db", record, "--adopt", "--why", "the paper form says 2");
  assert.equal(site.caravan("estimate", "survey.db").cases, 2);
  assert.equal(site.device("new.db", "sync").cases, 2);
  assert.match(site.text("caravan", "audit", "survey.db"), /adopt \w+: the paper form says 2/);

  // A bundle replaces an earlier one only if it holds all that the earlier one does.
  site.device("new.db", "bundle", "-o", "old.bundle");
  assert.equal(site.try("caravan-device", ["old.db", "bundle", "-o", "old.bundle"]).status, 2);
  site.sql("survey.db", "UPDATE events SET payload = payload || x'1001' WHERE branch = 2");
  for (const command of ["verify", "estimate"]) {
    const failed = site.try("caravan", [command, "survey.db"]);
    assert.equal(failed.status, 1);
    assert.match(failed.stderr, /event 1 of tablet \w+ \(record \w+\) has been altered/);
  }
});
