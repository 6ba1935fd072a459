// Answers, from the stations' tablets to the exports and the estimate.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { Caller } from "../support/dashboard_calls.js";
import { assertNear, root, Site, words } from "../support/programs.js";
import { example, writeXlsForm } from "../support/xlsform.js";

const EXAMPLES = ["interview", "xray", "sputum"].flatMap((name) => ["--form", example(name)]);

/** A lead and a helper at their first stop. */
async function crew(t, args) {
  const site = new Site(t);
  site.plan({ teams: 1, side: 5, size: 4, args });
  const server = await site.serve();
  site.join("helper.db", "team-1", "--helper");
  site.join("lead.db");
  const { psu } = site.device("lead.db", "next");
  const fill = (tablet, id, form, values, ...more) =>
    site.device(
      tablet,
      "answers",
      psu,
      "--id",
      id,
      "--form",
      form,
      ...values.flatMap((one) => ["--set", one]),
      ...more,
    );
  const sync = () =>
    ["helper.db", "lead.db", "helper.db"].forEach((tablet) => site.device(tablet, "sync"));
  const people = () => site.caravan(...words("export survey.db --table people")).rows;
  const answers = (more) => site.caravan(...words(`export survey.db --table answers ${more}`)).rows;
  const codes = () => site.caravan("estimate", "survey.db").notices.map(({ code }) => code);
  return { site, server, psu, fill, sync, people, answers, codes };
}

test("stations that never meet are joined by the id, and either can make the PSU hot", async (t) => {
  const { site, psu, fill, sync, people, answers } = await crew(t, [
    ...EXAMPLES,
    "--trigger",
    "screening",
  ]);
  const screenings = [
    ["positive", "negative"],
    ["negative", "positive"],
    ["negative", "negative"],
  ];
  for (const [i, [symptoms, xray]] of screenings.entries()) {
    fill("lead.db", `P${i}`, "interview", [
      "sex=female",
      `age=${30 + i}`,
      `symptom_screen=${symptoms}`,
    ]);
    fill("helper.db", `P${i}`, "xray", ["xray_done=yes", `xray_screen=${xray}`]);
  }
  sync();
  const screened = () => people().map(({ screening }) => screening);
  assert.deepEqual(screened(), ["positive", "positive", "negative"]);
  assert.deepEqual(site.device("lead.db", "status").conflicts, []);

  // A negative lowers only the positive of its own form.
  fill("lead.db", "P0", "interview", ["sex=female", "age=30", "symptom_screen=negative"]);
  fill("lead.db", "P1", "interview", ["sex=male", "age=31", "symptom_screen=negative"]);
  // Saving again does not undo a correction of the person, whose answers follow a new id.
  site.device("lead.db", "person", psu, ...words("--id P2 --edit --age 52 --new-id P9"));
  fill("lead.db", "P9", "interview", [
    "sex=female",
    "age=32",
    "symptom_screen=negative",
    "cough=no",
  ]);
  fill("lead.db", "P1", "sputum", ["specimen_label=S1", "smear="]);
  const closed = site.device("lead.db", "close", psu);
  assert.deepEqual([closed.positive, closed.pending, closed.hot], [0, 1, true]);
  sync();
  assert.deepEqual(
    people().map(({ person, sex, age, screening }) => [person, sex, age, screening]),
    [
      ["P0", "female", 30, "negative"],
      ["P1", "male", 31, "positive"],
      ["P9", "female", 52, "negative"],
    ],
  );
  assert.deepEqual(
    answers("--form xray").map(({ person }) => person),
    ["P0", "P1", "P9"],
  );
  assert.equal(site.caravan("verify", "survey.db").ok, true);

  for (const [value, why] of [
    ["age=old", /whole number/],
    ["cough=maybe", /one of its choices/],
    ["episode_year=2001", /position/],
    ["colour=red", /no question/],
    ["symptom_screen=yes", /cannot be/],
  ])
    assert.throws(() => fill("lead.db", "P0", "interview", [value]), why);
});

