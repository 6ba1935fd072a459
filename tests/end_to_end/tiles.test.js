import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";
import zlib from "node:zlib";

import { Caller } from "../support/dashboard_calls.js";
import { fieldClient } from "../support/field_client.js";
import * as maps from "../support/maps.js";
import { Site, words } from "../support/programs.js";

const { openPmtiles, pictureTile, planSquares, tileAt, tilesOver, writeMbtiles } = maps;
const tileOf = async (archive, zxy) => Buffer.from((await archive.getZxy(...zxy))?.data ?? []);

test("each team's file has its whole territory and no other, whatever is drawn", async (t) => {
  const site = new Site(t);
  planSquares(site, { seed: "the first of two seeds" });
  const tiles = tilesOver(13);
  writeMbtiles(site, "in.mbtiles", tiles);
  const { map, teams, warnings } = site.caravan("tiles", "survey.db", "in.mbtiles");
  assert.deepEqual([map.vector, map.max_zoom, map.credit, warnings], [false, 13, maps.CREDIT, []]);
  const whole = openPmtiles(site.path("survey.db-map.pmtiles"));
  assert.ok((await whole.getHeader()).leafDirectoryLength > 0);
  for (const zxy of tiles) assert.deepEqual(await tileOf(whole, zxy), pictureTile(zxy));

  // The second survey has another seed, and takes the first one's PMTiles.
  planSquares(site, { db: "other.db", seed: "the second of two seeds" });
  site.caravan("tiles", "other.db", "survey.db-map.pmtiles");
  for (const [region, { team, bytes }] of teams.entries()) {
    const [own, other] = ["survey", "other"].map((db) => {
      site.caravan(...words(`tiles ${db}.db --team ${team} -o ${db}-${team}.pmtiles`));
      assert.equal(fs.statSync(site.path(`${db}-${team}.pmtiles`)).size, bytes);
      return openPmtiles(site.path(`${db}-${team}.pmtiles`));
    });
    for (const { stratum, centre } of site.truth.values()) {
      for (const zxy of [tileAt(10, centre), tileAt(13, centre)]) {
        const expected = stratum === `S${region}` ? pictureTile(zxy) : Buffer.alloc(0);
        assert.deepEqual(await tileOf(own, zxy), expected);
      }
    }
    for (const zxy of tiles) assert.deepEqual(await tileOf(own, zxy), await tileOf(other, zxy));
  }
  assert.equal(site.caravan("tiles", "survey.db", "--remove").map, null);
});

test("a territory may cross 180 degrees, and a map of another place is doubted", (t) => {
  const site = new Site(t);
  planSquares(site, { regions: [[179.75, -17]] });
  const sides = [
    [179.9, -16.8],
    [-179.9, -16.8],
  ].map((position) => tileAt(13, position));
  for (const [i, zxy] of [...sides, tileAt(13, [0, -16.8])].entries()) {
    writeMbtiles(site, `${i}.mbtiles`, [zxy]);
    const { notices } = site.caravan("tiles", "survey.db", `${i}.mbtiles`);
    assert.deepEqual(
      notices.map(({ code }) => code),
      i < 2 ? [] : ["map_misses_teams"],
    );
  }
});

test("a damaged or oversized map is refused, and the earlier one stays", (t) => {
  const site = new Site(t);
  planSquares(site);
  writeMbtiles(site, "good.mbtiles", tilesOver(11));
  const { map } = site.caravan("tiles", "survey.db", "good.mbtiles");
  const [mbtiles, pmtiles] = ["good.mbtiles", "survey.db-map.pmtiles"].map((name) =>
    fs.readFileSync(site.path(name)),
  );
  const bytes = (content) => (name) => fs.writeFileSync(site.path(name), content);
  const tiles = (content) => (name) =>
    writeMbtiles(site, name, tilesOver(3), (zxy) => (zxy[0] < 3 ? maps.forestTile() : content));
  const changed = (at, ...values) => {
    const copy = Buffer.from(pmtiles);
    copy.set(values, at);
    return bytes(copy);
  };
  const endless = `CREATE TABLE metadata (name, value); CREATE VIEW tiles AS
    WITH RECURSIVE n(i) AS (SELECT 0 UNION ALL SELECT i FROM n)
    SELECT 0 zoom_level, 0 tile_column, 0 tile_row, x'' tile_data FROM n`;
  const huge = (name) => {
    bytes(pmtiles)(name);
    fs.truncateSync(site.path(name), 5e9);
  };
  for (const [name, make, code] of [
    ["absent", () => {}, "unreadable_base_map"],
    ["text", bytes("id,population"), "not_a_base_map"],
    ["survey.db", () => {}, "not_a_base_map"],
    ["other-database", (name) => site.sql(name, "CREATE TABLE t (a)"), "not_a_base_map"],
    ["short-mbtiles", bytes(mbtiles.subarray(0, mbtiles.length / 2)), "damaged_base_map"],
    ["short-pmtiles", bytes(pmtiles.subarray(0, -1)), "damaged_base_map"],
    ["bad-directory", changed(127, 255, 255, 255, 127), "damaged_base_map"],
    ["endless", (name) => site.sql(name, endless), "damaged_base_map"],
    ["no-tiles", (name) => writeMbtiles(site, name, []), "empty_base_map"],
    ["short-tile", tiles(maps.forestTile().subarray(0, -9)), "unknown_tiles"],
    ["mixed", tiles(pictureTile([])), "unknown_tiles"],
    ["inflates", tiles(zlib.gzipSync(Buffer.alloc(40e6, "\x1a\0"))), "unknown_tiles"],
    ["huge", huge, "base_map_too_large"],
  ]) {
    make(name);
    const { status, stdout } = site.try("caravan", ["tiles", "survey.db", name, "--json"]);
    assert.deepEqual([status, JSON.parse(stdout).code], [2, code], name);
  }
  assert.deepEqual(site.caravan("tiles", "survey.db").map, map);
  assert.equal(fs.readdirSync(site.folder).filter((name) => name.includes("-map")).length, 1);

  fs.writeFileSync(
    site.path("plane.csv"),
    "id,population,x,y\na,9,500,500\nb,9,900,700\nc,9,700,950",
  );
  site.caravan(...words("plan plane.csv -o plane.db --design srs --size 2"));
  assert.match(site.try("caravan", words("tiles plane.db good.mbtiles")).stderr, /no latitudes/);
});

