import assert from "node:assert/strict";
import test from "node:test";

import { Coordinator } from "../support/coordinator.js";
import { Planner, planWithGuide } from "../support/guided_planning.js";
import { root, Site } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

const VILLAGES = `${root}/examples/villages.xlsx`;
const PREVALENCE = "Expected prevalence per 100,000";

async function emptySurvey(t) {
  const site = new Site(t);
  const desk = await new Coordinator(site).setUp(await site.serve({ args: ["--new"] }));
  return { site, desk };
}

/** Waits until the field is marked as wrong, and gives what stands beside it. */
async function problemOf(field) {
  const problem = field.locator("..").getByRole("alert");
  await problem.waitFor();
  assert.equal(await field.getAttribute("aria-invalid"), "true");
  return problem.innerText();
}

/** Each screen must be sound for axe at both widths, or at one, and show no flag or code name. */
const inspector = (desk, name) => async (step) => {
  if (process.env.CARAVAN_SCREENSHOTS || step >= 6) await desk.inspectWidths(`${name}-${step}`);
  else await desk.inspect(`${name}-${step}`, desk.page, { field: false });
  const text = await desk.page.locator("main").innerText();
  assert.doesNotMatch(text, /--[a-z]|\b(lpm|pareto|cposa|ht|residual_gamma)\b/);
};

test("guided planning keeps its draft, puts errors beside their fields, and asks before freezing", async (t) => {
  const { site, desk } = await emptySurvey(t);
  const planner = new Planner(desk);
  await planner.upload(VILLAGES);
  await planner.open("Who is surveyed");
  await planner.fill({ "Least eligible age": 15, "Greatest eligible age": 10 });
  assert.match(await problemOf(planner.field("Greatest eligible age")), /15/);
  await planner.fill({ "Greatest eligible age": "" });
  await planner.open("The disease");
  await planner.tap("Next");
  assert.match(await problemOf(planner.field(PREVALENCE)), /needed/);
  await planner.fill({ [PREVALENCE]: "1,500" });
  assert.match(await problemOf(planner.field(PREVALENCE)), /two ways/);
  await planner.fill({ [PREVALENCE]: "1 500" });

  await planner.open("Advanced");
  await planner.fill({
    Design: "cposa",
    "PSUs to select": 9000,
    "Hot from this share positive": 0.02,
  });
  assert.match(await problemOf(planner.field("PSUs to select")), /400/);
  await desk.inspectWidths("guide-advanced");
  await planner.fill({ Design: "lpm" });
  await desk.go("Settings");
  await desk.go("Plan");
  await desk.see("The draft is saved.");
  await desk.page.reload();
  await planner.fill({ Design: "cposa" });
  assert.equal(await planner.field("Hot from this share positive").inputValue(), "0.02");
  // It is the default once the frame has been read again, and is known to have positions.
  await desk.page
    .locator('[name=route] option[value="shortest"]:checked')
    .waitFor({ state: "attached" });

  await planner.open("The recommendation");
  await desk.see("assumes 1,500 cases per 100,000");
  await inspector(desk, "guide")(6);
  await planner.tap("Adopt this design");
  await planner.tap("Freeze this plan");
  await inspector(desk, "guide")(7);
  await planner.tap("Not yet");
  assert.equal(site.sql("survey.db", "SELECT count(*) FROM plan_parts"), "0");
  await planner.freeze();
  await desk.go("Plan");
  await desk.see("Why this size and this design");
  await inspector(desk, "guide")(8);
  const annex = await desk.download("Download the protocol annex (English)", "annex.html");
  for (const text of [/Spread over the map/, /The shortest/, /1,500 cases per 100,000/])
    assert.match(annex, text);
  assert.ok(annex.includes(site.caravan("status", "survey.db").plan_hash));
});

test("a plan is made in French, rehearsed on a tablet, and then begun on the same tablet", async (t) => {
  const { site, desk } = await emptySurvey(t);
  await desk.field("Language").selectOption("fr");
  const planner = await planWithGuide(desk, {
    frame: VILLAGES,
    language: "fr",
    answers: {
      Title: "Enquête",
      [PREVALENCE]: "500,2",
      "What sets the size of the survey?": "funds",
      "Budget of the whole survey": "30 000",
      Teams: 3,
      "Fixed cost": 5000,
      "Cost of a PSU": 1000,
      "Cost of a person": 0,
      "How soon are the test results known?": "after_field_work",
    },
    atStep: inspector(desk, "guide-fr"),
  });
  await desk.page.locator('nav a[href="#plan"]').click();
  await desk.see(/budget de 30.000 permet de visiter 25 UPE/i);
  assert.match(
    await desk.download("Télécharger l’annexe du protocole (Français)", "annexe.html"),
    /lang="fr"[^]*500 cas pour/,
  );

  await planner.tap("Start a rehearsal");
  await desk.page.getByRole("link", { name: planner.say("Open the rehearsal") }).click();
  await desk.see("Ces pages servent à la formation");
  await desk.page.getByRole("combobox", { name: "Langue" }).selectOption("en");
  await desk.tap("Make the invitation");
  const link = await desk.page.locator(".invitation code").innerText();
  await desk.inspectWidths("rehearsal");
  const tablet = await new Tablet(site).accept(link);
  await tablet.see("This is training.");
  await tablet.inspect("rehearsal-home");
  // This record never leaves the tablet, and must neither hold it back nor follow it.
  await tablet.context.route("**/caravan.v1.FieldService/*", (route) => route.abort());
  await tablet.fill(400, 2);
  await tablet.tap("Confirm and save");
  await tablet.see(/^Saved:/);
  await tablet.page.goto(site.caravan("invite", "survey.db", "--team", "team-1").link);
  await tablet.see("This tablet is in a rehearsal");
  await tablet.inspect("rehearsal-leave");
  await tablet.tap("Go on with the new invitation");
  await tablet.page.locator("header").waitFor({ state: "detached" });
  await tablet.context.unrouteAll();
  await tablet.see("Enter the result");
  assert.equal(await tablet.page.getByText("This is training.").count(), 0);
  await tablet.fill(300, 1);
  await tablet.tap("Confirm and save");
  await tablet.see(/^Saved:/);
  await tablet.syncNow();
  await desk.page.getByRole("link", { name: "Back to the real survey" }).click();
  await desk.tap("End the rehearsal");
  await desk.inspectWidths("rehearsal-end");
  await desk.tap("Yes, end it");
  await desk.see("Start a rehearsal");
  const { visited, examined } = site.caravan("estimate", "survey.db");
  assert.deepEqual([visited, examined], [1, 300]);
});
