/** The trip by road to a stop, and why the team goes there. */
import type { CurrentStop, RoadTrip } from "../../web/generated/results";
import { metres, number, percent, t } from "./language";
import { placeName } from "./place_name";

/** Speeds are only guessed, so a long trip is rounded to five minutes. */
function drivingTime(exact: number): string {
  const minutes = exact < 30 ? Math.max(1, Math.round(exact)) : 5 * Math.round(exact / 5);
  return Object.entries({ hour: Math.floor(minutes / 60), minute: minutes % 60 })
    .filter(([, count]) => count > 0)
    .map(([unit, count]) => number(count, { style: "unit", unit }))
    .join(" ");
}

export function tripText(road: RoadTrip): string {
  return t("road.trip", { distance: metres(1000 * road.km), time: drivingTime(road.minutes) });
}

/** "Next to" is said only where the core has found it true. */
export function whyText({ reason, probability, hot_source }: CurrentStop): string {
  if (!hot_source || hot_source.next_to)
    return t(`why.${reason}`, { chance: percent(probability) });
  return t(reason === "forced" ? "road.follows_hot" : "road.linked_to_hot", {
    place: placeName(hot_source),
  });
}
