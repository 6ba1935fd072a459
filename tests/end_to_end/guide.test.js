import assert from "node:assert/strict";
import test from "node:test";

import { dashboardDefinitions } from "../../scripts/catalogues.js";
import { Caller } from "../support/dashboard_calls.js";
import { assertNear, Site, words } from "../support/programs.js";

/** 400 PSUs of 2,000 people on a grid, saved in the draft of an empty survey. */
async function withFrame(t, header = "id,population,x,y") {
  const site = new Site(t);
  const rows = Array.from({ length: 400 }, (_, i) => `p${i},2000,${i % 20},${Math.floor(i / 20)}`);
  const desk = await new Caller(await site.serve({ args: ["--new"] })).setUp();
  const file = btoa(`${header}\n${rows.join("\n")}`);
  const { id } = await desk.ask("save_draft_file", { file, file_name: "frame.csv" });
  const frame = { saved_files: [`frame ${id} my frame.csv`] };
  const recommend = (answers) =>
    desk.ask("recommend", { ...frame, per_100k: 1000, invited: 500, ...answers });
  return { site, desk, id, frame, recommend };
}

const codes = ({ reasons }) => reasons.map(({ code }) => code.replace("guide_", ""));
const FUNDS = { funds: 45_000, cost_fixed: 5000, cost_per_psu: 575, cost_per_person: 1 };

test("the size is that of `caravan size`, and the plan reaches the precision", async (t) => {
  const { site, desk, frame, recommend } = await withFrame(t);
  const result = await recommend({ precision_percent: 30, clustering: 0.5, teams: 3 });
  const { recommended } = site.caravan(
    ...words("size --prevalence 0.01 --precision 0.3 --cluster-size 500 --clustering 0.5"),
  );
  assert.deepEqual(result.options, {
    design: "lpm",
    size: String(recommended.psus),
    expected_prevalence: "0.01",
    take: "500",
  });
  assertNear(result.designs.lpm.estimators.ratio.width / 2, 0.3, 0.1);
  assert.deepEqual(codes(result), [
    ...["assumed", "size_for_precision", "spread", "estimate_only", "expected"],
  ]);

  const plan = { ...frame, design: "lpm", size: recommended.psus, take: 500, teams: 3 };
  Object.assign(plan, { expected_prevalence: 0.01, route: "shortest" });
  const review = await desk.ask("review", { ...plan, ...FUNDS });
  assertNear(review.cost, 5000 + recommended.psus * (575 + 425), 1e-9);
  assert.deepEqual(
    review.workloads.map(({ psus }) => psus),
    [0, 1, 2].map((team) => review.territories.filter((one) => one === team).length),
  );
  assert.equal(review.territories.includes(-1), false);
  await desk.ask("plan", { ...plan, ...FUNDS });
  assert.equal((await desk.ask("protocol")).reasons.length, result.reasons.length);
  assert.equal((await desk.ask("overview")).status.spend.budget, 45_000);
  assert.equal(site.sql("survey.db", "SELECT count(*) FROM draft_files"), "0");
  assert.equal((await desk.try("save_draft", { text: "late" })).status, 400);
});

test("a design follows the cases only where that matters, is possible, and pays", async (t) => {
  const { desk, frame, recommend } = await withFrame(t);
  const keen = { ...FUNDS, cases_matter: true, clustering: 2 };
  const waves = await recommend(keen);
  assert.deepEqual([waves.design, waves.options.size], ["waves", "40"]);
  assert.deepEqual(Object.keys(waves.designs), ["pareto", "lpm", "waves"]);

  const even = await recommend({
    ...keen,
    clustering: 0.2,
    results: "on_the_spot",
    out_of_touch: true,
  });
  assert.equal(even.design, "lpm");
  assert.ok(codes(even).includes("finds_few_more"));
  assert.ok(even.designs.cposa.cost.p95 <= FUNDS.funds);

  const late = await recommend({ ...keen, results: "after_field_work" });
  assert.deepEqual([late.design, codes(late).includes("cannot_adapt")], ["lpm", true]);

  // A plan that was changed by hand is not given the recommendation's reasons.
  await desk.ask("plan", {
    ...frame,
    design: "lpm",
    size: 39,
    take: 500,
    expected_prevalence: 0.01,
  });
  assert.deepEqual((await desk.ask("protocol")).reasons, []);
});

test("a frame without positions gets the WHO design, and bad answers are refused", async (t) => {
  const { desk, id, frame, recommend } = await withFrame(t, "id,population,a,b");
  const plain = await recommend(FUNDS);
  assert.deepEqual([plain.design, codes(plain).includes("no_positions")], ["pareto", true]);
  const all = await recommend({ per_100k: 2, invited: 100 });
  assert.deepEqual([all.options.size, all.notices[0].code], ["400", "guide_misses_precision"]);

  const refusal = async (answers) =>
    JSON.parse((await desk.try("recommend", { ...frame, per_100k: 1000, ...answers })).text).code;
  for (const [code, answers] of Object.entries({
    guide_needs_prevalence: { per_100k: 100_000 },
    guide_bad_precision: { precision_percent: 0.25 },
    guide_bad_participation: { participation_percent: 0.85 },
    guide_bad_invited: { invited: 0 },
    guide_funds_too_small: { ...FUNDS, funds: 5500 },
    guide_needs_costs: { ...FUNDS, cost_per_psu: 0, cost_per_person: 0 },
    guide_too_many_teams: { teams: 401 },
  }))
    assert.equal(await refusal(answers), code);

  await desk.ask("save_draft", { text: "kept", file_ids: [id] });
  assert.equal((await desk.ask("preview", frame)).frame.psus, 400);
  await desk.ask("save_draft", { text: "without its file", file_ids: [] });
  assert.equal((await desk.ask("draft")).text, "without its file");
  assert.equal(await refusal({}), "saved_file_gone");
});

test("every text of the table of options has its French", async (t) => {
  const { desk } = await withFrame(t);
  const french = JSON.parse(dashboardDefinitions().TRANSLATIONS).fr;
  const texts = (await desk.ask("plan_form")).fields.flatMap(
    ({ key, label, hint, usual, choices }) => [
      label,
      usual,
      // The page has its own words for these.
      ["size", "budget"].includes(key) ? "" : hint,
      ...(key === "initial" ? [] : choices.map((choice) => choice.label)),
    ],
  );
  assert.deepEqual(
    texts.filter((text) => text && !(text in french)),
    [],
  );
});
