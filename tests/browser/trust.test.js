// A browser and the survey's own authority.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { Site, words } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

test("a browser that has followed the trust page works over TLS, for the server's names only", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1 });
  const hosts = words("--tls --host survey.test");
  const server = await site.serve({ args: hosts });
  const wary = await new Tablet(site, { name: "wary", ignoreHTTPSErrors: true }).open(
    `${server.http}/trust`,
  );
  const download = wary.page.waitForEvent("download");
  await wary.page.getByRole("link", { name: "Download the certificate" }).click();
  await (await download).saveAs(site.path("authority.crt"));
  for (const [name, next] of [
    ["trust", "Français"],
    ["trust-fr", "English"],
  ]) {
    for (const system of ["Android,", "iPad,"])
      await wary.page.locator("summary", { hasText: system }).click();
    await wary.page.evaluate(() => scrollTo(0, 0));
    await wary.inspect(name);
    await wary.page.getByRole("link", { name: next }).click();
  }
  await wary.close();

  const home = site.path("home");
  fs.mkdirSync(`${home}/.pki/nssdb`, { recursive: true });
  for (const line of ["-N --empty-password", "-A -t C,, -n survey -i authority.crt"])
    execFileSync("certutil", ["-d", `sql:${home}/.pki/nssdb`, ...words(line)], {
      cwd: site.folder,
    });
  const tablet = await new Tablet(site, {
    env: { ...process.env, HOME: home },
    args: ["--host-resolver-rules=MAP *.test 127.0.0.1"],
  }).join();
  await tablet.walk(1);
  await tablet.see("All records synced");
  assert.equal(site.caravan("verify", "survey.db").events, 1);

  // The authority's key now signs for a name that the installed certificate does not permit.
  await server.stop();
  await site.serve({ at: server, args: [...hosts, "--host", "other.test"] });
  const visit = (name) => tablet.page.goto(`${server.http.replace("127.0.0.1", name)}/trust/`);
  assert.equal((await visit("survey.test")).status(), 200);
  await assert.rejects(visit("other.test"), /ERR_CERT_/);
});
