// The tablet app in a real Chromium, with a profile on disk that outlives the process.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";

import { chromium } from "playwright-core";

const axeSource = fs.readFileSync(
  createRequire(import.meta.url).resolve("axe-core/axe.min.js"),
  "utf8",
);
const executablePath =
  process.env.CHROMIUM ??
  execFileSync("sh", ["-c", "command -v chromium"], { encoding: "utf8" }).trim();

export class Tablet {
  /** Every address that the app has asked for, and every error that it did not catch. */
  requests = [];
  errors = [];

  constructor(site, { name = "profile", ...options } = {}) {
    this.site = site;
    this.profile = site.path(name);
    this.options = options;
    site.beforeClosing(() => this.close());
  }

  async open(url = this.url) {
    this.url = url.split("#")[0];
    this.context = await chromium.launchPersistentContext(this.profile, {
      executablePath,
      viewport: { width: 800, height: 1200 },
      locale: "en-GB",
      ...this.options,
      args: ["--disable-gpu", "--disable-quic", "--no-proxy-server", ...(this.options.args ?? [])],
    });
    this.context.setDefaultTimeout(30_000);
    this.context.on("request", (request) => this.requests.push(request.url()));
    this.context.on("weberror", (error) => this.errors.push(error.error()));
    [this.page] = this.context.pages();
    await this.options.prepare?.(this.page);
    await this.page.goto(url);
    return this;
  }

  /** Opens a fresh invitation's link, and waits until the app can do without the server. */
  async join(team = "team-1", ...inviteArgs) {
    await this.open(this.site.caravan("invite", "survey.db", "--team", team, ...inviteArgs).link);
    await this.joined();
    return this;
  }

  async joined() {
    await this.page.locator("header").waitFor();
    await this.page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  }

  async close() {
    await this.context?.close();
    this.context = undefined;
  }

  /** SIGKILL, to the browser that this started and all its children. */
  async kill() {
    const pid = Number(fs.readlinkSync(`${this.profile}/SingletonLock`).split("-").at(-1));
    const closed = new Promise((resolve) => this.context.once("close", resolve));
    process.kill(-pid, "SIGKILL");
    await closed;
    this.context = undefined;
  }

  /** Kills the browser while the core is stuck inside a transaction, after that many writes. */
  async killDuring(act, writes) {
    const stuck = this.page.waitForEvent("console", (message) => message.text() === "stuck");
    const worker = this.page.workers().find((each) => each.url().endsWith("core_worker.js"));
    await worker.evaluate((left) => {
      const { write } = FileSystemSyncAccessHandle.prototype;
      FileSystemSyncAccessHandle.prototype.write = function (...args) {
        if (left-- > 0) return write.apply(this, args);
        console.log("stuck");
        for (;;);
      };
    }, writes);
    await act();
    await stuck;
    await this.kill();
  }

  tap(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  see(text) {
    return this.page.getByText(text).first().waitFor();
  }

  /** The id in the home screen's heading; undefined once the route has ended. */
  async currentPsu() {
    await this.see(/^Enter the result$|Your route has ended/);
    return /\((.*)\)$/.exec(await this.page.locator("h1:visible").innerText())?.[1];
  }

  /** Goes as far as the screen that asks for confirmation. */
  async fill(examined, positive) {
    await this.tap("Enter the result");
    await this.page.getByLabel("People examined", { exact: true }).fill(String(examined));
    await this.page.getByLabel("Confirmed cases", { exact: true }).fill(String(positive));
    await this.tap("Check");
  }

  async fillTruth(psu) {
    const { population, cases } = this.site.truth.get(psu);
    await this.fill(population, cases);
    await this.see("Is this right?");
  }

  /** Closes stops with the true counts, and returns their ids. */
  async walk(stops = Infinity) {
    const visited = [];
    for (let psu; visited.length < stops && (psu = await this.currentPsu()); visited.push(psu)) {
      await this.fillTruth(psu);
      await this.tap("Confirm and save");
      await this.see(`(${psu})`).then(() => this.see(/^Saved:/));
    }
    return visited;
  }

  async syncNow() {
    await this.tap("More");
    await this.tap("Sync now");
    await this.tap("Next stop");
  }

  async saveFile(name) {
    const download = this.page.waitForEvent("download");
    await this.tap("Save records to a file");
    await (await download).saveAs(this.site.path(name));
  }

  /** No serious fault for axe, no small target, no sideways scroll. CARAVAN_SCREENSHOTS names a folder. */
  async inspect(name, page = this.page) {
    await page.waitForTimeout(450);
    if (process.env.CARAVAN_SCREENSHOTS)
      await page.screenshot({ path: `${process.env.CARAVAN_SCREENSHOTS}/${name}.png` });
    await page.evaluate(axeSource);
    const faults = await page.evaluate(async () => {
      const { violations } = await window.axe.run({
        rules: { "color-contrast-enhanced": { enabled: true } },
      });
      const targets = [...document.querySelectorAll("button, a, input, textarea, summary")];
      const small = (box) => box.width > 0 && Math.min(box.width, box.height) < 48;
      return [
        ...violations
          .filter(({ impact }) => ["serious", "critical"].includes(impact))
          .map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        ...targets
          .filter((each) => small(each.getBoundingClientRect()))
          .map((each) => `small: ${each.outerHTML}`),
        ...(document.documentElement.scrollWidth > innerWidth ? ["too wide"] : []),
      ];
    });
    assert.deepEqual([...faults, ...this.errors], [], name);
  }
}
