// How soon the first view is usable, and how smoothly its map is dragged and zoomed. Each is set
// against the same page on a frame of 225 PSUs. CPU time is that of the page's own thread.
import fs from "node:fs";

import { Coordinator } from "../support/coordinator.js";
import { counties, planCounties } from "../support/counties.js";
import { Site, words } from "../support/programs.js";

const share = (values, part) => [...values].sort((a, b) => a - b)[Math.floor(values.length * part)];

/** Runs in the page: notes when the map has first been painted, which is after the figures. */
function watchMap() {
  const { putImageData } = CanvasRenderingContext2D.prototype;
  CanvasRenderingContext2D.prototype.putImageData = function (...args) {
    putImageData.apply(this, args);
    setTimeout(() => (window.usable ??= performance.now()));
  };
}

/**
 * Runs in the page: drags the map at every frame, far enough that it must be painted again on the
 * way. Gives the times between frames.
 */
async function drag() {
  const map = document.querySelector(".leaflet-container");
  map.scrollIntoView();
  const send = (type, clientX) =>
    map.dispatchEvent(new MouseEvent(type, { bubbles: true, clientX, clientY: 200, buttons: 1 }));
  send("mousedown", 500);
  const times = [];
  for (let frame = 0; frame <= 180; frame++) {
    send("mousemove", 500 + 300 * Math.sin((frame * Math.PI) / 90));
    await new Promise(requestAnimationFrame);
    times.push(performance.now());
  }
  send("mouseup", 500);
  return times.slice(1).map((time, i) => time - times[i]);
}

/** 100,489 named PSUs, each a polygon of 24 corners. */
function planPolygons(site) {
  const features = Array.from({ length: 317 * 317 }, (_, i) => {
    const ring = Array.from({ length: 25 }, (_, corner) => {
      const [angle, radius] = [(corner * Math.PI) / 12, 0.009 + 0.001 * ((i + corner) % 2)];
      return [
        Number((8 + (i % 317) / 50 + radius * Math.cos(angle)).toFixed(5)),
        Number((Math.floor(i / 317) / 50 + radius * Math.sin(angle)).toFixed(5)),
      ];
    });
    const properties = { id: `P${i}`, name: `Village ${i}`, population: 900, cases: 4 + (i % 2) };
    return { type: "Feature", properties, geometry: { type: "Polygon", coordinates: [ring] } };
  });
  site.truth = new Map(features.map(({ properties }) => [properties.id, properties]));
  fs.writeFileSync(
    site.path("frame.geojson"),
    JSON.stringify({ type: "FeatureCollection", features }),
  );
  site.caravan(
    ...words(
      "plan frame.geojson -o survey.db --design cposa --size 100 --teams 3 --threshold 0.005",
    ),
  );
}

const made = (side, size) => (site) => site.plan({ side, size, teams: 3, args: ["--max-run", 3] });
let baseline;
for (const [name, plan] of [
  ["225 PSUs", made(15, 18)],
  fs.existsSync(counties) ? ["The 3,111 US counties", planCounties] : ["3,136 PSUs", made(56, 100)],
  ["100,489 PSUs", made(317, 100)],
  ["100,489 polygons", planPolygons],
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
    await page.waitForTimeout(8000); // For the names and polygons.
    await session.send("Performance.enable", { timeDomain: "threadTicks" });
    const cpu = async () =>
      1000 *
      (await session.send("Performance.getMetrics")).metrics.find(
        ({ name }) => name === "TaskDuration",
      ).value;
    const start = await cpu();
    const frames = await page.evaluate(drag);
    const dragging = ((await cpu()) - start) / frames.length;
    await page.getByRole("button", { name: "All", exact: true }).click();
    const zooms = [];
    for (let level = 0; level < 7; level++) {
      const before = await cpu();
      await page.getByRole("button", { name: "Zoom in" }).click();
      await page.waitForTimeout(1000);
      zooms.push((await cpu()) - before);
    }
    const figures = [
      share(loads, 0.5),
      share(frames, 0.5),
      share(frames, 0.95),
      dragging,
      share(zooms, 0.5),
      Math.max(...zooms),
    ];
    baseline ??= figures;
    const [load, frame, slow, frameCpu, zoom, slowZoom] = figures.map(
      (ms, i) => `${ms.toFixed(1)} ms (${(ms / baseline[i]).toFixed(2)}x)`,
    );
    console.log(
      `${name}: first view ${load}; a frame while dragging ${frame}, 95th percentile ${slow}, CPU ${frameCpu}; CPU of a zoom ${zoom}, at most ${slowZoom}`,
    );
  } finally {
    await site.close();
  }
}
