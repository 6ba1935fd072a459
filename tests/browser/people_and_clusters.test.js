import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Tablet } from "../support/tablet.js";
import { parseCsv, Site } from "../support/programs.js";

const choose = (tablet, group, name) =>
  tablet.page
    .getByRole("group", { name: group, exact: true })
    .getByRole("button", { name, exact: true })
    .click();

async function addPerson(tablet, id, sex, age) {
  await tablet.page.getByLabel("Id (never a name)", { exact: true }).fill(id);
  await choose(tablet, "Sex", sex);
  await tablet.page.getByLabel("Age in years").fill(String(age));
  await tablet.tap("Save");
}

test("a helper and a lead list, sample and examine people with no server", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1, args: ["--take", 2, "--trigger", "screening"] });
  const server = await site.serve();
  const helper = await new Tablet(site, { name: "helper" }).join("team-1", "--helper");
  const lead = await new Tablet(site).join();
  await server.stop();

  await helper.see("Has the team moved on?");
  await helper.inspect("helper-home");
  await helper.tap("Record people");
  await helper.tap("Add a person");
  for (const id of ["H1", "H2"]) {
    await addPerson(helper, id, "Male", 50);
    await helper.see(`Saved: ${id}`);
  }
  await addPerson(helper, "H1", "Female", 20);
  await helper.see("That id is already recorded");
  await helper.tap("More");
  await helper.saveFile("helper.bundle");
  await helper.close();

  await lead.tap("Record people");
  await lead.see("Nothing from helper");
  await lead.tap("Add a person");
  await addPerson(lead, "L1", "Female", 31);
  await lead.see("Saved: L1");
  await lead.tap("More");
  await lead.page
    .getByLabel("Read a file from your team")
    .setInputFiles(site.path("helper.bundle"));
  await lead.see("New records in the file: 2");
  await lead.tap("Next stop");
  await lead.tap("Record people");
  await lead.tap("Draw the 2 to examine");
  await lead.inspect("people");
  await lead.tap("The list is complete: draw");
  await lead.see("Not in the sample");
  await lead.page.getByRole("button", { name: /^Edit/ }).first().click();
  await choose(lead, "Took part?", "Yes");
  await choose(lead, "Screening", "Positive");
  await lead.page.getByLabel("Specimen", { exact: true }).fill("S1");
  await lead.inspect("person");
  await lead.tap("Save");
  await lead.see("Examined: 1. Cases: 0. Pending: 1.");
  await lead.tap("Finish this area");
  await lead.see("People listed but not seen yet: 1");
  await lead.inspect("finish-area");
  await lead.tap("Check");
  await lead.inspect("check-sum");
  await lead.tap("Confirm and save");
  await lead.see("next to an area with many cases");

  await site.serve({ at: server });
  await lead.syncNow();
  await lead.see("All records synced");
  const { funnel } = site.caravan("estimate", "survey.db");
  assert.deepEqual(
    [funnel.enumerated, funnel.invited, funnel.screened_positive, funnel.pending],
    [3, 2, 1, 1],
  );
});

test("a grid survey runs offline, in an order of the team's choosing", async (t) => {
  const site = new Site(t);
  const cells = Array.from({ length: 36 }, (_, i) => ({
    id: `c${i}`,
    name: `Cell ${i}`,
    population: 500,
    lon: 11 + (i % 6) / 50,
    lat: 19 + Math.floor(i / 6) / 50,
    cases: [14, 15].includes(i) ? 9 : 0,
  }));
  site.truth = new Map(cells.map((cell) => [cell.id, cell]));
  fs.writeFileSync(
    site.path("frame.csv"),
    [Object.keys(cells[0]), ...cells.map(Object.values)].join("\n"),
  );
  fs.writeFileSync(site.path("initial.csv"), "id\nc0\nc14\nc35\n");
  site.caravan(
    "plan",
    "frame.csv",
    "-o",
    "survey.db",
    "--design",
    "acs",
    "--neighbours",
    "grid",
    "--threshold",
    0.01,
    "--initial-sample",
    "initial.csv",
  );
  const server = await site.serve();
  const tablet = await new Tablet(site).join();
  await server.stop();

  await tablet.tap("Go Cell 14 (c14)");
  await tablet.page.getByRole("heading", { level: 1, name: "Cell 14" }).waitFor();
  assert.deepEqual(await tablet.walk(1), ["c14"]);
  await tablet.see("Around c14: 1 with cases, still open");
  const visited = await tablet.walk(2);
  await tablet.page.setViewportSize({ width: 1200, height: 900 });
  await tablet.inspect("network");
  visited.push(...(await tablet.walk()));
  await tablet.see("Around c14: 2 with cases, complete");
  assert.deepEqual(visited.sort(), ["c0", "c13", "c15", "c16", "c20", "c21", "c35", "c8", "c9"]);

  await site.serve({ at: server });
  await tablet.syncNow();
  await tablet.see("All records synced");
  assert.equal(site.caravan("estimate", "survey.db").estimates.hh.total, 108);
});

test("contacts are traced, a note stays on the tablet, and a retest reopens the list", async (t) => {
  const site = new Site(t);
  fs.writeFileSync(site.path("people.csv"), "id\nA\nB\nC\nD\n");
  fs.writeFileSync(site.path("initial.csv"), "id\nA\nB\n");
  site.caravan(
    "plan",
    "people.csv",
    "-o",
    "survey.db",
    "--design",
    "acs",
    "--neighbours",
    "reported",
    "--initial-sample",
    "initial.csv",
  );
  await site.serve();
  const tablet = await new Tablet(site).join();
  const confirm = async () => {
    await tablet.tap("Check");
    await tablet.tap("Confirm and save");
    await tablet.see(/^Saved:/);
  };
  await tablet.page.getByLabel("How to find them").fill("the blue door");
  await tablet.inspect("tracing");
  await tablet.tap("Enter the result");
  await choose(tablet, "Test", "Negative");
  await tablet.page.getByLabel("Contacts’ ids").fill("C, Z");
  await tablet.tap("Check");
  await tablet.see("recorded as outside your domain: Z");
  await tablet.inspect("tracing-check");
  await tablet.tap("Confirm and save");
  await tablet.page.getByRole("heading", { level: 1, name: "B", exact: true }).waitFor();
  await tablet.tap("No test was possible");
  await choose(tablet, "Reason", "Not found");
  await confirm();
  await tablet.see("A late positive can add more people");
  await tablet.see("the blue door");
  await tablet.inspect("retests");

  await tablet.tap("Retest A");
  await choose(tablet, "Test", "Positive");
  await confirm();
  await tablet.see("A contact of someone who tested positive");
  await tablet.see("All records synced");
  const rows = parseCsv(site.text("caravan", "export", "survey.db", "--table", "psus"));
  assert.deepEqual(
    rows.map((row) => [row.state, row.zone, row.contacts_outside]),
    [
      ["visited", "orange", "Z"],
      ["not_found", "", ""],
    ],
  );
});
