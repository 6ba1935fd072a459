import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { selfSigned } from "../support/certificates.js";
import { Site, words } from "../support/programs.js";

/** The codes of one check's findings, each as "state code". */
function doctor(site, check, { args = [], wrapper = [] } = {}) {
  const { status, stdout } = site.try(
    "caravan",
    ["doctor", "survey.db", "--json", ...args],
    wrapper,
  );
  const { ok, findings } = JSON.parse(stdout);
  assert.equal(ok, !findings.some(({ state }) => state === "failed"));
  assert.equal(status, ok ? 0 : 1);
  return findings
    .filter((each) => each.check === check)
    .map(({ state, code }) => `${state} ${code}`);
}

function planned(t) {
  const site = new Site(t);
  site.plan();
  return site;
}

test("the doctor tells a server that never ran, one on loopback, and one that is down", async (t) => {
  const site = planned(t);
  assert.deepEqual(doctor(site, "address"), ["failed never_served"]);
  const server = await site.serve();
  assert.deepEqual(doctor(site, "address"), ["failed loopback", "warning grpc_loopback"]);
  assert.deepEqual(doctor(site, "certificate"), ["failed no_tls"]);
  assert.deepEqual(doctor(site, "backups"), ["failed no_backup_folder"]);
  assert.match(site.try("caravan", ["doctor", "survey.db"]).stdout, /disk +[\w ,]+ MB are free/);
  await server.stop();
  assert.deepEqual(doctor(site, "address"), ["failed no_answer", "warning grpc_no_answer"]);
  assert.deepEqual(doctor(site, "certificate"), ["warning not_checked"]);
});

test("the doctor judges the certificate that is really served", async (t) => {
  const site = planned(t);
  const own = await site.serve({ args: ["--tls"] });
  assert.deepEqual(doctor(site, "certificate"), ["ok own_authority"]);
  await own.stop();
  const wrapper = ["env", "SSL_CERT_FILE=given.crt"];
  for (const [made, finding] of [
    ["-1d", "ok trusted"],
    ["-80d", "warning expires_soon"],
    ["-100d", "failed untrusted"],
  ]) {
    selfSigned(site, "given", ["faketime", "-f", made]);
    const server = await site.serve({ args: words("--tls-cert given.crt --tls-key given.key") });
    assert.deepEqual(doctor(site, "certificate", { wrapper }), [finding]);
    assert.deepEqual(doctor(site, "certificate"), ["failed untrusted"]);
    const args = ["--url", server.http.replace("127.0.0.1", "localhost")]; // Not its name.
    assert.deepEqual(doctor(site, "certificate", { args, wrapper }), ["failed untrusted"]);
    await server.stop();
  }
});

test("the doctor goes by backups' names and times, and not by what they hold", async (t) => {
  const site = planned(t);
  await site.serve({ args: words("--backup-dir backups --backup-every 30") });
  assert.deepEqual(doctor(site, "backups"), ["ok fresh_backup", "warning same_disk"]);
  const [name] = fs.readdirSync(site.path("backups"));
  const longAgo = new Date(Date.now() - 70 * 60_000);
  fs.utimesSync(site.path(`backups/${name}`), longAgo, longAgo);
  for (const other of [`${name}.partial-a1b2c3`, `${name}-wal`, "caravan-another-survey.db"])
    fs.writeFileSync(site.path(`backups/${other}`), "not a finished backup of this survey");
  assert.equal(doctor(site, "backups")[0], "failed stale_backup");
  fs.writeFileSync(site.path(`backups/${name}.encrypted`), "unreadable");
  assert.equal(doctor(site, "backups")[0], "ok fresh_backup");
  assert.deepEqual(doctor(site, "backups", { args: ["--backup-dir", "."] }), ["failed no_backup"]);
});

test("the doctor notices a clock that went back, or that the tablets contradict", async (t) => {
  const site = planned(t);
  await site.serve();
  const at = (offset) => ["faketime", "--exclude-monotonic", "-f", offset];
  assert.deepEqual(doctor(site, "clock", { wrapper: at("-2d") }), ["failed went_back"]);
  for (const team of ["team-1", "team-2"]) {
    assert.doesNotMatch(doctor(site, "clock").join(), /failed|tablets_disagree/);
    site.join(`${team}.db`, team);
    assert.equal(site.try("caravan-device", [`${team}.db`, "sync"], at("+3h")).status, 0);
  }
  assert.equal(doctor(site, "clock").at(-1), "warning tablets_disagree");
});

test("the doctor fails a survey that is kept in memory", (t) => {
  const site = planned(t);
  const memory = fs.mkdtempSync("/dev/shm/caravan-");
  t.after(() => fs.rmSync(memory, { recursive: true }));
  site.caravan("backup", "survey.db", "-o", `${memory}/survey.db`);
  assert.ok(
    doctor(site, "disk", { wrapper: ["env", "-C", memory] }).includes("failed unsafe_disk"),
  );
});
