import "./leg_map.css";

import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";

import { MapView, type MapViewProps } from "../../../web/map/map_view";
import { MARKERS } from "../../../web/map/markers";
import { currentFix, gpsPosition } from "../geography";
import { metres, number, t } from "../language";
import { type Leg, LEG_STATES, readLeg } from "../leg_scene";
import { heldMaps, listMapFiles, tileFileOf, wholeFile } from "../map_files";
import { joinedDevice } from "../survey";
import { BaseMapOffer } from "./base_map";
import { type Boundary, stopBoundary } from "./outside_warning";

function boundaryOf({ scene: { degrees, outlines, points }, current }: Leg): Boundary | undefined {
  const outline = current !== undefined && degrees && outlines?.[current];
  if (!outline) return undefined;
  return { outline, position: [points[2 * current] ?? 0, points[2 * current + 1] ?? 0] };
}

function legendOf({ facts: { path, links } }: Leg, located: boolean): MapViewProps["legend"] {
  const states = [...LEG_STATES]
    .reverse()
    .filter((state) =>
      path ? state !== "hot" && state !== "ahead" : state !== "to_visit" || links,
    );
  return [...states, ...(located ? ["you" as const] : [])].map((state) => ({
    marker: MARKERS[state],
    label: t(state === "ahead" && links ? "map.not_listed" : `map.${state}`),
  }));
}

/** `version` changes whenever the route may have. `at` is the unit to mark, if the team chose it. */
export function LegMap({ version, at }: { version: string; at?: string }): JSX.Element | null {
  const [leg, setLeg] = useState<Leg>();
  const [held, fix, device] = [heldMaps.use(), currentFix(gpsPosition.use()), joinedDevice() ?? ""];
  const tiles = wholeFile(held, "tiles");
  const stored = wholeFile(held, "boundaries");
  const boundaries = stored?.device === device ? stored : undefined;

  useEffect(() => void listMapFiles(), []);
  useEffect(() => {
    let wanted = true;
    void readLeg(device, at, boundaries)
      .catch(() => undefined)
      .then((read) => {
        if (!wanted) return;
        setLeg(read);
        stopBoundary.set(read && boundaryOf(read));
      });
    return () => {
      wanted = false;
      stopBoundary.set(undefined);
    };
  }, [version, device, boundaries?.version]);
  const scene = useMemo(
    () => leg && { ...leg.scene, you: leg.scene.degrees ? fix : undefined, magnify: 1.35 },
    [leg, fix],
  );
  if (!leg || !scene) return null;

  const distance = (length: number): string =>
    scene.degrees
      ? metres(length)
      : t("home.units", { distance: number(length, { maximumSignificantDigits: 1 }) });
  return (
    <section class="leg-map" aria-label={t("map.title")}>
      <MapView
        key={leg.facts.leg}
        scene={scene}
        tiles={tiles && tileFileOf(tiles.version, tiles.content)}
        words={{
          title: t("map.title"),
          zoomIn: t("map.in"),
          zoomOut: t("map.out"),
          all: t("map.whole"),
          distance,
        }}
        legend={legendOf(leg, scene.you !== undefined)}
        focus={leg.current === undefined ? undefined : { psu: leg.current, label: t("map.stop") }}
      />
      {!tiles && <BaseMapOffer device={device} />}
    </section>
  );
}
