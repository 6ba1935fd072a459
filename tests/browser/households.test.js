import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Coordinator } from "../support/coordinator.js";
import { parseCsv, Site, words } from "../support/programs.js";
import { tableOf } from "../support/report_surveys.js";
import { Tablet } from "../support/tablet.js";
import { example } from "../support/xlsform.js";

const PHONE = { width: 360, height: 640 };

/** Whether all of it shows without scrolling, above the tabs. */
async function assertInSight(tablet, locator) {
  const [box, tabs] = [await locator.boundingBox(), await tablet.page.locator("nav").boundingBox()];
  assert.ok(box.y >= 0 && box.y + box.height <= tabs.y + 1, JSON.stringify(box));
}

async function openHouseholds(tablet) {
  await tablet.tap("Next stop");
  await tablet.tap("Record households");
  await tablet.see("All people of this area");
}

let files = 0;
/** Carries one tablet's records to others, as a file. */
async function carry(from, ...others) {
  const name = `${++files}.bundle`;
  await from.tap("More");
  await from.saveFile(name);
  for (const to of others) {
    await to.tap("Next stop");
    await to.tap("More");
    await to.page.getByLabel("Read a file from your team").setInputFiles(to.site.path(name));
    await to.see(/New records in the file: [1-9]/);
  }
}

/** Lists households along a street, with one tap for each. */
async function listStreet(tablet, segment, count) {
  await openHouseholds(tablet);
  await tablet.tap("List a household");
  await tablet.choose("Segment", segment);
  for (let door = 1; door <= count; door++) {
    await tablet.context.setGeolocation({
      latitude: 19 + segment / 500,
      longitude: 11 + door / 5000,
      accuracy: door,
    });
    await tablet.see(`to within ${door} m`);
    await tablet.tap("Save");
    await tablet.see(new RegExp(`^Saved: .*00${door}$`));
  }
}

/** The ids of the households that are left to do. */
async function left(tablet) {
  await openHouseholds(tablet);
  return tablet.page
    .getByRole("list", { name: /^Left to do/ })
    .locator("h3")
    .allInnerTexts();
}

/** Lists a child and two adults, draws one, and returns that one's id. */
async function drawMember(tablet, id) {
  await openHouseholds(tablet);
  await tablet.tap(`Open ${id}`);
  await tablet.tap("Add a member");
  for (const [i, age] of [9, 34, 61].entries()) {
    await tablet.page.getByLabel("Age in years").fill(String(age));
    await tablet.choose("Sex", i % 2 ? "Female" : "Male");
    await tablet.tap("Save");
    await tablet.see(`Saved: ${id}-${i + 1}${age < 15 ? " · Not eligible" : ""}`);
  }
  await tablet.tap("Back");
  await tablet.tap("Draw the one to examine");
  await tablet.see("Eligible people listed: 2");
  await tablet.tap("The list is complete: draw");
  await tablet.see("Under way");
  await tablet.inspect("household");
  return (await tablet.page.locator("li h2").first().innerText()).split(/\s/)[0];
}

/** Gives the answers of a form that is open, and saves it. */
async function answer(tablet, id, answers) {
  for (const [question, given] of Object.entries(answers)) {
    if (!/\d/.test(given)) await tablet.choose(question, given);
    else await tablet.page.getByRole("textbox", { name: question }).fill(given);
  }
  await tablet.tap("Save the answers");
  await tablet.see(`Saved: ${id}`);
}

/** The sex and the age come from the household's list. */
async function interview(tablet, id, cough) {
  await tablet.tap(`Symptom interview · ${id}`);
  await answer(tablet, id, {
    "Do you have a cough?": cough ? "Yes" : "No",
    ...(cough && { "For how many weeks?": "3", "Have you coughed up blood?": "No" }),
    "In the past month, have you had any of these?": "None of these",
    "Are you being treated for tuberculosis now?": "No",
    "Were you ever treated for it before?": "No",
  });
}

