/** What this browser can do, and whether the app runs installed or in a tab. */
import { Observable } from "../../web/observable";

/** Why this page cannot keep records, if it cannot. The core's worker checks the rest. */
export function obstacle(): "insecure" | "unsupported" | undefined {
  if (!isSecureContext) return "insecure";
  const capable =
    "locks" in navigator &&
    "serviceWorker" in navigator &&
    "storage" in navigator &&
    "getDirectory" in navigator.storage &&
    "timeout" in AbortSignal &&
    typeof WebAssembly === "object";
  return capable ? undefined : "unsupported";
}

/** An iPad's user agent says Macintosh. */
const APPLE = /iPad|iPhone|Macintosh/.test(navigator.userAgent);

/** On an iPad or iPhone, an app on the home screen does not see what a tab has stored. */
export function installedAppStartsEmpty(): boolean {
  return /iPad|iPhone/.test(navigator.userAgent) || (APPLE && navigator.maxTouchPoints > 0);
}

export function isInstalled(): boolean {
  return (
    matchMedia("(display-mode: standalone)").matches ||
    (navigator as { standalone?: boolean }).standalone === true
  );
}

/** Opens the browser's dialogue for installing the app, where it offers one. It works once. */
export const installPrompt = new Observable<(() => void) | undefined>(undefined);

export function watchInstallPrompt(): void {
  addEventListener("beforeinstallprompt", (event) =>
    installPrompt.set(() => {
      installPrompt.set(undefined);
      void (event as Event & { prompt(): Promise<unknown> }).prompt();
    }),
  );
}

/** Opens a place in the map app. Apple's devices have no handler for `geo:`. */
export function mapLink({ lat, lon }: { lat?: number; lon?: number }): {
  href: string;
  target?: string;
} {
  const place = `${lat},${lon}`;
  return APPLE
    ? { href: `https://maps.apple.com/?ll=${place}&q=${place}`, target: "_blank" }
    : { href: `geo:${place}?q=${place}` };
}
