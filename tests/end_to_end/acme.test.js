// caravan-https and the real lego, against pebble on loopback. A stand-in for systemctl runs the
// renewal unit's command; tests/systemd has the real one.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import test from "node:test";

import { presented } from "../support/certificates.js";
import { root, Site, words } from "../support/programs.js";
import { eventually, freePorts } from "../support/sockets.js";

const RENEW = /^ExecStart=(.*)$/m.exec(
  fs.readFileSync(`${root}/packaging/caravan-renew.service`, "utf8"),
)[1];

/** Returns a function that runs a command line as on a machine with the package. */
function machine(site, programs = {}) {
  for (const folder of ["bin", "default"]) fs.mkdirSync(site.path(folder));
  const systemctl = `echo "$*" >>systemctl.log
    [ "$*" = "start caravan-renew.service" ] || exit 0
    set -a && . default/caravan-renew && exec ${RENEW}`;
  for (const [name, text] of Object.entries({ systemctl, ...programs }))
    fs.writeFileSync(site.path(`bin/${name}`), `#!/bin/sh\n${text}\n`, { mode: 0o755 });
  const env = {
    PATH: `${site.path("bin")}:${root}/packaging:/usr/bin:/bin`,
    CARAVAN_DEFAULTS: site.path("default"),
  };
  return (line) => spawnSync("sh", ["-c", line], { cwd: site.folder, env, encoding: "utf8" });
}

async function startPebble(site) {
  const ports = await freePorts(5);
  const child = spawn(`${root}/tests/support/pebble.sh`, ports, {
    cwd: site.folder,
    stdio: "ignore",
  });
  const exited = once(child, "close");
  site.beforeClosing(() => (child.kill(), exited));
  const fetchAt = (port, path) => site.fetchUnchecked(`https://127.0.0.1:${port}${path}`);
  await eventually(() => fetchAt(ports[0], "/dir"));
  const { body: ca } = await eventually(() => fetchAt(ports[1], "/roots/0"));
  return { directory: `https://127.0.0.1:${ports[0]}/dir`, challenges: ports[4], ca };
}

test("one command gets a trusted certificate, and a renewal needs no restart", async (t) => {
  const site = new Site(t);
  const run = machine(site);
  const read = (name) => fs.readFileSync(site.path(name), "utf8");
  const { directory, challenges, ca } = await startPebble(site);
  const listenOn = (port) =>
    fs.writeFileSync(
      site.path("default/caravan-renew"),
      `LEGO_CA_CERTIFICATES=pebble.crt\nCARAVAN_ACME_LISTEN=127.0.0.1:${port}\n`,
    );
  const before =
    '# Ours\nCARAVAN_OPTIONS="--backup-dir other --tls-cert old.pem --tls-key=old.key"\n';
  fs.writeFileSync(site.path("default/caravan"), before);
  const setUp = `caravan-https Survey.test --email it@survey.test --agree-tos --acme-url ${directory}`;

  listenOn((await freePorts(1))[0]); // As if a firewall hid the port.
  const failed = run(setUp);
  assert.equal(failed.status, 1);
  assert.match(failed.stderr, /no certificate was issued/);
  assert.equal(read("default/caravan"), before);
  assert.doesNotMatch(read("default/caravan-renew"), /CARAVAN_DOMAIN/);

  listenOn(challenges);
  const files =
    "--tls-cert acme/certificates/survey.test.crt --tls-key acme/certificates/survey.test.key";
  for (let time = 0; time < 2; time++) {
    const { status, stderr } = run(setUp);
    assert.equal(status, 0, stderr);
    assert.equal(
      read("default/caravan"),
      `# Ours\nCARAVAN_OPTIONS=--host survey.test --backup-dir other --grpc 0.0.0.0:7070 --http 0.0.0.0:443 ${files}\n`,
    );
  }
  assert.match(
    read("systemctl.log"),
    /enable --now caravan-renew.timer\n[^]*restart caravan.service/,
  );

  const server = await site.serve({ args: words(`--new --host survey.test ${files}`) });
  const serials = async () => [
    (await presented(server.http, ca, "survey.test")).serialNumber,
    (await presented(server.grpc, ca, "survey.test")).serialNumber,
  ];
  const [first] = await serials();
  assert.equal(run("systemctl start caravan-renew.service").status, 0);
  await eventually(async () => assert.ok(!(await serials()).includes(first)));
});

test("without an authority's address, the ACME client is never run", (t) => {
  const site = new Site(t);
  const run = machine(site, { lego: "touch lego.ran" });
  const rest = "--email it@survey.test --agree-tos";
  const local = "--acme-url https://127.0.0.1:1/dir";
  for (const [line, cure] of [
    [`caravan-https survey.test ${rest}`, /--acme-url/],
    [`caravan-https survey.test ${rest} --acme-url`, /--acme-url/],
    [`caravan-https survey.test ${rest} --acme-url ''`, /--acme-url/],
    ["CARAVAN_DOMAIN=survey.test CARAVAN_EMAIL=it@survey.test caravan-https --renew", /--acme-url/],
    [`caravan-https 'a b.test' ${rest} ${local}`, /domain name/],
    [`caravan-https survey.test --email it@survey.test ${local}`, /--agree-tos/],
    [
      `echo CARAVAN_OPTIONS=--public-url https://a.test >default/caravan; caravan-https survey.test ${rest} ${local}`,
      /belongs on that proxy/,
    ],
  ]) {
    const { status, stderr } = run(line);
    assert.equal(status, 2, line);
    assert.match(stderr, cure);
  }
  assert.ok(!fs.existsSync(site.path("lego.ran")));
});
