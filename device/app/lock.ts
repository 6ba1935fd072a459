/** Locking and unlocking an encrypted store, and locking it when nobody uses the app. */
import { call, CoreError, workerState } from "./core";
import { readAddress } from "./invitation";
import { syncNow } from "./link";
import { type Screen, screen, show } from "./navigation";
import { appFiles } from "./offline";
import { refresh, survey } from "./survey";
import { readDrafts, storeAllTyping, storeDrafts } from "./typing";

export const IDLE_MINUTES = 5;
const CHECK_EVERY_MS = 5_000;

function isUnlocked(): boolean {
  const known = survey.value;
  return known !== undefined && !(known instanceof CoreError) && known.encrypted;
}

/** The open screen is kept among the drafts, to come back to. */
export async function lock(): Promise<void> {
  const locked = new CoreError(9, "locked", "");
  survey.set(locked);
  const open = { json: JSON.stringify(screen.value) };
  await readDrafts().then(
    (drafts) => storeDrafts({ ...drafts, screen: open }),
    () => undefined,
  );
  const stored = await storeAllTyping();
  await call("lock").catch(() => undefined);
  survey.set(locked); // A refresh may have come in between.
  // Reloading drops whatever the page and the worker remember, so only if none of it is needed.
  if (stored && workerState.value.kind === "ready" && appFiles.value === "stored")
    location.reload();
}

export async function unlock(passphrase: string): Promise<void> {
  await call("unlock", { passphrase });
  const { screen: open, ...drafts } = await readDrafts();
  if (open?.json !== undefined) {
    await storeDrafts(drafts);
    const was = JSON.parse(open.json) as Screen;
    // Saving a questionnaire goes back, to the station that says what was found.
    if (was.name === "questionnaire")
      show({ name: "station", psu: was.subject.psu, form: was.subject.form }, { replace: true });
    show(was, { replace: was.name !== "questionnaire" });
  }
  await storeAllTyping();
  await refresh();
  readAddress();
  void syncNow();
}

export function lockWhenIdle(): void {
  // The first clock can be set back, and the second may stop while the tablet sleeps.
  const clocks = [() => Date.now(), () => performance.now()];
  let used = clocks.map((now) => now());
  const check = (): void => {
    const idle = clocks.some((now, i) => Math.abs(now() - (used[i] ?? 0)) > IDLE_MINUTES * 60_000);
    if (idle && isUnlocked()) void lock();
  };
  // The first touch after a sleep can come before the timer does.
  const touch = (): void => {
    check();
    used = clocks.map((now) => now());
  };
  for (const name of ["pointerdown", "keydown", "input", "click"])
    addEventListener(name, touch, true);
  document.addEventListener("visibilitychange", check);
  setInterval(check, CHECK_EVERY_MS);
}
