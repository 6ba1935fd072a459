// Renewed certificates, the survey's own authority, and what an invitation says about its address.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { X509Certificate } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import test from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import tls from "node:tls";

import { authorityOf, presented, selfSigned } from "../support/certificates.js";
import { root, Site, words } from "../support/programs.js";
import { eventually, portOf } from "../support/sockets.js";

const describe = (pem) =>
  execFileSync("openssl", words("x509 -noout -ext nameConstraints"), {
    input: pem,
    encoding: "utf8",
    stdio: "pipe",
  });

test("a renewed certificate reaches both ports with no restart, and a broken one does not", async (t) => {
  const site = new Site(t);
  site.plan();
  const [first, second] = [selfSigned(site, "given"), selfSigned(site, "renewed")];
  const server = await site.serve({ args: words("--tls-cert given.crt --tls-key given.key") });
  const bothPresent = (ca) =>
    Promise.all([server.http, server.grpc].map((at) => presented(at, ca)));
  site.join("pinned.db");
  const open = tls.connect({ host: "127.0.0.1", port: portOf(server.http), ca: first });
  await once(open, "secureConnect");

  fs.writeFileSync(site.path("given.crt"), second); // Its key is not there yet.
  await sleep(2500);
  await bothPresent(first);
  fs.writeFileSync(site.path("given.crt"), second + first.slice(0, 200)); // A chain cut short.
  fs.renameSync(site.path("renewed.key"), site.path("given.key"));
  await sleep(1200);
  await bothPresent(first);
  fs.writeFileSync(site.path("given.crt"), second);
  await eventually(() => bothPresent(second));

  open.write("HEAD /app/ HTTP/1.1\r\n\r\n");
  assert.match(String((await once(open, "data"))[0]), /^HTTP\/1.1 200/);
  open.destroy();
  site.walk("pinned.db", 1);
  assert.equal(site.device("pinned.db", "sync").unsynced, 0);
  const { stderr } = await server.stop();
  assert.equal(stderr.match(/old certificate stays in use: --tls-key is not the key/g).length, 1);
  assert.equal(stderr.match(/renewed certificate/g).length, 1);
});

test("the authority vouches only for the server's names, and a new name breaks no tablet", async (t) => {
  const site = new Site(t);
  site.plan();
  const hosts = words("--tls --host Survey.test --host dev");
  const first = await site.serve({ args: hosts });
  const installed = await authorityOf(site, first);
  const [permitted, excluded] = describe(installed).split("Excluded:");
  assert.match(permitted, /DNS:survey\.test\n/);
  assert.match(permitted, /IP:192\.168\.0\.0\/255\.255\.0\.0/);
  assert.match(excluded, /DNS:\.dev\n/);
  site.join("tablet.db");
  await first.stop();

  const again = await site.serve({ args: [...hosts, "--host", "192.168.7.7"] });
  assert.equal(await authorityOf(site, again), installed);
  assert.equal((await again.stop()).stderr, "");

  const moved = await site.serve({
    at: first,
    args: [...hosts, ...words("--host other.test --host site.dev")],
  });
  for (const name of ["survey.test", "dev", "localhost", undefined])
    await presented(moved.http, installed, name);
  // The same key has signed these, so only the constraints stand in the way.
  for (const name of ["other.test", "site.dev"]) {
    await assert.rejects(presented(moved.http, installed, name), /subtree violation/);
    await presented(moved.http, await authorityOf(site, moved), name);
  }
  assert.equal(site.device("tablet.db", "sync").unsynced, 0);
  assert.match((await moved.stop()).stderr, /now also permits other\.test, site\.dev\./);
});

test("an authority that an earlier release made stays as it is, for any name", async (t) => {
  const site = new Site(t);
  const fixture = `${root}/tests/released_authority`;
  fs.copyFileSync(`${fixture}/survey.db`, site.path("survey.db"));
  const installed = fs.readFileSync(`${fixture}/authority.crt`, "utf8");
  const server = await site.serve({ args: words("--tls --host new.test") });
  assert.equal(await authorityOf(site, server), installed);
  for (const name of ["new.test", undefined]) await presented(server.http, installed, name);
  assert.match(site.try("caravan", ["doctor", "survey.db"]).stdout, /has no name constraints/);
});

test("an invitation says when no tablet can reach it, or must trust the authority first", async (t) => {
  const site = new Site(t);
  site.plan();
  const invite = (more = "") => site.caravan(...words(`invite survey.db --team team-1 ${more}`));
  const codes = (more) => invite(more).notices.map(({ code }) => code);
  assert.deepEqual(codes(), ["default_address", "loopback_link"]);
  const server = await site.serve({ args: ["--tls"] });
  assert.match(
    site.try("caravan", words("invite survey.db --team team-1")).stderr,
    /no tablet can reach https:\/\/127\.0\.0\.1/,
  );
  for (const url of ["https://localhost", "http://[::1]:80/x", "https://[::1]", "http://0.0.0.0"])
    assert.deepEqual(codes(`--url ${url}`), ["loopback_link"], url);
  assert.deepEqual(codes("--url https://survey.test/a:b"), ["loopback_server"]);
  assert.deepEqual(codes("--url https://survey.test --server survey.test:7070"), []);

  // As if it listened beyond loopback.
  site.sql(
    "survey.db",
    "UPDATE settings SET value = CAST(replace(value, '127.0.0.1', 'survey.test') AS BLOB) WHERE name = 'whereabouts'",
  );
  const [{ code, values }, ...others] = invite().notices;
  const { fingerprint256 } = new X509Certificate(await authorityOf(site, server));
  assert.deepEqual([code, values.fingerprint, others], ["own_authority", fingerprint256, []]);
});