test("only a tablet in service gets a map: its team's, cut down to its room", async (t) => {
  const site = new Site(t);
  planSquares(site);
  writeMbtiles(site, "in.mbtiles", tilesOver(13));
  site.caravan(...words("tiles survey.db in.mbtiles --team team-2 -o team.pmtiles"));
  const file = fs.readFileSync(site.path("team.pmtiles"));
  const server = await site.serve();
  site.join("tablet.db", "team-2");
  const { client, credentialOf } = fieldClient(site, server);
  const credential = credentialOf("tablet.db");
  const fetchPart = async (request) => {
    const { version, reduced } = await client.downloadMap({ credential, ...request });
    const { data } = await client.downloadMap({ credential, ...request, version });
    return { reduced, data: Buffer.from(data) };
  };

  const tiles = { part: 1, room: BigInt(file.length) };
  assert.deepEqual(await fetchPart(tiles), { reduced: false, data: file });
  const less = await fetchPart({ ...tiles, room: tiles.room - 1n });
  fs.writeFileSync(site.path("less.pmtiles"), less.data);
  const { maxZoom } = await openPmtiles(site.path("less.pmtiles")).getHeader();
  assert.deepEqual([less.reduced, maxZoom], [true, 12]);
  const lines = String((await fetchPart({ part: 0 })).data).split("\n");
  assert.deepEqual(lines.map(Boolean), [...Array(25).fill(false), ...Array(25).fill(true)]);

  await assert.rejects(client.downloadMap(tiles), /unauthenticated/);
  site.join("newer.db", "team-2", "--replace");
  await assert.rejects(fetchPart(tiles), /permission_denied/);

  // An upload is judged by its first piece.
  const coordinator = await new Caller(server).setUp();
  for (const [size, piece, code] of [
    [5e9, file.subarray(0, 99), "base_map_too_large"],
    [1e6, Buffer.from("id,population"), "not_a_base_map"],
  ]) {
    const args = { size, offset: 0, piece: piece.toString("base64") };
    assert.equal(JSON.parse((await coordinator.try("upload_base_map", args)).text).code, code);
  }
});

test("the report's map has the coast, the polygons, names and a scale, and no script", async (t) => {
  const site = new Site(t);
  planSquares(site);
  await site.serve();
  site.join("tablet.db");
  site.walk("tablet.db", 4);
  site.device("tablet.db", "sync");
  site.caravan("report", "survey.db", "-o", "report.html");
  const html = fs.readFileSync(site.path("report.html"), "utf8");
  const [svg] = /<svg[^>]*"Map of the route".*?<\/svg>/s.exec(html);
  const [land, polygons] = [...svg.matchAll(/d="([^"]*)" fill="#f7f4ea"/g)].map(([, path]) => path);
  assert.ok(land.split(" ").length > 30, "a coast, and not a box");
  assert.equal(polygons.match(/z/g).length, site.truth.size);
  assert.match(svg, /Village &lt;0\.\d+&gt;/);
  // The scale agrees with the first polygon, which is 11.1 km wide.
  const xs = polygons
    .slice(1, polygons.indexOf("z"))
    .split(" ")
    .filter((_, i) => i % 2 === 0);
  const [, pixels, kilometres] = /v5h([\d.]+)v-5.*?>(\d+) km</s.exec(svg);
  assert.ok(Math.abs(((Math.max(...xs) - Math.min(...xs)) / pixels) * kilometres - 11.1) < 0.2);
  assert.doesNotMatch(html, /<script/);
});
