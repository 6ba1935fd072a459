/** The JSON that the device core gives. docs/embedding.md describes it. */

export interface Stop {
  psu: string;
  name: string;
  probability: number;
  reason: "random" | "forced" | "minimum";
  population: number;
  lat?: number;
  lon?: number;
  x?: number;
  y?: number;
}

export interface CurrentStop extends Stop {
  done: false;
  stop: number;
  previous?: Stop;
}
export type Next = CurrentStop | { done: true };

export interface Joined {
  joined: true;
  survey: string;
  team: string;
  device: string;
  access: "in_service" | "replaced" | "revoked";
  size: number;
  visited: number;
  unreachable: number;
  unsynced: number;
  quarantined: number;
  last_sync: string;
  clock_is_wrong: boolean;
}
export type Status = Joined | { joined: false; joining: boolean };

export interface Counts {
  examined: number | null;
  positive: number | null;
  pending: number | null;
  eligible: number | null;
}

export interface PastStop extends Stop, Counts {
  stop: number;
  hot: boolean;
  time: string;
  corrections: number;
  why: string;
}

export interface Uncounted extends Counts {
  record: string;
  psu: string;
  state: "waiting" | "adopted" | "weight_zero";
}

export interface History {
  stops: PastStop[];
  uncounted: Uncounted[];
}

export interface MatrixRow {
  remaining: number;
  row: { psu: string; name: string; initial_probability: number; probability: number }[];
}

export interface SyncStep {
  done: boolean;
  path: string;
  downloaded_bytes: number;
  plan_bytes: number;
}

export function placeName(stop: { psu: string; name: string }): string {
  return stop.name === "" ? stop.psu : `${stop.name} (${stop.psu})`;
}
