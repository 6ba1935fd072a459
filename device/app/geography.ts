/** How far a stop is and which way, and where the tablet is. */
import type { StopView } from "../../web/generated/results";
import { Observable } from "../../web/observable";

export type Point = Pick<StopView, "lat" | "lon" | "x" | "y">;

export interface Fix {
  lat: number;
  lon: number;
  accuracy_m: number;
}

export interface Heading {
  /** In metres on the Earth, and in the frame's own units on a plane. */
  distance: number;
  metres: boolean;
  /** Degrees clockwise from north. */
  bearing: number;
}

const EARTH_RADIUS_M = 6_371_000;
const RADIANS = Math.PI / 180;
const STALE_MS = 600_000;

export function heading(from: Point, to: Point): Heading | undefined {
  const clockwise = (east: number, north: number): number =>
    (Math.atan2(east, north) / RADIANS + 360) % 360;
  if (from.x !== undefined && from.y !== undefined && to.x !== undefined && to.y !== undefined) {
    const [east, north] = [to.x - from.x, to.y - from.y];
    return { distance: Math.hypot(east, north), metres: false, bearing: clockwise(east, north) };
  }
  if (
    from.lat === undefined ||
    from.lon === undefined ||
    to.lat === undefined ||
    to.lon === undefined
  ) {
    return undefined;
  }
  const { sin, cos } = Math;
  const [a, b, across] = [from.lat * RADIANS, to.lat * RADIANS, (to.lon - from.lon) * RADIANS];
  const east = cos(b) * sin(across);
  const north = cos(a) * sin(b) - sin(a) * cos(b) * cos(across);
  const angle = Math.atan2(
    Math.hypot(east, north),
    sin(a) * sin(b) + cos(a) * cos(b) * cos(across),
  );
  return { distance: angle * EARTH_RADIUS_M, metres: true, bearing: clockwise(east, north) };
}

const COMPASS = ["n", "ne", "e", "se", "s", "sw", "w", "nw"] as const;

export function compassPoint({ bearing }: Heading): (typeof COMPASS)[number] {
  return COMPASS[Math.round(bearing / 45) % 8] ?? "n";
}

/** A recent position, or why there is none. */
export const gpsPosition = new Observable<Fix | "unasked" | "searching" | "refused">("unasked");

export function currentFix(known: typeof gpsPosition.value): Fix | undefined {
  return typeof known === "string" ? undefined : known;
}

let watch: number | undefined;
let expiry: number | undefined;

export function locate(): void {
  if (watch !== undefined) navigator.geolocation.clearWatch(watch);
  gpsPosition.set("searching");
  watch = navigator.geolocation.watchPosition(
    ({ coords }) => {
      gpsPosition.set({ lat: coords.latitude, lon: coords.longitude, accuracy_m: coords.accuracy });
      clearTimeout(expiry);
      expiry = setTimeout(locate, STALE_MS);
    },
    (error) => {
      if (error.code === error.PERMISSION_DENIED) gpsPosition.set("refused");
    },
    { enableHighAccuracy: true, maximumAge: 30_000 },
  );
}

/** Starts locating if the team has allowed it before. A tablet that slept may have travelled. */
export async function locateIfAllowed(): Promise<void> {
  document.addEventListener("visibilitychange", () => {
    if (!document.hidden && watch !== undefined) locate();
  });
  const permission = await navigator.permissions
    .query({ name: "geolocation" })
    .catch(() => undefined);
  if (permission?.state === "granted") locate();
}
