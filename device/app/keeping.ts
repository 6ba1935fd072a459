/** What keeps the app and its records on the tablet: the service worker, and lasting storage. */
import { exchange } from "./core";
import { Observable } from "./observable";
import type { Joined } from "./views";

/** Whether the app can start with no network. */
export const offlineReady = new Observable(false);
/** A newer version, downloaded and waiting. */
export const update = new Observable<ServiceWorker | undefined>(undefined);
/** Whether the browser has promised not to clear the records by itself. Unknown at first. */
export const persistent = new Observable<boolean | undefined>(undefined);

const RETRY_INSTALL_MS = 10_000;
const LOOK_FOR_UPDATE_MS = 3_600_000;

export async function askForPersistence(): Promise<void> {
  persistent.set(await navigator.storage.persist().catch(() => false));
}

async function install(): Promise<void> {
  const registration = await navigator.serviceWorker.register("service_worker.js");
  const notice = (): void => {
    if (registration.active && registration.waiting) update.set(registration.waiting);
  };
  const watch = (): void => registration.installing?.addEventListener("statechange", notice);
  registration.onupdatefound = watch;
  watch();
  notice();
  await registration.update();
}

export function keepApp(): void {
  void navigator.serviceWorker.ready.then(() => offlineReady.set(true));
  const again = (): void => {
    // It fails whenever there is no link, which is no news.
    install().catch(() => undefined);
    setTimeout(again, offlineReady.value ? LOOK_FOR_UPDATE_MS : RETRY_INSTALL_MS);
  };
  again();
}

export function applyUpdate(waiting: ServiceWorker): void {
  if (waiting.state !== "installed") return location.reload();
  navigator.serviceWorker.oncontrollerchange = () => location.reload();
  waiting.postMessage("activate");
}

/** Hands the team's journal to the browser as a download. Returns the file's name. */
export async function saveBundle(status: Joined): Promise<string> {
  const { data } = await exchange("bundle");
  const stamp = new Date().toISOString().slice(0, 19).replace(/[:T]/g, "-");
  const anchor = document.createElement("a");
  anchor.href = URL.createObjectURL(new Blob([data], { type: "application/octet-stream" }));
  anchor.download = `${status.team}-${status.device}-${stamp}.bundle`;
  anchor.click();
  setTimeout(() => URL.revokeObjectURL(anchor.href), 60_000);
  return anchor.download;
}
