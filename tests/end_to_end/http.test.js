// HTTP itself: many connections, slow ones, and the corners of the protocol.
import assert from "node:assert/strict";
import { once } from "node:events";
import fs from "node:fs";
import test from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import tls from "node:tls";

import { authorityOf } from "../support/certificates.js";
import { Caller } from "../support/dashboard_calls.js";
import { root, Site } from "../support/programs.js";
import { connect, eventually, portOf } from "../support/sockets.js";

const SYNC =
  "POST /caravan.v1.FieldService/Sync HTTP/1.1\r\nContent-Type: application/grpc-web\r\n";
const statuses = (text) => [...text.matchAll(/HTTP\/1\.1 (\d+)/g)].map(([, code]) => Number(code));
const threads = (server) => fs.readdirSync(`/proc/${server.pid}/task`).length;
const serve = (t, wrapper) => new Site(t).serve({ args: ["--new"], wrapper });

async function exchange(server, text) {
  const socket = await connect(server);
  socket.write(text);
  return socket.answer;
}

async function openMany(t, server, count, start) {
  const sockets = [];
  t.after(() => sockets.forEach((socket) => socket.destroy()));
  while (sockets.length < count) {
    sockets.push(await connect(server));
    sockets.at(-1).write(start);
  }
  return sockets;
}

test("idle and half-sent connections hold no thread, and keep nobody waiting", async (t) => {
  const server = await serve(t);
  const before = threads(server);
  const idle = await openMany(t, server, 300, "");
  const slow = await openMany(
    t,
    server,
    300,
    `${SYNC}Connection: close\r\nContent-Length: 5\r\n\r\n`,
  );
  assert.equal((await fetch(`${server.http}/app/`)).status, 200);
  assert.ok(threads(server) < before + 10);
  assert.ok([...idle, ...slow].every((socket) => !socket.destroyed));
  for (const socket of slow) socket.write(Buffer.alloc(5));
  for (const socket of slow) assert.match(await socket.answer, /grpc-status:/);
  assert.equal((await server.stop()).status, 0); // It does not wait for the idle ones.
});

test("with no room for another connection, the longest idle one makes way", async (t) => {
  const server = await serve(t, ["prlimit", "--nofile=200:200"]);
  const [busy] = await openMany(t, server, 1, "HEAD /app/ HTTP/1.1\r\n");
  const idle = await openMany(t, server, 250, "");
  assert.equal(await idle[0].answer, "");
  assert.equal((await fetch(`${server.http}/app/`)).status, 200);
  assert.ok(!idle.at(-1).destroyed);
  busy.write("Connection: close\r\n\r\n");
  assert.deepEqual(statuses(await busy.answer), [200]);
  assert.equal((await server.stop()).stderr, "");
});

test("unfinished bodies share a bounded memory, and small calls still get through", async (t) => {
  const server = await serve(t);
  const large = `${SYNC}Connection: close\r\nContent-Length: 1500000\r\n\r\n${"a".repeat(1_499_999)}`;
  const sockets = await openMany(t, server, 100, large);
  assert.deepEqual(statuses(await Promise.race(sockets.map(({ answer }) => answer))), [503]);
  const small = `${SYNC}Connection: close\r\nContent-Length: 5\r\n\r\n\0\0\0\0\0`;
  assert.deepEqual(statuses(await exchange(server, small)), [200]);
  for (const socket of sockets) socket.destroy();
  await eventually(async () =>
    assert.deepEqual(statuses(await exchange(server, `${large}a`)), [200]),
  );
});

test("a client that falls silent in a request is cut off", { timeout: 60_000 }, async (t) => {
  const server = await serve(t);
  const starts = ["GET / HTTP/1.1\r\nX: ", `${SYNC}Content-Length: 5\r\n\r\n\0`];
  assert.deepEqual(await Promise.all(starts.map((start) => exchange(server, start))), ["", ""]);
});

