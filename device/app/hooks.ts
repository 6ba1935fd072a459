import { useEffect, useRef, useState } from "preact/hooks";

import { call, isFull, storageFull } from "./core";
import { survey } from "./survey";
import { type Drafts, type Fields, readDrafts, storeDrafts } from "./typing";

export interface Action {
  busy: boolean;
  error: unknown;
  /** Ignored while an earlier one is under way, so a double tap acts once. */
  run: (work: () => Promise<unknown>) => void;
}

export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error: unknown }>({
    busy: false,
    error: undefined,
  });
  const underWay = useRef(false);
  const run = (work: () => Promise<unknown>): void => {
    if (underWay.current) return;
    underWay.current = true;
    setState({ busy: true, error: undefined });
    const finish = (error: unknown): void => {
      underWay.current = false;
      if (isFull(error)) storageFull.set(true);
      setState({ busy: false, error });
    };
    work().then(() => finish(undefined), finish);
  };
  return { ...state, run };
}

/** One of the core's views, fetched again whenever the survey may have changed. */
export function useView<T>(action: string, args: object = {}): { view?: T; error?: unknown } {
  const [state, setState] = useState<{ view?: T; error?: unknown }>({});
  const known = survey.use();
  useEffect(() => {
    call<T>(action, args).then(
      (view) => setState({ view }),
      (error: unknown) => setState({ error }),
    );
  }, [action, JSON.stringify(args), known]);
  return state;
}

export type { Fields };

export interface Draft {
  /** Absent until what was typed before has been read. */
  fields?: Fields;
  set: (name: string, value: string) => void;
  discard: () => void;
}

/** A form's fields, stored at every keystroke under `key`. The core clears all when a stop ends. */
export function useDraft(key: string, initial: Fields = {}): Draft {
  const [drafts, setDrafts] = useState<Drafts>();
  useEffect(() => void readDrafts().then(setDrafts, () => setDrafts({})), [key]);
  return {
    fields: drafts && (drafts[key] ?? initial),
    set: (name, value) =>
      setDrafts((before) => {
        const after = { ...before, [key]: { ...(before?.[key] ?? initial), [name]: value } };
        void storeDrafts(after);
        return after;
      }),
    discard: () => {
      const rest = Object.fromEntries(
        Object.entries(drafts ?? {}).filter(([name]) => name !== key),
      );
      void storeDrafts(rest);
      setDrafts(rest);
    },
  };
}