test("a lead and two helpers with no server list, draw, interview, screen and close a PSU, and late results reach the report", async (t) => {
  const site = new Site(t);
  site.plan({
    teams: 1,
    args: [
      ...words("--households 4 --one-person --min-age 15 --trigger screening --by cough,fuel"),
      ...["interview", "xray", "sputum", "household"].flatMap((name) => ["--form", example(name)]),
    ],
  });
  const server = await site.serve();
  const join = (name, ...role) =>
    new Tablet(site, {
      name,
      viewport: PHONE,
      permissions: ["geolocation"],
      geolocation: { latitude: 19, longitude: 11, accuracy: 50 },
    }).join("team-1", ...role);
  const [lead, first, second] = [
    await join("lead"),
    await join("first", "--helper"),
    await join("second", "--helper"),
  ];
  for (const tablet of [lead, first]) await tablet.syncNow();
  await openHouseholds(lead);
  await lead.see("Nothing from helper C");
  for (const tablet of [lead, first, second]) await tablet.engineStored();
  await server.stop();

  await second.see("Helper C");
  await second.inspect("households-helper-home");
  await lead.tap("Too large? Cut it into segments");
  for (const [i, size] of [40, 25, 60, 35].entries())
    await lead.page.getByLabel(`Households in segment ${i + 1}`).fill(String(size));
  await lead.tap("Check");
  await lead.see("Segments: 4, with about 160 households. To be drawn: 2.");
  await lead.inspect("segments");
  await lead.tap("Draw the segments");
  const [, ...segments] = /(\d), (\d)/.exec(
    await lead.page.getByText("Segments to work in").innerText(),
  );
  await carry(lead, first, second);

  await listStreet(first, segments[0], 3);
  await first.inspect("listing");
  await listStreet(second, segments[1], 4);
  for (const helper of [first, second]) await carry(helper, lead);
  await openHouseholds(lead);
  await lead.see("Listed, before the draw: 7");
  for (const segment of segments) {
    await lead.tap(`Draw 2 households in segment ${segment}`);
    await lead.inspect("households-draw");
    await lead.tap("The list is complete: draw");
  }
  await lead.see("In the sample: 4 of 7");
  await carry(lead, first, second);

  const [a, b, c, d] = await left(first);
  const coughing = await drawMember(first, a);
  await interview(first, coughing, true);
  await first.see(`${coughing} has screened positive`);
  await first.tap(`Sputum · ${coughing}`);
  await answer(first, coughing, { "The specimen’s label": "S1" });
  await first.tap(`Living conditions · ${a}`);
  await answer(first, a, {
    "How many rooms are used for sleeping?": "2",
    "What is mainly used for cooking?": "Other",
  });
  await first.see("Done · 1 of 1 examined");
  await first.inspect("household-forms");
  const well = await drawMember(second, c);
  await interview(second, well, false);
  await second.see("Done · 1 of 1 examined");
  // The lead's tablet is the X-ray station, and has heard of neither person.
  await openHouseholds(lead);
  await lead.tap("Chest X-ray");
  for (const id of [coughing, well]) {
    await lead.page.locator("#subject:focus").waitFor();
    await lead.page.keyboard.type(`${id}\n`);
    await answer(lead, id, { "Was an X-ray taken?": "Yes", Reading: "Normal" });
  }
  for (const [helper, id, outcome, state] of [
    [first, b, "Nobody lives there", "Nobody lives there"],
    [second, d, "Nobody home", "Needs a second visit"],
  ]) {
    await openHouseholds(helper);
    await helper.tap(`Open ${id}`);
    await helper.tap(outcome);
    await helper.page.getByRole("status").getByText(state).waitFor();
    await carry(helper, lead);
  }

  await openHouseholds(lead);
  await lead.see("Done: 3. Left: 0. Second visit: 1.");
  await lead.inspect("households");
  await lead.tap("Finish this area");
  await lead.tap("Check");
  await lead.see("Needing a second visit: 1");
  await lead.tap("Confirm and save");
  await lead.see("next to an area with many cases");
  await lead.tap("More");
  await lead.tap("Français");
  await lead.page.locator("nav button").nth(1).click();
  await lead.page.getByRole("button", { name: /^Ménages/ }).click();
  await lead.see(/^À revoir\s: 1/);
  await lead.inspect("households-french");
  await lead.page.locator("nav button").nth(2).click();
  await lead.tap("English");
  for (const helper of [first, second]) await helper.close();

  await site.serve({ at: server });
  await lead.syncNow();
  await lead.see("All records synced");
  assert.equal(site.caravan("estimate", "survey.db").pending, 1);
  fs.writeFileSync(site.path("lab.csv"), "specimen,result\nS1,MTB detected\n");
  site.caravan("results", "survey.db", "lab.csv");
  const { headline, households, cases } = site.caravan("estimate", "survey.db");
  assert.deepEqual(
    [cases, households.listed, households.revisit, site.caravan("status", "survey.db").quarantined],
    [1, 7, 1, 0],
  );
  // Each of the two stands for 2 adults, in 3 or 4 households over 2, over their segment's chance.
  const [case_, other] = segments.map((segment, i) => (3 + i) / [40, 25, 60, 35][segment - 1]);
  assert.ok(Math.abs(headline.prevalence - case_ / (case_ + other)) < 1e-12);
  site.caravan(...words("report survey.db -o report.html"));
  const groups = tableOf(fs.readFileSync(site.path("report.html"), "utf8"), "Cases found");
  for (const [question, answer, rate] of [
    ["cough", "Yes", "100,000.0"],
    ["cough", "No", "0.0"],
    ["fuel", "Other", "100,000.0"],
  ]) {
    const row = groups.find(({ section, Group }) => section.includes(question) && Group === answer);
    assert.deepEqual([row.Examined, row["Cases per 100,000"]], ["1", rate], answer);
  }
  const listed = site.caravan(...words("export survey.db --table households")).rows;
  assert.equal(new Set(listed.map(({ lat, lon }) => `${lat} ${lon}`)).size, 7);
});

