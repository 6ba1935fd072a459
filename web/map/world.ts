/** Coasts and borders from Natural Earth. scripts/world_outlines.js writes the file. */
import { type Surface, traceRings } from "./canvas_layer";
import { LAND_COLOUR, SEA_COLOUR } from "./markers";
import { ringsOf, type Vertex } from "./outline";
import { type Box, boxAround, mercator } from "./projection";

/** The lines are a few kilometres off, so they fade before a village could seem to lie at sea. */
const FADE_FROM_ZOOM = 9.5;
const FADE_TO_ZOOM = 11.5;

export type World = { rings: Vertex[][]; box: Box }[];

let loading: Promise<World> | undefined;

async function fetchWorld(): Promise<World> {
  const response = await fetch(new URL("world.txt", import.meta.url));
  if (!response.ok) throw new Error(`${response.url}: ${response.status}`);
  return (await response.text()).split("\n").map((outline) => {
    const rings = ringsOf(outline, [0, 0]).map((ring) => ring.map(mercator));
    return { rings, box: boxAround(rings[0] ?? []) };
  });
}

/** Empty after a failure, and then the next call tries again. */
export function loadWorld(): Promise<World> {
  return (loading ??= fetchWorld().catch(() => {
    loading = undefined;
    return [];
  }));
}

export function paintWorld(surface: Surface, world: World): void {
  const { context, width, height, zoom, scale, top } = surface;
  if (world.length === 0 || zoom >= FADE_TO_ZOOM) return;
  context.canvas.style.opacity = String((FADE_TO_ZOOM - zoom) / (FADE_TO_ZOOM - FADE_FROM_ZOOM));
  Object.assign(context, { fillStyle: SEA_COLOUR }).fillRect(0, 0, width, height);
  Object.assign(context, { fillStyle: LAND_COLOUR, strokeStyle: "#8d96a3", lineJoin: "round" });
  for (const turn of [-1, 0, 1]) {
    const left = surface.left + turn * 256 * scale;
    for (const { rings, box } of world) {
      if (box.right * scale < left || box.left * scale > left + width) continue;
      if (box.bottom * scale < top || box.top * scale > top + height) continue;
      traceRings({ ...surface, left }, rings);
      context.fill("evenodd");
      context.stroke();
    }
  }
}
