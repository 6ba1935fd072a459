/** Which screen is open. Each has an entry in the browser's history, so Back works. */
import type { HouseholdView, PastStop, PersonView, StopView } from "../../web/generated/results";
import type { FormKey } from "./forms/running_form";
import { Observable } from "./observable";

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

/** `replace` is for leaving a form that has been saved, which Back must not reopen. */
export function show(next: Screen, { replace = false } = {}): void {
  history[replace ? "replaceState" : "pushState"](next, "");
  screen.set(next);
  scrollTo(0, 0);
}

addEventListener("popstate", ({ state }) =>
  screen.set((state as Screen | null) ?? { name: "home" }),
);
