// `caravan form`: what it makes of an XLSForm or an XForm, and where it says the faults are.
import assert from "node:assert/strict";
import fs from "node:fs";
import test from "node:test";

import { Site } from "../support/programs.js";
import { example, writeXlsForm } from "../support/xlsform.js";

const CHOICES = "list_name | name | label\nyn | yes | Yes\nyn | no | No";

function convert(site, sheets) {
  fs.rmSync(site.path("out.xml"), { force: true });
  const summary = site.caravan("form", writeXlsForm(site.path("a.xlsx"), sheets), "-o", "out.xml");
  return { ...summary, xml: fs.readFileSync(site.path("out.xml"), "utf8") };
}

function refusal(site, file) {
  const { status, stderr } = site.try("caravan", ["form", file]);
  assert.equal(status, 2, stderr);
  return stderr;
}

test("the example forms read without a note, and the same as the XForms made from them", (t) => {
  const site = new Site(t);
  for (const name of ["interview", "xray", "sputum", "household"]) {
    const form = site.caravan("form", example(name), "-o", `${name}.xml`);
    assert.deepEqual([form.form, form.warnings, form.languages.length], [name, [], 3]);
    assert.deepEqual(site.caravan("form", `${name}.xml`), form);
  }
  const { questions } = site.caravan("form", example("interview"));
  const named = (name) => questions.find((one) => one.name === name);
  assert.deepEqual(named("episode_completed"), {
    name: "episode_completed",
    type: "select_one",
    label: "Was it completed?",
    repeat: "episode",
    feeds: null,
    is_private: false,
    choices: ["yes", "no"],
  });
  assert.deepEqual([named("hiv").is_private, named("symptom_screen").feeds], [true, "screening"]);
});

test("a reference means the same instance inside a repeat, and all of them outside", (t) => {
  const { xml, questions } = convert(new Site(t), {
    survey: `type | name | label | calculation | choice_filter | repeat_count
      integer | n | How many?
      begin repeat | child | Child | | | @{n} + 1
      integer | age | Age of number @{n}
      select_one yn | ill | Ill? | | name != @{age}
      calculate | before | | indexed-repeat(@{age}, @{child}, @{age} - 1)
      end repeat
      calculate | total | | sum(@{age})
      select_one yn or_other | more | More?`,
    choices: CHOICES,
  });
  const tight = xml.replace(/\s/g, "");
  for (const part of [
    `calculate="/data/n+1"`,
    `jr:count="/data/child_count"`,
    `<outputvalue="/data/n"/>`,
    "item[name!=current()/../age]",
    "indexed-repeat(/data/child/age,/data/child,../age-1)",
    "sum(/data/child/age)",
    "selected(../more,'other')",
  ])
    assert.ok(tight.includes(part), part);
  assert.deepEqual(
    questions.map(({ name }) => name),
    ["n", "child_count", "age", "ill", "before", "total", "more", "more_other"],
  );
});