test("answers that disagree, or belong to nobody, are kept and told until they are settled", async (t) => {
  const { site, psu, fill, sync, answers, codes } = await crew(t, ["--form", example("interview")]);
  site.device("lead.db", "person", psu, ...words("--id P1 --test negative"));
  fill("lead.db", "P1", "interview", ["cough=yes", "smoking=now"]);
  fill("helper.db", "P1", "interview", ["cough=no", "smoking=now"]);
  fill("helper.db", "P7", "interview", ["cough=no"]);
  site.device("lead.db", "close", psu);
  sync();
  assert.deepEqual(
    answers("").map(({ matched, disagrees }) => [matched, disagrees]),
    [
      [true, true],
      [true, true],
      [false, false],
    ],
  );
  assert.deepEqual(
    codes().filter((code) => code.startsWith("answers")),
    ["answers_disagree", "answers_of_nobody"],
  );
  const groups = () =>
    site
      .caravan(...words("estimate survey.db --by cough,smoking"))
      .groups.filter(({ by }) => /cough|smoking/.test(by))
      .map(({ group }) => group);
  assert.deepEqual(groups(), ["Now"]);

  fill("helper.db", "P1", "interview", ["cough=yes", "smoking=now"]);
  assert.throws(() => fill("helper.db", "P7", "interview", [], "--new-id", "P1"), /already filled/);
  fill("helper.db", "P7", "interview", [], "--remove");
  sync();
  assert.deepEqual(groups(), ["Yes", "Now"]);
  assert.ok(!codes().some((code) => code.startsWith("answers")));
});

test("a revision reaches the tablets, every answer keeps its version, and labels reach every format", async (t) => {
  const files = new Site(t);
  const towns = Array.from({ length: 1500 }, (_, i) => `town | t${i} | Town ${i}`).join("\n");
  const version = (name, rows, mild) =>
    writeXlsForm(files.path(name), {
      survey: `type | name | label | private\n${rows}`,
      choices: `list_name | name | label\ngrade | 1 | ${mild}\ngrade | 2 | Sévère\nsign | a | Fever\nsign | b | Sweats\n${towns}`,
      settings: "form_id\nclinic",
    });
  const shared = `select_multiple sign | in | ${"Signs é ".repeat(20)}
    begin repeat | visit | Visit\ndecimal | weight | Weight\nend repeat`;
  const first = version(
    "1.xlsx",
    `select_one grade | grade | Grade\ntext | phone | Phone | yes\ninteger | old | Old\n${shared}`,
    "Mild",
  );
  const second = version(
    "2.xlsx",
    `select_one town | town | Town\ntext | phone | Phone\nbegin group | g\nselect_one grade | grade | Grade\nend group\n${shared}`,
    "Slight",
  );
  const { site, fill, sync, answers } = await crew(t, ["--form", first]);

  const revised = site.caravan("form", second, "--add-to", "survey.db");
  assert.deepEqual(
    [revised.added, revised.version, revised.notices.map(({ code }) => code)],
    [true, 2, ["form_stays_private", "form_question_dropped"]],
  );
  assert.equal(site.caravan("form", second, "--add-to", "survey.db").added, false);
  assert.throws(
    () =>
      site.caravan("form", version("3.xlsx", "text | old | Old", "Mild"), "--add-to", "survey.db"),
    /old was number in version 1/,
  );
  site.device("lead.db", "sync");
  fill("helper.db", "P1", "clinic", [
    "grade=1",
    "old=4",
    "phone=0123",
    "in=a b",
    "weight[1]=50.5",
    "weight[2]=49",
  ]);
  fill("lead.db", "P2", "clinic", ["grade=1", "town=t1499", "in=b", "phone=0456"]);
  sync();
  const pick = (rows, names) => rows.map((row) => words(names).map((name) => row[name]));
  assert.deepEqual(
    pick(answers(""), "form_version grade grade_label old town_label q_in in_label in_a phone"),
    [
      [1, 1, "Mild", 4, null, "a b", "Fever; Sweats", true, undefined],
      [2, 1, "Slight", null, "Town 1499", "b", "Sweats", false, undefined],
    ],
  );
  assert.deepEqual(pick(answers("--private"), "phone"), [["0123"], ["0456"]]);
  assert.deepEqual(pick(answers("--repeat visit"), "person visit weight"), [
    ["P1", 1, 50.5],
    ["P1", 2, 49],
  ]);

  for (const format of ["csv", "xlsx", "dta", "sav", "geojson"])
    site.caravan(...words(`export survey.db --table answers -o answers.${format}`));
  const labels = `for (data in list(haven::read_dta("answers.dta"), haven::read_sav("answers.sav")))
    stopifnot(names(attr(data$grade, "labels"))[1] == "Slight", attr(data$grade, "label") == "Grade")`;
  execFileSync("Rscript", [`${root}/tests/support/read_exports.R`, "answers"], {
    cwd: site.folder,
  });
  execFileSync("Rscript", ["-e", labels.replace("\n", "")], { cwd: site.folder });
  const { features } = JSON.parse(fs.readFileSync(site.path("answers.geojson"), "utf8"));
  assert.deepEqual(
    [features[0].geometry.type, features[0].properties.grade_label],
    ["Point", "Mild"],
  );
});

