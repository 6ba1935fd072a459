/** The page's calls to the device core, which runs in a worker. All survey logic is there. */
import type { DeviceError } from "../../web/generated/results";
import { UNAVAILABLE } from "./grpc_web";
import { type Answer, type Request, STORAGE_FAULTS, type WorkerState } from "./messages";
import { Observable } from "../../web/observable";
import { obstacle } from "./platform";

export class CoreError extends Error {
  constructor(
    /** A gRPC status code. */
    readonly code: number,
    /** A stable word for the fault, or empty. */
    readonly reason: string,
    message: string,
  ) {
    super(message);
  }

  get retryable(): boolean {
    return this.code === UNAVAILABLE;
  }
}

export const workerState = new Observable<WorkerState | { kind: "starting" | "insecure" }>({
  kind: "starting",
});
/** True from a write that found no room until the team has been told. */
export const storageFull = new Observable(false);

const waiting = new Map<number, (answer: Answer) => void>();
let worker: Worker | undefined;
let lastId = 0;

/** Returns false where this browser cannot run it; `workerState` then says why. */
export function startCore(): boolean {
  const kind = obstacle();
  if (kind) {
    workerState.set({ kind });
    return false;
  }
  worker = new Worker("core_worker.js");
  worker.onerror = (event) =>
    workerState.set({ kind: "failed", full: false, detail: event.message });
  worker.onmessage = ({ data }: MessageEvent<Answer | WorkerState>) => {
    if (data.kind !== "answer") return workerState.set(data);
    waiting.get(data.id)?.(data);
    waiting.delete(data.id);
  };
  return true;
}

export async function exchange<T>(
  action: string,
  args: object = {},
  data?: Uint8Array,
): Promise<{ json: T; data: Uint8Array<ArrayBuffer> }> {
  const request: Request = { id: ++lastId, action, args, data };
  const answer = await new Promise<Answer>((resolve) => {
    waiting.set(request.id, resolve);
    worker?.postMessage(request);
  });
  // For a profiler, and for the benchmark.
  if (lastId % 500 === 0) performance.clearMeasures();
  performance.measure(`core ${action}`, { end: performance.now(), duration: answer.ms });
  if (answer.code === 0) return { json: answer.json as T, data: answer.data };
  const { error, cause } = answer.json as DeviceError;
  throw new CoreError(answer.code, cause, error);
}

export async function call<T>(action: string, args?: object, data?: Uint8Array): Promise<T> {
  return (await exchange<T>(action, args, data)).json;
}

export function isFull(error: unknown): boolean {
  return error instanceof CoreError && error.reason === "disk_full";
}

export function isLocked(error: unknown): boolean {
  return error instanceof CoreError && error.reason === "locked";
}

export function isStorageFault(error: unknown): boolean {
  return error instanceof CoreError && STORAGE_FAULTS.some((cause) => cause === error.reason);
}
