// The dashboard in a real Chromium.
import assert from "node:assert/strict";
import fs from "node:fs";

import { Browser } from "./browser.js";
import { PASSWORD } from "./dashboard_calls.js";

const WIDTHS = { laptop: 1280, phone: 360 };

export class Coordinator extends Browser {
  constructor(site, options) {
    super(site, {
      name: "coordinator",
      viewport: { width: WIDTHS.laptop, height: 800 },
      ...options,
    });
  }

  field(label) {
    return this.page.getByLabel(label, { exact: true });
  }

  /** Opens the one-time link that a server printed, and makes the first account. */
  async setUp(server, name = "Coordinator") {
    await this.open(server.setup);
    await this.enter(name, "Make the account");
    return this;
  }

  async enter(name, button = "Log in") {
    await this.field("Name").fill(name);
    await this.field("Password").fill(PASSWORD);
    await this.tap(button);
    await this.page.locator("nav").waitFor();
  }

  go(view) {
    return this.page.getByRole("link", { name: view, exact: true }).click();
  }

  /** The text of what a button downloads. */
  async download(button, name) {
    await this.save(button, name);
    return fs.readFileSync(this.site.path(name), "utf8");
  }

  /** The page is the same at both widths, so axe reads it once, at the one where more can go wrong. */
  async inspectWidths(name) {
    await this.page.setViewportSize({ width: WIDTHS.phone, height: 800 });
    await this.inspect(`dashboard-${name}-phone`, this.page, { field: false });
    await this.page.setViewportSize({ width: WIDTHS.laptop, height: 800 });
    if (process.env.CARAVAN_SCREENSHOTS)
      await this.inspect(`dashboard-${name}-laptop`, this.page, { field: false });
    else
      assert.ok(
        await this.page.evaluate(() => document.documentElement.scrollWidth <= innerWidth),
        name,
      );
  }

  /** Each view in the menu. None may show an error, or hold an element that a name smuggled in. */
  async inspectViews(state) {
    for (const view of await this.page.locator("nav a").allInnerTexts()) {
      await this.go(view);
      await this.inspectWidths(`${state}-${view.toLowerCase()}`);
      assert.deepEqual(await this.page.getByRole("alert").allInnerTexts(), [], view);
      assert.equal(await this.page.locator("marquee").count(), 0, view);
    }
    await this.go("Overview");
  }
}
