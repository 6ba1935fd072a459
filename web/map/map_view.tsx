/** The map of the dashboard and of the app, with its buttons, scale, credit and legend. */
import "leaflet/dist/leaflet.css";
import "./map.css";

import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";

import type { LeafletMap } from "./leaflet_map";
import type { Marker } from "./markers";
import type { ScaleBar, Scene, TileFile } from "./scene";

export interface MapWords {
  title: string;
  zoomIn: string;
  zoomOut: string;
  all: string;
  /** See ScaleBar. */
  distance: (length: number) => string;
}

export interface MapViewProps {
  /** It is painted again whenever it is another object. `degrees` must stay as it was. */
  scene: Scene;
  tiles?: TileFile;
  words: MapWords;
  legend: { marker: Marker; label: string }[];
  /** A PSU that gets a button of its own. */
  focus?: { psu: number; label: string };
  onPick?: (psu: number) => void;
}

function Legend({ legend }: Pick<MapViewProps, "legend">): JSX.Element {
  return (
    <ul class="map-legend">
      {legend.map(({ marker: { path, fill, stroke }, label }) => (
        <li key={label}>
          <svg viewBox="-9 -9 18 18" aria-hidden="true">
            <path d={path} fill={fill} stroke={stroke} stroke-width="2" />
          </svg>
          {label}
        </li>
      ))}
    </ul>
  );
}

export function MapView(props: MapViewProps): JSX.Element {
  const { scene, tiles, words, legend, focus } = props;
  const element = useRef<HTMLDivElement>(null);
  const latest = useRef(props);
  latest.current = props;
  const [map, setMap] = useState<LeafletMap>();
  const [scale, onScale] = useState<ScaleBar>();
  const [credit, onCredit] = useState("");

  useEffect(() => {
    let made: LeafletMap | undefined;
    const onPick = (psu: number): void => latest.current.onPick?.(psu);
    import("./leaflet_map").then(
      ({ LeafletMap }) => {
        if (!element.current) return;
        made = new LeafletMap(element.current, latest.current.scene, { onPick, onScale, onCredit });
        setMap(made);
      },
      () => undefined, // The link is down, and the page says so elsewhere.
    );
    return () => made?.remove();
  }, []);
  useEffect(() => map?.show(scene), [map, scene]);
  useEffect(() => void map?.setTiles(tiles), [map, tiles?.version]);

  return (
    <div class="map-view">
      <div class="map-frame">
        <div ref={element} role="img" aria-label={words.title} />
        {scale && (
          <p class="map-scale">
            <span style={{ width: scale.pixels }} /> {words.distance(scale.length)}
          </p>
        )}
      </div>
      {credit && <p class="map-credit">{credit}</p>}
      <div class="map-buttons">
        <button type="button" aria-label={words.zoomIn} onClick={() => map?.zoomBy(1, focus?.psu)}>
          +
        </button>
        <button type="button" aria-label={words.zoomOut} onClick={() => map?.zoomBy(-1)}>
          −
        </button>
        <button type="button" onClick={() => map?.showAll()}>
          {words.all}
        </button>
        {focus && (
          <button type="button" onClick={() => map?.showPsu(focus.psu)}>
            {focus.label}
          </button>
        )}
      </div>
      <Legend legend={legend} />
    </div>
  );
}
