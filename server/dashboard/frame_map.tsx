/** The map of a frame, before or after it is planned. */
import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import type { BaseMapSummary, MapGeography, MapSummary } from "../../web/generated/results";
import { language } from "../../web/language/language";
import { t } from "../../web/language/text";
import { MapView } from "../../web/map/map_view";
import { LINK_COLOUR, MARKERS, STATES, teamColour, teamMarker } from "../../web/map/markers";
import type { Scene } from "../../web/map/scene";
import { ask } from "./api";
import { serverTiles } from "./base_map_file";
import { useAnswer, useLive } from "./live";
import "./frame_map.css";

interface MapProps {
  /** As the server's Flatten() gives them. */
  points: Float32Array;
  /** Absent before there is a plan. */
  map?: MapSummary;
  /** Of a frame that is not planned yet. A plan's is fetched. */
  geography?: MapGeography;
  /** Each PSU's team in a draft plan, from 0, or -1. */
  teams?: ArrayLike<number>;
  teamNames?: string[];
  selected?: number;
  onPick?: (psu: number) => void;
}

const PLANE: MapGeography = { degrees: false, x: 0, y: 0, squeeze: 1, names: [], outlines: "" };

/** A plan never changes, so its geography is kept for as long as its points are. */
const fetched = new WeakMap<Float32Array, MapGeography>();

/** The names and polygons may take megabytes, so the map is first drawn without them. */
function usePlanGeography(points: Float32Array, wanted: boolean): MapGeography | undefined {
  const [geography, setGeography] = useState(fetched.get(points));
  const linked = useLive().trouble === undefined;
  useEffect(() => {
    if (!wanted || !linked || fetched.has(points)) return;
    const load = async (): Promise<void> => {
      setGeography(await ask<MapGeography>("geography"));
      fetched.set(points, await ask<MapGeography>("geography", { details: true }));
      setGeography(fetched.get(points));
    };
    load().catch(() => undefined); // It is tried again when the server can be reached.
  }, [points, wanted, linked]);
  return geography;
}

function placesOf(flat: Float32Array, { degrees, x, y, squeeze, ...rest }: MapGeography): Scene {
  const points = new Float64Array(flat);
  for (let at = 0; degrees && at < flat.length; at += 2) {
    points[at] = x + (flat[at] ?? 0) / squeeze;
    points[at + 1] = y + (flat[at + 1] ?? 0);
  }
  return { degrees, points, names: rest.names, outlines: rest.outlines.split("\n") };
}

function progressOf({ states, routes, links }: MapSummary): Partial<Scene> {
  return {
    states: new TextEncoder().encode(states).map((digit) => digit - 48),
    lines: [
      ...routes.map((route, team) => ({ colour: teamColour(team), paths: [route] })),
      { colour: LINK_COLOUR, paths: links },
    ],
  };
}

function distanceText(length: number, degrees: boolean): string {
  const number = (value: number): string =>
    value.toLocaleString(language.value, { maximumSignificantDigits: 1 });
  if (!degrees) return t("{distance} map units", { distance: number(length) });
  return length < 1000 ? `${number(length)} m` : `${number(length / 1000)} km`;
}

export function FrameMap(props: MapProps): JSX.Element {
  const { points, map, teams, teamNames = [], selected, onPick } = props;
  const planned = usePlanGeography(points, map !== undefined && points.length > 0);
  const geography = map ? planned : (props.geography ?? PLANE);
  const base = useAnswer<BaseMapSummary>("base_map").answer?.map;
  const places = useMemo(() => geography && placesOf(points, geography), [points, geography]);
  const scene = useMemo(
    () => places && { ...places, ...(map && progressOf(map)), teams, selected },
    [places, map, teams, selected],
  );
  if (points.length === 0) return <p class="quiet">{t("There are no positions to show.")}</p>;
  if (!scene) return <div class="map-to-come" />;

  const names = {
    ahead: t("Not drawn yet"),
    skipped: t("Skipped##a PSU"),
    visited: t("Visited##a PSU"),
    forced: t("Forced or added"),
    hot: t("Hot##a PSU"),
    unreachable: t("Unreachable##a PSU"),
    to_visit: t("To visit"),
    current: t("Current##a PSU"),
  };
  const shown = STATES.filter((_, state) => map?.states.includes(String(state)));
  return (
    <MapView
      key={scene.degrees}
      scene={scene}
      tiles={base ? serverTiles(base.version) : undefined}
      words={{
        title: t("Map of the frame"),
        zoomIn: t("Zoom in"),
        zoomOut: t("Zoom out"),
        all: t("All##the whole map"),
        distance: (length) => distanceText(length, scene.degrees),
      }}
      legend={[
        ...shown.map((state) => ({ marker: MARKERS[state], label: names[state] })),
        ...teamNames.map((label, team) => ({ marker: teamMarker(team), label })),
      ]}
      onPick={onPick}
    />
  );
}
