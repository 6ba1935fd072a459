import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Coordinator } from "../support/coordinator.js";
import { planByHand } from "../support/guided_planning.js";
import { root, Site } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

test("a workbook is tried in the dashboard, planned as a spread sample, and walked in any order", async (t) => {
  const site = new Site(t);
  const server = await site.serve({ args: ["--new"] });
  const desk = await new Coordinator(site).setUp(server);
  const planner = await planByHand(desk, `${root}/examples/villages.xlsx`, {
    Design: "cposa",
    "PSUs to select": 30,
    "Hot from this share positive": 0.005,
    "Expected prevalence": 0.005,
    "Expected clustering, k": 0,
  });
  await planner.open("Review and freeze");
  await desk.see(/the routes are .* km long, against/);
  await planner.open("Advanced");
  await desk.field("Try other designs too").check();
  await desk.tap("Try it");
  await desk.see(/CPoSA\)\. Adapting would not pay/);
  await desk.inspectWidths("tried");
  await desk.download("Download every figure, for a statistician (in English)", "designs.html");
  const plots = await desk.context.newPage();
  await plots.setContent(fs.readFileSync(site.path("designs.html"), "utf8"));
  await desk.inspect("comparison", plots, { field: false });
  await plots.close();

  for (const design of ["gls", "acs", "lcube"]) {
    await desk.field("Design").selectOption(design);
    await desk.inspect(`dashboard-plan-${design}`, desk.page, { field: false });
  }
  await desk.field("Columns to balance on").fill("Notified 2025");
  await desk.field("PSUs to select").fill("6");
  await desk.field("People to sample in each PSU").fill("300");
  assert.equal(await desk.page.getByText("Adapting would").count(), 0);
  await planner.open("Review and freeze");
  await planner.freeze();
  await desk.see("For a planned size of 6");

  const tablet = await new Tablet(site).join();
  await tablet.see("People to examine here: 300.");
  await tablet.inspect("fixed-home");
  const first = await tablet.currentPsu();
  await tablet.page.getByRole("button", { name: /^Go / }).last().click();
  await tablet.page.locator("h1", { hasText: first }).waitFor({ state: "detached" });
  for (let stop = 0; stop < 6; stop++) {
    const psu = await tablet.currentPsu();
    assert.equal(psu === first, stop === 1);
    await tablet.fill(300, stop % 3);
    await tablet.tap("Confirm and save");
    await tablet.see(new RegExp(`^Saved:.*${psu}`));
    if (stop === 2) await desk.see("Interim").then(() => desk.inspectViews("fixed"));
  }
  await desk.see(/^Final$/);
  assert.equal(site.caravan("estimate", "survey.db").primary, "ratio");
  assert.match(site.text("caravan", "estimate", "survey.db"), /6 cases found among 1,800/);
  site.caravan("report", "survey.db", "-o", "report.html");
  await desk.page.goto(`file://${site.path("report.html")}`);
  await desk.see(/local cube method.*balanced on Notified 2025/);
  await desk.inspect("report-fixed", desk.page, { field: false });
});
