// A made-up map on the equator, where a hundredth of a degree is the same length either way.
import fs from "node:fs";

export const STEP_KM = (6371 * Math.PI) / 18_000;

/** OpenStreetMap XML. Each way is its tags and its points, which are [east, north] in steps. */
export function osmXml(ways) {
  const ids = new Map(
    ways.flatMap(([, ...points]) => points).map((at, i) => [`${at}`, [i + 1, at]]),
  );
  const nodes = [...ids.values()].map(
    ([id, [east, north]]) => `<node id="${id}" lat="${north / 100}" lon="${east / 100}"/>`,
  );
  const lines = ways.map(([tags, ...points], i) => {
    const refs = points.map((at) => `<nd ref="${ids.get(`${at}`)[0]}"/>`);
    const pairs = Object.entries(tags).map(([key, value]) => `<tag k="${key}" v="${value}"/>`);
    return `<way id="${i + 1}">${refs.join("")}${pairs.join("")}</way>`;
  });
  return `<?xml version="1.0"?>\n<osm version="0.6">\n${[...nodes, ...lines].join("\n")}\n</osm>\n`;
}

/** Writes frame.csv. `places` maps each id to [east, north], and then perhaps a stratum. */
export function writePlaces(site, places) {
  const rows = Object.entries(places).map(
    ([id, [east, north, stratum = "all"]]) =>
      `${id},1000,${north / 100},${east / 100},${stratum}\n`,
  );
  fs.writeFileSync(site.path("frame.csv"), `id,population,lat,lon,stratum\n${rows.join("")}`);
  site.truth = new Map(Object.keys(places).map((id) => [id, { population: 1000, cases: 0 }]));
}

/**
 * Writes frame.csv and map.osm. A lake one step wide has the villages w0 to w11 on its west shore
 * and e0 to e11 on its east, three steps apart. The road, at 60 km/h, goes round its south end.
 */
export function writeLake(site, stratumOf = () => "all") {
  const places = {};
  for (let i = 0; i < 12; i++) {
    for (const [east, shore] of ["w", "e"].entries())
      places[`${shore}${i}`] = [east, 3 * i, stratumOf(shore, i)];
  }
  writePlaces(site, places);
  fs.writeFileSync(
    site.path("map.osm"),
    osmXml([[{ highway: "primary" }, [0, 33], [0, 0], [1, 0], [1, 33]]]),
  );
}

/** Between two of the lake's villages by road. It is also the time in minutes. */
export function lakeKm(from, to) {
  const along = (id) => (id[0] === "w" ? -3 * id.slice(1) : 1 + 3 * id.slice(1));
  return Math.abs(along(from) - along(to)) * STEP_KM;
}
