/** A PMTiles file as a Leaflet layer. It is loaded only where there is a base map. */
import type L from "leaflet";
import { leafletRasterLayer, PMTiles, type RangeResponse, TileType } from "pmtiles";
import { leafletLayer } from "protomaps-leaflet";

import type { TileFile } from "./scene";
import { GROUND_LAYER, labelRules, paintRules } from "./vector_style";

type LayerOptions = NonNullable<Parameters<typeof leafletLayer>[0]>;

interface Metadata {
  attribution?: unknown;
  vector_layers?: { id: string }[];
  /** Of a file that Caravan wrote, whose credit is plain text. */
  caravan_id?: string;
}

/** From here on a tile knows the coast better than Natural Earth does, and so must hide it. */
const GROUND_FROM_ZOOM = 8;
/** A vector tile whose only layer covers the whole of it. */
const GROUND_TILE = new Uint8Array([
  ...[0x1a, 19 + GROUND_LAYER.length, 0x0a, GROUND_LAYER.length],
  ...new TextEncoder().encode(GROUND_LAYER),
  ...[0x12, 13, 0x18, 3, 0x22, 9], // One feature, a polygon:
  ...[9, 1, 1, 18, 12, 0, 11, 12, 15], // a triangle with a wide margin, in tile widths.
  ...[0x28, 1], // The extent.
]);

class Archive extends PMTiles {
  constructor(file: TileFile) {
    super({
      getKey: () => file.version,
      getBytes: async (offset, length) => ({ data: await file.read(offset, length) }),
    });
  }
}

/** Gives each close tile a layer of land. Two protobuf messages, end to end, read as one. */
class GroundedArchive extends Archive {
  override async getZxy(z: number, x: number, y: number): Promise<RangeResponse | undefined> {
    const tile = await super.getZxy(z, x, y).catch(() => undefined);
    if (!tile || z < GROUND_FROM_ZOOM) return tile;
    return { data: await new Blob([tile.data, GROUND_TILE]).arrayBuffer() };
  }
}

/** A picture that cannot be read, as when the link is down, is left blank. */
class PictureArchive extends Archive {
  override getZxy(z: number, x: number, y: number): Promise<RangeResponse | undefined> {
    return super.getZxy(z, x, y).catch(() => undefined);
  }
}

function creditOf({ attribution, caravan_id }: Metadata): string {
  if (typeof attribution !== "string") return "";
  if (caravan_id) return attribution;
  const html = new DOMParser().parseFromString(attribution.slice(0, 2000), "text/html");
  return html.body.textContent.slice(0, 400);
}

/** Whether a file of that size is a whole PMTiles file, of tiles that can be drawn. */
export async function isWholeArchive(file: TileFile, size: number): Promise<boolean> {
  try {
    const archive = new Archive(file);
    const { tileType, tileDataOffset, tileDataLength = 0 } = await archive.getHeader();
    await archive.getMetadata();
    return (
      tileType >= TileType.Mvt &&
      tileType <= TileType.Avif &&
      tileDataOffset + tileDataLength <= size
    );
  } catch {
    return false;
  }
}

export async function baseLayerOf(file: TileFile): Promise<{ layer: L.Layer; credit: string }> {
  const archive = new PictureArchive(file);
  const { tileType, minZoom, maxZoom } = await archive.getHeader();
  const metadata = (await archive.getMetadata()) as Metadata;
  const layer = (
    tileType === TileType.Mvt
      ? leafletLayer({
          // The layer's types name an older PMTiles class, but it calls only getZxy.
          url: new GroundedArchive(file) as unknown as LayerOptions["url"],
          maxDataZoom: maxZoom,
          paintRules: paintRules(metadata.vector_layers?.map(({ id }) => id) ?? []),
          labelRules: labelRules(),
          devicePixelRatio: Math.min(devicePixelRatio, 2),
        })
      : leafletRasterLayer(archive, {
          // Two levels further out, a view takes 16 times as many pictures.
          minZoom: minZoom - 2,
          minNativeZoom: minZoom,
          maxNativeZoom: maxZoom,
        })
  ) as L.Layer;
  return { layer, credit: creditOf(metadata) };
}
