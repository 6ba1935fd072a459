import test from "node:test";

import { writeLake, writePlaces } from "../support/lake_map.js";
import { Site, words } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

/** Every PSU is a stop, and the first one is found hot. */
async function afterHotStop(site, options) {
  site.caravan(...words(`plan frame.csv -o survey.db --design posa --min-cases 3 ${options}`));
  await site.serve();
  const tablet = await new Tablet(site).join();
  await tablet.fill(1000, 9);
  await tablet.tap("Confirm and save");
  return tablet;
}

test("the tablet gives the trip by road, and says 'next to' only of a stop that is near", async (t) => {
  const site = new Site(t);
  writeLake(site);
  writePlaces(site, { Kasa: [0, 33], Lomo: [1, 33], Mbei: [1, 30], Nuru: [5, 30] });
  const tablet = await afterHotStop(site, "--size 4 --roads map.osm");
  await tablet.see("From Kasa: 74.5 km by road, about 1 hr 15 min.");
  await tablet.see("On the route it comes right after Kasa, where there were many cases.");
  await tablet.inspect("across-the-lake");
  for (const text of ["It is next to an area with many cases", "The map may have no road"]) {
    await tablet.fill(1000, 9);
    await tablet.tap("Confirm and save");
    await tablet.see(text);
  }
  await tablet.inspect("off-the-road");
});

test("without roads, a forced stop 300 km away is not said to be next to the hot one", async (t) => {
  const site = new Site(t);
  writePlaces(site, { Kasa: [0, 0], Lomo: [270, 0] });
  const tablet = await afterHotStop(site, "--size 2");
  await tablet.see("On the route it comes right after Kasa");
});
