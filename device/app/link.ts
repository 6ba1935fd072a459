/** Decides when to sync, and carries the core's requests. The core decides what is in them. */
import type { SyncProgress } from "../../web/generated/results";
import { CoreError, exchange, isLocked, isStorageFault, workerState } from "./core";
import { type Failure, post } from "./grpc_web";
import { Observable } from "../../web/observable";
import { keepMaps } from "./map_download";
import { joinedDevice, refresh, survey } from "./survey";

export interface Link {
  busy: boolean;
  /** Of the plan's download, from 0 to 1. */
  progress: number;
  /** Why the last attempt failed. */
  error?: CoreError;
}

export const link = new Observable<Link>({ busy: false, progress: 0 });

const FIRST_RETRY_MS = 2_000;
/** Retry often: a moving team may have a signal only briefly. */
const LONGEST_RETRY_MS = 15_000;
const IDLE_WAIT_MS = 60_000;

let retryMs = FIRST_RETRY_MS;
let timer: number | undefined;
let running: Promise<void> = Promise.resolve();
let queued = false;

/** The core decides whether to try again. If it gives up, the error keeps the server's cause. */
function reportFailure({
  code,
  message,
  cause,
}: Failure): Promise<{ json: SyncProgress; data: Uint8Array<ArrayBuffer> }> {
  return exchange<SyncProgress>("sync_failure", { code, message }).catch((error: unknown) => {
    throw cause ? new CoreError(code, cause, message) : error;
  });
}

async function runSession(): Promise<void> {
  let step = await exchange<SyncProgress>("sync_start");
  const opened = workerState.value;
  while (step.json.path !== undefined) {
    link.set({ ...link.value, progress: step.json.downloaded_bytes / (step.json.plan_bytes || 1) });
    const reply = await post(step.json.path, step.data);
    // A store that was reopened meanwhile has forgotten this session.
    if (workerState.value !== opened) return runSession();
    step = await (reply instanceof Uint8Array
      ? exchange<SyncProgress>("sync_reply", {}, reply)
      : reportFailure(reply));
  }
}

function isEnrolled(): boolean {
  const known = survey.value;
  return (
    known !== undefined &&
    !(known instanceof CoreError) &&
    (known.status.joined || known.status.joining)
  );
}

async function attempt(): Promise<void> {
  queued = false;
  clearTimeout(timer);
  link.set({ ...link.value, busy: true });
  let error: CoreError | undefined;
  try {
    await runSession();
  } catch (caught) {
    error = caught instanceof CoreError ? caught : new CoreError(2, "", String(caught));
  }
  await refresh();
  const device = joinedDevice();
  if (device !== undefined && !error) keepMaps(device);
  const notTried = error?.reason === "not_joined" || isLocked(error);
  link.set({ busy: false, progress: link.value.progress, error: notTried ? undefined : error });
  const passing = error?.retryable === true || isStorageFault(error);
  // A code that the server refused is not tried again by itself.
  if (!isEnrolled() && !passing) return;
  timer = setTimeout(() => void syncNow(), passing ? retryMs : IDLE_WAIT_MS);
  retryMs = error ? Math.min(retryMs * 1.5, LONGEST_RETRY_MS) : FIRST_RETRY_MS;
}

/** Resolves after a whole attempt that began after this call. It never rejects; see `link`. */
export function syncNow(): Promise<void> {
  if (!queued) running = running.then(attempt);
  queued = true;
  return running;
}

/** Call it after any record: it redraws, and syncs once the screen has had time to. */
export async function saved(): Promise<void> {
  await refresh();
  clearTimeout(timer);
  timer = setTimeout(() => void syncNow(), 300);
}

/** Runs `work` while no sync is under way, as a change of enrolment needs. */
export function betweenSyncs<T>(work: () => Promise<T>): Promise<T> {
  const result = running.then(work);
  running = result.then(
    () => undefined,
    () => undefined,
  );
  queued = false;
  return result;
}

export function syncWheneverPossible(): void {
  const wake = (): void => {
    if (isEnrolled() && !document.hidden) void syncNow();
  };
  addEventListener("online", wake);
  document.addEventListener("visibilitychange", wake);
  void syncNow();
}
