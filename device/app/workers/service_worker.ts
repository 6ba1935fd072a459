/** Keeps one whole version of the app, so that it starts with no network. It never holds records. */
import { FORM_ENGINE, formsWanted, type ServiceRequest } from "../messages";
import { type AppFile, cacheCopy, databaseCopy, download, readWhole } from "./app_copies";

declare const self: ServiceWorkerGlobalScope;

const { scope } = self.registration;
const VERSION = APP_VERSION;
const PREFIX = `caravan-app ${scope} `;
const COPIES = [cacheCopy(PREFIX, VERSION), databaseCopy(PREFIX, VERSION)];

/** Stores the file in each copy that lacks it. Returns whether any copy now has it. */
async function refill(name: string, fetchFile: () => Promise<AppFile>): Promise<boolean> {
  const held = await Promise.all(COPIES.map((copy) => readWhole(copy, name)));
  const file = held.find(Boolean) ?? (await fetchFile().catch(() => undefined));
  if (!file) return false;
  const kept = await Promise.allSettled(
    COPIES.map(async (copy, index) => held[index] ?? copy.put(name, file)),
  );
  return kept.some(({ status }) => status === "fulfilled");
}

async function refillAll(fetchFile: (name: string) => Promise<AppFile>): Promise<boolean> {
  const withForms = await caches.has(formsWanted(scope));
  const wanted = APP_FILES.filter((name) => withForms || name !== FORM_ENGINE);
  const kept = await Promise.all(wanted.map((name) => refill(name, () => fetchFile(name))));
  return kept.every(Boolean);
}

async function install(): Promise<void> {
  if (!(await refillAll(download))) throw new Error("the app could not be stored");
}

/** Takes a file from the server only while it has this version, so that versions never mix. */
function repair(): Promise<boolean> {
  let script: Promise<AppFile> | undefined;
  return refillAll(async (name) => {
    const { body } = await (script ??= download(self.location.href));
    if (new TextDecoder().decode(body).includes(VERSION)) return download(name);
    throw new Error("the server has another version");
  });
}

async function activate(): Promise<void> {
  await Promise.allSettled(COPIES.map((copy) => copy.dropOtherVersions()));
  await self.clients.claim();
}

async function respond(request: Request, name: string): Promise<Response> {
  for (const copy of COPIES) {
    const file = await readWhole(copy, name);
    // Never the cache's own response: Chromium would add the compiled script to that entry, and on
    // a full disk it drops the entry when that fails.
    if (file) return new Response(file.body, { headers: file.headers });
  }
  return fetch(request).catch((error: unknown) => {
    if (request.mode !== "navigate") throw error;
    const page = `<!doctype html><meta name="viewport" content="width=device-width">${NOT_STARTED_HTML}`;
    return new Response(page, { headers: { "content-type": "text/html; charset=utf-8" } });
  });
}

/** Reloading makes a tab let go of the store, even one that is frozen or of an older version. */
async function reloadOtherTabs(asker: Client): Promise<void> {
  const tabs = await self.clients.matchAll({ type: "window" });
  await Promise.allSettled(
    tabs.filter(({ id }) => id !== asker.id).map((tab) => tab.navigate(scope)),
  );
}

async function answer({ data, ports, source }: ExtendableMessageEvent): Promise<void> {
  const request = data as ServiceRequest;
  // A new version waits until the team asks for it, or the app is next started.
  if (request === "activate") await self.skipWaiting();
  if (request === "check") ports[0]?.postMessage(await repair());
  if (request === "reload_other_tabs") await reloadOtherTabs(source as Client);
}

self.addEventListener("install", (event) => event.waitUntil(install()));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("message", (event) => event.waitUntil(answer(event)));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  if (request.method !== "GET" || !request.url.startsWith(scope)) return;
  const file = request.url.slice(scope.length).replace(/[?#].*/, "");
  const name = request.mode === "navigate" ? "./" : file;
  if (APP_FILES.includes(name)) event.respondWith(respond(request, name));
});
