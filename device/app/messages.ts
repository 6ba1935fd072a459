/** What the page and its worker say to each other. */

export interface Request {
  id: number;
  /** One of the core's actions, or the worker's own "new_store" and "earlier_store". */
  action: string;
  args: object;
  data?: Uint8Array;
}

export interface Answer {
  kind: "answer";
  id: number;
  /** 0, or a gRPC status code. */
  code: number;
  json: unknown;
  data: Uint8Array<ArrayBuffer>;
  /** How long the core worked. */
  ms: number;
}

export type WorkerState =
  | { kind: "ready"; hasEarlierStore: boolean }
  | { kind: "other_tab" }
  | { kind: "failed"; full: boolean; detail: string };
