// The tablet app in a real Chromium.
import { Browser } from "./browser.js";

export class Tablet extends Browser {
  /** Joins with a fresh invitation. */
  join(team = "team-1", ...inviteArgs) {
    return this.accept(
      this.site.caravan("invite", "survey.db", "--team", team, ...inviteArgs).link,
    );
  }

  /** Opens an invitation's link, taps Join, and waits until the app can do without the server. */
  async accept(link) {
    await this.open(link);
    await this.see("Your invitation is filled in");
    await this.tap("Join");
    if (this.site.passphrase) await this.choosePassphrase();
    await this.joined();
    return this;
  }

  async choosePassphrase(first = this.site.passphrase, second = first) {
    await this.page.getByLabel("Passphrase", { exact: true }).fill(first);
    await this.page.getByLabel("The same again").fill(second);
    await this.tap("Lock and join");
  }

  /** It does nothing where the survey has no lock. */
  async unlock(passphrase = this.site.passphrase) {
    if (!passphrase) return;
    await this.page.getByLabel("Passphrase", { exact: true }).fill(passphrase);
    await this.tap("Unlock");
  }

  async joined() {
    await this.page.locator("header").waitFor();
    await this.page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  }

  /** Waits until the app can run a questionnaire without the server. */
  async engineStored() {
    while (!(await this.page.evaluate(async () => Boolean(await caches.match("form_engine.js")))))
      await this.page.waitForTimeout(100);
  }

  /** Taps one of the choices of a field or a question. */
  choose(group, name) {
    return this.page
      .getByRole("group", { name: group, exact: true })
      .getByRole("button", { name, exact: true })
      .click();
  }

  /** The worker that holds the store. */
  get core() {
    return this.page.workers().find((each) => each.url().endsWith("core_worker.js"));
  }

  /** Kills the browser while the core is stuck inside a transaction, after that many writes. */
  async killDuring(act, writes) {
    const stuck = this.page.waitForEvent("console", (message) => message.text() === "stuck");
    await this.core.evaluate((left) => {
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

  saveFile(name) {
    return this.save("Save records to a file", name);
  }
}
