// The tablet app in a real Firefox ESR, with a profile on disk that outlives the process.
// Playwright drives only its own builds of Firefox, so this uses Puppeteer.
import { execFileSync } from "node:child_process";
import { once } from "node:events";

import puppeteer from "puppeteer-core";

const executablePath =
  process.env.FIREFOX ??
  execFileSync("sh", ["-c", "command -v firefox-esr"], { encoding: "utf8" }).trim();

/** Firefox calls nobody by itself. In case one is missed, every name leads to loopback. */
const NO_BACKGROUND_NETWORKING = {
  "network.dns.forceResolve": "127.0.0.1",
  "network.dns.native-is-localhost": true,
  "network.dns.native_https_query": false,
  "network.dns.disablePrefetch": true,
  "network.trr.mode": 5,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "network.prefetch-next": false,
  "app.normandy.enabled": false,
  "app.update.disabledForTesting": true,
  "browser.newtabpage.enabled": false,
  "browser.region.network.url": "",
  "browser.region.update.enabled": false,
  "browser.safebrowsing.downloads.enabled": false,
  "browser.safebrowsing.malware.enabled": false,
  "browser.safebrowsing.phishing.enabled": false,
  "browser.safebrowsing.update.enabled": false,
  "browser.search.update": false,
  "browser.topsites.contile.enabled": false,
  "datareporting.healthreport.uploadEnabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "datareporting.usage.uploadEnabled": false,
  "dom.push.connection.enabled": false,
  "extensions.blocklist.enabled": false,
  "extensions.getAddons.cache.enabled": false,
  "extensions.systemAddon.update.enabled": false,
  "extensions.update.enabled": false,
  "geo.provider.network.url": "",
  "media.gmp-manager.updateEnabled": false,
  "security.OCSP.enabled": 0,
  "services.settings.server": "data:,#remote-settings-dummy/v1",
  "toolkit.telemetry.enabled": false,
};

export class FirefoxTablet {
  /** Every error that the app did not catch. */
  errors = [];

  constructor(site) {
    this.site = site;
    site.beforeClosing(() => this.kill());
  }

  async open(url = this.url) {
    this.url = url.split("#")[0];
    this.browser = await puppeteer.launch({
      browser: "firefox",
      executablePath,
      userDataDir: this.site.path("firefox"),
      defaultViewport: { width: 800, height: 1200 },
      timeout: 90_000,
      env: {
        PATH: process.env.PATH,
        HOME: this.site.folder,
        MOZ_CRASHREPORTER_DISABLE: "1",
        MOZ_REMOTE_SETTINGS_DEVTOOLS: "1", // Without it a release ignores services.settings.server.
      },
      extraPrefsFirefox: { ...NO_BACKGROUND_NETWORKING, "intl.accept_languages": "en-GB" },
    });
    [this.page] = await this.browser.pages();
    this.page.on("pageerror", (error) => this.errors.push(error));
    await this.page.goto(url);
    return this;
  }

  /** SIGKILL, to the browser that this started and all its children. */
  async kill() {
    const child = this.browser?.process();
    this.browser = undefined;
    if (!child || child.exitCode !== null) return;
    const exited = once(child, "exit");
    process.kill(-child.pid, "SIGKILL");
    await exited;
  }

  see(text) {
    return this.page.waitForFunction((words) => document.body.innerText.includes(words), {}, text);
  }

  /** Waits for a visible, enabled element with exactly that text. */
  find(selector, text) {
    return this.page.waitForFunction(
      (kind, words) =>
        [...document.querySelectorAll(kind)].find(
          (each) => each.checkVisibility() && !each.disabled && each.innerText.trim() === words,
        ),
      { polling: 50 },
      selector,
      text,
    );
  }

  async tap(name) {
    await (await this.find("button", name)).asLocator().click();
  }

  async field(label) {
    return (await this.find("label", label)).evaluateHandle(({ control }) => control);
  }

  /** The id in the home screen's heading; undefined once the route has ended. */
  async currentPsu() {
    await this.page.waitForFunction(() =>
      /^Enter the result$|Your route has ended/m.test(document.body.innerText),
    );
    const heading = await this.page.$$eval(
      "h1",
      (all) => all.find((each) => each.checkVisibility()).innerText,
    );
    return /\((.*)\)$/.exec(heading)?.[1];
  }

  /** Closes stops with the true counts, and returns their ids. */
  async walk(stops = Infinity) {
    const visited = [];
    for (let psu; visited.length < stops && (psu = await this.currentPsu()); visited.push(psu)) {
      const { population, cases } = this.site.truth.get(psu);
      await this.tap("Enter the result");
      await (await this.field("People examined")).asLocator().fill(population);
      await (await this.field("Confirmed cases")).asLocator().fill(cases);
      await this.tap("Check");
      await this.tap("Confirm and save");
      await this.see("Saved:");
    }
    return visited;
  }
}
