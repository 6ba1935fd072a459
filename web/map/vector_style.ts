/**
 * How vector tiles are drawn. It knows the layers of the three common schemas: OpenMapTiles,
 * Protomaps and Shortbread. It needs no fonts or icons beyond the device's own.
 */
import {
  CenteredTextSymbolizer,
  type Feature,
  GeomType,
  type LabelRule,
  LineLabelSymbolizer,
  LineSymbolizer,
  type PaintRule,
  PolygonSymbolizer,
} from "protomaps-leaflet";

import { LAND_COLOUR, SEA_COLOUR } from "./markers";

/** Not in any file: base_layer.ts adds it. */
export const GROUND_LAYER = "caravan";

const COVER = ["landcover", "landuse", "land"];
const WATER = ["water", "ocean", "water_polygons"];
const RIVERS = ["waterway", "water", "water_lines"];
const BUILDINGS = ["building", "buildings"];
const BORDERS = ["boundary", "boundaries"];
const ROADS = ["transportation", "roads", "streets"];
const ROAD_NAMES = ["transportation_name", "roads", "street_labels"];
const PLACES = ["place", "places", "place_labels"];

const GREEN = /^(wood|forest|grass|grassland|scrub|meadow|park)$/;
const BUILT = /^(residential|urban_area|commercial|industrial|retail)$/;
const MAIN_ROADS = /^(motorway|trunk|primary|secondary|highway|major_road)$/;
const TRACKS = /^(path|track|footway|cycleway|steps|bridleway|ferry)$/;
const OTHER_ROADS =
  /^(tertiary|minor|minor_road|medium_road|service|residential|unclassified|living_street)$/;
const TOWNS = /^(city|town|capital|state_capital|locality)$/;
const VILLAGES = /^(village|hamlet|suburb|neighbourhood|isolated_dwelling)$/;

type Filter = (zoom: number, feature: Feature) => boolean;

const ofKind =
  (kinds: RegExp): Filter =>
  (_, { props }) =>
    [props.class, props.kind].some((kind) => typeof kind === "string" && kinds.test(kind));

function areas(layers: string[], fill: string, wanted?: Filter): PaintRule[] {
  const symbolizer = new PolygonSymbolizer({ fill });
  const filter: Filter = (zoom, feature) =>
    feature.geomType === GeomType.Polygon && (wanted?.(zoom, feature) ?? true);
  return layers.map((dataLayer) => ({ dataLayer, symbolizer, filter }));
}

/** `width` is that at zoom 13. */
function lines(
  layers: string[],
  { color, width, dash }: { color: string; width: number; dash?: number[] },
  filter: Filter = (_, { geomType }) => geomType === GeomType.Line,
): PaintRule[] {
  const grown = (zoom: number): number => Math.max(0.6, width * 1.3 ** (zoom - 13));
  const symbolizer = new LineSymbolizer({
    color,
    width: grown,
    ...(dash && { dash, dashColor: color, dashWidth: grown }),
  });
  return layers.map((dataLayer) => ({ dataLayer, symbolizer, filter }));
}

/** `layers` are the file's. If it has none that is known, all are drawn as plain lines. */
export function paintRules(layers: string[]): PaintRule[] {
  const rules = [
    ...areas(COVER, "#dfebd2", ofKind(GREEN)),
    ...areas(COVER, "#ebe4dc", ofKind(BUILT)),
    ...areas(WATER, SEA_COLOUR),
    ...lines(RIVERS, { color: "#9cc3e6", width: 1 }),
    ...areas(BUILDINGS, "#c9bfb3"),
    ...lines(BORDERS, { color: "#9a8fa8", width: 1, dash: [5, 3] }),
    ...lines(ROADS, { color: "#a08c6c", width: 0.7, dash: [3, 2] }, ofKind(TRACKS)),
    ...lines(ROADS, { color: "#9b9488", width: 1.3 }, ofKind(OTHER_ROADS)),
    ...lines(ROADS, { color: "#d9963c", width: 2.6 }, ofKind(MAIN_ROADS)),
  ];
  if (!rules.some(({ dataLayer }) => layers.includes(dataLayer)))
    rules.push(...lines(layers, { color: "#9b9488", width: 1 }, () => true));
  return [...areas([GROUND_LAYER], LAND_COLOUR), ...rules];
}

export function labelRules(): LabelRule[] {
  const text = { labelProps: ["name", "name:latin"], fill: "#5b5346", stroke: "#fff", width: 2 };
  const places = (kinds: RegExp, font: string): LabelRule[] =>
    PLACES.map((dataLayer) => ({
      dataLayer,
      symbolizer: new CenteredTextSymbolizer({ ...text, font }),
      filter: ofKind(kinds),
    }));
  return [
    ...places(TOWNS, "italic 600 13px system-ui"),
    ...places(VILLAGES, "italic 12px system-ui"),
    ...ROAD_NAMES.map((dataLayer) => ({
      dataLayer,
      symbolizer: new LineLabelSymbolizer({ ...text, font: "11px system-ui" }),
      minzoom: 15,
    })),
  ];
}
