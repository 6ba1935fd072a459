// How soon the first view is usable, and how smoothly its map is dragged. Each is set against the
// same page on a frame of 225 PSUs.
import fs from "node:fs";

import { Coordinator } from "../support/coordinator.js";
import { counties, planCounties } from "../support/counties.js";
import { Site } from "../support/programs.js";

const share = (values, part) => [...values].sort((a, b) => a - b)[Math.floor(values.length * part)];

/** Runs in the page: notes when the map has first been painted, which is after the figures. */
function watchMap() {
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (...args) {
    putImageData.apply(this, args);
    setTimeout(() => (window.usable ??= performance.now()));
  };
}

/** Runs in the page: drags the map at every frame, and gives the times between frames. */
async function drag() {
  const canvas = document.querySelector("canvas");
  canvas.scrollIntoView();
  const times = [];
  for (let frame = 0; frame <= 180; frame++) {
    canvas.dispatchEvent(
      new PointerEvent("pointermove", { buttons: 1, movementX: frame % 40 < 20 ? 3 : -3 }),
    );
    await new Promise(requestAnimationFrame);
    times.push(performance.now());
  }
  return times.slice(1).map((time, i) => time - times[i]);
}

const made = (side, size) => (site) => site.plan({ side, size, teams: 3, args: ["--max-run", 3] });
let baseline;
for (const [name, plan] of [
  ["225 PSUs", made(15, 18)],
  fs.existsSync(counties) ? ["The 3,111 US counties", planCounties] : ["3,136 PSUs", made(56, 100)],
  ["100,489 PSUs", made(317, 100)],
]) {
  const site = new Site();
  try {
    plan(site);
    const server = await site.serve();
    for (const team of ["team-1", "team-2", "team-3"]) {
      site.join(`${team}.db`, team);
      site.walk(`${team}.db`);
      site.device(`${team}.db`, "sync");
    }
    const { page, context } = await new Coordinator(site, {
      prepare: (page) => page.addInitScript(watchMap),
    }).setUp(server);
    const session = await context.newCDPSession(page);
    const loads = [];
    for (let run = 0; run < 5; run++) {
      await session.send("Network.clearBrowserCache");
      await page.reload();
      loads.push(await (await page.waitForFunction(() => window.usable)).jsonValue());
    }
    const frames = await page.evaluate(drag);
    const figures = [share(loads, 0.5), share(frames, 0.5), share(frames, 0.95)];
    baseline ??= figures;
    const [load, frame, slow] = figures.map(
      (ms, i) => `${ms.toFixed(1)} ms (${(ms / baseline[i]).toFixed(2)}x)`,
    );
    console.log(
      `${name}: first view ${load}; a frame while dragging ${frame}, 95th percentile ${slow}`,
    );
  } finally {
    await site.close();
  }
}
