/** Tells a team that it is outside the boundary of its PSU. */
import type { JSX } from "preact";

import { distanceOutside, longitudeNear, measuresOf, ringsOf } from "../../../web/map/outline";
import type { Vertex } from "../../../web/map/outline";
import { Observable } from "../../../web/observable";
import { Notice } from "../controls";
import { currentFix, type Fix, gpsPosition } from "../geography";
import { metres, t } from "../language";

const METRES_IN_DEGREE = 111_200;

export interface Boundary {
  outline: string;
  /** Its PSU's longitude and latitude. */
  position: Vertex;
}

/** Of the stop that the home screen shows. Its map sets it. */
export const stopBoundary = new Observable<Boundary | undefined>(undefined);

function metresOutside({ outline, position }: Boundary, { lon, lat }: Fix): number {
  const [x, squeeze] = [longitudeNear(lon, position[0]), Math.cos((lat * Math.PI) / 180)];
  const rings = ringsOf(outline, position).map((ring) =>
    ring.map(([east, north]): Vertex => [east * squeeze, north]),
  );
  return distanceOutside(rings, [x * squeeze, lat]) * METRES_IN_DEGREE;
}

/** It is silent where the position's accuracy, or the boundary's, leaves a doubt. */
export function OutsideWarning(): JSX.Element | null {
  const [boundary, fix] = [stopBoundary.use(), currentFix(gpsPosition.use())];
  if (!boundary || !fix) return null;
  const distance = metresOutside(boundary, fix);
  const doubt = fix.accuracy_m + measuresOf(boundary.outline).tolerance * METRES_IN_DEGREE;
  return distance > doubt ? (
    <Notice>{t("map.outside", { distance: metres(distance) })}</Notice>
  ) : null;
}
