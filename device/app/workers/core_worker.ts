/** The worker that owns the store. Only one may run at a time, across all tabs. */
import load from "caravan-core";

import type { Answer, Request, WorkerState } from "../messages";
import type { Status } from "../views";
import { latestStoreNumber, type Outcome, Store } from "./store";

declare const self: DedicatedWorkerGlobalScope;

const RESOURCE_EXHAUSTED = 8;
const loading = load();

function tell(state: WorkerState): void {
  self.postMessage(state);
}

function fail(error: unknown): void {
  const full = error instanceof DOMException && error.name === "QuotaExceededError";
  tell({ kind: "failed", full, detail: String(error) });
}

async function open(number: number): Promise<Store> {
  const store = await Store.open(loading, number);
  const { code, json } = store.call("draft");
  if (code === 0) tell({ kind: "ready", hasEarlierStore: number > 1 });
  else
    tell({
      kind: "failed",
      full: code === RESOURCE_EXHAUSTED,
      detail: (json as { error: string }).error,
    });
  return store;
}

/** Never leaves unsynced work behind, and removes only a store that no server has enrolled. */
async function switchStore(store: Store, action: string): Promise<Store> {
  const { code, json } = store.call("status");
  const status = json as Status;
  if (code !== 0) return store;
  if (action === "new_store" && (status.joined ? status.unsynced === 0 : status.joining)) {
    store.close();
    return open(store.number + 1);
  }
  if (action === "earlier_store" && store.number > 1 && !status.joined && !status.joining) {
    await store.discard();
    return open(store.number - 1);
  }
  return store;
}

async function answer(store: Store, { id, action, args, data }: Request): Promise<Store> {
  const started = performance.now();
  const switching = action === "new_store" || action === "earlier_store";
  const current = switching ? await switchStore(store, action) : store;
  const outcome: Outcome = switching ? current.call("status") : current.call(action, args, data);
  const message: Answer = { kind: "answer", id, ...outcome, ms: performance.now() - started };
  self.postMessage(message, [outcome.data.buffer]);
  return current;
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
