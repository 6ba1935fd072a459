// The app's size, and its speed on a leg of 100,000 PSUs, plain and with the CPU throttled four times.
// Chromium throttles only the page, so the worker's own time is counted four times over.
import fs from "node:fs";

import { forestTile, tilesOver, writeMbtiles } from "../support/maps.js";
import { Tablet } from "../support/tablet.js";
import { root, Site } from "../support/programs.js";

const median = (values) => [...values].sort((a, b) => a - b)[values.length >> 1];

/** Runs in the page before the app: notes when the home screen is first painted after a start or a tap. */
function watchHome() {
  window.timings = [];
  let since = 0;
  addEventListener("submit", () => (since = performance.now()), true);
  new MutationObserver(() => {
    if (since === undefined || !document.querySelector(".halves h1")) return;
    const [start, drawn] = [since, performance.now()];
    since = undefined;
    const core = performance
      .getEntriesByType("measure")
      .filter((each) => each.startTime + each.duration > start && each.startTime < drawn);
    requestAnimationFrame(() =>
      setTimeout(() =>
        window.timings.push({
          wall: performance.now() - start,
          core: core.reduce((sum, each) => sum + each.duration, 0),
        }),
      ),
    );
  }).observe(document, { childList: true, subtree: true });
}

const folder = `${root}/build/web/app`;
const zipped = fs
  .readdirSync(folder)
  .filter((name) => name.endsWith(".br") && !name.startsWith("form_engine"));
const kilobytes =
  zipped.reduce((sum, name) => sum + fs.statSync(`${folder}/${name}`).size, 0) / 1000;
console.log(
  `The app without the engine of questionnaires, as sent with Brotli: ${kilobytes.toFixed(0)} kB (target: under 1,000)`,
);

const site = new Site();
try {
  site.plan({ side: 317, size: 100, teams: 1, args: ["--max-run", 3] });
  const server = await site.serve();
  site.join("earlier.db");
  site.walk("earlier.db", 75); // Most of the leg is replayed at each start.
  site.device("earlier.db", "sync");
  let [rate, pause] = [1, 0];
  const prepare = async (page) => {
    await page.waitForTimeout(pause);
    await page.addInitScript(watchHome);
    await (
      await page.context().newCDPSession(page)
    ).send("Emulation.setCPUThrottlingRate", { rate });
  };
  const tablet = await new Tablet(site, { prepare }).join("team-1", "--replace");
  await server.stop();

  // Each start is in a new browser process. Without the pause, it competes with Chromium's own start.
  const measure = async (...conditions) => {
    [rate, pause] = conditions;
    const [starts, confirms] = [[], []];
    for (let run = 0; run < 3; run++) {
      await tablet.close();
      await tablet.open();
      await tablet.walk(2);
      await tablet.page.waitForFunction(() => window.timings.length === 3);
      const [start, ...rest] = await tablet.page.evaluate(() => window.timings);
      starts.push(start);
      confirms.push(...rest);
    }
    const figures = (timings) =>
      [0, rate - 1].map((more) => median(timings.map(({ wall, core }) => wall + more * core)));
    return { start: figures(starts), confirm: figures(confirms) };
  };
  const [plain, slow, racing] = [
    await measure(1, 2000),
    await measure(4, 2000),
    await measure(4, 0),
  ];
  const line = (name, [base], [page, both], target) =>
    console.log(
      `${name}: ${page.toFixed(0)} ms throttled, ${both.toFixed(0)} ms with the worker counted too, ${(both / base).toFixed(1)} times the plain ${base.toFixed(0)} ms (target: under ${target})`,
    );
  line("Cold offline start", plain.start, slow.start, 2000);
  line("The same, while Chromium is still starting", plain.start, racing.start, 2000);
  line("Confirm to next stop", plain.confirm, slow.confirm, 100);

  writeMbtiles(site, "world.mbtiles", tilesOver(5, [-179, -80, 179, 80]), forestTile);
  site.caravan("tiles", "survey.db", "world.mbtiles");
  await tablet.tap("More");
  await tablet.page.getByLabel("Read a map file").setInputFiles(site.path("survey.db-map.pmtiles"));
  await tablet.see("The base map is on this tablet");
  const mapped = await measure(4, 2000);
  line("Cold offline start, with a base map", plain.start, mapped.start, 2000);
  line("Confirm to next stop, with a base map", plain.confirm, mapped.confirm, 100);
} finally {
  await site.close();
}
