/** Keeps the app itself on the tablet, through the service worker, and knows whether it is there. */
import { formsWanted, type ServiceRequest } from "./messages";
import { Observable } from "../../web/observable";

/**
 * Whether the app can start with no network: only if it is "stored". It is "untrusted" where the
 * browser will not store it because of the server's certificate.
 */
export const appFiles = new Observable<"unknown" | "stored" | "missing" | "untrusted">("unknown");
/** A newer version, downloaded and waiting. */
export const update = new Observable<ServiceWorker | undefined>(undefined);

const CHECK_WHILE_MISSING_MS = 10_000;
const CHECK_WHILE_STORED_MS = 300_000;
const LOOK_FOR_UPDATE_MS = 3_600_000;
const SLOW_CHECK_MS = 5_000;

let timer: number | undefined;

export function send(
  worker: ServiceWorker,
  request: ServiceRequest,
  ...ports: MessagePort[]
): void {
  worker.postMessage(request, ports);
}

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register("service_worker.js");
  const notice = (): void => {
    if (registration.active && registration.waiting) update.set(registration.waiting);
  };
  const watch = (): void =>
    registration.installing?.addEventListener("statechange", ({ target }) => {
      notice();
      if ((target as ServiceWorker).state === "activated") void checkAppFiles();
    });
  registration.onupdatefound = watch;
  watch();
  notice();
  await registration.update();
}

function install(): void {
  // It also fails whenever the tablet is offline, which needs no message.
  register().catch((error: unknown) => {
    const refused = error instanceof DOMException && error.name === "SecurityError";
    if (refused && /SSL|certificate/i.test(error.message) && appFiles.value !== "stored")
      appFiles.set("untrusted");
  });
}

/** Has the service worker read every file, and replace what is gone. It never rejects. */
export async function checkAppFiles(): Promise<void> {
  const report = (stored: boolean): void => {
    if (stored || appFiles.value !== "untrusted") appFiles.set(stored ? "stored" : "missing");
    clearTimeout(timer);
    timer = setTimeout(
      () => void checkAppFiles(),
      stored ? CHECK_WHILE_STORED_MS : CHECK_WHILE_MISSING_MS,
    );
  };
  const registration = await navigator.serviceWorker.getRegistration().catch(() => undefined);
  if (!registration?.active) {
    report(false);
    return install();
  }
  // A slow answer usually means a download. It still counts when it comes.
  const slow = setTimeout(() => report(false), SLOW_CHECK_MS);
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data: stored }: MessageEvent<boolean>) => {
    clearTimeout(slow);
    port1.close();
    report(stored);
    if (!stored) install(); // The server may have only a newer version.
  };
  send(registration.active, "check", port2);
}

/** From now on, the app is "stored" only with the engine that runs questionnaires. */
export async function keepFormEngine(): Promise<void> {
  const name = formsWanted(new URL(".", location.href).href);
  if (await caches.has(name)) return;
  await caches.open(name);
  await checkAppFiles();
}

export function keepApp(): void {
  const check = (): void => {
    if (!document.hidden) void checkAppFiles();
  };
  addEventListener("online", check);
  document.addEventListener("visibilitychange", check);
  setInterval(install, LOOK_FOR_UPDATE_MS);
  install();
  void checkAppFiles();
}

export function applyUpdate(waiting: ServiceWorker): void {
  if (waiting.state !== "installed") return location.reload();
  navigator.serviceWorker.oncontrollerchange = () => location.reload();
  send(waiting, "activate");
}
