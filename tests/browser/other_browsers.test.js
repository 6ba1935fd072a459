// What the app needs beside a single tab of a recent Chrome on Android.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import test from "node:test";

import { Site } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

const zxing = createRequire(import.meta.url)("@zxing/library");

async function started(t, options) {
  const site = new Site(t);
  site.plan({ teams: 1 });
  const server = await site.serve();
  return { server, tablet: await new Tablet(site, options).join() };
}

test("a second window takes the work over on a tap, with what was typed, even from a tab that does not answer", async (t) => {
  // The first tab is deaf to the others until it is reloaded.
  const deafOnce = () => {
    if (!sessionStorage.loaded) window.BroadcastChannel = class {};
    sessionStorage.loaded = true;
  };
  const { tablet } = await started(t, { prepare: (page) => page.addInitScript(deafOnce) });
  const examined = () => tablet.page.getByLabel("People examined", { exact: true });
  await tablet.tap("Enter the result");
  await examined().fill("321");
  let waiting = await tablet.context.newPage();
  await waiting.goto(tablet.url);
  for (let round = 0; round < 2; round++) {
    [tablet.page, waiting] = [waiting, tablet.page];
    await tablet.page.bringToFront();
    await tablet.tap("Use it here");
    await tablet.tap("Enter the result");
    assert.equal(await examined().inputValue(), "321");
    await waiting.getByText("open in another tab").waitFor();
  }
});

/** Rows of modules, with true for black. */
function code128(text) {
  const values = [104, ...[...text].map((letter) => letter.charCodeAt(0) - 32)];
  const check = values.reduce((sum, value, place) => sum + value * place) % 103;
  const row = [...values, check, 106]
    .flatMap((value) => [...zxing.Code128Reader.CODE_PATTERNS[value]])
    .flatMap((width, index) => Array(width).fill(index % 2 === 0));
  return Array(40).fill(row);
}

function dataMatrix(text) {
  const matrix = new zxing.DataMatrixWriter().encode(text, zxing.BarcodeFormat.DATA_MATRIX, 0, 0);
  return Array.from({ length: matrix.getHeight() }, (_, y) =>
    Array.from({ length: matrix.getWidth() }, (_, x) => matrix.get(x, y)),
  );
}

/** Run in the page: a browser with no BarcodeDetector, whose camera sees these modules. */
function pointCameraAt(rows) {
  delete window.BarcodeDetector;
  const canvas = Object.assign(document.createElement("canvas"), { width: 800, height: 480 });
  const context = canvas.getContext("2d");
  const [left, top] = [400 - 2 * rows[0].length, 240 - 2 * rows.length];
  setInterval(() => {
    context.fillStyle = "#ddd";
    context.fillRect(0, 0, 800, 480);
    context.fillStyle = "#222";
    rows.forEach((row, y) =>
      row.forEach((black, x) => black && context.fillRect(left + 4 * x, top + 4 * y, 4, 4)),
    );
  }, 200);
  navigator.mediaDevices.getUserMedia = async () => canvas.captureStream();
}

test("barcodes are read with no BarcodeDetector and no link", async (t) => {
  const { server, tablet } = await started(t);
  await server.stop();
  await tablet.tap("Record people");
  await tablet.tap("Add a person");
  for (const [label, field, text, modules] of [
    ["Id (never a name)", "#id", "P-0042", code128],
    ["Specimen", "#specimen", "TB0001", dataMatrix],
  ]) {
    await tablet.page.evaluate(pointCameraAt, modules(text));
    const offered = await tablet.page.locator(field).inputValue();
    await tablet.tap(`Scan: ${label}`);
    await tablet.page.waitForFunction(
      ([id, before]) => document.querySelector(id).value !== before,
      [field, offered],
    );
    assert.equal(await tablet.page.locator(field).inputValue(), text);
  }
});

test("the home screen gets PNG icons of the sizes that they claim", async (t) => {
  const app = `${(await new Site(t).serve({ args: ["--new"] })).http}/app/`;
  const { icons } = await (await fetch(`${app}app.webmanifest`)).json();
  const pngs = icons.filter(({ type }) => type === "image/png");
  assert.deepEqual([...new Set(pngs.map(({ sizes }) => sizes))], ["192x192", "512x512"]);
  const [, apple] = /rel="apple-touch-icon" href="(.*?)"/.exec(await (await fetch(app)).text());
  for (const { src, sizes } of [...pngs, { src: apple, sizes: "180x180" }]) {
    const response = await fetch(app + src);
    assert.equal(response.headers.get("content-type"), "image/png");
    const png = Buffer.from(await response.arrayBuffer());
    assert.equal(`${png.readUInt32BE(16)}x${png.readUInt32BE(20)}`, sizes);
  }
});
