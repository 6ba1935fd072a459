/**
 * A canvas that is somewhat larger than the map. Leaflet moves and scales it during a drag or a
 * zoom, so it is painted again only afterwards, or when its edge comes into view.
 */
import L from "leaflet";

import type { Vertex } from "./outline";

const PADDING = 0.25;

/** A pixel at zoom 0 is painted at (x * scale - left, y * scale - top), in CSS pixels. */
export interface Surface {
  context: CanvasRenderingContext2D;
  /** Canvas pixels in a CSS pixel. */
  ratio: number;
  width: number;
  height: number;
  zoom: number;
  scale: number;
  left: number;
  top: number;
}

/** Starts a new path. It leaves out vertices that are within a pixel of the one before. */
export function traceRings({ context, scale, left, top }: Surface, rings: Vertex[][]): void {
  context.beginPath();
  for (const ring of rings) {
    let [lastX, lastY] = [NaN, NaN];
    for (const vertex of ring) {
      const x = vertex[0] * scale - left;
      const y = vertex[1] * scale - top;
      if (Math.abs(x - lastX) + Math.abs(y - lastY) < 1) continue;
      if (Number.isNaN(lastX)) context.moveTo(x, y);
      else context.lineTo(x, y);
      lastX = x;
      lastY = y;
    }
    context.closePath();
  }
}

export class CanvasLayer {
  private readonly canvas = document.createElement("canvas");
  private overlay?: L.SVGOverlay;
  private frame = 0;

  constructor(
    private readonly map: L.Map,
    private readonly pane: string,
    private readonly paint: (surface: Surface) => void,
  ) {
    map.on("moveend resize", () => this.paintSoon());
    map.on("drag", () => {
      if (!this.overlay?.getBounds().contains(map.getBounds())) this.paintSoon();
    });
    map.on("unload", () => {
      cancelAnimationFrame(this.frame);
      this.frame = -1;
    });
  }

  paintSoon(): void {
    this.frame ||= requestAnimationFrame(() => {
      this.frame = 0;
      this.paintNow();
    });
  }

  private paintNow(): void {
    const { map, canvas } = this;
    const [size, zoom] = [map.getSize(), map.getZoom()];
    const context = canvas.getContext("2d");
    if (!context || size.x === 0 || size.y === 0) return;
    const padding = size.multiplyBy(PADDING).round();
    const corner = map.getPixelBounds().getTopLeft().subtract(padding).round();
    const whole = size.add(padding.multiplyBy(2));
    const ratio = Math.min(devicePixelRatio, 2);
    canvas.width = whole.x * ratio;
    canvas.height = whole.y * ratio;
    context.scale(ratio, ratio);
    const [width, height, left, top] = [whole.x, whole.y, corner.x, corner.y];
    this.paint({ context, ratio, width, height, zoom, scale: 2 ** zoom, left, top });
    const bounds = L.latLngBounds(map.unproject(corner), map.unproject(corner.add(whole)));
    // This kind of overlay takes any element as it is.
    this.overlay ??= L.svgOverlay(canvas as unknown as SVGElement, bounds, {
      pane: this.pane,
    }).addTo(map);
    this.overlay.setBounds(bounds);
  }
}
