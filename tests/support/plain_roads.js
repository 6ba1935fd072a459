// Driving times by the rules of docs/roads.md, in the plainest way and with no code of the product's:
// GDAL reads the extract, and Dijkstra's search runs over every point of every road.
import { execFileSync } from "node:child_process";

const table = (text) =>
  new Map(
    text.split(", ").flatMap((row) => {
      const [speed, ...names] = row.split(" ");
      return names.map((name) => [name, Number(speed)]);
    }),
  );
const CLASSES = table(
  "90 motorway, 70 trunk, 60 primary, 50 secondary, 45 motorway_link, 40 tertiary trunk_link, " +
    "35 primary_link, 30 unclassified secondary_link, 25 residential road tertiary_link, " +
    "15 service track, 10 living_street",
);
const SURFACES = table(
  "40 compacted fine_gravel, 30 unpaved gravel laterite cobblestone pebblestone, " +
    "20 dirt earth ground, 15 grass sand, 10 mud",
);
const KM_IN_DEGREE = (6371 * Math.PI) / 180;

/** The features of a layer of GDAL's, each with its `tags` and `coordinates`. */
export function osmFeatures(extract, layer) {
  const text = execFileSync("ogr2ogr", ["-f", "GeoJSON", "/vsistdout/", extract, layer], {
    maxBuffer: 1 << 28,
    stdio: ["ignore", "pipe", "ignore"],
  });
  return JSON.parse(text).features.map(({ properties: { other_tags, ...tags }, geometry }) => {
    for (const [, key, value] of (other_tags ?? "").matchAll(/"([^"]*)"=>"([^"]*)"/g))
      tags[key] = value;
    return { tags, coordinates: geometry.coordinates };
  });
}

/** Kilometres east and north, on a plane that touches the Earth between the two. */
function offset([lon, lat], [toLon, toLat]) {
  const shrink = Math.cos(((lat + toLat) * Math.PI) / 360);
  return [(toLon - lon) * shrink * KM_IN_DEGREE, (toLat - lat) * KM_IN_DEGREE];
}
const between = (a, b) => Math.hypot(...offset(a, b));

function segmentsOf({ tags, coordinates }) {
  const access = tags.motorcar ?? tags.motor_vehicle ?? tags.vehicle ?? tags.access;
  if (!CLASSES.has(tags.highway) || ["no", "private"].includes(access) || tags.area === "yes")
    return [];
  const road = {
    speed: Math.min(
      CLASSES.get(tags.highway),
      SURFACES.get(tags.surface) ?? Infinity,
      Number(tags.maxspeed) || Infinity,
    ),
    oneway: ["yes", "true", "1", "-1"].includes(
      tags.oneway ?? (tags.junction === "roundabout" ? "yes" : "no"),
    ),
    tunnel: tags.tunnel === "yes",
  };
  const points = tags.oneway === "-1" ? [...coordinates].reverse() : coordinates;
  return points.slice(1).map((to, i) => ({ ...road, from: points[i], to, cuts: [] }));
}

class Graph extends Map {
  link(from, to, km, speed, oneway) {
    for (const node of [from, to]) if (!this.has(node)) this.set(node, []);
    const trip = { km, minutes: (60 * km) / speed };
    this.get(from).push({ to, ...trip });
    if (!oneway || km < 0.0005) this.get(to).push({ to: from, ...trip });
  }

  /** The quickest trip to each node that can be reached. */
  tripsFrom(start) {
    const trips = new Map();
    for (const open = [{ to: start, km: 0, minutes: 0 }]; open.length > 0;) {
      const trip = open.pop();
      if (trips.has(trip.to)) continue;
      trips.set(trip.to, trip);
      for (const { to, km, minutes } of this.get(trip.to)) {
        if (trips.has(to)) continue;
        const next = { to, km: trip.km + km, minutes: trip.minutes + minutes };
        open.splice(open.findLastIndex((other) => other.minutes >= next.minutes) + 1, 0, next);
      }
    }
    return trips;
  }
}

const kmOf = (segments) => segments.reduce((km, { from, to }) => km + between(from, to), 0);

/** The sets of segments within which one can drive anywhere, the longest first, without tunnels. */
function networksOf(segments) {
  const [there, back] = [new Graph(), new Graph()];
  for (const { from, to, oneway } of segments) {
    there.link(`${from}`, `${to}`, 1, 1, oneway);
    back.link(`${to}`, `${from}`, 1, 1, oneway);
  }
  const roots = new Map();
  for (const root of there.keys()) {
    if (roots.has(root)) continue;
    const reaching = back.tripsFrom(root);
    for (const node of there.tripsFrom(root).keys()) if (reaching.has(node)) roots.set(node, root);
  }
  const networks = new Map([...roots.values()].map((root) => [root, []]));
  for (const segment of segments) {
    const root = roots.get(`${segment.from}`);
    if (!segment.tunnel && root === roots.get(`${segment.to}`)) networks.get(root).push(segment);
  }
  return [...networks.values()].filter((one) => kmOf(one) >= 5).sort((a, b) => kmOf(b) - kmOf(a));
}

function nearestOn(segments, at) {
  let best = { gap: Infinity };
  for (const segment of segments) {
    const [[ax, ay], [bx, by]] = [offset(at, segment.from), offset(at, segment.to)];
    const [dx, dy] = [bx - ax, by - ay];
    const share = Math.min(1, Math.max(0, -(ax * dx + ay * dy) / (dx * dx + dy * dy)));
    const gap = Math.sqrt((ax + share * dx) ** 2 + (ay + share * dy) ** 2);
    if (gap < best.gap) best = { gap, segment, share, at };
  }
  return best;
}

/** For a map with no ferry or motorway. Each place has an `id`, and is `at` [lon, lat]. */
export function plainRoads(extract, places) {
  const segments = osmFeatures(extract, "lines").flatMap(segmentsOf);
  const networks = networksOf(segments);
  const graph = new Graph();
  const walk = (node, { segment, share, gap }) => {
    const cut = { node: Symbol(), share };
    segment.cuts.push(cut);
    graph.link(node, cut.node, gap, 5);
  };
  const byGap = (a, b) => a.gap - b.gap;
  const roads = networks.flat();
  for (const { id, at } of places) {
    const nearest = nearestOn(roads, at);
    walk(id, nearest);
    const others = places.map((other) => ({ ...other, gap: between(at, other.at) })).sort(byGap);
    for (const other of others.slice(1, 5))
      if (nearest.gap > 2 && other.gap < nearest.gap) graph.link(id, other.id, other.gap, 5);
  }
  for (let i = 1; i < networks.length; i++) {
    const sides = [networks[i], networks.slice(0, i).flat()];
    const [crossing] = [sides, [...sides].reverse()]
      .flatMap(([own, other]) => {
        const points = new Set(own.flatMap(({ from, to }) => [from, to]));
        return [...points].map((at) => nearestOn(other, at));
      })
      .sort(byGap);
    walk(`${crossing.at}`, crossing);
  }
  for (const { from, to, cuts, speed, oneway } of segments) {
    let last = { node: `${from}`, share: 0 };
    for (const cut of [...cuts.sort((a, b) => a.share - b.share), { node: `${to}`, share: 1 }]) {
      graph.link(last.node, cut.node, (cut.share - last.share) * between(from, to), speed, oneway);
      last = cut;
    }
  }
  const trips = new Map(places.map(({ id }) => [id, graph.tripsFrom(id)]));
  return (from, to) => trips.get(from).get(to);
}
