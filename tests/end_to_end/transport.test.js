// TLS, the limits on what a caller may send, and stopping.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import test from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import tls from "node:tls";

import grpc from "@grpc/grpc-js";

import { selfSigned } from "../support/certificates.js";
import { Site } from "../support/programs.js";
import { reverseProxy } from "../support/proxy.js";
import { connect, portOf } from "../support/sockets.js";

const SYNC = "/caravan.v1.FieldService/Sync";
const peakKilobytes = (pid) =>
  Number(/VmHWM:\s*(\d+)/.exec(fs.readFileSync(`/proc/${pid}/status`, "utf8"))[1]);

test("off loopback both ports use TLS, and a pinning device works whatever its clock says", async (t) => {
  const site = new Site(t);
  site.plan();
  const child = site.start("caravan", [
    "serve",
    "survey.db",
    "--json",
    "--grpc",
    "0.0.0.0:0",
    "--http",
    "0.0.0.0:0",
  ]);
  const server = JSON.parse((await once(child.stdout, "data"))[0]);
  assert.ok(server.tls && server.http.startsWith("https://"));
  site.join("tablet.db", "team-1", "--server", `127.0.0.1:${portOf(server.grpc)}`);
  for (const [date, direction] of [
    ["1999-01-01", "behind"],
    ["2060-01-01", "ahead"],
  ]) {
    site.walk("tablet.db", 1);
    const { status, stderr } = site.try(
      "caravan-device",
      ["tablet.db", "sync"],
      ["faketime", "--exclude-monotonic", date],
    );
    assert.equal(status, 0, stderr);
    assert.match(stderr, new RegExp(`clock is \\d+ years ${direction}`));
  }

  const { body: ca } = await site.fetchUnchecked(
    `https://127.0.0.1:${portOf(server.http)}/authority.crt`,
  );
  const socket = tls.connect({ host: "127.0.0.1", port: portOf(server.http), ca });
  await once(socket, "secureConnect");
  socket.destroy();
});

test("a device tells nothing to a server under another authority", async (t) => {
  const [site, other] = [new Site(t), new Site(t)];
  site.plan();
  other.plan();
  await site.serve({ args: ["--tls"] });
  const impostor = await other.serve({ args: ["--tls"] });
  site.join("tablet.db");
  const { status, stderr } = site.try("caravan-device", [
    "tablet.db",
    "sync",
    "--server",
    impostor.grpc,
  ]);
  assert.equal(status, 1);
  assert.match(stderr, /not this survey's server/);
  assert.deepEqual(
    other.caravan("audit", "survey.db").entries.map(({ action }) => action),
    ["plan"],
  );
  assert.equal(site.device("tablet.db", "sync").unsynced, 0); // It has kept the true address.
});

test("a given certificate serves browsers and public clients, beside the pinned one", async (t) => {
  const site = new Site(t);
  site.plan();
  for (const name of ["given", "other"]) selfSigned(site, name);
  const mismatch = site.try("caravan", [
    "serve",
    "survey.db",
    "--tls-cert",
    "given.crt",
    "--tls-key",
    "other.key",
  ]);
  assert.equal(mismatch.status, 2);
  assert.match(mismatch.stderr, /is not the key of --tls-cert/);

  const server = await site.serve({ args: ["--tls-cert", "given.crt", "--tls-key", "given.key"] });
  const socket = tls.connect({
    host: "127.0.0.1",
    port: portOf(server.http),
    ca: fs.readFileSync(site.path("given.crt")),
  });
  await once(socket, "secureConnect");
  socket.destroy();
  assert.equal(site.join("pinned.db").joined, true);
  const join = [
    "public.db",
    "join",
    site.caravan("invite", "survey.db", "--team", "team-2", "--tls", "public").code,
  ];
  assert.equal(site.try("caravan-device", join).status, 1);
  assert.equal(
    site.try("caravan-device", join, ["env", "GRPC_DEFAULT_SSL_ROOTS_FILE_PATH=given.crt"]).status,
    0,
  );
});

test("the caller's address comes from a proxy's header only when asked", async (t) => {
  for (const [args, address] of [
    [[], "127.0.0.1"],
    [["--behind-proxy"], "192.0.2.7"],
  ]) {
    const site = new Site(t);
    site.plan();
    const proxy = await reverseProxy(site, (await site.serve({ args })).http);
    await fetch(proxy.url + SYNC, {
      method: "POST",
      headers: { "content-type": "application/grpc-web" },
      body: Buffer.alloc(5),
    });
    assert.equal(
      site.caravan("audit", "survey.db").entries.at(-1).actor,
      `a stranger at ${address}`,
    );
  }
});

test("oversized headers, bodies and messages are refused in bounded memory", async (t) => {
  const site = new Site(t);
  site.plan();
  const server = await site.serve();
  const before = peakKilobytes(server.pid);
  const flood = Buffer.alloc(400 << 20, "a");
  for (const start of [
    "GET /",
    "GET / HTTP/1.1\r\nX: ",
    `POST ${SYNC} HTTP/1.1\r\nContent-Length: ${flood.length}\r\n\r\n`,
    `POST ${SYNC} HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n${flood.length.toString(16)}\r\n`,
    `POST ${SYNC} HTTP/1.1\r\nContent-Encoding: gzip\r\nContent-Length: 9\r\n\r\n`,
  ]) {
    const socket = await connect(server);
    socket.write(start);
    socket.end(flood);
    assert.doesNotMatch(await socket.answer, /^HTTP\/1.1 2/, start);
  }
  for (const options of [{}, { "grpc.default_compression_algorithm": 2 }]) {
    const client = new grpc.Client(server.grpc, grpc.credentials.createInsecure(), {
      "grpc.enable_http_proxy": 0,
      ...options,
    });
    const same = (bytes) => bytes;
    const error = await new Promise((resolve) =>
      client.makeUnaryRequest(SYNC, same, same, flood, resolve),
    );
    client.close();
    assert.ok(error);
  }
  const grown = peakKilobytes(server.pid) - before;
  t.diagnostic(`peak memory grew by ${grown} kB`);
  assert.ok(grown < 120_000, `grew by ${grown} kB`);
  assert.equal(site.join("tablet.db").joined, true);
});

test("SIGTERM lets a request under way finish, and a second server cannot share a port", async (t) => {
  const site = new Site(t);
  site.plan();
  const server = await site.serve();
  for (const ports of [
    [server.grpc, "127.0.0.1:0"],
    ["127.0.0.1:0", new URL(server.http).host],
  ]) {
    assert.match(
      site.try("caravan", ["serve", "survey.db", "--grpc", ports[0], "--http", ports[1]]).stderr,
      /cannot listen/,
    );
  }
  const socket = await connect(server);
  socket.write(
    `POST ${SYNC} HTTP/1.1\r\nContent-Type: application/grpc-web\r\nContent-Length: 5\r\nExpect: 100-continue\r\n\r\n`,
  );
  await once(socket, "data");
  const stopped = server.stop();
  await sleep(300);
  socket.write(Buffer.alloc(5));
  assert.match(await socket.answer, /grpc-status:16/);
  assert.equal((await stopped).status, 0);
  assert.ok(!fs.existsSync(site.path("survey.db-wal")));
});
