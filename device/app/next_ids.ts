import { useEffect, useState } from "preact/hooks";

import type { NextIds } from "../../web/generated/results";
import { call } from "./core";

/** The ids that the core offers next; absent until it has answered. Call `renew` after a save. */
export function useNextIds(
  psu: string,
  household?: string,
): { next?: NextIds; renew: () => Promise<void> } {
  const [next, setNext] = useState<NextIds>();
  // Without an offer the id is typed, and saving says what is wrong.
  const renew = (): Promise<void> =>
    call<NextIds>("next_ids", { psu, household }).then(setNext, () =>
      setNext({ person: "", household: "" }),
    );
  useEffect(() => void renew(), [psu, household]);
  return { next, renew };
}
