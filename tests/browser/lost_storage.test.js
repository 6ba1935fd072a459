// The browser drops the app's files, fails a write, or is cleared under the open app.
import assert from "node:assert/strict";
import test from "node:test";

import { Site } from "../support/programs.js";
import { reverseProxy } from "../support/proxy.js";
import { Tablet } from "../support/tablet.js";

async function started(t, lock) {
  const site = new Site(t);
  site.plan({ teams: 1, lock });
  const server = await site.serve();
  return { site, server, tablet: await new Tablet(site).join() };
}

/** Deletes these files from every cache, or puts `content` in their place. */
function spoilCache(tablet, names, content) {
  return tablet.page.evaluate(
    async ([names, content]) => {
      for (const key of await caches.keys()) {
        const cache = await caches.open(key);
        for (const name of names)
          await (content ? cache.put(name, new Response(content)) : cache.delete(name));
      }
    },
    [names, content],
  );
}

function dropSpareCopy(tablet) {
  return tablet.page.evaluate(async () => {
    for (const { name } of await indexedDB.databases())
      await new Promise((resolve) => (indexedDB.deleteDatabase(name).onsuccess = resolve));
  });
}

async function reloadWithoutHttpCache(tablet) {
  await (await tablet.context.newCDPSession(tablet.page)).send("Network.clearBrowserCache");
  await tablet.page.reload();
}

async function seeOfflineReady(tablet) {
  await tablet.tap("More");
  await tablet.see("The app starts and works with no link");
  await tablet.tap("Next stop");
}

test("with no link, the app starts from either copy of its files, and refills the other", async (t) => {
  const { server, tablet } = await started(t);
  const psu = await tablet.currentPsu();
  await server.stop();
  await spoilCache(tablet, ["main.js", "./"]);
  await spoilCache(tablet, ["core.wasm"], "cut short");
  await reloadWithoutHttpCache(tablet);
  assert.equal(await tablet.currentPsu(), psu);
  await seeOfflineReady(tablet);

  await dropSpareCopy(tablet);
  await reloadWithoutHttpCache(tablet);
  assert.equal(await tablet.currentPsu(), psu);
});

test("with both copies of a file gone, the app says so, and mends itself from its own version only", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1 });
  const proxy = await reverseProxy(site, (await site.serve()).http);
  const tablet = await new Tablet(site).join("team-1", "--url", proxy.url);
  const psu = await tablet.currentPsu();

  proxy.rewrite = (path, body) =>
    path.endsWith("/service_worker.js")
      ? Buffer.from("Another version, which fails to install.")
      : body;
  await dropSpareCopy(tablet);
  await spoilCache(tablet, ["main.js"]);
  await tablet.tap("More");
  await tablet.see("may not start without a link");
  assert.equal(await tablet.page.getByText("works with no link").count(), 0);
  assert.equal(await tablet.page.evaluate(async () => !!(await caches.match("main.js"))), false);

  proxy.rewrite = () => undefined;
  await reloadWithoutHttpCache(tablet);
  await tablet.see("Caravan has not started. Your records are not affected");
  await tablet.inspect("not-started");

  proxy.rewrite = (_, body) => body;
  await tablet.page.reload();
  await seeOfflineReady(tablet);
  proxy.rewrite = () => undefined;
  await reloadWithoutHttpCache(tablet);
  assert.equal(await tablet.currentPsu(), psu);
});

for (const lock of [false, true]) {
  test(`after a failed write the app says that nothing was saved, and the next try works${lock ? ", locked" : ""}`, async (t) => {
    const { site, server, tablet } = await started(t, lock);
    await server.stop();
    // The handles that are open now fail from then on. Those opened later work.
    const faults = [
      { method: "write", message: "Nothing was saved: this tablet’s storage failed" },
      { method: "flush", once: true, message: "Nothing was saved: this tablet’s storage failed" },
      { method: "flush", message: "take the last entry as not saved" },
    ];
    for (const [index, { method, once, message }] of faults.entries()) {
      const psu = await tablet.currentPsu();
      await tablet.fillTruth(psu);
      await tablet.core.evaluate(
        ([method, once]) => {
          const { prototype } = FileSystemSyncAccessHandle;
          const { [method]: original, close } = prototype;
          const mend = () => Object.assign(prototype, { [method]: original, close });
          prototype[method] = () => {
            if (once) mend();
            throw new DOMException("the disk failed", "InvalidStateError");
          };
          prototype.close = function () {
            mend();
            close.call(this);
          };
        },
        [method, once],
      );
      await tablet.tap("Confirm and save");
      await tablet.see(message);
      assert.equal(await tablet.page.getByText("server cannot be reached").count(), 0);
      if (index === 0) await tablet.inspect("not-saved");
      await tablet.tap("Confirm and save");
      // Where the flush failed for good, the entry itself had reached the file.
      await tablet.see(index < 2 ? /^Saved:/ : "already has a result");
      await tablet.page.reload();
      await tablet.unlock();
      assert.notEqual(await tablet.currentPsu(), psu);
    }
    await site.serve({ at: server });
    await tablet.syncNow();
    await tablet.see("All records synced");
    assert.equal(site.caravan("verify", "survey.db").events, faults.length);
  });
}

for (const lock of [false, true]) {
  test(`when storage is cleared under the open app, it saves nothing until the records are put back${lock ? ", locked" : ""}`, async (t) => {
    const { site, server, tablet } = await started(t, lock);
    await server.stop();
    await tablet.walk(2);
    const psu = await tablet.currentPsu();
    await tablet.fillTruth(psu);
    const session = await tablet.context.newCDPSession(tablet.page);
    await session.send("Storage.clearDataForOrigin", { origin: server.http, storageTypes: "all" });
    // A sync may have noticed first, and hidden the form.
    await tablet.page.locator("form").evaluate((form) => form.requestSubmit());
    await tablet.see("Nothing was saved since then");
    assert.equal(await tablet.page.getByText(/^Saved:/).count(), 0);
    await tablet.inspect("cleared");
    await tablet.saveFile("rescued.bundle");
    assert.equal(site.caravan("ingest", "survey.db", "rescued.bundle").added, 2);

    await tablet.tap("Put the records back");
    await tablet.tap("Confirm and save");
    await tablet.see("3 records not synced");
    await tablet.see("may not start without a link");
    await tablet.close();
    await site.serve({ at: server });
    await tablet.open();
    await tablet.unlock();
    await tablet.see("All records synced");
    const { events, quarantined } = site.caravan("status", "survey.db");
    assert.deepEqual({ events, quarantined }, { events: 3, quarantined: 0 });
  });
}
