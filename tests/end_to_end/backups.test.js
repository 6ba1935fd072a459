// Encrypted backups, restoring, and the audit log's hash chain.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Caller } from "../support/dashboard_calls.js";
import { foundIn, root, Site, words } from "../support/programs.js";

function commandsOf(site) {
  return {
    run: (line) => site.caravan(...words(line)),
    fail: (line, status, complaint) => {
      const result = site.try("caravan", words(line));
      assert.match(result.stderr, complaint, line);
      assert.equal(result.status, status, line);
    },
  };
}

test("every kind of backup is encrypted to a key that the server lacks, and restores whole", async (t) => {
  const site = new Site(t);
  const { run, fail } = commandsOf(site);
  site.plan();
  for (const folder of ["safe", "backups"]) fs.mkdirSync(site.path(folder));
  const { public_key } = run("recovery-key -o safe/recovery.key");
  const [secret] = /caravan-recovery-key-\w+/.exec(fs.readFileSync(site.path("safe/recovery.key")));
  for (const wrong of [secret, public_key.slice(0, -1), public_key.replace(/key-./, "key-x")])
    fail(`encrypt-backups survey.db ${wrong}`, 2, /not a public key/);
  assert.equal(run("encrypt-backups survey.db").encrypted, false);
  assert.equal(run(`encrypt-backups survey.db ${public_key}`).public_key, public_key);

  let server = await site.serve();
  site.join("tablet.db");
  site.walk("tablet.db", 2);
  const { psu } = site.device("tablet.db", "next");
  site.device("tablet.db", "person", psu, "--id", "PERSON-4711");
  site.device("tablet.db", "sync");
  await server.stop();
  server = await site.serve({ at: server, args: ["--backup-dir", "backups"] });
  const [scheduled] = fs.readdirSync(site.path("backups"));
  assert.match(scheduled, /Z\.db\.encrypted$/);
  assert.equal(run("backup survey.db -o backups/asked").encrypted, true);
  const { cookie } = await new Caller(server).setUp();
  const download = await fetch(`${server.http}/api/backup`, {
    method: "POST",
    headers: { cookie, "x-caravan": "1" },
    body: "{}",
  });
  assert.match(download.headers.get("content-disposition"), /\.db\.encrypted/);
  fs.writeFileSync(site.path("backups/downloaded"), Buffer.from(await download.arrayBuffer()));
  const plain = ["PERSON-4711", "team-1", "SQLite format"];
  assert.deepEqual(foundIn(site.path("backups"), plain), []);
  const ofSurvey = (name) => name.startsWith("survey.db");
  assert.deepEqual(foundIn(site.folder, [...plain, secret.slice(-40)], ofSurvey), plain);
  assert.equal(fs.readdirSync(site.folder).filter((name) => name.includes("partial")).length, 0);

  await server.stop("SIGKILL");
  for (const name of [scheduled, "asked", "downloaded"]) {
    const restored = run(`restore backups/${name} --key safe/recovery.key -o ${name}.restored`);
    assert.deepEqual([restored.ok, restored.events], [true, 3]);
    assert.equal(site.draws(`${name}.restored`), site.draws());
    assert.equal(fs.statSync(site.path(`${name}.restored`)).mode & 0o077, 0);
  }
  await site.serve({ db: "asked.restored", at: server });
  site.device("tablet.db", "person", psu, "--id", "PERSON-4712");
  assert.equal(site.device("tablet.db", "sync").sent, 1);
  assert.equal(run("encrypt-backups asked.restored --off").encrypted, false);
  assert.equal(run("backup asked.restored -o plain.db").encrypted, false);
  assert.equal(run("restore plain.db -o again.db").events, 4);
});

