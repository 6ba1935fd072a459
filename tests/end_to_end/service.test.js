// The server as systemd runs it: started again and again, with the unit's own options.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import os from "node:os";
import test from "node:test";

import { selfSigned } from "../support/certificates.js";
import { root, Site, words } from "../support/programs.js";
import { eventually } from "../support/sockets.js";

const HOUR = 3_600_000;
const UNIT = words(
  /^ExecStart=caravan serve survey.db (.*) \$CARAVAN_OPTIONS$/m.exec(
    fs.readFileSync(`${root}/packaging/caravan.service`, "utf8"),
  )[1],
);

const backups = (site, folder = "backups") => fs.readdirSync(site.path(folder)).sort();

async function startAndStop(site, options = []) {
  const server = await site.serve({ args: [...UNIT, ...options] });
  assert.equal((await server.stop()).status, 0);
}

/** Replaces the backups with stand-ins that many hours old, and returns their names. */
function ageBackups(site, ages) {
  const [real] = backups(site);
  fs.rmSync(site.path(`backups/${real}`));
  return ages.map((hours) => {
    const time = new Date(Date.now() - hours * HOUR).toISOString().replaceAll(":", "");
    const name = real.replace(/\d{4}-\d\d-\d\dT.*Z/, time);
    fs.writeFileSync(site.path(`backups/${name}`), "");
    return name;
  });
}

test("a start that finds a port taken leaves the backups alone", async (t) => {
  const site = new Site(t);
  await startAndStop(site);
  const before = backups(site);
  const other = net.createServer().listen(0, "127.0.0.1");
  t.after(() => other.close());
  await once(other, "listening");
  const [taken, free] = [`127.0.0.1:${other.address().port}`, "127.0.0.1:0"];
  for (const ports of [`--grpc ${taken} --http ${free}`, `--grpc ${free} --http ${taken}`]) {
    const { status, stderr } = site.try("caravan", [
      "serve",
      "survey.db",
      ...UNIT,
      ...words(ports),
    ]);
    assert.equal(status, 1);
    assert.match(stderr, /cannot listen/);
    assert.deepEqual(backups(site), before);
  }
});

test("restarts do not push out the backups of earlier hours, days and weeks", async (t) => {
  const site = new Site(t);
  await startAndStop(site);
  const old = ageBackups(site, [2, 3, 48, 72, 24 * 14, 24 * 21]);
  fs.writeFileSync(site.path("backups/caravan-notes.db"), "");
  for (let start = 0; start < 8; start++) await startAndStop(site, ["--backup-keep", 8]);
  const kept = backups(site);
  assert.deepEqual(
    [...old, "caravan-notes.db"].filter((name) => !kept.includes(name)),
    [],
  );
  assert.equal(kept.length, 9);
  assert.equal(
    site.sql(`backups/${kept.filter((name) => /Z/.test(name)).at(-1)}`, "PRAGMA integrity_check"),
    "ok",
  );
});

test("every option of serve can be added to the unit's", async (t) => {
  const site = new Site(t);
  selfSigned(site, "given");
  const options = words(
    `--new --tls --tls-cert given.crt --tls-key given.key --host localhost
    --public-url https://localhost/survey --behind-proxy --backup-dir elsewhere --backup-every 30
    --backup-keep 5`.replace(/\s+/g, " "),
  );
  const given = [...options, "--help", "--json", "--grpc", "--http"];
  const offered = site.text("caravan", "serve", "--help").match(/--[a-z-]+/g);
  assert.deepEqual(
    offered.filter((option) => !given.includes(option)),
    [],
  );
  await startAndStop(site, options);
  assert.equal(backups(site, "elsewhere").length, 1);
  assert.ok(!fs.existsSync(site.path("backups")));
});

test("the unit never starts an empty survey in place of one that was moved", async (t) => {
  const site = new Site(t);
  const move = (from, to) => fs.renameSync(site.path(from), site.path(to));
  const refuses = async (message, options = []) => {
    await assert.rejects(site.serve({ args: [...UNIT, ...options] }), ({ actual }) =>
      message.test(actual),
    );
    assert.ok(!fs.existsSync(site.path("survey.db")));
  };
  await startAndStop(site);
  move("survey.db", "moved.db");
  await refuses(/does not exist, but a survey has been backed up here, last as backups\/caravan-/);
  move("backups", "moved-backups");
  await refuses(/has been served before.*remove survey\.db\.served/);

  // An earlier version left backups, and no marker.
  fs.rmSync(site.path("survey.db.served"));
  move("moved-backups", "backups");
  await refuses(/backed up here/, ["--backup-dir", "elsewhere"]);
  fs.copyFileSync(site.path(`backups/${backups(site)[0]}`), site.path("survey.db"));
  await startAndStop(site);

  // A person can still ask.
  fs.rmSync(site.path("survey.db"));
  assert.match((await site.serve({ args: ["--new"] })).setup, /#setup=/);
});

/** A server whose accept() can be made to fail once, by fail(HOST:PORT, NAME_OF_ERRNO). */
async function serveWithFailingAccept(t) {
  const site = new Site(t);
  site.plan();
  const library = site.path("failing_accept.so");
  execFileSync("gcc", [
    "-shared",
    "-fPIC",
    "-o",
    library,
    `${root}/tests/support/failing_accept.c`,
  ]);
  const server = await site.serve({ wrapper: ["env", `LD_PRELOAD=${library}`] });
  const fail = async (address, error) => {
    fs.writeFileSync(site.path("accept_error"), String(os.constants.errno[error]));
    const socket = net.connect(Number(address.split(":").at(-1)), "127.0.0.1");
    await new Promise((resolve) => socket.on("error", () => {}).on("close", resolve));
    assert.ok(!fs.existsSync(site.path("accept_error")), `${error} was not injected`);
  };
  return { site, server, fail };
}

test("HTTP goes on after a failed accept()", async (t) => {
  const { server, fail } = await serveWithFailingAccept(t);
  for (const error of ["ECONNABORTED", "ENFILE", "EMFILE", "ENOBUFS", "EPROTO", "EINTR"])
    await fail(server.http, error);
  assert.equal((await fetch(`${server.http}/app/`)).status, 200);
  const { status, stderr } = await server.stop();
  assert.equal(status, 0);
  assert.equal(stderr.match(/cannot accept an HTTP connection/g).length, 1);
});

test("gRPC goes on after a failed accept()", { timeout: 60_000 }, async (t) => {
  const { site, server, fail } = await serveWithFailingAccept(t);
  const { code } = site.caravan("invite", "survey.db", "--team", "team-1");
  await fail(server.grpc, "EMFILE");
  assert.equal((await eventually(() => site.deviceAsync("tablet.db", "join", code))).joined, true);
});

test("the server exits with a failure once it cannot listen at all", async (t) => {
  const { server, fail } = await serveWithFailingAccept(t);
  await fail(server.http, "EBADF");
  await eventually(() => assert.throws(() => process.kill(server.pid, 0)));
  const { status, stderr } = await server.stop();
  assert.equal(status, 1);
  assert.match(stderr, /error: cannot accept an HTTP connection/);
});
