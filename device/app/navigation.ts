/** Which screen is open. Each has an entry in the browser's history, so Back works. */
import { Observable } from "./observable";
import type { PastStop, Person, Stop } from "./views";

export type Screen =
  | { name: "home"; saved?: string; chosen?: string }
  | { name: "result" | "unreachable" | "sum" | "retest"; stop: Stop }
  | { name: "correct"; stop: PastStop }
  | { name: "people"; psu: string; stop?: Stop }
  | { name: "person"; psu: string; listing: boolean; person?: Person }
  | { name: "history" | "row" | "more" | "new_code" };

export const screen = new Observable<Screen>({ name: "home" });

/** `replace` is for leaving a form that has been saved, which Back must not reopen. */
export function show(next: Screen, { replace = false } = {}): void {
  history[replace ? "replaceState" : "pushState"](next, "");
  screen.set(next);
  scrollTo(0, 0);
}

addEventListener("popstate", ({ state }) =>
  screen.set((state as Screen | null) ?? { name: "home" }),
);
