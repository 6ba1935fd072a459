// The Records and Monitoring pages, and a query's way to the app.
import assert from "node:assert/strict";
import test from "node:test";

import { Coordinator } from "../support/coordinator.js";
import { correctPerson, wordsOf } from "../support/corrections.js";
import { importFaultyPeople } from "../support/people_files.js";
import { Site, words } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";

const MARKUP = "<marquee>x</marquee>";

async function inspect(desk, name) {
  await desk.inspectWidths(`records-${name}`);
  const text = await desk.page.locator("main").innerText();
  assert.doesNotMatch(text, /team-\d|\b[0-9a-f]{10}\b|##|[{}]/, name);
  assert.equal(await desk.page.locator("marquee, [role=alert]").count(), 0, name);
}

test("a coordinator monitors, searches and corrects, in French", async (t) => {
  const site = new Site(t);
  const { empty, people } = importFaultyPeople(site);
  const desk = await new Coordinator(site).setUp(await site.serve());
  await desk.field("Language").selectOption("fr");
  await desk.see("Vue d’ensemble");
  const say = await wordsOf(desk);

  await desk.go(say("Monitoring"));
  await desk.see(/Équipe 2\s: la part des prélèvements manquants est de/);
  await desk.page.getByText(say("Set the planned days of field work")).click();
  const day = (days) => new Date(Date.now() + days * 864e5).toISOString().slice(0, 10);
  await desk.field(say("First day")).fill(day(-10));
  await desk.field(say("Last day")).fill(day(20));
  await desk.tap(say("Save the days"));
  await desk.see(/Prévues avant aujourd’hui\s: [678]\./);
  const warning = desk.page.getByRole("listitem").filter({ hasText: "chez les hommes" });
  await warning.getByRole("button").click();
  await desk.field(say("Note (optional)")).fill(MARKUP);
  await desk.tap(say("Acknowledge"));
  await desk.see("1 avertissement déjà vu");
  await inspect(desk, "monitoring");

  await desk.go(say("Open the record"));
  await desk.go("Voir ses 120 personnes");
  await desk.see("120 fiches correspondent");
  await desk.tap(say("Next page"));
  await desk.see(`P${empty}-150`);
  await desk.field(say("Sex")).selectOption("male");
  await desk.see("Page 1 sur 2");
  await inspect(desk, "people");

  const { id, age } = people.find(({ specimen }) => specimen);
  await correctPerson(desk, id, { age: 99, test: "positive" }, MARKUP);
  await desk.see(`${age} devient 99`);
  assert.equal(site.caravan("estimate", "survey.db").cases, 1);
  await inspect(desk, "person");
  await desk.page.goBack();
  assert.equal(await desk.field(say("Search")).inputValue(), id);
});

test("a coordinator corrects counts and a household, names a team, and asks it", async (t) => {
  const site = new Site(t);
  site.plan({ side: 5, size: 6, teams: 1, args: words("--households 2 --segments 1") });
  const desk = await new Coordinator(site).setUp(await site.serve());
  site.join("lead.db");
  const lead = (line) => site.device("lead.db", ...words(line));
  const { psu } = lead("next");
  lead(`household ${psu} --id H1 --landmark ${MARKUP}`);
  lead(`sample ${psu}`);
  lead(`person ${psu} --id A --household H1 --screening positive --specimen S1`);
  const closed = lead(`close ${psu}`).next.psu;
  lead(`unreachable ${closed} --why flood`);
  lead("sync");

  await desk.go("Tablets");
  await desk.field("New name").fill("Nord");
  await desk.tap("Save the name");
  await desk.page.getByRole("cell", { name: "Nord, lead tablet 1" }).waitFor();

  await desk.go("Records");
  await desk.go("Specimens still out");
  await desk.see("S1");
  await desk.go("Households");
  await desk.go("H1");
  await desk.field("Last visit").selectOption("answered");
  await desk.field("Reason for the correction").fill("the paper form");
  await desk.tap("Save the correction");
  await desk.see("Last visit: from Not visited to Answered");
  await desk.field("Your question").fill(`Who else lives there? ${MARKUP}`);
  await desk.tap("Send the query");
  await desk.see("Not delivered yet");

  const tablet = await new Tablet(site).join("team-1", "--helper");
  await tablet.see("A question from the coordinator");
  await tablet.see(`Area ${psu} · Household H1`);
  await tablet.inspect("query");
  await desk.see("Nord, helper tablet B received it");
  await inspect(desk, "household");

  await desk.go("Queries");
  await desk.see("Ask a team");
  await desk.page.getByText("Close this query").click();
  await desk.tap("Close the query");
  await desk.see("Closed by Coordinator");
  await tablet.syncNow();
  await tablet.page.getByText("A question from the coordinator").waitFor({ state: "detached" });

  await desk.go("PSUs");
  await desk.field("Show").selectOption("unreachable");
  await desk.see("1 record matches");
  await desk.page.locator("td a").click();
  await desk.field("People examined").fill("40");
  await desk.field("Confirmed cases").fill("2");
  await desk.field("Reason for the correction").fill("reached by boat");
  await desk.tap("Save the correction");
  await desk.see("Reason: reached by boat");
  await inspect(desk, "psu");
});
