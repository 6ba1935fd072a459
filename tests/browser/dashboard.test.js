import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { Coordinator } from "../support/coordinator.js";
import { PASSWORD } from "../support/dashboard_calls.js";
import { Planner } from "../support/guided_planning.js";
import { parseCsv, root, Site } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

const MARKUP = "=1+1 <marquee>x</marquee>";

test("from an empty server to a report, with no terminal", async (t) => {
  const site = new Site(t);
  site.caravan("generate", "clustered", "--degrees", "--clustered-share", 0.4, "-o", "frame.csv");
  const frame = fs
    .readFileSync(site.path("frame.csv"), "utf8")
    .replace(/^(\d+),[^,]*/gm, `$1,${MARKUP}`);
  fs.writeFileSync(site.path("frame.csv"), frame);
  site.truth = new Map(parseCsv(frame).map((row) => [row.id, row]));
  fs.writeFileSync(site.path("bad.csv"), "id,population\n1,10\n2,many\n");
  const server = await site.serve({ args: ["--new"] });

  const desk = await new Coordinator(site).open(server.setup);
  const { page } = desk;
  await desk.inspectWidths("setup");
  await desk.enter(MARKUP, "Make the account");
  await desk.inspectWidths("unplanned");
  await desk.field("Frame file").setInputFiles(site.path("bad.csv"));
  await desk.see(/line 3/i);
  await desk.field("Frame file").setInputFiles(site.path("frame.csv"));
  await desk.see("Read 225 PSUs");
  await desk.field("Title").fill(MARKUP);
  const planner = new Planner(desk);
  await planner.open("Advanced");
  await planner.fill({
    Design: "cposa",
    "PSUs to select": 8,
    "Hot from this share positive": 0.005,
  });
  await planner.open("Review and freeze");
  await desk.see("Freeze this plan");
  await desk.inspectWidths("plan");
  await planner.freeze();
  await desk.see("No PSU has a result yet");
  await desk.inspectViews("empty");

  await desk.go("Tablets");
  await desk.tap("Make the invitation");
  const link = await page.locator(".invitation code").innerText();
  await desk.see("No tablet can reach http://127.0.0.1");
  await desk.inspectWidths("invitation");
  await desk.go("Settings");
  for (const [label, cost] of [
    ["Fixed cost", 1000],
    ["For each PSU", 100],
    ["Budget", 5000],
  ])
    await desk.field(label).fill(String(cost));
  await desk.tap("Save costs");
  await desk.see("Saved.");
  await desk.go("Overview");
  await desk.see("Of a budget of 5,000");
  const picture = () =>
    page.locator(".leaflet-overlay-pane canvas").evaluate((canvas) => canvas.toDataURL());
  await page.waitForTimeout(200);
  const before = await picture();

  const tablet = await new Tablet(site).accept(link);
  const [first] = await tablet.walk(4);
  await desk.see(/^1,400$/); // Nobody touched the page.
  await desk.see("Interim");
  for (let tries = 0; (await picture()) === before; tries++) {
    assert.ok(tries < 100, "the map did not follow");
    await page.waitForTimeout(200);
  }
  await desk.field("Click the map, or give its id").fill(first);
  await desk.tap("Look up");
  await desk.see(`${MARKUP} (${first})`);
  await desk.inspectViews("running");

  await tablet.walk();
  await desk.see(/^Final$/);
  const shown = await page.locator(".figure").first().innerText();
  const { estimates, primary } = site.caravan("estimate", "survey.db");
  assert.ok(
    Math.abs(shown.replaceAll(",", "") - 1e5 * estimates[primary].prevalence) <= 0.5,
    shown,
  );
  await desk.inspectViews("finished");

  await desk.go("Data");
  await desk.field("Format").selectOption("csv");
  assert.equal(
    await desk.download("Download the table", "psus.csv"),
    site.text("caravan", "export", "survey.db", "--table", "psus"),
  );
  await desk.save("Download a backup", "backup.db");
  assert.equal(site.draws("backup.db"), site.draws());
  await desk.save("Download the report", "report.html");
  assert.deepEqual(
    desk.requests.filter((url) => !/^(data|blob):/.test(url) && !url.startsWith(server.http)),
    [],
  );

  const asked = desk.requests.length;
  await page.goto(`file://${site.path("report.html")}`);
  for (const text of [
    MARKUP,
    (1e5 * estimates[primary].prevalence).toFixed(1).slice(-5),
    site.caravan("status", "survey.db").plan_hash,
  ])
    await desk.see(text);
  assert.equal(await page.locator("marquee, script").count(), 0);
  await desk.inspectWidths("report");
  // The dashboard may have sent one more pulse as it was left.
  assert.equal(desk.requests.slice(asked).filter((url) => !url.endsWith("/api/pulse")).length, 1);
});

