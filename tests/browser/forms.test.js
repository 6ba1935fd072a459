import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Coordinator } from "../support/coordinator.js";
import { root, Site, words } from "../support/programs.js";
import { Tablet } from "../support/tablet.js";
import { example, writeXlsForm } from "../support/xlsform.js";

const question = (tablet, name) => tablet.page.getByRole("group", { name, exact: true });
const type = (tablet, name, text) =>
  question(tablet, name).locator("input, textarea").last().fill(text);

async function open(tablet, id) {
  await tablet.page.locator("#subject:focus").waitFor();
  await tablet.page.keyboard.type(`${id}\n`);
  await tablet.see("Save the answers");
}

test("a survey without a form never asks for the engine, and stays under 1 MB", async (t) => {
  const site = new Site(t);
  site.plan({ teams: 1 });
  await site.serve();
  const { page } = await new Tablet(site).join();
  const kept = await page.evaluate(async () => {
    const all = await Promise.all(
      (await caches.keys()).map(async (name) => (await caches.open(name)).keys()),
    );
    return all.flat().map(({ url }) => url.split("/").at(-1) || "index.html");
  });
  assert.ok(kept.includes("core.wasm") && !kept.includes("form_engine.js"), kept.join());
  const bytes = [...kept, "service_worker.js"].map(
    (name) => fs.statSync(`${root}/build/web/app/${name}.br`).size,
  );
  assert.ok(bytes.reduce((a, b) => a + b) < 1e6);
});