test("requests in a row, chunks, HEAD, queries and bad requests are answered as HTTP says", async (t) => {
  const server = await serve(t);
  const inRow = await exchange(
    server,
    "HEAD /app/?v=1 HTTP/1.1\r\n\r\nGET /app HTTP/1.1\r\n\r\nGET /app/../app/ HTTP/1.1\r\n\r\n" +
      "PUT /app/ HTTP/1.1\r\nContent-Length: 2\r\n\r\nabGET /authority.crt HTTP/1.0\r\n\r\n",
  );
  assert.deepEqual(statuses(inRow), [200, 302, 404, 404, 404]);
  assert.match(inRow, /Location: app\/\r\n/);
  assert.doesNotMatch(inRow, /<html/);
  assert.equal(inRow.match(/X-Content-Type-Options: nosniff/g).length, 5);

  const chunked = `${SYNC}Transfer-Encoding: chunked\r\n\r\n`;
  assert.match(
    await exchange(server, `${chunked}2\r\n\0\0\r\n3\r\n\0\0\0\r\n0\r\n\r\n`),
    /grpc-status:16/,
  );
  for (const [text, status] of [
    ["not HTTP\r\n\r\n", 400],
    [`${SYNC}Content-Length: -1\r\n\r\n`, 400],
    [`${SYNC}Content-Length: 5\r\nTransfer-Encoding: chunked\r\n\r\n`, 400],
    [`GET / HTTP/1.1\r\n${"X: y\r\n".repeat(6000)}\r\n`, 431],
    [`${chunked}1;${"x".repeat(100_000)}`, 431],
    [`${chunked}200000\r\n`, 413],
    [`${SYNC}Content-Length: 2000000\r\nExpect: 100-continue\r\n\r\n`, 413],
    [`${SYNC}Content-Encoding: gzip\r\nContent-Length: 5\r\n\r\n`, 415],
  ]) {
    assert.deepEqual(statuses(await exchange(server, text)), [status], text.slice(0, 200));
  }
});

test("the app's files come in the smallest form that the browser takes", async (t) => {
  const server = await serve(t);
  const expected = fs.readFileSync(`${root}/build/web/app/core.wasm`);
  for (const [accepted, used] of [
    ["gzip, deflate, br", "br"],
    ["gzip", "gzip"],
    ["identity", null],
  ]) {
    const response = await fetch(`${server.http}/app/core.wasm`, {
      headers: { "accept-encoding": accepted },
    });
    assert.equal(response.headers.get("content-encoding"), used);
    assert.ok(expected.equals(Buffer.from(await response.arrayBuffer())), accepted);
  }
});

test("JSON is compressed on request, and only a coordinator may send a large body", async (t) => {
  const server = await serve(t);
  const coordinator = await new Caller(server).setUp();
  for (const [accepted, used] of [
    ["gzip, br", "gzip"],
    ["identity", null],
  ]) {
    const asking = { "x-caravan": "1", "accept-encoding": accepted };
    const { headers, text } = await coordinator.try("accounts", {}, asking);
    assert.equal(headers.get("content-encoding"), used);
    assert.match(text, /"Coordinator"/);
  }
  for (const [caller, status] of [
    [coordinator, 100],
    [await coordinator.addViewer(), 413],
  ]) {
    const socket = await connect(server);
    socket.write(
      `POST /api/ingest HTTP/1.1\r\nX-Caravan: 1\r\nCookie: ${caller.cookie}\r\n` +
        "Content-Length: 5000000\r\nExpect: 100-continue\r\n\r\n",
    );
    assert.deepEqual(statuses(String((await once(socket, "data"))[0])), [status]);
    socket.destroy();
  }
  const { text } = await coordinator.try("ingest", { unknown: "a".repeat(5_000_000) });
  assert.ok(JSON.parse(text).error);
});

test("over TLS, a large body arrives whole, and so do replies to a client that is slow to read", async (t) => {
  const site = new Site(t);
  const server = await site.serve({ args: ["--new", "--tls"] });
  const ca = await authorityOf(site, server);
  const socket = tls.connect({ host: "127.0.0.1", port: portOf(server.http), ca });
  socket.write(`${SYNC}Content-Length: 1000000\r\n\r\n${"a".repeat(1_000_000)}`);
  socket.write("GET /app/core.wasm HTTP/1.1\r\n\r\n".repeat(10));
  socket.write("HEAD /app/ HTTP/1.1\r\nConnection: close\r\n\r\n");
  await sleep(1000); // The server's writes must wait meanwhile.
  const text = Buffer.concat(await socket.toArray()).toString("latin1");
  assert.match(text, /grpc-status:3/);
  const core = fs.readFileSync(`${root}/build/web/app/core.wasm`, "latin1");
  assert.equal(text.split(core).length - 1, 10);
});
