import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Coordinator } from "../support/coordinator.js";
import * as maps from "../support/maps.js";
import { Site } from "../support/programs.js";
import { reverseProxy } from "../support/proxy.js";
import { Tablet } from "../support/tablet.js";

const [SEA, LAND, FOREST] = [
  [197, 222, 242],
  [247, 244, 234],
  [223, 235, 210],
];

/** Waits until that share of the map has the colour. */
async function seeColour({ page }, colour, share) {
  for (const end = Date.now() + 30_000; (await maps.shareOfMap(page, colour)) < share;)
    assert.ok(Date.now() < end, `the map is not ${colour}`);
}

test("a base map is uploaded, fetched over a link that breaks, and drawn with no server", async (t) => {
  const site = new Site(t);
  maps.planSquares(site);
  maps.writeMbtiles(site, "pictures.mbtiles", maps.tilesOver(12), (zxy) =>
    maps.pictureTile(zxy, 5000),
  );
  const server = await site.serve();
  const desk = await new Coordinator(site).setUp(server);
  await seeColour(desk, SEA, 0.03);
  await seeColour(desk, LAND, 0.5);
  await desk.see(/^\s*50 km$/);
  await desk.inspectWidths("map-coast");
  await desk.go("Settings");
  await desk.field("Map file").setInputFiles(site.path("frame.geojson"));
  await desk.tap("Add the base map");
  await desk.see("this is not a base map");
  await desk.field("Map file").setInputFiles(site.path("pictures.mbtiles"));
  await desk.tap("Add the base map");
  await desk.save("Save the map of Team 1", "team-1.pmtiles");
  await desk.inspectWidths("base-map");
  await desk.go("Overview");
  await seeColour(desk, maps.PICTURE_COLOUR, 0.5);
  await desk.see(maps.CREDIT);
  await desk.close();

  const proxy = await reverseProxy(site, server.http);
  const tablet = new Tablet(site, { permissions: ["geolocation"] });
  await tablet.join("team-1", "--url", proxy.url);
  await seeColour(tablet, LAND, 0.1);
  const { size } = fs.statSync(site.path("team-1.pmtiles"));
  let [carried, limit] = [0, size / 2];
  proxy.rewrite = (path, body) => {
    if (!path.endsWith("DownloadMap")) return body;
    if (carried > limit) return undefined;
    carried += body.length;
    return body;
  };
  await tablet.tap(`Download the base map (${Math.round(size / 1000)} kB)`);
  await tablet.see("It goes on when there is a network");
  await tablet.inspect("map-paused");
  await tablet.close();
  limit = Infinity;
  await tablet.open();
  await tablet.see(maps.CREDIT);
  assert.ok(carried >= size && carried < 1.02 * size, `${carried} bytes came, of ${size}`);

  await server.stop();
  await tablet.close();
  await tablet.open();
  await seeColour(tablet, maps.PICTURE_COLOUR, 0.7);
  await tablet.see(maps.CREDIT);

  // The PSU's edge is 5.6 km from its centre.
  const [longitude, latitude] = site.truth.get(await tablet.currentPsu()).centre;
  const standEast = (degrees, accuracy) =>
    tablet.context.setGeolocation({ latitude, longitude: longitude + degrees, accuracy });
  const warning = tablet.page.getByText(/outside the boundary/);
  for (const [degrees, accuracy] of [
    [0.049, 10],
    [0.052, 400],
  ]) {
    await standEast(0.06, 10);
    await tablet.see("You are 1.1 km outside the boundary");
    await standEast(degrees, accuracy);
    await warning.waitFor({ state: "detached" });
  }
  await standEast(0.06, 300);
  await warning.waitFor();
  await tablet.tap("This stop");
  await tablet.page.setViewportSize({ width: 360, height: 1400 });
  await tablet.inspect("map-outside");
  const addresses = [...desk.requests, ...tablet.requests].map((url) => new URL(url).origin);
  assert.deepEqual(new Set(addresses), new Set([server.http, new URL(proxy.url).origin]));
});

test("a tablet reads a vector map from a file, and gives it up when a record needs the room", async (t) => {
  const site = new Site(t);
  maps.planSquares(site);
  const server = await site.serve();
  const tablet = await new Tablet(site).join();
  await seeColour(tablet, LAND, 0.1); // The boundaries have come.
  await server.stop();
  maps.writeMbtiles(site, "forest.mbtiles", maps.tilesOver(12), maps.forestTile);
  site.caravan("tiles", "survey.db", "forest.mbtiles", "--credit", "<b>Ours</b>");
  site.caravan("tiles", "survey.db", "--team", "team-1", "-o", "team.pmtiles");
  const file = fs.readFileSync(site.path("team.pmtiles"));
  fs.writeFileSync(site.path("short.pmtiles"), file.subarray(0, -1));
  fs.appendFileSync(site.path("team.pmtiles"), Buffer.alloc(5e6));

  await tablet.tap("More");
  const chooser = tablet.page.getByLabel("Read a map file");
  await chooser.setInputFiles(site.path("short.pmtiles"));
  await tablet.see("That is not a whole map file");
  await chooser.setInputFiles(site.path("team.pmtiles"));
  await tablet.see("The base map is on this tablet (5 MB)");
  await chooser.scrollIntoViewIfNeeded();
  await tablet.inspect("map-settings");
  await tablet.tap("Next stop");
  await seeColour(tablet, FOREST, 0.7);
  await tablet.see("<b>Ours</b>");

  await tablet.close();
  await tablet.open("about:blank");
  const session = await tablet.context.newCDPSession(tablet.page);
  const { usage } = await session.send("Storage.getUsageAndQuota", { origin: server.http });
  await session.send("Storage.overrideQuotaForOrigin", {
    origin: server.http,
    quotaSize: usage - 1e6,
  });
  await tablet.page.goto(`${server.http}/app/`);
  await tablet.walk(2);
  await tablet.see("2 records not synced");
  await tablet.see("The base map was removed to make room for records");
  await seeColour(tablet, LAND, 0.1);
  await tablet.inspect("map-evicted");
});
