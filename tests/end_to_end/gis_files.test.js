// Frames as shapefiles and GeoPackages. GDAL writes them from one GeoJSON file, which is the truth.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { parseCsv, seeded, Site, words } from "../support/programs.js";
import { zipped } from "../support/zip.js";

const square = (x, y, side) => [
  [x, y],
  [x + side, y],
  [x + side, y + side],
  [x, y + side],
  [x, y],
];
const NAMES = ["Béré", "Ñuñoa", "Mwanza", "L'Île"];
const SHAPES = [
  [[square(34, -14, 0.1)]],
  [[square(34.1, -14, 0.1), square(34.11, -13.99, 0.04)]],
  [[square(34.2, -14, 0.1)], [square(34.5, -14, 0.1), square(34.52, -13.98, 0.02)]],
  [[square(34, -13.9, 0.1)]],
];

function siteWithMap(t) {
  const site = new Site(t);
  const features = SHAPES.map((coordinates, i) => ({
    type: "Feature",
    properties: { id: `0${i + 1}`, name: NAMES[i], population: 1000.5 * (i + 1) },
    geometry: { type: "MultiPolygon", coordinates },
  }));
  const write = (name, bytes) => (fs.writeFileSync(site.path(name), bytes), name);
  write("areas.geojson", JSON.stringify({ type: "FeatureCollection", features }));
  const convert = (name, options = "") => {
    execFileSync("ogr2ogr", [name, "areas.geojson", ...words(options)], { cwd: site.folder });
    return name;
  };
  /** The files of a shapefile, by their names. */
  const shapefile = (stem, options) => {
    convert(`${stem}.shp`, options);
    const names = fs.readdirSync(site.folder).filter((name) => name.startsWith(`${stem}.`));
    return Object.fromEntries(names.map((name) => [name, fs.readFileSync(site.path(name))]));
  };
  return { site, write, convert, shapefile };
}

function frameOf(site, file) {
  site.caravan("frame", file, "-o", "read.csv");
  const rows = parseCsv(fs.readFileSync(site.path("read.csv"), "utf8"));
  fs.rmSync(site.path("read.csv"));
  return rows;
}

function assertSameFrame(site, file) {
  const [truth, read] = ["areas.geojson", file].map((name) => frameOf(site, name));
  assert.equal(read.length, SHAPES.length);
  for (const [i, row] of truth.entries()) {
    for (const key of ["id", "name", "population"]) assert.equal(read[i][key], row[key], file);
    for (const key of ["lat", "lon"]) assert.ok(Math.abs(read[i][key] - row[key]) < 1e-6, file);
  }
}

function assertRefused(site, file, pattern, ...args) {
  const { status, stderr } = site.try("caravan", ["frame", file, ...args]);
  assert.equal(status, 2, stderr);
  assert.match(stderr, pattern);
}

test("a shapefile or GeoPackage gives the frame that its GeoJSON gives, projected or not", (t) => {
  const { site, write, convert, shapefile } = siteWithMap(t);
  const ways = {
    utf8: "-lco ENCODING=UTF-8",
    latin: "",
    dos: "-lco ENCODING=CP850",
    utm: "-t_srs EPSG:32736 -dim XYZM",
    old_datum: "-t_srs EPSG:20936", // Arc 1950, some 300 m from WGS 84.
  };
  for (const [stem, options] of Object.entries(ways))
    assertSameFrame(site, write(`${stem}_packed.zip`, zipped(shapefile(stem, options))));
  assertSameFrame(site, convert("plain.gpkg"));
  // This system puts the northing first.
  assertSameFrame(site, convert("heights.gpkg", "-t_srs EPSG:3035 -dim XYZM"));
  site.sql("plain.gpkg", "PRAGMA journal_mode = WAL");
  const packed = zipped({ "a/plain.gpkg": fs.readFileSync(site.path("plain.gpkg")) });
  assertSameFrame(site, write("package.zip", packed));
  assert.match(site.try("caravan", ["frame", "utm_packed.zip"]).stderr, /converted from .*36S/);
  const borders = "--design acs --size 1 --threshold 0.01 --neighbours border";
  site.caravan(...words(`plan utm_packed.zip -o acs.db ${borders}`));
});

