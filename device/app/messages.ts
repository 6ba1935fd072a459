/** What the page and its workers say to each other. */

export interface Request {
  id: number;
  /** One of the core's actions, or the worker's own: see open_store.ts and map_files.ts. */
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

/** The causes that the worker gives to a failure of the browser's storage. */
export const STORAGE_FAULTS = ["not_saved", "maybe_saved", "storage_cleared"] as const;
export type StorageFault = (typeof STORAGE_FAULTS)[number];

export type WorkerState =
  | { kind: "ready"; hasEarlierStore: boolean }
  /** The store's files were deleted. The worker can still read them, for as long as it runs. */
  | { kind: "cleared" }
  | { kind: "other_tab" }
  | { kind: "unsupported" }
  | { kind: "failed"; full: boolean; detail: string };

/**
 * To the service worker. It answers "check" on the port that comes with it: true if every file of
 * the app is stored.
 */
export type ServiceRequest = "activate" | "check" | "reload_other_tabs";

/** The file of ODK's engine, which only a survey with a questionnaire downloads. */
export const FORM_ENGINE = "form_engine.js";
/** The service worker keeps that file too while an empty cache of this name exists. */
export const formsWanted = (scope: string): string => `caravan-forms ${scope}`;

/** The folder of the boundaries and the base map, in the browser's private file system. */
export const MAP_FOLDER = "maps";
/** An empty file there, which says that the base map was removed to make room for records. */
export const MAP_EVICTED = "evicted";
