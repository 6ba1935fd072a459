/** Which screen is open. Each has an entry in the browser's history, so Back works. */
import type { HouseholdView, PastStop, PersonView, StopView } from "../../web/generated/results";
import type { FormKey } from "./forms/running_form";
import { Observable } from "../../web/observable";

export type Screen =
  | { name: "home"; saved?: string; chosen?: string }
  | { name: "result" | "unreachable" | "sum" | "retest"; stop: StopView }
  | { name: "correct"; stop: PastStop }
  | { name: "people" | "households"; psu: string; stop?: StopView }
  | { name: "person"; psu: string; listing: boolean; person?: PersonView; household?: string }
  | { name: "segments"; psu: string }
  | { name: "listing"; psu: string; household?: HouseholdView }
  | { name: "household"; psu: string; id: string }
  | { name: "station"; psu: string; form: string }
  | { name: "questionnaire"; subject: FormKey }
  | { name: "history" | "row" | "more" | "new_code" };

export const screen = new Observable<Screen>({ name: "home" });

/**
 * The browser writes its history to disk, unencrypted, and a screen may hold a person's record. So
 * an entry has only a key to this.
 */
const visited = new Map<number, Screen>();
const MOST_VISITED = 200;

/** `replace` is for leaving a form that has been saved, which Back must not reopen. */
export function show(next: Screen, { replace = false } = {}): void {
  const key = Math.random();
  visited.set(key, next);
  for (const oldest of [...visited.keys()].slice(0, -MOST_VISITED)) visited.delete(oldest);
  history[replace ? "replaceState" : "pushState"](key, "");
  screen.set(next);
  scrollTo(0, 0);
}

addEventListener("popstate", ({ state }) =>
  screen.set(visited.get(state as number) ?? { name: "home" }),
);
