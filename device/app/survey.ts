/** The latest status and next stop from the core, shared by the screens. */
import type { LockState, NextStop, TabletStatus } from "../../web/generated/results";
import { call, CoreError, isStorageFault } from "./core";
import { Observable } from "../../web/observable";

export interface Survey {
  status: TabletStatus;
  /** Absent before joining. An error says why the tablet may not go on. */
  next?: NextStop | CoreError;
  /** Whether the store has a lock. While that is shut, `survey` holds the error that says so. */
  encrypted: boolean;
}

export const survey = new Observable<Survey | CoreError | undefined>(undefined);

/** The name of this tablet's enrolment, while it has one and is unlocked. */
export function joinedDevice(): string | undefined {
  const known = survey.value;
  return known && !(known instanceof CoreError) && known.status.joined
    ? known.status.device
    : undefined;
}

export async function refresh(): Promise<void> {
  const orError = (error: unknown): CoreError => {
    if (error instanceof CoreError) return error;
    throw error;
  };
  // All are asked at once, so that no action comes between them.
  const [status, next, lock] = await Promise.all([
    call<TabletStatus>("status").catch(orError),
    call<NextStop>("next").catch(orError),
    call<LockState>("lock_state").catch(orError),
  ]);
  // The store is being reopened. The screen stays, with whatever has been typed into it.
  if (survey.value && [status, next, lock].some(isStorageFault)) return;
  const encrypted = !(lock instanceof CoreError) && lock.encrypted;
  survey.set(
    status instanceof CoreError
      ? status
      : { status, next: status.joined ? next : undefined, encrypted },
  );
}
