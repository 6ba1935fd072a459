/** The core's latest word on the survey, kept for the screens. */
import { call, CoreError } from "./core";
import { Observable } from "./observable";
import type { Next, Status } from "./views";

export interface Survey {
  status: Status;
  /** Absent before joining. An error says why the tablet may not go on. */
  next?: Next | CoreError;
}

export const survey = new Observable<Survey | CoreError | undefined>(undefined);

export async function refresh(): Promise<void> {
  const orError = (error: unknown): CoreError => {
    if (error instanceof CoreError) return error;
    throw error;
  };
  // Both are asked at once, so that no action comes between them.
  const [status, next] = await Promise.all([
    call<Status>("status").catch(orError),
    call<Next>("next").catch(orError),
  ]);
  survey.set(
    status instanceof CoreError ? status : { status, next: status.joined ? next : undefined },
  );
}
