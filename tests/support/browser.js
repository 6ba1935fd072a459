// A real Chromium, with a profile on disk that outlives the process.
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

// The last such flag wins, so the second group repeats Playwright's own list. The first group is
// Chromium's toolbars, which take nearly half of its start and which no test uses.
const DISABLED_FEATURES = [
  ...["WebUIOmniboxPopup", "WebUIOmniboxAimPopup", "WebUIOmniboxFullPopup", "InitialWebUI"],
  ...["WebUIReloadButton", "PreloadTopChromeWebUI"],

  ...["AcceptCHFrame", "AvoidUnnecessaryBeforeUnloadCheckSync", "DestroyProfileOnBrowserClose"],
  ...[
    "DialMediaRouteProvider",
    "GlobalMediaControls",
    "HttpsUpgrades",
    "LensOverlay",
    "MediaRouter",
  ],
  ...["PaintHolding", "ThirdPartyStoragePartitioning", "Translate", "RenderDocument"],
];
const FLAGS = [
  "--disable-gpu",
  "--disable-quic",
  "--no-proxy-server",
  `--disable-features=${DISABLED_FEATURES}`,
];

export class Browser {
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
      args: [...FLAGS, ...(this.options.args ?? [])],
    });
    this.context.setDefaultTimeout(30_000);
    this.context.on("request", (request) => this.requests.push(request.url()));
    this.context.on("weberror", (error) => this.errors.push(error.error()));
    [this.page] = this.context.pages();
    await this.options.prepare?.(this.page);
    await this.page.goto(url);
    return this;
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

  tap(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  see(text) {
    return this.page.getByText(text).first().waitFor();
  }

  async save(button, name) {
    const download = this.page.waitForEvent("download");
    await this.tap(button);
    await (await download).saveAs(this.site.path(name));
  }

  /**
   * No serious fault for axe and no sideways scroll; in the `field`, also high contrast and no small
   * target. CARAVAN_SCREENSHOTS names a folder for pictures.
   */
  async inspect(name, page = this.page, { field } = { field: true }) {
    await page.waitForTimeout(450);
    if (process.env.CARAVAN_SCREENSHOTS)
      await page.screenshot({
        path: `${process.env.CARAVAN_SCREENSHOTS}/${name}.png`,
        fullPage: !field,
      });
    if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axeSource);
    const faults = await page.evaluate(async (field) => {
      const { violations } = await window.axe.run({
        rules: { "color-contrast-enhanced": { enabled: field } },
      });
      const targets = [...document.querySelectorAll("button, a, input, textarea, summary")];
      const small = (box) => field && box.width > 0 && Math.min(box.width, box.height) < 48;
      return [
        ...violations
          .filter(({ impact }) => ["serious", "critical"].includes(impact))
          .map(({ id, nodes }) => `${id}: ${nodes[0].html}`),
        ...targets
          .filter((each) => small(each.getBoundingClientRect()))
          .map((each) => `small: ${each.outerHTML}`),
        ...(document.documentElement.scrollWidth > innerWidth ? ["too wide"] : []),
      ];
    }, field);
    assert.deepEqual([...faults, ...this.errors], [], name);
  }
}
