/** Reads a polygon in the text form that server/maps/outline.h describes. */

export type Vertex = [x: number, y: number];

function polylineNumbers(text: string, most = Infinity): number[] {
  const numbers: number[] = [];
  for (let at = 0, bits = 0, shift = 0; at < text.length && numbers.length < most; at++) {
    const digit = text.charCodeAt(at) - 63;
    bits |= (digit & 31) << shift;
    shift += 5;
    if (digit >= 32) continue;
    numbers.push(bits & 1 ? ~(bits >> 1) : bits >> 1);
    bits = shift = 0;
  }
  return numbers;
}

/** How far it may stray from the true polygon, and how far it goes from its PSU's position. */
export function measuresOf(outline: string): { step: number; tolerance: number; reach: number } {
  const [exponent = 0, tolerance = 0, reach = 0] = polylineNumbers(outline, 3);
  const step = 10 ** exponent;
  return { step, tolerance: tolerance * step, reach: reach * step };
}

export function ringsOf(outline: string, position: Vertex): Vertex[][] {
  const { step } = measuresOf(outline);
  return outline
    .split(" ")
    .slice(1)
    .map((text) => {
      const moves = polylineNumbers(text);
      const ring: Vertex[] = [];
      for (let at = 0, [x, y] = position; at < moves.length; at += 2)
        ring.push([(x += step * (moves[at] ?? 0)), (y += step * (moves[at + 1] ?? 0))]);
      return ring;
    });
}

/** From a point to the nearest edge, or 0 if the point is inside. */
export function distanceOutside(rings: Vertex[][], [atX, atY]: Vertex): number {
  let [inside, least] = [false, Infinity];
  for (const placed of rings) {
    const ring = placed.map(([x, y]): Vertex => [x - atX, y - atY]);
    ring.forEach(([x, y], i) => {
      const [fromX, fromY] = ring.at(i - 1) ?? [x, y];
      const [dx, dy] = [x - fromX, y - fromY];
      if (fromY > 0 !== y > 0 && fromX - (fromY * dx) / dy > 0) inside = !inside;
      const along = Math.min(Math.max(-(fromX * dx + fromY * dy) / (dx * dx + dy * dy) || 0, 0), 1);
      least = Math.min(least, Math.hypot(fromX + along * dx, fromY + along * dy));
    });
  }
  return inside ? 0 : least;
}

/** The same meridian, written within 180 degrees of `near`, so that a map may cross 180 degrees. */
export const longitudeNear = (longitude: number, near: number): number =>
  longitude + 360 * Math.round((near - longitude) / 360);
