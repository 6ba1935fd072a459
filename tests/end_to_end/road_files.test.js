// What is made of an extract's tags and gaps, and the extracts that are refused.
import assert from "node:assert/strict";
import fs from "node:fs";
import { test } from "node:test";
import { gzipSync } from "node:zlib";

import { data } from "../support/counties.js";
import { osmXml, STEP_KM, writeLake, writePlaces } from "../support/lake_map.js";
import { assertNear, Site, words } from "../support/programs.js";

const primary = { highway: "primary" };

/** Plans a visit to every place, in the order given. */
function planOn(site, ways, places) {
  writePlaces(site, places);
  fs.writeFileSync(site.path("map.osm"), typeof ways === "string" ? ways : osmXml(ways));
  fs.rmSync(site.path("survey.db"), { force: true });
  const size = Object.keys(places).length;
  return site.caravan(
    ...words(`plan frame.csv -o survey.db --design srs --size ${size} --roads map.osm`),
  );
}

/** `parts` are each a number of steps and a speed. */
function assertHours({ field_work }, ...parts) {
  const hours = parts.reduce((all, [steps, speed]) => all + (steps * STEP_KM) / speed, 0);
  assertNear(field_work.driving_hours, hours, 0.002);
}

function assertRefused(site, extract, code, frame = "frame.csv") {
  const { status, stdout, stderr } = site.try(
    "caravan",
    words(`plan ${frame} -o refused.db --design srs --size 2 --roads ${extract} --json`),
  );
  assert.equal(status, 2, stderr);
  assert.equal(JSON.parse(stdout).code, code);
  assert.ok(!fs.existsSync(site.path("refused.db")));
}

test("tags set a road's speed and direction, or close it", (t) => {
  const site = new Site(t);
  const detour = [{ highway: "living_street" }, [0, 0], [0, 9], [2, 9], [2, 0]];
  for (const [tags, speed] of [
    [primary, 60],
    [{ highway: "track" }, 15],
    [{ ...primary, maxspeed: 30 }, 30],
    [{ ...primary, maxspeed: "20 mph" }, 32.19],
    [{ ...primary, maxspeed: 120 }, 60],
    [{ ...primary, maxspeed: "none", surface: "dirt" }, 20],
    [{ ...primary, oneway: "yes" }, 60],
    [{ ...primary, access: "no", motorcar: "yes" }, 60],
    [{ route: "ferry" }, 10],
    [{ route: "ferry", motor_vehicle: "no" }],
    [{ ...primary, oneway: -1 }],
    [{ ...primary, access: "private" }],
    [{ highway: "footway" }],
  ]) {
    const plan = planOn(site, [[tags, [0, 0], [2, 0]], detour], { a: [0, 0], b: [2, 0] });
    assertHours(plan, speed ? [2, speed] : [20, 10]);
  }
});

test("remote PSUs and islands are joined at 5 km/h, and listed", (t) => {
  const site = new Site(t);
  const ways = [
    [primary, [0, 0], [30, 0]],
    [primary, [20, 4], [20, 14]], // An island.
    [primary, [5, 5], [5, 6]], // Too short to count.
    [{ ...primary, tunnel: "yes" }, [0, 0], [5, 4], [5, 4.5]],
  ];
  const plan = planOn(site, ways, { a: [0, 0], hill: [5, 5], peak: [5, 6], isle: [20, 14] });
  // To the hill by road and on foot, on to the peak and back, and over the water to the island.
  assertHours(plan, [5 + 15 + 10, 60], [5 + 1 + 6 + 4, 5]);
  const listed = (code) => plan.notices.find((notice) => notice.code === code).values.units;
  assert.deepEqual(listed("far_from_roads"), ["peak", "hill"]);
  assert.deepEqual(listed("on_road_islands"), ["isle"]);
});

test("a road is cut where the extract lacks one of its points", (t) => {
  const xml = osmXml([[primary, [0, 0], [10, 0], [11, 0], [12, 0], [20, 0]]]);
  const plan = planOn(new Site(t), xml.replace(/<node id="3".*/, ""), { a: [0, 0], b: [20, 0] });
  assertHours(plan, [18, 60], [2, 5]);
});

test("a file that is no extract, or a damaged, empty or oversized one, is refused", (t) => {
  const site = new Site(t);
  writeLake(site);
  const xml = fs.readFileSync(site.path("map.osm"), "utf8");
  const zigzag = Array.from({ length: 600 }, (_, i) => [(i % 2) * 17_000, i]);
  for (const [content, code] of [
    ["", "not_an_extract"],
    ["id,population\n", "not_an_extract"],
    [gzipSync(xml), "not_an_extract"],
    [xml.slice(0, -20), "damaged_extract"],
    [xml.replace('lat="0"', 'lat="north"'), "damaged_extract"],
    ["\0\0\0\r\n\tOSMHeader\x18\x7fcut short", "damaged_extract"],
    ['<osmChange version="0.6"></osmChange>', "extract_of_changes"],
    [xml.replace("primary", "footway"), "no_roads_in_extract"],
    [xml.replace(/<node.*/g, ""), "no_roads_in_extract"],
    [osmXml([[primary, ...zigzag]]), "extract_too_large"],
  ]) {
    fs.writeFileSync(site.path("bad.osm"), content);
    assertRefused(site, "bad.osm", code);
  }
  fs.truncateSync(site.path("bad.osm"), 40 * 2 ** 30); // Sparse, and never read.
  assertRefused(site, "bad.osm", "extract_too_large");
});

const andorra = `${data}/andorra.osm.pbf`;
test(
  "a real extract that was cut short or overwritten is refused",
  { skip: !fs.existsSync(andorra) && "../shared/data is absent" },
  (t) => {
    const site = new Site(t);
    writePlaces(site, { a: [152, 4250], b: [158, 4253] });
    const whole = fs.readFileSync(andorra);
    for (const at of [100, 200_000, whole.length - 2000]) {
      for (const bytes of [whole.subarray(0, at), Buffer.from(whole).fill(7, at, at + 50)]) {
        fs.writeFileSync(site.path("bad.pbf"), bytes);
        assertRefused(site, "bad.pbf", "damaged_extract");
      }
    }
  },
);

test("a planar frame, and one that the extract does not cover, are refused", (t) => {
  const site = new Site(t);
  writeLake(site);
  fs.writeFileSync(site.path("plane.csv"), "id,population,x,y\na,9,500,500\nb,9,900,900\n");
  assertRefused(site, "map.osm", "roads_need_degrees", "plane.csv");
  const line = "plan plane.csv -o survey.db --design srs --size 2 --gpx route.gpx";
  assert.match(site.try("caravan", words(line)).stderr, /a GPX file needs latitudes/);
  assert.ok(!fs.existsSync(site.path("survey.db")));
  writePlaces(site, { a: [0, 0], b: [0, 9], c: [300, 0] });
  assertRefused(site, "map.osm", "roads_miss_frame");
});