test("a restore refuses what it cannot open, writes nothing then, and names a fault", (t) => {
  const site = new Site(t);
  const { run, fail } = commandsOf(site);
  site.plan({ side: 60 });
  run("backup survey.db -o plain.db");
  run(`encrypt-backups survey.db ${run("recovery-key -o right.key").public_key}`);
  run("recovery-key -o other.key");
  run("backup survey.db -o backup");
  const bytes = fs.readFileSync(site.path("backup"));
  const flipped = Buffer.from(bytes);
  flipped[100_000] ^= 1;
  const spoilt = {
    flipped,
    short: bytes.subarray(0, -1),
    at_a_chunk: bytes.subarray(0, 145 + 65_553),
    long: Buffer.concat([bytes, Buffer.from("x")]),
  };
  for (const [name, content] of Object.entries(spoilt)) {
    fs.writeFileSync(site.path(name), content);
    fail(`restore ${name} --key right.key -o new.db`, 1, /cut short or altered/);
  }
  fail("restore backup -o new.db", 2, /--key/);
  fail("restore backup --key other.key -o new.db", 2, /another recovery key/);
  fail("restore backup --key frame.csv -o new.db", 2, /no recovery key in it/);
  fail("restore frame.csv -o new.db", 2, /not a Caravan backup/);
  fail("restore backup --key right.key -o survey.db", 2, /never overwritten/);
  fail("status backup", 2, /caravan restore/);
  assert.ok(!fs.readdirSync(site.folder).some((name) => name.startsWith("new.db")));

  // As typed again from paper.
  const [secret] = /caravan-recovery-key-\w+/.exec(fs.readFileSync(site.path("right.key")));
  fs.writeFileSync(site.path("typed.key"), secret.toUpperCase().replace(/.{8}/g, "$& \n"));
  assert.equal(run("restore backup --key typed.key -o new.db").ok, true);

  site.sql("plain.db", "UPDATE audit SET actor = 'someone else'");
  fail("restore plain.db -o faulty.db", 1, /entry 1 has been altered/);
  assert.match(site.text("caravan", "audit", "faulty.db"), /restore +from plain.db, which fails/);
});

test("verify finds any change to the audit log, and a noted head finds a rewritten one", (t) => {
  const site = new Site(t);
  const { run, fail } = commandsOf(site);
  site.plan();
  const invite = (db) => run(`invite ${db} --team team-1`);
  invite("survey.db");
  run("backup survey.db -o early.db");
  invite("survey.db");
  const { audit_head } = run("verify survey.db");
  assert.equal(run("audit survey.db").entries.at(-1).hash, audit_head);
  invite("survey.db");
  assert.equal(run(`verify survey.db --audit-head ${audit_head}`).audit_entries, 4);

  const changes = [
    ["UPDATE audit SET detail = 'team-2' WHERE id = 2", /entry 2 has been altered/],
    ["UPDATE audit SET unix_ms = unix_ms - 1 WHERE id = 4", /entry 4 has been altered/],
    ["DELETE FROM audit WHERE id = 2", /entry 3 .* one before it is missing/],
    ["UPDATE audit SET id = 9 WHERE id = 2", /entry 3 has been altered/],
    [
      "INSERT INTO audit SELECT 5, unix_ms, actor, action, detail, hash FROM audit WHERE id = 4",
      /entry 5/,
    ],
    ["DELETE FROM audit WHERE id = 4", /last entries are missing/],
    ["DELETE FROM audit", /last entries are missing/],
  ];
  for (const [index, [statement, complaint]] of changes.entries()) {
    const db = `changed-${index}.db`;
    run(`backup survey.db -o ${db}`);
    site.sql(db, statement);
    fail(`verify ${db}`, 1, complaint);
    invite(db);
    fail(`verify ${db}`, 1, /the audit log/);
  }
  invite("early.db");
  assert.equal(run("verify early.db").ok, true);
  fail(`verify early.db --audit-head ${audit_head}`, 1, /no entry has the hash/);
});

test("a log from before the chain is chained as it stands", (t) => {
  const site = new Site(t);
  fs.copyFileSync(`${root}/tests/fixtures/2-people/survey.db`, site.path("survey.db"));
  const log = () => site.sql("survey.db", "SELECT id, unix_ms, actor, action, detail FROM audit");
  const before = log();
  assert.equal(site.caravan("verify", "survey.db").audit_entries, before.split("\n").length);
  assert.equal(log(), before);
  site.sql("survey.db", "UPDATE audit SET actor = 'someone else' WHERE id = 2");
  commandsOf(site).fail("verify survey.db", 1, /entry 2 has been altered/);
});