test("every row that is wrong or not supported is named, all at once", (t) => {
  const site = new Site(t);
  const rows = [
    ["image | photo | Photo", "photos, recordings"],
    ["geoshape | field | Field", "lines and shapes"],
    ["select_one_from_file a.csv | town | Town", "attached file"],
    ["select_one towns | village | Village", 'no list "towns"'],
    ["intger | age | Age", 'the type "intger"'],
    ["text | 2nd | Second", "give it a name"],
    ["text | a | A | @{nobody} = 1", '"nobody" names no question'],
    ["text | b | B | @{a} = yes", 'it names "yes"'],
    ["text | c | C | selected(@{a}", "ends too soon"],
    ["text | d | D | selcted(@{a}, 'x')", "no function selcted"],
    ["text | e | E | if(@{a}, 1)", "cannot take 2 arguments"],
    ["calculate | f | | | pulldata('a', 'b', 'c', 1)", "pulldata"],
    ["calculate | g | | | @{h}", "depends on itself"],
    ["calculate | h | | | @{g}"],
    ["calculate | i", "needs a calculation"],
    ["text | j", "needs a label"],
    ["date | k | K | | | ethiopian", "appearance ethiopian"],
    ["text | l | L | | | | l.png", "pictures"],
    ["select_one yn | m | M | | | | | screening", 'screening cannot be "yes"'],
    ["text | n | N | | | | | name", "can feed only"],
    ["integer | o | O | | | | | age | yes", "a private answer cannot feed"],
    ["text | p | P | | | | | | maybe", "yes or no under private"],
    ["end repeat", "not the open one"],
    ["begin group | q | Q", "never ended"],
  ];
  const header =
    "type | name | label | relevant | calculation | appearance | image | feeds | private";
  const lines = refusal(
    site,
    writeXlsForm(site.path("bad.xlsx"), {
      survey: [header, ...rows.map(([row]) => row)].join("\n"),
      choices: `${CHOICES}\nyn | no | Again`,
      settings: "form_id | public_key\nbad | MIIB",
    }),
  ).split("\n");
  const expected = [
    ...rows.flatMap(([, why], i) => (why ? [[`survey row ${i + 2}`, why]] : [])),
    ["choices row 4", "this choice twice"],
    ["settings row 2", "encrypts"],
  ];
  for (const [place, why] of expected)
    assert.ok(
      lines.some((line) => line.includes(why) && new RegExp(`${place}\\b`).test(line)),
      `${place}: ${why}\n${lines.join("\n")}`,
    );
  assert.equal(
    lines.filter((line) => line.startsWith("  ")).length,
    expected.length,
    lines.join("\n"),
  );
});

test("whatever has no effect is told", (t) => {
  const { notices } = convert(new Site(t), {
    survey: `type | name | label::English | label::Français | relevent | appearance
      text | a | A | | 1 = 2
      select_one yn | b | B | B | | likert
      username | c`,
    choices: CHOICES,
    settings: "submission_url\nhttps://example.org",
    setings: "form_id\nx",
  });
  assert.deepEqual(notices.map(({ code }) => code).sort(), [
    "form_appearance_plain",
    "form_column_unused",
    "form_property_empty",
    "form_setting_unused",
    "form_sheet_unread",
    "form_untranslated",
  ]);
});

test("an XForm's faults are named by line, and each limit is stated", (t) => {
  const site = new Site(t);
  const refused = (content) => {
    fs.writeFileSync(site.path("file"), content);
    return refusal(site, "file");
  };
  const xform = (model, body) =>
    `<h:html xmlns="http://www.w3.org/2002/xforms" xmlns:h="http://www.w3.org/1999/xhtml"><h:head><h:title>T</h:title>
    <model><instance><d id="x"><a/></d></instance>\n${model}</model></h:head>\n<h:body>${body}</h:body></h:html>`;
  assert.match(refused(xform("", '<upload ref="/d/a"/>')), /photos.*line 4 \(a\)/);
  assert.match(
    refused(xform('<instance id="t" src="jr://file-csv/t.csv"/>', "")),
    /attached files.*line 3/,
  );
  assert.match(refused(xform('<bind nodeset="/d/b"/>', "")), /must name a question.*line 3/);
  assert.match(
    refused(xform('<bind nodeset="/d/a" jr:preload="uid"/>', "")),
    /line 3.*unbound prefix/,
  );
  assert.match(
    refused(xform(`<bind nodeset="/d/a" calculate="${"(".repeat(5000)}"/>`, "")),
    /over 100 deep/,
  );
  assert.match(refused(xform("", "<group>".repeat(100))), /over 32 deep/);
  assert.match(refused(xform("", "x".repeat(3 << 20))), /over 2 MiB/);
  assert.match(refused(`<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>`), /document type/);
  assert.match(refused(xform('<bind nodeset="/d/a" calculate=". + 1"/>', "")), /depends on itself/);
  assert.match(refused(xform("", "").replace(/xmlns="[^"]*"/, "")), /needs xmlns/);
  assert.match(refused("<data><age>3</age></data>"), /not an XForm/);
  assert.match(refused("type,name,label"), /neither an XLSForm/);
  assert.match(refused(Buffer.from("d0cf11e0a1b11ae1", "hex")), /save it as xlsx/);
  const many = Array.from({ length: 2100 }, (_, i) => `text | q${i} | Q`).join("\n");
  assert.match(
    refusal(site, writeXlsForm(site.path("long.xlsx"), { survey: `type | name | label\n${many}` })),
    /2,000 questions/,
  );
});
