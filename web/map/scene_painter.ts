/** Paints a scene's PSUs, polygons and routes. Leaflet's own markers are too slow for 100,000. */
import { type Surface, traceRings } from "./canvas_layer";
import { paintLabels } from "./labels";
import { FIRST_STOP_STATE, LAND_COLOUR, type Marker, MARKERS, STATES, teamColour } from "./markers";
import { longitudeNear } from "./outline";
import type { Projection } from "./projection";
import type { Scene } from "./scene";

const CURRENT = STATES.indexOf("current");
/** Among more PSUs than this, small polygons are left out. */
const MANY_POLYGONS = 5000;
const MOST_DOTS_NAMED = 400;

const markerOf = (state = 0): Marker => MARKERS[STATES[state] ?? "ahead"];

/** "#rrggbb" as the four bytes of a pixel. */
function pixelOf(colour: string): number {
  const bytes = [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
  return new Uint32Array(new Uint8Array([...bytes, 255]).buffer)[0] ?? 0;
}

export class ScenePainter {
  private readonly context: CanvasRenderingContext2D;
  private readonly magnify: number;
  // The PSUs that are in view.
  private readonly dots: number[] = [];
  private readonly stops: number[] = [];
  private readonly polygons: number[] = [];

  constructor(
    private readonly surface: Surface,
    private readonly scene: Scene,
    private readonly projection: Projection,
  ) {
    this.context = surface.context;
    this.magnify = scene.magnify ?? 1;
    const { width, height, scale } = surface;
    const smallest = projection.count > MANY_POLYGONS ? 8 : 1;
    for (let psu = 0; psu < projection.count; psu++) {
      const outside = Math.max(
        Math.abs(this.x(psu) - width / 2) - width / 2,
        Math.abs(this.y(psu) - height / 2) - height / 2,
      );
      const reach = (projection.reaches[psu] ?? 0) * scale;
      if (reach > smallest && outside < reach) this.polygons.push(psu);
      if (outside < 0) (this.state(psu) < FIRST_STOP_STATE ? this.dots : this.stops).push(psu);
    }
    this.stops.sort((a, b) => this.state(a) - this.state(b));
  }

  /** Over a base map, polygons are not filled. */
  paint(overBaseMap: boolean): void {
    const { context, scene, stops, dots } = this;
    context.lineJoin = "round";
    this.paintDots();
    this.paintPolygons(overBaseMap);
    this.paintLines();
    for (const psu of stops) this.paintMarker(markerOf(this.state(psu)), this.x(psu), this.y(psu));
    const selected = scene.selected === undefined ? [] : [scene.selected];
    Object.assign(context, { strokeStyle: "#000", lineWidth: 2 });
    for (const psu of selected) context.strokeRect(this.x(psu) - 11, this.y(psu) - 11, 22, 22);
    const named = [
      ...selected,
      ...[...stops].reverse(),
      ...(dots.length <= MOST_DOTS_NAMED ? dots : []),
    ];
    const labels = [...new Set(named)].map((psu) => ({
      text: scene.names?.[psu] ?? "",
      x: this.x(psu),
      y: this.y(psu),
      strong: psu === scene.selected || this.state(psu) >= FIRST_STOP_STATE,
    }));
    paintLabels(this.surface, labels, this.magnify);
    this.paintYou();
  }

  private x(psu: number): number {
    return (this.projection.xs[psu] ?? 0) * this.surface.scale - this.surface.left;
  }

  private y(psu: number): number {
    return (this.projection.ys[psu] ?? 0) * this.surface.scale - this.surface.top;
  }

  private state(psu: number): number {
    return this.scene.states?.[psu] ?? 0;
  }

  /** Writes them straight into pixels, which is many times faster than filling paths. */
  private paintDots(): void {
    const { context, dots, surface } = this;
    const { width, height } = context.canvas;
    const { box, count } = this.projection;
    const { teams } = this.scene;
    const spacing =
      (Math.max(box.right - box.left, box.bottom - box.top) * surface.scale) / Math.sqrt(count);
    const side = Math.round(surface.ratio * Math.min(Math.max(spacing / 3, 1), 4 * this.magnify));
    const image = context.createImageData(width, height);
    const pixels = new Uint32Array(image.data.buffer);
    const byState = [MARKERS.ahead, MARKERS.skipped].map(({ fill }) => pixelOf(fill));
    const byTeam = [pixelOf(MARKERS.skipped.fill)];
    for (const psu of dots) {
      const left = (this.x(psu) * surface.ratio - side / 2) | 0;
      const top = (this.y(psu) * surface.ratio - side / 2) | 0;
      if (left < 0 || top < 0 || left + side > width || top + side > height) continue;
      const team = teams?.[psu];
      const colour =
        team === undefined
          ? (byState[this.state(psu)] ?? 0)
          : (byTeam[team + 1] ??= pixelOf(teamColour(team)));
      for (let row = top; row < top + side; row++) {
        for (let at = row * width + left, end = at + side; at < end; at++) pixels[at] = colour;
      }
    }
    context.putImageData(image, 0, 0);
  }

  /** They go under the dots, so the topmost paint comes first. */
  private paintPolygons(overBaseMap: boolean): void {
    const { context, scene } = this;
    const trace = (psu: number): void => traceRings(this.surface, this.projection.ringsOf(psu));
    const fill = (fillStyle: string): void => Object.assign(context, { fillStyle }).fill("evenodd");
    context.globalCompositeOperation = "destination-over";
    Object.assign(context, { strokeStyle: "#000", lineWidth: 2 * this.magnify });
    for (const psu of this.polygons) {
      if (psu !== scene.selected && this.state(psu) !== CURRENT) continue;
      trace(psu);
      context.stroke();
    }
    Object.assign(context, { strokeStyle: overBaseMap ? "#7b5ea7" : "#a39a84", lineWidth: 1 });
    for (const psu of this.polygons) {
      trace(psu);
      context.stroke();
      const team = scene.teams?.[psu] ?? -1;
      if (team >= 0) fill(`${teamColour(team)}40`);
      if (this.state(psu) >= FIRST_STOP_STATE) fill(`${markerOf(this.state(psu)).fill}30`);
      if (!overBaseMap) fill(LAND_COLOUR);
    }
    context.globalCompositeOperation = "source-over";
  }

  private paintLines(): void {
    const { context } = this;
    for (const { colour, paths } of this.scene.lines ?? []) {
      context.beginPath();
      for (const path of paths)
        path.forEach((psu, i) => context[i === 0 ? "moveTo" : "lineTo"](this.x(psu), this.y(psu)));
      Object.assign(context, { strokeStyle: colour, lineWidth: 1.5 * this.magnify }).stroke();
    }
  }

  private paintMarker({ fill, stroke, path }: Marker, x: number, y: number): void {
    const { context, magnify } = this;
    const shape = new Path2D(path);
    context.save();
    context.transform(magnify, 0, 0, magnify, x, y);
    Object.assign(context, {
      fillStyle: fill,
      strokeStyle: stroke ?? "#fff",
      lineWidth: stroke ? 2.5 : 1,
    });
    context.fill(shape);
    context.stroke(shape);
    context.restore();
  }

  private paintYou(): void {
    const { context, projection } = this;
    const { you, points } = this.scene;
    if (!you) return;
    const { scale, left, top } = this.surface;
    const row = projection.yOf(you.lat);
    const x = projection.xOf(longitudeNear(you.lon, points[0] ?? 0)) * scale - left;
    const y = row * scale - top;
    context.beginPath();
    context.arc(x, y, (you.accuracy_m / projection.groundAt(row)) * scale, 0, 2 * Math.PI);
    Object.assign(context, { fillStyle: `${MARKERS.you.fill}28` }).fill();
    this.paintMarker(MARKERS.you, x, y);
  }
}
