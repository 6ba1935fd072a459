/** The worker that owns the store. Only one may run at a time, across all tabs. */
import load from "caravan-core";

import type { DeviceError } from "../../../web/generated/results";
import type { Answer, Request, WorkerState } from "../messages";
import { changeMapFile, evictMapFile } from "./map_files";
import { OpenStore } from "./open_store";
import type { Outcome } from "./store";
import { latestStoreNumber, UnsupportedBrowser } from "./store_files";

declare const self: DedicatedWorkerGlobalScope;

const loading = load();

function tell(state: WorkerState): void {
  if (state.kind === "failed" && state.full) void evictMapFile(); // For the next start.
  self.postMessage(state);
}

function fail(error: unknown): void {
  if (error instanceof UnsupportedBrowser) return tell({ kind: "unsupported" });
  const full = error instanceof DOMException && error.name === "QuotaExceededError";
  tell({ kind: "failed", full, detail: String(error) });
}

async function open(number: number): Promise<OpenStore> {
  const store = new OpenStore(loading, number, tell);
  await store.open();
  return store;
}

/** An action that finds no room is tried again once a map has made way for it. */
async function act(store: OpenStore, request: Request): Promise<Outcome> {
  const { action } = request;
  if (action === "map_append" || action === "map_remove") return changeMapFile(request);
  const outcome = await store.answer(request);
  const full = outcome.code !== 0 && (outcome.json as DeviceError).cause === "disk_full";
  // The core takes each reply only once, and the next sync asks for it again.
  return full && (await evictMapFile()) && action !== "sync_reply" ? act(store, request) : outcome;
}

async function answer(store: OpenStore, request: Request): Promise<OpenStore> {
  const started = performance.now();
  const outcome = await act(store, request);
  const ms = performance.now() - started;
  const message: Answer = { kind: "answer", id: request.id, ...outcome, ms };
  self.postMessage(message, [outcome.data.buffer]);
  return store;
}

/** Resolves when this worker is the only one. The lock is held until the worker ends. */
function becomeSoleWriter(): Promise<void> {
  const slow = setTimeout(() => tell({ kind: "other_tab" }), 700);
  return new Promise((resolve, reject) => {
    navigator.locks
      .request("caravan-store", () => {
        clearTimeout(slow);
        resolve();
        return new Promise<never>(() => undefined);
      })
      .catch(reject);
  });
}

// Requests are answered strictly in order. After a crash in the core, none is.
let queue = becomeSoleWriter().then(latestStoreNumber).then(open);
queue.catch(fail);
self.onmessage = ({ data: request }: MessageEvent<Request>) => {
  queue = queue.then((store) => answer(store, request));
  queue.catch(fail);
};
