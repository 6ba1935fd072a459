/** Enrolment codes on their way from a link, a camera or a text box to the core. */
import { call, CoreError } from "./core";
import { askForPersistence } from "./keeping";
import { betweenSyncs, syncNow } from "./link";
import { show } from "./navigation";
import { Observable } from "./observable";
import { refresh } from "./survey";

/** A code that came in the address and has not been used. */
export const offeredCode = new Observable<string | undefined>(undefined);

/** Takes a code out of the address, so that it is not bookmarked or left in view. */
export function watchAddress(): void {
  const take = (): void => {
    const code = location.hash.slice(1);
    if (code === "") return;
    history.replaceState(null, "", location.pathname);
    // Opening the link that this tablet joined with is just opening the app.
    call<{ known: boolean }>("join", { code, check_only: true }).then(
      ({ known }) => offeredCode.set(known ? undefined : code),
      () => offeredCode.set(code),
    );
  };
  addEventListener("hashchange", take);
  take();
}

/** It rejects for a bad code. What the server says is in `link` afterwards. */
export async function join(code: string): Promise<void> {
  await betweenSyncs(() =>
    call("join", { code }).catch(async (error: unknown) => {
      if (!(error instanceof CoreError && error.reason === "already_joined")) throw error;
      // An earlier enrolment was refused halfway through its download.
      await call("new_store");
      await call("join", { code });
    }),
  );
  await syncNow();
  void askForPersistence();
}

export async function switchStore(which: "new_store" | "earlier_store"): Promise<void> {
  await betweenSyncs(() => call(which));
  await refresh();
  show({ name: "home" }, { replace: true });
  void syncNow();
}
