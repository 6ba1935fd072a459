// The steps of guided planning, as a coordinator takes them, in any of the dashboard's languages.
import assert from "node:assert/strict";

import { dashboardDefinitions } from "../../scripts/catalogues.js";

const translations = JSON.parse(dashboardDefinitions().TRANSLATIONS);

/** The planning page of `desk`, a Coordinator whose dashboard is in `language`. Labels are English. */
export class Planner {
  constructor(desk, language = "en") {
    this.desk = desk;
    this.language = language;
  }

  say(english) {
    if (this.language === "en") return english;
    const translated = translations[this.language][english];
    assert.ok(translated, `"${english}" has no translation`);
    return translated;
  }

  field(label) {
    return this.desk.field(this.say(label));
  }

  tap(button) {
    return this.desk.tap(this.say(button));
  }

  /** Waits until that step is the open one. */
  at(step) {
    return this.desk.page
      .getByRole("heading", { name: this.say(step), exact: true })
      .first()
      .waitFor();
  }

  async open(step) {
    await this.tap(step);
    await this.at(step);
  }

  /** By label. A menu takes the value of its choice. */
  async fill(values) {
    for (const [label, value] of Object.entries(values)) {
      const field = this.field(label);
      const isMenu = await field.evaluate((element) => element.tagName === "SELECT");
      await (isMenu ? field.selectOption(String(value)) : field.fill(String(value)));
    }
  }

  async upload(frame) {
    await this.field("Frame file").setInputFiles(frame);
    await this.desk.page.getByRole("group", { name: this.say("The first rows") }).waitFor();
  }

  /** From the review, through the confirmation, until the survey's own pages are there. */
  async freeze() {
    await this.tap("Freeze this plan");
    await this.tap("Yes, freeze it");
    await this.desk.page.locator('nav a[href="#overview"]').waitFor();
  }
}

/** The questions of each step. */
const STEPS = {
  "The spreadsheet": ["Title"],
  "Who is surveyed": ["Least eligible age", "What teams record", "People to invite in each PSU"],
  "The disease": [
    "Expected prevalence per 100,000",
    "How much does the prevalence differ between PSUs?",
  ],
  "Precision or budget": [
    ...["What sets the size of the survey?", "Precision (% either way)"],
    ...["Budget of the whole survey", "Teams", "Fixed cost", "Cost of a PSU", "Cost of a person"],
  ],
  "Results and cases": ["How soon are the test results known?", "Does finding cases matter?"],
};

/**
 * From an empty survey to a frozen, recommended plan. `frame` is the spreadsheet's path. `answers`
 * are by the labels of STEPS, and need the expected prevalence. `atStep` is awaited on each screen,
 * with its number from 1 to 7, once it is filled in.
 */
export async function planWithGuide(desk, { frame, answers, language = "en", atStep = () => {} }) {
  const planner = new Planner(desk, language);
  const button = (name) => desk.page.getByRole("button", { name: planner.say(name), exact: true });
  assert.deepEqual(
    Object.keys(answers).filter((label) => !Object.values(STEPS).flat().includes(label)),
    [],
  );
  await planner.upload(frame);
  let number = 0;
  for (const [step, labels] of Object.entries(STEPS)) {
    await planner.at(step);
    for (const label of labels.filter((one) => one in answers))
      await planner.fill({ [label]: answers[label] });
    await atStep(++number, planner);
    await planner.tap("Next");
  }
  await button("Adopt this design").waitFor({ timeout: 120_000 });
  await atStep(++number, planner);
  await planner.tap("Adopt this design");
  await button("Freeze this plan").waitFor();
  await atStep(++number, planner);
  await planner.freeze();
  return planner;
}

/** Opens the step for those who choose a design themselves, and fills it. */
export async function planByHand(desk, frame, values) {
  const planner = new Planner(desk);
  await planner.upload(frame);
  await planner.open("Advanced");
  await planner.fill(values);
  return planner;
}
