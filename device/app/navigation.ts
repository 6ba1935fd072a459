/** Which screen is open. Each has an entry in the browser's history, so Back works. */
import { Observable } from "./observable";
import type { PastStop } from "./views";

export type Screen =
  | { name: "home"; saved?: string }
  | { name: "result" | "unreachable"; psu: string }
  | { name: "history" | "row" | "more" | "new_code" }
  | { name: "correct"; stop: PastStop };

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
