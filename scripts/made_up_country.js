// Prints a made-up island country as a GeoJSON frame, with each area's true cases. Its output is
// examples/country.geojson, for the demo and the manual. It lies in the open Indian Ocean, where there is no land.
import { Delaunay } from "d3-delaunay";

const KM_PER_DEGREE = 111;
const CENTRE = { lon: 78, lat: -17 };
const AREAS_BEFORE_THE_COAST_IS_CUT = 1100;
const BOUNDS = [-200, -140, 200, 140]; // In kilometres, as are all lengths here.
const TOWNS = [
  [-85, -20],
  [10, 45],
  [75, -25],
];
// Where the disease clusters: its centre, its radius, and how many times the usual prevalence.
const FOCI = [
  [-62, 8, 15, 14],
  [58, -38, 13, 18],
  [22, 30, 10, 10],
];
const USUAL_PREVALENCE = 0.0015;

let state = 20_260_101;
function random() {
  state = (state * 48_271) % 2_147_483_647;
  return state / 2_147_483_647;
}
const between = (low, high) => low + (high - low) * random();
const bell = (x, y, [x0, y0], radius) =>
  Math.exp(-((x - x0) ** 2 + (y - y0) ** 2) / 2 / radius ** 2);

/** A smooth random field, as a sum of waves of those lengths and heights. */
function field(...octaves) {
  const waves = octaves.flatMap(([length, height]) =>
    [0, 1, 2].map(() => ({ length, height, angle: between(0, 7), phase: between(0, 7) })),
  );
  const wave = (x, y, { length, height, angle, phase }) =>
    height * Math.sin((2 * Math.PI * (x * Math.cos(angle) + y * Math.sin(angle))) / length + phase);
  return (x, y) => waves.reduce((sum, one) => sum + wave(x, y, one), 0);
}

const relief = field([170, 0.13], [70, 0.09]);
const isLand = ([x, y]) => Math.hypot(x / 140, (y + x / 8) / 80) + relief(x, y) < 1;
const crowding = (x, y) => Math.max(...TOWNS.map((town) => bell(x, y, town, 22)));

/** Areas are smaller near the towns. */
function scatterCentres() {
  const centres = [];
  while (centres.length < AREAS_BEFORE_THE_COAST_IS_CUT) {
    const [x, y] = [between(BOUNDS[0], BOUNDS[2]), between(BOUNDS[1], BOUNDS[3])];
    const room = 8 - 4.5 * crowding(x, y);
    if (centres.every(([x0, y0]) => Math.hypot(x - x0, y - y0) > room)) centres.push([x, y]);
  }
  return centres;
}

// The whole plane is bent, so neighbours still share their borders.
const bends = [0, 1].map(() => field([37, 0.9], [11, 0.3], [4.5, 0.1]));
function inDegrees(x, y) {
  const [east, north] = [x + bends[0](x, y), y + bends[1](x, y)].map((km) => km / KM_PER_DEGREE);
  return [CENTRE.lon + east, CENTRE.lat + north].map((degrees) => Number(degrees.toFixed(4)));
}

function border(corners) {
  const ring = corners.slice(1).flatMap(([x1, y1], i) => {
    const [x0, y0] = corners[i];
    const steps = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / 1.2);
    return Array.from({ length: steps }, (_, step) =>
      inDegrees(x0 + ((x1 - x0) * step) / steps, y0 + ((y1 - y0) * step) / steps),
    );
  });
  return [...ring, ring[0]];
}

const names = new Set();
function newName() {
  const pick = (list) => list.split(" ")[Math.floor(random() * list.split(" ").length)];
  const name = `${pick("Al Bel Cor Dun Es Fal Gal Hir Is Jor Kel Lum Mar Nor Os Pel Ral Sel Tav Ven")}${pick("a e i o an el or")}${pick("bra dine mira nto ssa veth wen zar lio rka")}`;
  return names.has(name) ? newName() : (names.add(name), name);
}

function area([x, y], corners, number) {
  const population = Math.round(between(600, 1200) * (1 + 0.5 * crowding(x, y)));
  const raised = FOCI.reduce(
    (sum, [x0, y0, radius, times]) => sum + times * bell(x, y, [x0, y0], radius),
    1,
  );
  const cases = Array.from({ length: population }, random).filter(
    (draw) => draw < USUAL_PREVALENCE * raised,
  ).length;
  return {
    type: "Feature",
    properties: { id: String(number).padStart(3, "0"), name: newName(), population, cases },
    geometry: { type: "Polygon", coordinates: [border(corners)] },
  };
}

const centres = scatterCentres().sort(([x0], [x1]) => x0 - x1);
const cells = Delaunay.from(centres).voronoi(BOUNDS);
const features = [...centres.keys()]
  .filter((i) => isLand(centres[i]))
  .map((i, number) => area(centres[i], cells.cellPolygon(i), number + 1));
console.log(JSON.stringify({ type: "FeatureCollection", name: "A made-up country", features }));
