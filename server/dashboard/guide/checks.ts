/** Asks the server about the draft, a moment after it stops changing. */
import { useEffect, useState } from "preact/hooks";

import { ask } from "../api";
import { useLive } from "../live";
import type { Arguments } from "./requests";

const PAUSE_MS = 300;

export interface Checked<T> {
  answer?: T;
  error?: Error;
  /** Whether those are for the present arguments. Until then they are the ones before. */
  fresh: boolean;
}

/**
 * Without `args` nothing is asked. With `stillFor`, which is arguments as JSON, the last outcome is
 * given for just as long as it was for those.
 */
export function useCheck<T>(route: string, args?: Arguments, stillFor?: string): Checked<T> {
  const [last, setLast] = useState<{ asked: string; answer?: T; error?: Error }>();
  const asked = args && JSON.stringify(args);
  const reachable = useLive().trouble === undefined;
  useEffect(() => {
    if (asked === undefined || !reachable) return;
    let wanted = true;
    const check = async (): Promise<void> => {
      const outcome = await ask<T>(route, args).then(
        (answer) => ({ answer }),
        (error: Error) => ({ error }),
      );
      if (wanted) setLast({ asked, ...outcome });
    };
    const timer = setTimeout(() => void check(), PAUSE_MS);
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [asked, reachable]);
  const fresh = last !== undefined && last.asked === (asked ?? stillFor);
  return fresh || (asked !== undefined && stillFor === undefined) ? { ...last, fresh } : { fresh };
}
