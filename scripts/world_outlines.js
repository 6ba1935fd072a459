// Natural Earth's countries at 1:50 million (public domain), from the world-atlas package, as
// outlines: a line for each polygon, in the form that server/maps/outline.h describes.
import { createRequire } from "node:module";

import { feature } from "topojson-client";

const EXPONENT = -2; // Steps of about a kilometre, which is finer than the data.
const ANTARCTICA = "010"; // Its ring goes round the pole, where the map does not reach.

function polylineNumber(number) {
  let text = "";
  let bits = number < 0 ? -2 * number - 1 : 2 * number;
  for (; bits >= 32; bits >>= 5) text += String.fromCharCode(63 + 32 + (bits & 31));
  return text + String.fromCharCode(63 + bits);
}

/** A ring that crosses 180 degrees goes on beyond it, from the side where `start` is. */
function ringText(ring, start) {
  let [longitude, last] = [start, [0, 0]];
  const moves = ring.slice(1).flatMap(([x, y]) => {
    longitude = x + 360 * Math.round((longitude - x) / 360);
    const from = last;
    last = [longitude, y].map((degrees) => Math.round(degrees / 10 ** EXPONENT));
    return [last[0] - from[0], last[1] - from[1]];
  });
  return moves.map(polylineNumber).join("");
}

export function worldOutlines() {
  const world = createRequire(import.meta.url)("world-atlas/countries-50m.json");
  const head = [EXPONENT, 0, 0].map(polylineNumber).join("");
  return feature(world, world.objects.countries)
    .features.filter(({ id }) => id !== ANTARCTICA)
    .flatMap(({ geometry: { type, coordinates } }) =>
      type === "Polygon" ? [coordinates] : coordinates,
    )
    .map((rings) => [head, ...rings.map((ring) => ringText(ring, rings[0][0][0]))].join(" "))
    .join("\n");
}