test("on a phone a person takes an age and two taps, and the other stops are in sight", async (t) => {
  const site = new Site(t);
  site.plan({ design: "acs", size: 6, teams: 1, args: words("--neighbours grid --record people") });
  await site.serve();
  const tablet = await new Tablet(site, { viewport: PHONE }).join();
  const { page } = tablet;
  await assertInSight(tablet, page.getByRole("button", { name: /^Go / }).first());
  assert.equal(await page.getByRole("button", { name: "Enter the result" }).count(), 0);
  await tablet.inspect("acs-phone");
  await tablet.tap("Record people");
  await tablet.tap("Add a person");
  // A barcode reader types over the id that is offered, and ends with Enter.
  await page.locator("#id:focus").waitFor();
  await page.keyboard.type("TB-0099\n");
  for (const id of ["TB-0099", "TB-0100", "TB-0101"]) {
    if (id === "TB-0100") await page.locator("#id:focus").press("Enter");
    await page.locator("#age:focus").waitFor();
    await page.keyboard.type("42");
    const save = page.getByRole("button", { name: "Screened negative: save" });
    const sex = page.getByRole("button", { name: "Female" });
    for (const button of [sex, save]) await assertInSight(tablet, button);
    assert.ok((await sex.boundingBox()).y + 56 <= (await save.boundingBox()).y);
    await sex.click();
    await (id === "TB-0101" ? save.dblclick({ delay: 100 }) : save.click());
    await tablet.see(`Saved: ${id}`);
  }
  await tablet.inspect("person-phone");
  await tablet.tap("Back");
  await tablet.see("Listed: 3. Examined: 3.");
});

test("the Data page previews a file of people, asks what its codes mean, and imports it", async (t) => {
  const site = new Site(t);
  site.plan({ design: "pareto", side: 4, size: 2, teams: 1 });
  const stops = parseCsv(site.draws()).filter(({ selected }) => selected === "1");
  const rows = stops.map(({ psu }, i) => `${psu};P${i};${i + 1};${i ? "négatif" : "positif"}`);
  fs.writeFileSync(site.path("kobo.csv"), ["grappe;pin;sexe;résultat", ...rows].join("\n"));
  const desk = await new Coordinator(site).setUp(await site.serve());
  await desk.go("Data");
  await desk.field("File of people or counts").setInputFiles(site.path("kobo.csv"));
  await desk.tap("Preview the import");
  await desk.see("Not used: 2.");
  await desk.field("Sex: 1").selectOption("male");
  await desk.see("Not used: 1.");
  await desk.inspectWidths("import");
  await desk.field("Sex: 2").selectOption("female");
  await desk.tap("Import");
  await desk.see("Imported people. New: 2.");
  const { complete, cases } = site.caravan("estimate", "survey.db");
  assert.deepEqual([complete, cases], [true, 1]);
});
