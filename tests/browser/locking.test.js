// A locked survey in the real app and the real dashboard.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Coordinator } from "../support/coordinator.js";
import { planByHand } from "../support/guided_planning.js";
import { foundIn, Site, words } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";
import { writeXlsForm } from "../support/xlsform.js";

const field = (tablet, label) => tablet.page.getByLabel(label, { exact: true });

/** Moves the page's clock on, as a tablet's does while it sleeps. */
async function leaveFor(tablet, minutes) {
  await tablet.page.evaluate((ms) => {
    const { now } = Date;
    Date.now = () => now() + ms;
    document.dispatchEvent(new Event("visibilitychange"));
  }, minutes * 60_000);
}

async function leaveUntilLocked(tablet) {
  const reloaded = tablet.page.waitForEvent("load");
  await leaveFor(tablet, 6);
  await reloaded;
  await tablet.see("This tablet is locked");
}

const fillStorage = (tablet) =>
  tablet.core.evaluate(() => {
    FileSystemSyncAccessHandle.prototype.write = () => {
      throw new DOMException("no room", "QuotaExceededError");
    };
  });

/** Types `secrets` with and without a lock, and searches every file of the browser's profile. */
async function searchProfile(t, secrets, plan, type) {
  for (const lock of [false, true]) {
    const site = new Site(t);
    plan(site, lock);
    await site.serve();
    const tablet = await new Tablet(site).join();
    await type(tablet);
    await tablet.see("All records synced");
    // A browser with a window also writes its history to disk.
    assert.equal(await tablet.page.evaluate(() => typeof history.state), "number");
    await tablet.close();
    assert.deepEqual(foundIn(tablet.profile, secrets), lock ? [] : secrets);
  }
}

test("no id, specimen or draft of a locked survey is anywhere in the browser's profile", (t) => {
  const secrets = ["PERSON-4711", "SPUTUM-0815", "DRAFT-2718", "a broken bridge"];
  const plan = (site, lock) => site.plan({ teams: 1, lock });
  return searchProfile(t, secrets, plan, async (tablet) => {
    await tablet.tap("We cannot reach it");
    await tablet.page.locator("#why").fill(secrets[3]);
    await tablet.tap("Back");
    await tablet.tap("Record people");
    await tablet.tap("Add a person");
    await tablet.page.locator("#id").fill(secrets[0]);
    await field(tablet, "Specimen").fill(secrets[1]);
    await tablet.tap("Save");
    await tablet.see(/^Saved:/);
    await tablet.tap("Back");
    await tablet.tap(`Edit ${secrets[0]}`);
    await field(tablet, "Specimen").fill(secrets[2]);
  });
});

test("nor is a note, or the id of a person who is a unit of the frame", (t) => {
  const secrets = ["CONTACT-", "behind the mill"];
  const plan = (site, lock) => {
    fs.writeFileSync(site.path("people.csv"), "id\nCONTACT-1\nCONTACT-2\nCONTACT-3\n");
    const line = "plan people.csv -o survey.db --design acs --size 2 --neighbours reported";
    site.caravan(...words(`${line} --min-cases 1 ${lock ? "--lock" : ""}`));
    if (lock) site.passphrase = "four words of ours";
  };
  return searchProfile(t, secrets, plan, async (tablet) => {
    await tablet.page.locator("#note").fill(secrets[1]);
    await tablet.tap("Enter the result");
  });
});

test("the app locks when idle, unlocks with no link, and keeps a draft and a killed save", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1, lock: true });
  const server = await site.serve();
  const { link } = site.caravan("invite", "survey.db", "--team", "team-1");
  const tablet = await new Tablet(site).open(link);
  await tablet.see("Your invitation is filled in");
  await tablet.tap("Join");
  await tablet.choosePassphrase("short");
  await tablet.see("at least 8 characters");
  await tablet.choosePassphrase("one thing here", "another there");
  await tablet.see("The two passphrases differ");
  await tablet.inspect("new-passphrase");
  await tablet.choosePassphrase();
  await tablet.joined();
  await server.stop();

  await tablet.walk(1);
  const psu = await tablet.currentPsu();
  await tablet.tap("Enter the result");
  await field(tablet, "People examined").fill("321");
  await leaveFor(tablet, 4);
  await field(tablet, "Confirmed cases").fill("2");
  await leaveFor(tablet, 4);
  await field(tablet, "Confirmed cases").fill("3");
  await leaveUntilLocked(tablet);
  assert.ok(!(await tablet.page.content()).includes("321"));
  await tablet.unlock("a wrong guess");
  await tablet.see("That is not the passphrase");
  await tablet.inspect("locked");
  await tablet.unlock(site.passphrase.normalize("NFD"));
  assert.equal(await field(tablet, "People examined").inputValue(), "321");
  assert.equal(await field(tablet, "Confirmed cases").inputValue(), "3");

  await tablet.tap("Check");
  await tablet.killDuring(() => tablet.tap("Confirm and save"), 1);
  await tablet.open(link);
  await tablet.unlock();
  assert.equal(await tablet.currentPsu(), psu);
  await tablet.walk(1);
  await tablet.kill();
  await site.serve({ at: server });
  await tablet.open();
  await tablet.unlock();
  await tablet.see("All records synced");
  assert.equal(site.caravan("verify", "survey.db").events, 2);
});