test("an answer is a group, a covariate and an outcome, unless it is private", async (t) => {
  const site = new Site(t);
  assert.throws(() => site.plan({ args: [...EXAMPLES, "--by", "hiv"] }), /hiv is private/);
  assert.throws(
    () => site.plan({ args: [...EXAMPLES, ...words("--record counts")] }),
    /--record people/,
  );
  site.plan({
    teams: 1,
    side: 5,
    size: 3,
    args: [...EXAMPLES, ...words("--by cough --outcome smear=positive --min-age 15")],
  });
  const server = await site.serve();
  site.join("lead.db");
  // Of those who screen positive, only people with a cough are cases; those who are pending have none.
  for (let stop = 0, next; stop < 3 && !(next = site.device("lead.db", "next")).done; stop++) {
    for (let i = 0; i < 9 + stop; i++) {
      const [id, ill, sent] = [`P${stop}-${i}`, i <= stop + 1, i < 8];
      const run = (action, more) =>
        site.device("lead.db", action, next.psu, "--id", id, ...words(more));
      run(
        "answers",
        `--form interview --set cough=${ill ? "yes" : "no"} --set hiv=positive --set symptom_screen=${sent ? "positive" : "negative"}`,
      );
      if (!sent) continue;
      run(
        "answers",
        `--form sputum --set specimen_label=S${id} --set smear=${i === 0 ? "positive" : "negative"}`,
      );
      if (i < 6) run("person", `--edit --test ${ill ? "positive" : "negative"}`);
    }
    site.device("lead.db", "close", next.psu);
  }
  site.device("lead.db", "sync");

  const table = (more) => site.caravan(...words(`export survey.db --table ${more}`)).rows;
  const forms = [...table("answers --form interview"), ...table("answers --form sputum")];
  const people = table("people").map((one) =>
    Object.assign({}, ...forms.filter(({ person }) => person === one.person), one),
  );
  const share = (among, counts) => {
    const sum = (rows) => rows.reduce((total, { weight }) => total + weight, 0);
    return sum(among.filter(counts)) / sum(among);
  };
  const estimate = (more) => site.caravan(...words(`estimate survey.db ${more}`));
  const plain = estimate("--missing negative --by symptom_screen,cough=no,hiv");
  const row = (by, group) => plain.groups.find((one) => one.by === by && one.group === group);
  assertNear(
    row("symptom_screen", "positive").prevalence,
    share(
      people.filter((one) => one.symptom_screen === "positive"),
      (one) => one.confirmed,
    ),
    1e-9,
  );
  assert.deepEqual(
    [
      row("cough=no", "no").prevalence,
      row("cough=no", "yes").prevalence,
      row("hiv", "Positive").examined,
    ],
    [1, 0, 30],
  );
  const [smear] = plain.outcomes[0].groups;
  assertNear(
    smear.prevalence,
    share(people, (one) => one.smear === "positive"),
    1e-9,
  );
  assert.deepEqual([smear.cases, smear.missing], [3, 0]);
  const imputed = (more) => estimate(more).headline.prevalence - plain.headline.prevalence;
  assert.ok(imputed("--impute-from cough") < imputed("") / 2);

  site.caravan(...words("report survey.db -o report.html --impute-from cough"));
  assert.match(
    fs.readFileSync(site.path("report.html"), "utf8"),
    /Answer to “cough”[^]*>Yes<[^]*Further outcome: smear=positive[^]*the answers to cough/,
  );
  for (const more of ["--by hiv", "--by sex:hiv", "--impute-from hiv", "--outcome hiv=positive"])
    assert.throws(
      () => site.caravan(...words(`report survey.db -o report.html ${more}`)),
      /hiv is private/,
    );
  const coordinator = await new Caller(server).setUp();
  const viewer = await coordinator.addViewer();
  for (const [route, args] of [
    ["export", { table: "answers", form: "interview", format: "csv", private: true }],
    ["estimate", { by: "hiv" }],
    ["estimate", { outcome: "hiv=positive" }],
    ["report", { impute_from: "hiv" }],
    ["forms", {}],
    ["form", {}],
  ])
    assert.equal((await viewer.try(route, args)).status, 403, route);
  assert.match((await coordinator.try("estimate", { by: "hiv" })).text, /"by":\s*"hiv"/);
  assert.equal((await coordinator.try("report", { by: "hiv" })).status, 400);

  // A question that a revision makes private leaves the plan's groups.
  assert.match((await viewer.try("estimate")).text, /"by":\s*"cough"/);
  site.caravan("form", example("interview"), "-o", "interview.xml");
  const xml = fs.readFileSync(site.path("interview.xml"), "utf8");
  fs.writeFileSync(
    site.path("interview.xml"),
    xml.replace('nodeset="/data/now/cough"', '$& private="yes"'),
  );
  site.caravan(...words("form interview.xml --add-to survey.db"));
  assert.doesNotMatch((await viewer.try("estimate")).text, /"by":\s*"cough"/);
  assert.doesNotMatch((await viewer.try("report")).text, /Answer to “cough”/);
});
