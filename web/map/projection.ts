/** From a scene's positions to Leaflet's pixels at zoom 0, where the world is 256 pixels wide. */
import { measuresOf, ringsOf, type Vertex } from "./outline";
import type { Scene } from "./scene";

const WORLD = 256;
const RADIANS = Math.PI / 180;
const EQUATOR_M = 40_075_017;

export interface Box {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

export function boxAround(vertices: Vertex[]): Box {
  const box = { left: Infinity, top: Infinity, right: -Infinity, bottom: -Infinity };
  for (const [x, y] of vertices) include(box, x, y, 0);
  return box;
}

function include(box: Box, x: number, y: number, reach: number): void {
  box.left = Math.min(box.left, x - reach);
  box.right = Math.max(box.right, x + reach);
  box.top = Math.min(box.top, y - reach);
  box.bottom = Math.max(box.bottom, y + reach);
}

const mercatorX = (longitude: number): number => WORLD * (longitude / 360 + 0.5);
function mercatorY(latitude: number): number {
  const sine = Math.sin(Math.min(Math.max(latitude, -85), 85) * RADIANS);
  return WORLD * (0.5 - Math.log((1 + sine) / (1 - sine)) / (4 * Math.PI));
}
export const mercator = ([x, y]: Vertex): Vertex => [mercatorX(x), mercatorY(y)];

/** How much Mercator's projection enlarges the ground at that y. */
const stretchAt = (y: number): number => Math.cosh(2 * Math.PI * (y / WORLD - 0.5));

export class Projection {
  readonly count: number;
  readonly xs: Float64Array;
  readonly ys: Float64Array;
  /** How far each PSU's polygon goes from its position. */
  readonly reaches: Float64Array;
  readonly box = boxAround([]);
  private readonly perUnit: number = WORLD / 360;
  private readonly rings = new Map<number, Vertex[][]>();

  constructor(private readonly scene: Pick<Scene, "degrees" | "points" | "outlines">) {
    const { degrees, points, outlines } = scene;
    const count = (this.count = points.length / 2);
    this.xs = new Float64Array(count);
    this.ys = new Float64Array(count);
    this.reaches = new Float64Array(count);
    if (!degrees) {
      const box = boxAround([]);
      for (let at = 0; at < points.length; at += 2)
        include(box, points[at] ?? 0, points[at + 1] ?? 0, 0);
      this.perUnit = 1 / (Math.max(box.right - box.left, box.bottom - box.top) || 1);
    }
    for (let psu = 0; psu < count; psu++) {
      const x = (this.xs[psu] = this.xOf(points[2 * psu] ?? 0));
      const y = (this.ys[psu] = this.yOf(points[2 * psu + 1] ?? 0));
      const outline = outlines?.[psu];
      const reach = outline ? measuresOf(outline).reach * (degrees ? stretchAt(y) : 1) : 0;
      include(this.box, x, y, (this.reaches[psu] = reach * this.perUnit));
    }
  }

  isOf({ points, outlines }: Scene): boolean {
    return points === this.scene.points && outlines === this.scene.outlines;
  }

  xOf(x: number): number {
    return this.scene.degrees ? mercatorX(x) : x * this.perUnit;
  }

  yOf(y: number): number {
    return this.scene.degrees ? mercatorY(y) : -y * this.perUnit;
  }

  /** The metres, or the plane's own units, in one pixel at that y. */
  groundAt(y: number): number {
    return this.scene.degrees ? EQUATOR_M / WORLD / stretchAt(y) : 1 / this.perUnit;
  }

  /** Of its polygon. Each is decoded when it is first wanted. */
  ringsOf(psu: number): Vertex[][] {
    const { points, outlines } = this.scene;
    let rings = this.rings.get(psu);
    if (!rings) {
      rings = ringsOf(outlines?.[psu] ?? "", [points[2 * psu] ?? 0, points[2 * psu + 1] ?? 0]).map(
        (ring) => ring.map(([x, y]): Vertex => [this.xOf(x), this.yOf(y)]),
      );
      this.rings.set(psu, rings);
    }
    return rings;
  }
}
