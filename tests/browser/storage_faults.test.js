// What can happen to the browser and its storage.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Tablet } from "../support/tablet.js";
import { Site } from "../support/programs.js";
import { reverseProxy } from "../support/proxy.js";

async function started(t, lock) {
  const site = new Site(t);
  site.plan({ teams: 1, lock });
  const server = await site.serve();
  return { site, server, tablet: await new Tablet(site).join() };
}

test("a second tab is told so, and takes over when the first closes", async (t) => {
  const { tablet } = await started(t);
  const second = await tablet.context.newPage();
  await second.goto(tablet.url);
  await second.getByText("open in another tab").waitFor();
  await tablet.inspect("other-tab", second);
  await tablet.page.bringToFront();
  await tablet.walk(1);
  const psu = await tablet.currentPsu();
  await tablet.page.close();
  tablet.page = second;
  assert.equal(await tablet.currentPsu(), psu);
});

for (const lock of [false, true]) {
  test(`a full quota saves nothing, says so, still gives a file, and keeps what was typed${lock ? ", locked" : ""}`, async (t) => {
    const { site, server, tablet } = await started(t, lock);
    await server.stop();
    await tablet.walk(1);
    const psu = await tablet.currentPsu();
    await tablet.close();
    await tablet.open("about:blank");
    const session = await tablet.context.newCDPSession(tablet.page);
    await session.send("Storage.overrideQuotaForOrigin", { origin: server.http, quotaSize: 1 });
    await tablet.page.goto(`${server.http}/app/`);
    await tablet.unlock();
    await tablet.fillTruth(psu);
    await tablet.tap("Confirm and save");
    await tablet.see("The last entry was not saved");
    await tablet.inspect("full");
    await tablet.saveFile("full.bundle");
    assert.equal(site.caravan("ingest", "survey.db", "full.bundle").added, 1);

    await session.send("Storage.overrideQuotaForOrigin", { origin: server.http });
    await tablet.tap("Back to try again");
    await tablet.tap("Confirm and save");
    await tablet.see("2 records not synced");
    assert.notEqual(await tablet.currentPsu(), psu);
  });
}

test("behind a reverse proxy, an update waits for the team and loses nothing", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1 });
  const proxy = await reverseProxy(site, (await site.serve()).http);
  const tablet = await new Tablet(site).join("team-1", "--url", proxy.url);
  const newer = (path, body) => {
    if (path.includes("FieldService")) return undefined;
    if (path.endsWith("/service_worker.js"))
      return Buffer.from(String(body).replace(/[0-9a-f]{64}/, "newer"));
    return path.endsWith("/app/")
      ? Buffer.from(String(body).replace("<title>", "<title>Newer "))
      : body;
  };
  proxy.rewrite = (path, body) => (path.includes("FieldService") ? undefined : body);
  await tablet.walk(1);
  await tablet.tap("Enter the result");
  await tablet.page.getByLabel("People examined", { exact: true }).fill("321");
  await tablet.tap("Back");

  proxy.rewrite = newer;
  await tablet.page.reload();
  await tablet.see("A new version is ready");
  await tablet.inspect("update");
  assert.equal(await tablet.page.title(), "Caravan");
  await tablet.tap("Update now");
  await tablet.page.waitForFunction(() => document.title === "Newer Caravan", null, {
    timeout: 60_000,
  });
  await tablet.see("1 record not synced");
  await tablet.tap("Enter the result");
  assert.equal(
    await tablet.page.getByLabel("People examined", { exact: true }).inputValue(),
    "321",
  );
});

test("before the browser is cleared the team is warned and saves a file, and then it enrols again", async (t) => {
  const { site, server, tablet } = await started(t);
  await tablet.walk(1);
  await tablet.see("All records synced");
  await server.stop();
  await tablet.walk(2);
  const psu = await tablet.currentPsu();
  await tablet.see("2 records are only on this tablet. The browser has refused lasting storage");
  await tablet.saveFile("saved.bundle");
  await tablet.inspect("unsynced");
  await tablet.close();
  fs.rmSync(tablet.profile, { recursive: true });

  await site.serve({ at: server });
  await tablet.open();
  await tablet.see("its browser has been cleared");
  await tablet.close();
  assert.equal(site.caravan("ingest", "survey.db", "saved.bundle").added, 2);
  await tablet.join("team-1", "--replace");
  assert.equal(await tablet.currentPsu(), psu);
});

test("a store from a newer version is refused and left as it is", async (t) => {
  const { server, tablet } = await started(t);
  // Leaving the store and coming back folds its log in, so that the version is in the file itself.
  await tablet.tap("More");
  await tablet.tap("Use a new invitation");
  await tablet.tap("Go on with the new invitation");
  await tablet.tap("Go back to the earlier survey");
  await tablet.currentPsu();
  await server.stop();
  const store = (version) =>
    tablet.page.evaluate(async (value) => {
      const file = await (await navigator.storage.getDirectory()).getFileHandle("tablet-1.db");
      if (value !== undefined) {
        const writer = await file.createWritable({ keepExistingData: true });
        await writer.write({ type: "write", position: 63, data: new Uint8Array([value]) });
        await writer.close();
      }
      return [...new Uint8Array(await (await file.getFile()).arrayBuffer())].join();
    }, version);
  const leave = async () => {
    await tablet.page.route("**/blank", (route) =>
      route.fulfill({ contentType: "text/html", body: "" }),
    );
    await tablet.page.goto(`${server.http}/blank`);
    await tablet.page.waitForTimeout(500);
  };
  await leave();
  const before = await store(99);
  await tablet.page.goto(tablet.url);
  await tablet.see("install a newer Caravan");
  await tablet.inspect("failed");
  await leave();
  assert.ok((await store()) === before);
});