test("every type of question is answered offline, outlives a crash, and keeps its version", async (t) => {
  const site = new Site(t);
  const form = (name, more) =>
    writeXlsForm(site.path(name), {
      survey: `type | name | label | required | relevant | constraint | constraint_message | calculation | choice_filter | parameters | default | feeds
        start | began\nend | ended
        integer | age | Age | yes | | . < 120 | Too old | | | | | age
        decimal | weight | Weight at @{age} years
        text | remark | Remark | | | | | | | rows=2 | none
        date | day | Day\ntime | hour | Hour\ndatetime | moment | Moment
        barcode | tube | Tube\ngeopoint | place | Place\nacknowledge | told | Told
        range | pain | Pain | | | | | | | start=0 end=4 step=2
        select_one region | region | Region
        select_one town | town | Town | | | | | | region = @{region}
        select_multiple region | lived | Lived\nrank region | liked | Liked
        begin repeat | child | Child | | @{age} > 17
        integer | child_age | Age of the child\nnote | gap | Born at @{at}\ncalculate | at | | | | | | @{age} - @{child_age}
        end repeat
        calculate | oldest | | | | | | max(@{child_age})
        ${more}`,
      choices: `list_name | name | label | region
        region | n | North\nregion | s | South\ntown | a | Alba | n\ntown | b | Brod | s`,
      settings: "form_id | form_title\nall | All types",
    });
  site.plan({ teams: 1, args: ["--form", form("1.xlsx", ""), "--form", example("interview")] });
  const server = await site.serve();
  const tablet = await new Tablet(site, {
    viewport: { width: 360, height: 640 },
    timezoneId: "Africa/Nairobi",
    permissions: ["geolocation"],
    geolocation: { latitude: 19, longitude: 11, accuracy: 5 },
  }).join();
  await tablet.engineStored();
  await server.stop();

  await tablet.tap("Record people");
  await tablet.tap("All types");
  await open(tablet, "P1");
  await tablet.see("This tablet has not heard of this id");
  await tablet.tap("Save the answers");
  await tablet.see("This question needs an answer.");
  await type(tablet, "Age", "130");
  await tablet.see("Too old");
  await type(tablet, "Age", "4.5");
  await tablet.see("Enter a whole number.");
  await tablet.inspect("questionnaire-fault");
  await type(tablet, "Age", "٤٠");
  for (const [name, text] of [
    ["Weight at 40 years", "61,5"],
    ["Remark", ""],
    ["Day", "2026-03-04"],
    ["Hour", "09:30"],
    ["Moment", "2026-03-04T10:15"],
    ["Tube", "T<1>"],
  ])
    await type(tablet, name, text);
  for (const [name, choice] of [
    ["Place", "Take the position"],
    ["Told", "OK"],
    ["Pain", "4"],
    ["Region", "South"],
    ["Town", "Brod"],
    ["Lived", "South"],
    ["Lived", "North"],
    ["Liked", "South"],
    ["Liked", "North"],
  ])
    await tablet.choose(name, choice);
  await tablet.see("19.00000, 11.00000");
  assert.equal(await question(tablet, "Town").getByRole("button").count(), 1);
  await type(tablet, "Age of the child", "12");
  await tablet.tap("Add: Child");
  await type(tablet, "Age of the child", "15");
  await tablet.see("Born at 25");
  await tablet.inspect("questionnaire");

  await tablet.kill();
  await tablet.open();
  await tablet.tap("Record people");
  await tablet.tap("All types");
  await tablet.see("Begun and not saved");
  await tablet.inspect("station");
  await tablet.tap("P1");
  await tablet.see("Born at 25");
  await tablet.tap("Save the answers");
  await tablet.see("Saved: P1");

  const desk = await new Coordinator(site).setUp(await site.serve({ at: server }));
  await desk.go("Data");
  await desk
    .field("A new or revised questionnaire")
    .setInputFiles(form("2.xlsx", "text | job | Job"));
  await desk.tap("Check the questionnaire");
  await desk.tap("Send version 2 to the teams");
  await desk.see("All types is now at version 2");
  await desk.inspectWidths("questionnaires");
  await tablet.syncNow();
  await tablet.see("All records synced");
  await tablet.tap("Record people");
  await tablet.tap("All types");
  await open(tablet, "P2");
  await type(tablet, "Age", "16");
  await type(tablet, "Job", "Fisher");
  await tablet.tap("Save the answers");
  await open(tablet, "P1");
  await tablet.see("This form is already filled");
  assert.equal(await question(tablet, "Job").count(), 0);
  await tablet.tap("Finish later");
  await tablet.tap("Back");

  await tablet.tap("Symptom interview");
  await open(tablet, "P1");
  await tablet.tap("العربية");
  assert.equal(await question(tablet, "العمر بالسنوات").locator("input").inputValue(), "40");
  assert.equal(await tablet.page.locator(".questions").getAttribute("dir"), "rtl");
  await tablet.choose("هل لديك سعال؟", "نعم");
  await tablet.inspect("questionnaire-arabic");
  await tablet.syncNow();
  await tablet.see("All records synced");

  const answers = (more) =>
    site.caravan(...words(`export survey.db --table answers --form all ${more}`)).rows;
  const [first, second] = answers("");
  const expected = {
    form_version: 1,
    age: 40,
    weight: 61.5,
    remark: null,
    day: "2026-03-04",
    hour: "09:30:00.000+03:00",
    moment: "2026-03-04T10:15:00.000+03:00",
    tube: "T<1>",
    told: "OK",
    pain: 4,
    town_label: "Brod",
    liked: "s n",
    lived_n: true,
    lived_s: true,
    oldest: "15",
  };
  assert.deepEqual(first, { ...first, ...expected });
  assert.match(first.place, /^19(\.0)? 11(\.0)? /);
  assert.ok(first.began < first.ended);
  assert.deepEqual([second.form_version, second.job, second.remark], [2, "Fisher", "none"]);
  assert.deepEqual(
    answers("--repeat child").map(({ at }) => at),
    ["28", "25"],
  );
  await desk.field("Format of the answers").selectOption("csv");
  assert.match(await desk.download("Download the answers", "answers.csv"), /Fisher/);
  assert.deepEqual(tablet.errors, []);
});
