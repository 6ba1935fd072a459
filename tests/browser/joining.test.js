// An invitation works once, so it must not be spent in a browser that cannot keep the records.
import assert from "node:assert/strict";
import test from "node:test";

import { Site } from "../support/programs.js";
import { reverseProxy } from "../support/proxy.js";
import { Tablet } from "../support/tablet.js";

async function invited(t, args = []) {
  const site = new Site(t);
  site.plan({ teams: 1 });
  const server = await site.serve({ args });
  const invite = (...more) => site.caravan("invite", "survey.db", "--team", "team-1", ...more);
  const enrolled = () => site.caravan("devices", "survey.db").devices.length;
  return { site, server, invite, enrolled };
}

const joinButton = (page) => page.getByRole("button", { name: "Join", exact: true });

test("a link joins only on a tap, once the app is stored, and says to install first", async (t) => {
  const { site, server, invite, enrolled } = await invited(t);
  const proxy = await reverseProxy(site, server.http);
  proxy.rewrite = (path, body) => (path.endsWith("/icon.svg") ? undefined : body);
  const { link } = invite("--url", proxy.url);
  const tablet = await new Tablet(site).open(link);
  await tablet.see("Install first");
  await tablet.see("still being stored");
  assert.ok(await joinButton(tablet.page).isDisabled());

  proxy.rewrite = (_, body) => body;
  await tablet.page.reload(); // The address still has the code, for "Open in browser".
  await tablet.see("Your invitation is filled in");
  await joinButton(tablet.page).click({ trial: true });
  await tablet.inspect("join-offered");
  assert.equal(enrolled(), 0);
  await tablet.tap("Join");
  await tablet.joined();
  assert.equal(enrolled(), 1);
  assert.equal(tablet.page.url(), tablet.url);
});

test("past a certificate warning, the app names the certificate and spends nothing", async (t) => {
  const { site, invite, enrolled } = await invited(t, ["--tls"]);
  const tablet = new Tablet(site);
  await assert.rejects(tablet.open(invite().link), /ERR_CERT_AUTHORITY_INVALID/);
  await tablet.page.locator("#details-button").click();
  await tablet.page.locator("#proceed-link").click();
  await tablet.see("does not trust the server’s certificate");
  assert.ok(await joinButton(tablet.page).isDisabled());
  await tablet.inspect("untrusted");
  await tablet.page.getByRole("link", { name: "How to trust the server" }).click();
  await tablet.see("Download the certificate");
  assert.equal(enrolled(), 0);
});

test("an iPad's tab sends the team to the installed app, which links to Apple Maps", async (t) => {
  const { site, invite, enrolled } = await invited(t);
  const tablet = await new Tablet(site, {
    userAgent:
      "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/17.0 Safari/605.1.15",
    hasTouch: true,
    permissions: ["clipboard-read", "clipboard-write"],
  }).open(invite().link);
  const { page } = tablet;
  await tablet.see("The installed app cannot see records that are kept in this tab");
  assert.equal(await joinButton(page).count(), 0);
  await tablet.tap("Copy the invitation");
  await tablet.see("Invitation copied");
  await tablet.inspect("install-first");
  assert.equal(enrolled(), 0);

  await page.addInitScript(() => (navigator.standalone = true));
  await page.goto(tablet.url);
  const copied = await page.evaluate(() => navigator.clipboard.readText());
  await page.getByLabel("Or paste the code").fill(copied);
  assert.equal(await page.getByText("Install first").count(), 0);
  await tablet.tap("Join");
  const { lat, lon } = site.truth.get(await tablet.currentPsu());
  assert.equal(
    await page.getByRole("link").getAttribute("href"),
    `https://maps.apple.com/?ll=${lat},${lon}&q=${lat},${lon}`,
  );
});

test("a browser that is too old is told the least versions, and spends nothing", async (t) => {
  const { site, server, invite, enrolled } = await invited(t);
  const proxy = await reverseProxy(site, server.http);
  const { link } = invite("--url", proxy.url);
  const tablet = await new Tablet(site, { serviceWorkers: "block" }).open("about:blank");
  for (const [file, ageing] of [
    ["main.js", "delete Navigator.prototype.storage;"],
    ["core_worker.js", "delete FileSystemFileHandle.prototype.createSyncAccessHandle;"],
    ["core_worker.js", "FileSystemSyncAccessHandle.prototype.getSize = async () => 0;"],
  ]) {
    proxy.rewrite = (path, body) =>
      path.endsWith(`/${file}`) ? Buffer.concat([Buffer.from(ageing), body]) : body;
    await tablet.page.goto("about:blank");
    await tablet.page.goto(link);
    await tablet.see("This browser cannot keep records");
    await tablet.see("at least Chrome 109, Firefox 111 or Safari 16.4");
  }
  await tablet.inspect("too-old");
  assert.equal(enrolled(), 0);
});
