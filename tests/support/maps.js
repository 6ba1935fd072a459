// A made-up frame of polygons, and base maps whose every tile says where it belongs.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import zlib from "node:zlib";

import { PMTiles } from "pmtiles";

import { words } from "./programs.js";

/** The south-west corners of two regions, one for each team. The first is on Gabon's coast. */
export const REGIONS = [
  [9.2, -0.4],
  [12.2, -0.4],
];
export const PSU_DEGREES = 0.1;
const SIDE = 5;

/** Plans a survey of square PSUs. Sets `site.truth`, with the centre of each. */
export function planSquares(
  site,
  { db = "survey.db", regions = REGIONS, seed = "a seed that the tests share" } = {},
) {
  const round = (degrees) => Number((((degrees + 540) % 360) - 180).toFixed(6));
  const features = regions.flatMap(([west, south], region) =>
    Array.from({ length: SIDE * SIDE }, (_, i) => {
      const at = (x, y) => [
        round(west + ((i % SIDE) + x) * PSU_DEGREES),
        round(south + (Math.floor(i / SIDE) + y) * PSU_DEGREES),
      ];
      const id = `P${region}-${i}`;
      return {
        type: "Feature",
        centre: at(0.5, 0.5),
        properties: {
          id,
          name: `Village <${region}.${i}>`,
          population: 500,
          stratum: `S${region}`,
        },
        geometry: {
          type: "Polygon",
          coordinates: [[at(0, 0), at(1, 0), at(1, 1), at(0, 1), at(0, 0)]],
        },
      };
    }),
  );
  site.truth = new Map(
    features.map(({ properties, centre }) => [properties.id, { ...properties, cases: 1, centre }]),
  );
  fs.writeFileSync(
    site.path("frame.geojson"),
    JSON.stringify({ type: "FeatureCollection", features }),
  );
  const plan = `plan frame.geojson -o ${db} --design cposa --size 10 --threshold 0.005`;
  site.caravan(...words(plan), "--teams", regions.length, "--seed", seed);
}

/** The [z, x, y] of the tile that holds a position. */
export function tileAt(z, [lon, lat]) {
  const y = 0.5 - Math.asinh(Math.tan((lat * Math.PI) / 180)) / (2 * Math.PI);
  return [z, Math.floor((lon / 360 + 0.5) * 2 ** z), Math.floor(y * 2 ** z)];
}

/** Every tile of a box, at each zoom up to `closest`. */
export function tilesOver(closest, [west, south, east, north] = [9, -0.6, 13, 0.3]) {
  const tiles = [];
  for (let z = 0; z <= closest; z++) {
    const [[, left, top], [, right, bottom]] = [tileAt(z, [west, north]), tileAt(z, [east, south])];
    for (let x = left; x <= right; x++) for (let y = top; y <= bottom; y++) tiles.push([z, x, y]);
  }
  return tiles;
}

function pngChunk(type, data) {
  const body = Buffer.concat([Buffer.from(type), data]);
  const chunk = Buffer.concat([Buffer.alloc(4), body, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  const gzip = zlib.gzipSync(body); // It ends with the CRC-32 and the length.
  chunk.writeUInt32BE(gzip.readUInt32LE(gzip.length - 8), chunk.length - 4);
  return chunk;
}

export const PICTURE_COLOUR = [250, 200, 220];
const PICTURE = Buffer.concat([
  Buffer.from("\x89PNG\r\n\x1a\n", "latin1"),
  pngChunk("IHDR", Buffer.from([0, 0, 0, 1, 0, 0, 0, 1, 8, 2, 0, 0, 0])),
  pngChunk("IDAT", zlib.deflateSync(Buffer.from([0, ...PICTURE_COLOUR]))),
  pngChunk("IEND", Buffer.alloc(0)),
]);

/** A PNG of one colour. A reader ignores what follows its end, which names the tile. */
export const pictureTile = (zxy, padding = 0) =>
  Buffer.concat([PICTURE, Buffer.from(zxy.join("/")), Buffer.alloc(padding)]);

/** A gzipped vector tile that is all forest. */
export function forestTile() {
  const field = (number, ...bytes) => [(number << 3) | 2, bytes.length, ...bytes];
  const text = (number, value) => field(number, ...Buffer.from(value));
  const square = field(4, 9, 0, 0, 26, 2, 0, 0, 2, 1, 0, 15);
  const layer = [
    ...text(1, "landcover"),
    ...field(2, ...field(2, 0, 0), 0x18, 3, ...square),
    ...text(3, "class"),
    ...field(4, ...text(1, "wood")),
    ...[0x28, 1],
  ];
  return zlib.gzipSync(Buffer.from(field(3, ...layer)));
}

export const CREDIT = "© Made-up & Co";

export function writeMbtiles(site, name, tiles, contentOf = (zxy) => pictureTile(zxy)) {
  const rows = tiles.map(([z, x, y]) => {
    const hex = contentOf([z, x, y]).toString("hex");
    return `INSERT INTO tiles VALUES (${z}, ${x}, ${2 ** z - 1 - y}, x'${hex}');`;
  });
  const input = `BEGIN;
    CREATE TABLE metadata (name, value);
    INSERT INTO metadata VALUES ('attribution', '<a href="https://example.org">&copy; Made-up &amp; Co</a>');
    CREATE TABLE tiles (zoom_level, tile_column, tile_row, tile_data);
    ${rows.join("\n")}
    COMMIT;`;
  execFileSync("sqlite3", [site.path(name)], { input });
}

/** Opens a file with the format's own library. */
export function openPmtiles(path) {
  const bytes = new Uint8Array(fs.readFileSync(path));
  return new PMTiles({
    getKey: () => path,
    getBytes: async (offset, length) => ({ data: bytes.slice(offset, offset + length).buffer }),
  });
}

/** The share of the map on the screen that has that colour. */
export async function shareOfMap(page, colour) {
  const picture = (await page.locator(".map-frame").screenshot()).toString("base64");
  return page.evaluate(
    async ([text, colour]) => {
      const bytes = Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0));
      const image = await createImageBitmap(new Blob([bytes]));
      const context = new OffscreenCanvas(image.width, image.height).getContext("2d");
      context.drawImage(image, 0, 0);
      const { data } = context.getImageData(0, 0, image.width, image.height);
      let count = 0;
      for (let at = 0; at < data.length; at += 4)
        count += colour.every((value, i) => Math.abs(data[at + i] - value) <= 2);
      return (4 * count) / data.length;
    },
    [picture, colour],
  );
}