test("a draft that found no room outlasts the lock", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1, lock: true });
  await site.serve();
  const tablet = await new Tablet(site).join();
  await tablet.tap("Enter the result");
  await fillStorage(tablet);
  await field(tablet, "People examined").fill("321");
  await leaveFor(tablet, 6);
  await tablet.see("This tablet is locked");
  await tablet.unlock();
  assert.equal(await field(tablet, "People examined").inputValue(), "321");
});

test("the dashboard proposes the lock, and reads the file of a team that forgot its passphrase", async (t) => {
  const site = new Site(t);
  site.plan({ db: "unused.db", lock: true });
  const server = await site.serve({ args: ["--new"] });
  const desk = await new Coordinator(site).setUp(server);
  const planner = await planByHand(desk, site.path("frame.csv"), {
    Design: "cposa",
    "PSUs to select": 8,
    "Hot from this share positive": 0.005,
  });
  await planner.open("Review and freeze");
  await desk.see("If teams will record people one by one, lock the tablets");
  await planner.open("Who is surveyed");
  await planner.fill({ "Least eligible age": 15 });
  await planner.open("Review and freeze");
  await desk.see("This survey records people, so lock its tablets");
  await desk.inspectWidths("lock-proposal");
  await desk.tap("Add the lock");
  await desk.see(/^Lock the tablets\s*Yes$/);
  await planner.freeze();
  await desk.see("No PSU has a result yet");

  const tablet = await new Tablet(site).join();
  await tablet.page.route("**/caravan.v1.FieldService/*", (route) => route.abort());
  await tablet.walk(2);
  const psu = await tablet.currentPsu();
  await tablet.tap("More");
  await tablet.inspect("more-locked");
  const reloaded = tablet.page.waitForEvent("load");
  await tablet.tap("Lock now");
  await reloaded;
  await tablet.page.getByText("We have forgotten it").click();
  await tablet.save("Save a file for the coordinator", "team.handover");
  await tablet.tap("Français");
  await tablet.inspect("forgotten-fr");
  await tablet.tap("English");
  await desk.go("Data");
  await desk.field("Bundle").setInputFiles(site.path("team.handover"));
  await desk.tap("Upload");
  await desk.see("Records of Team 1 in the file: 2. New: 2.");

  await tablet.page.unrouteAll();
  await tablet.tap("Join again with a new invitation");
  await tablet.tap("Go back to the earlier survey");
  await tablet.page.getByText("We have forgotten it").click();
  await tablet.save("Save a file for the coordinator", "again.handover");
  await tablet.tap("Join again with a new invitation");
  const { code } = site.caravan("invite", "survey.db", "--team", "team-1", "--replace");
  await field(tablet, "Or paste the code or its link").fill(code);
  await tablet.tap("Join");
  await tablet.choosePassphrase("one that we remember");
  assert.equal(await tablet.currentPsu(), psu);
});

test("a questionnaire outlasts the lock, stored or not, and its station then says what was saved", async (t) => {
  const site = new Site(t);
  const form = writeXlsForm(site.path("short.xlsx"), {
    survey: "type | name | label\ntext | remark | Remark",
  });
  site.plan({ teams: 1, lock: true, args: ["--form", form] });
  await site.serve();
  const tablet = await new Tablet(site).join();
  await tablet.engineStored();
  await tablet.tap("Record people");
  await tablet.tap("short");
  const remark = () =>
    tablet.page.getByRole("group", { name: "Remark" }).locator("input, textarea");
  const open = async (id) => {
    await tablet.page.locator("#subject").fill(id);
    await tablet.tap("Open the form");
    await remark().waitFor();
  };

  await open("P1");
  await remark().fill("stored");
  await leaveUntilLocked(tablet);
  await tablet.unlock();
  assert.equal(await remark().inputValue(), "stored");
  await tablet.tap("Save the answers");
  await tablet.see("Saved: P1");

  await open("P2");
  await tablet.see("All records synced");
  await fillStorage(tablet);
  await remark().fill("only in memory");
  await leaveFor(tablet, 6);
  await tablet.see("This tablet is locked");
  await tablet.unlock();
  assert.equal(await remark().inputValue(), "only in memory");
});
