/** Takes enrolment codes from a link, the camera or a text box, and gives them to the core. */
import type { JoinResult } from "../../web/generated/results";
import { call, CoreError, isLocked } from "./core";
import { askForPersistence } from "./record_storage";
import { betweenSyncs, syncNow } from "./link";
import { show } from "./navigation";
import { Observable } from "../../web/observable";
import { appFiles } from "./offline";
import { refresh } from "./survey";
import { forgetTyping } from "./typing";

/** A code that came in the address and has not been used. */
export const offeredCode = new Observable<string | undefined>(undefined);

/** A code of a locked survey, which waits for the team to choose a passphrase. */
export const codeToLock = new Observable<string | undefined>(undefined);

/** Also takes the code out of the address, so that it is not bookmarked or left in view. */
export function dropOfferedCode(): void {
  history.replaceState(history.state, "", location.pathname);
  offeredCode.set(undefined);
}

/** A code stays in the address until it is used, so that the page can move to another browser. */
export function readAddress(): void {
  const code = location.hash.slice(1);
  if (code === "") return;
  // Opening the link that this tablet joined with is just opening the app.
  call<JoinResult>("join", { code, check_only: true }).then(
    ({ known }) => (known ? dropOfferedCode() : offeredCode.set(code)),
    (error: unknown) => isLocked(error) || offeredCode.set(code),
  );
}

export function watchAddress(): void {
  addEventListener("hashchange", readAddress);
  readAddress();
}

/**
 * Uses up the code, so call it only on a tap. It rejects for a bad code, and until the app is stored.
 * What the server says is in `link` afterwards.
 */
export async function join(code: string, passphrase?: string): Promise<void> {
  if (appFiles.value !== "stored") throw new CoreError(9, "app_not_stored", appFiles.value);
  try {
    await betweenSyncs(() =>
      call("join", { code, passphrase }).catch(async (error: unknown) => {
        if (!(error instanceof CoreError && error.reason === "already_joined")) throw error;
        // An earlier enrolment was refused halfway through its download.
        await call("new_store");
        await call("join", { code, passphrase });
      }),
    );
  } catch (error) {
    if (!(error instanceof CoreError && error.reason === "needs_passphrase")) throw error;
    return codeToLock.set(code);
  }
  codeToLock.set(undefined);
  dropOfferedCode();
  await syncNow();
  void askForPersistence();
}

export async function switchStore(which: "new_store" | "earlier_store"): Promise<void> {
  await betweenSyncs(() => call(which));
  forgetTyping();
  await refresh();
  show({ name: "home" }, { replace: true });
  void syncNow();
}