test("among several layers it asks, and a table of people can be joined to one", (t) => {
  const { site, write, convert, shapefile } = siteWithMap(t);
  const layers = { ...shapefile("adm1", "-limit 2"), ...shapefile("adm2", "-select id,name") };
  write("cod.zip", zipped({ ...layers, "__MACOSX/._adm1.shp": "x", "readme.txt": "x" }));
  assertRefused(site, "cod.zip", /layers adm1, adm2; choose one/);
  assertRefused(site, "cod.zip#adm3", /no layer "adm3"/);
  write("people.csv", `id,population\n${SHAPES.map((_, i) => `0${i + 1},100`).join("\n")}\n`);
  assert.equal(site.caravan("frame", "people.csv", "--join", "cod.zip#ADM2").psus, 4);
  convert("both.gpkg", "-nln first -limit 2");
  convert("both.gpkg", `-update -nln se"cond`);
  assertRefused(site, "both.gpkg", /layers first, se"cond/);
  assertSameFrame(site, 'both.gpkg#se"cond');
});

test("a missing or wrong coordinate system is told, never guessed in silence", (t) => {
  const { site, write, shapefile } = siteWithMap(t);
  const { "utm.prj": utm, ...metres } = shapefile("utm", "-t_srs EPSG:32736");
  const { "wgs.prj": wgs, ...degrees } = shapefile("wgs");
  const said = (files) => site.try("caravan", ["frame", write("f.zip", zipped(files))]).stderr;
  assert.match(said(metres), /read as x and y on a plane/);
  assert.match(said(degrees), /read as latitude and longitude/);
  assert.match(said({ ...degrees, "wgs.prj": utm }), /all look like degrees/);
  assert.match(said({ ...metres, "utm.prj": wgs }), /does not fit the file's coordinate system/);
  assert.match(said({ ...degrees, "wgs.prj": "PROJCS[" }), /coordinate system cannot be read/);
});

test("a damaged or oversized file is refused, with its cure", (t) => {
  const { site, write, convert, shapefile } = siteWithMap(t);
  const files = shapefile("a");
  const refused = (changes, pattern) =>
    assertRefused(site, write("bad.zip", zipped({ ...files, ...changes })), pattern);
  assertRefused(site, "a.shp", /one part of a shapefile/);
  assertRefused(site, write("one.zip", zipped({ "a.shp": files["a.shp"] })), /lacks a\.shx/);
  assertRefused(site, write("cut.zip", zipped(files).subarray(0, 300)), /archive is damaged/);
  refused({ "a.shp": files["a.shp"].subarray(0, 300) }, /a\.shp is damaged/);
  refused({ "a.dbf": files["a.dbf"].subarray(0, -50) }, /a\.dbf is damaged/);
  refused({ "a.dbf": shapefile("b", "-limit 3")["b.dbf"] }, /4 shapes but 3 rows/);
  refused({ "a.shp": Buffer.alloc(40 << 20) }, /unpacks to over/);
  const whole = fs.readFileSync(site.path(convert("a.gpkg")));
  assertRefused(site, write("cut.gpkg", whole.subarray(0, 9000)), /GeoPackage is damaged/);
  site.sql("other.db", "CREATE TABLE t (x)");
  assertRefused(site, "other.db", /not a GeoPackage/);
  assertRefused(site, convert("lines.gpkg", "-nlt MULTILINESTRING"), /points or polygons/);

  const random = seeded(20);
  for (let trial = 0; trial < 24; trial++) {
    const name = ["a.shp", "a.shx", "a.dbf"][trial % 3];
    const bytes = Buffer.from(files[name]);
    for (let i = 0; i < 4; i++) bytes[Math.floor(random() * bytes.length)] = 256 * random();
    write("bad.zip", zipped({ ...files, [name]: bytes }));
    assert.ok([0, 2].includes(site.try("caravan", ["frame", "bad.zip"]).status), `trial ${trial}`);
  }
});

test("a name that its field cut inside a character loses only that character", (t) => {
  const { site, write, shapefile } = siteWithMap(t);
  const files = shapefile("cut", "-lco ENCODING=UTF-8");
  const rows = files["cut.dbf"];
  rows.write(" ", rows.indexOf(NAMES[0]) + Buffer.byteLength(NAMES[0]) - 1);
  assert.deepEqual(
    frameOf(site, write("packed.zip", zipped(files))).map(({ name }) => name),
    ["Bér", ...NAMES.slice(1)],
  );
});
