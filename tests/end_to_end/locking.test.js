// A locked survey, through the real command lines and on real files.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { foundIn, Site, words } from "../support/programs.js";

async function joined(t, plan = {}) {
  const site = new Site(t);
  site.plan({ teams: 1, lock: true, ...plan });
  const server = await site.serve();
  fs.mkdirSync(site.path("tablet"));
  site.join("tablet/store.db");
  const device = (...args) => site.device("tablet/store.db", ...args);
  const attempt = (args, wrapper) =>
    site.try("caravan-device", ["tablet/store.db", ...args], wrapper);
  return { site, server, device, attempt };
}

test("no id, specimen or note is in a locked store, its log, its bundle or its hand-over", async (t) => {
  const secrets = ["PERSON-4711", "SPUTUM-0815", "behind the mill"];
  for (const lock of [false, true]) {
    const { site, device, attempt } = await joined(t, { lock });
    const { psu } = device("next");
    device("person", psu, "--id", secrets[0], "--specimen", secrets[1]);
    device("note", psu, "--text", secrets[2]);
    device("bundle", "-o", "tablet/team.bundle");
    // Killed with a part of a page in its log.
    attempt(
      ["person", psu, "--id", "other"],
      [...site.preload("failing_write"), "KILL_AT_WRITE=3"],
    );
    assert.ok(fs.statSync(site.path("tablet/store.db-wal")).size > 2048);
    if (lock) device("hand-over", "-o", "tablet/team.handover");
    assert.deepEqual(foundIn(site.path("tablet"), secrets), lock ? [] : secrets);
    assert.equal(device("note", psu).note, secrets[2]);
  }
});

test("with the passphrase forgotten, the work is handed over and the team goes on", async (t) => {
  const { site, device, attempt } = await joined(t);
  site.walk("tablet/store.db", 2);
  const { psu } = device("next");
  const before = fs.readFileSync(site.path("tablet/store.db"));
  for (const [passphrase, code] of [
    ["a wrong guess", "wrong_passphrase"],
    [undefined, "no_passphrase"],
  ]) {
    site.passphrase = passphrase;
    const { status, stdout, stderr } = attempt(["sync", "--json"]);
    assert.deepEqual([status, JSON.parse(stdout).code], [2, code]);
    assert.match(stderr, /hand-over/);
  }
  device("hand-over", "-o", "team.handover");
  assert.deepEqual(fs.readFileSync(site.path("tablet/store.db")), before);
  assert.equal(site.caravan("ingest", "survey.db", "team.handover").added, 2);
  assert.match(site.text("caravan", "audit", "survey.db"), /2 records, from a locked tablet/);

  const { code } = site.caravan(...words("invite survey.db --team team-1 --replace"));
  for (const [passphrase, complaint] of [
    [undefined, /CARAVAN_PASSPHRASE/],
    ["short", /at least 8 characters/],
  ]) {
    site.passphrase = passphrase;
    assert.match(site.try("caravan-device", ["new.db", "join", code]).stderr, complaint);
  }
  site.passphrase = "one that we remember";
  site.device("new.db", "join", code);
  assert.equal(site.device("new.db", "next").psu, psu);
  assert.equal(site.caravan("verify", "survey.db").events, 2);
});

test("at a terminal it asks for the passphrase, and does not show it", async (t) => {
  const { site } = await joined(t);
  const { passphrase } = site;
  site.passphrase = undefined;
  const inTerminal = ["sh", "-c", 'exec script -qec "$0 $*" /dev/null'];
  const child = site.start("caravan-device", ["tablet/store.db", "next"], inTerminal);
  child.stdout.once("data", () => child.stdin.write(`${passphrase}\n`));
  const { status, stdout } = await child.exited;
  assert.equal(status, 0, stdout);
  assert.match(stdout, /^Passphrase of tablet\/store.db: \s+Stop 1: go to/);
});

for (const [fault, setting] of [
  ["SIGKILL", "KILL_AT_WRITE"],
  ["a full disk", "FULL_AT_WRITE"],
]) {
  test(`${fault} halfway through each write of a save loses nothing of a locked store`, async (t) => {
    const { site, device, attempt } = await joined(t, { size: 60 });
    const preload = site.preload("failing_write");
    const log = site.path("tablet/store.db-wal");
    let { psu } = device("next");
    let [saved, lost] = [0, 0];
    // Until the save and the checkpoint after it are through before the fault comes.
    for (let write = 1, through = false; !through; write++) {
      const { status, stderr } = attempt(site.closeArguments(psu), [
        ...preload,
        `${setting}=${write}`,
      ]);
      through = status === 0 && !fs.existsSync(log);
      const next = device("next").psu;
      if (status === 0) assert.notEqual(next, psu);
      if (status === 1) assert.deepEqual([next, /is full/.test(stderr)], [psu, true]);
      if (next === psu) lost++;
      else saved++;
      psu = next;
    }
    t.diagnostic(`${lost} saves were cut short, and ${saved - 1} checkpoints`);
    assert.ok(lost >= 4 && saved >= 4);
    assert.equal(device("sync").sent, saved);
    assert.equal(site.caravan("verify", "survey.db").events, saved);
  });
}

test("a join that is killed while it writes the lock can be repeated", async (t) => {
  const site = new Site(t);
  site.plan({ lock: true });
  await site.serve();
  const { code } = site.caravan("invite", "survey.db", "--team", "team-1");
  const { passphrase } = site;
  site.passphrase = undefined;
  site.try("caravan-device", ["tablet.db", "join", code]); // This leaves an empty store.
  site.passphrase = passphrase;
  const killer = [...site.preload("failing_write"), "KILL_AT_WRITE=1"];
  assert.equal(site.try("caravan-device", ["tablet.db", "join", code], killer).signal, "SIGKILL");
  assert.equal(fs.statSync(site.path("tablet.db")).size, 2048);
  assert.equal(site.device("tablet.db", "join", code).joined, true);
});