test("a coordinator takes in files, rules on quarantine, and replaces and revokes a tablet", async (t) => {
  const site = new Site(t);
  site.plan({ size: 36, teams: 3, args: ["--title", "Made-up survey"] });
  const server = await site.serve();
  const desk = await new Coordinator(site).setUp(server);
  for (const team of ["team-1", "team-2", "team-3"]) {
    site.join(`${team}.db`, team);
    site.walk(`${team}.db`, 9);
    if (team !== "team-3") site.device(`${team}.db`, "sync");
  }
  site.device("team-3.db", "bundle", "-o", "team-3.bundle");
  await desk.go("Data");
  await desk.field("Bundle").setInputFiles(site.path("team-3.bundle"));
  await desk.tap("Upload");
  await desk.see("New: 9");
  await desk.go("Overview");
  await desk.inspectWidths("three-teams");

  await desk.go("Tablets");
  await desk.field("As").selectOption("replace");
  await desk.tap("Make the invitation");
  site.device("spare.db", "join", await desk.page.locator(".invitation code").innerText());
  const { psu } = site.device("spare.db", "next");
  site.device("spare.db", "close", psu, "--examined", 900, "--positive", 0, "--pending", 2);
  site.device("spare.db", "sync");
  site.device("team-1.db", "close", psu, "--examined", 901, "--positive", 1);
  site.try("caravan-device", ["team-1.db", "sync"]);
  await desk.go("Overview");
  await desk.see("Needs attention");
  await desk.inspectWidths("attention");
  await desk.go("Rule on quarantined records");
  await desk.see("1 positive of 901");
  await desk.tap("Choose all that wait");
  await desk.field("Verdict").selectOption("set_aside");
  await desk.field("Reason for the ruling").fill(MARKUP);
  await desk.tap("Rule");
  await desk.see("Records ruled on: 1");

  const { cases } = site.caravan("estimate", "survey.db");
  fs.writeFileSync(site.path("lab.csv"), `psu,positive\n${psu},2\nnowhere,1\n`);
  await desk.field("Results file").setInputFiles(site.path("lab.csv"));
  await desk.tap("Preview");
  await desk.see("To record: 1. Nothing new: 0. Not used: 1");
  await desk.inspectWidths("incoming");
  assert.equal(site.caravan("estimate", "survey.db").cases, cases);
  await desk.tap("Record these results");
  await desk.see("Recorded: 1");
  assert.equal(site.caravan("estimate", "survey.db").cases, cases + 2);

  await desk.go("Tablets");
  await desk.page.getByText("Revoke a lost or stolen tablet").click();
  await desk.field("Tablet").selectOption({ index: 1 });
  await desk.field("Reason for revoking").fill("stolen");
  await desk.tap("Revoke");
  await desk.page.getByRole("cell", { name: "revoked" }).waitFor();

  await desk.go("Settings");
  await desk.see(MARKUP);
  await desk.field("Their name").fill("Viewer");
  await desk.field("Their first password").fill(PASSWORD);
  await desk.tap("Add the account");
  await desk.see("Added.");
  await desk.tap("Log out");
  await desk.see("No account, or a lost password?");
  await desk.enter("Viewer");
  assert.deepEqual(await desk.page.locator("nav a").allInnerTexts(), [
    "Overview",
    "Monitoring",
    "Records",
    "Estimates",
    "Map",
    "Matrix",
    "Data",
    "Plan",
    "Settings",
  ]);
  await server.stop();
  await desk.see("may be out of date");
});

for (const [kind, heading, prepare] of [
  [
    "people",
    "From enumerated to confirmed",
    (site) => {
      execFileSync(`${root}/build/tests/people_survey`, ["survey.db", "lab.csv", "partial"], {
        cwd: site.folder,
      });
      site.caravan("results", "survey.db", "lab.csv");
    },
  ],
  [
    "clusters",
    "Networks",
    async (site) => {
      site.plan({ design: "acs", teams: 1, size: 25, args: ["--neighbours", "nearest:4"] });
      const server = await site.serve();
      site.join("tablet.db");
      site.walk("tablet.db");
      site.device("tablet.db", "sync");
      await server.stop();
    },
  ],
]) {
  test(`the views and the report of a survey of ${kind}`, async (t) => {
    const site = new Site(t);
    await prepare(site);
    const desk = await new Coordinator(site).setUp(await site.serve());
    await desk.see(/^Final$/);
    await desk.inspectWidths(`${kind}-overview`);
    await desk.go("Estimates");
    await desk.see(heading);
    await desk.inspectWidths(`${kind}-estimates`);
    site.caravan("report", "survey.db", "-o", "report.html");
    await desk.page.goto(`file://${site.path("report.html")}`);
    await desk.see("Methods");
    await desk.inspectWidths(`${kind}-report`);
  });
}
