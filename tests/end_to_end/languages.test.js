// Whatever a page can show is translated, and holds no flag. docs/languages.md says how to mend it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { test } from "node:test";

import esbuild from "esbuild";

import { pageMessages } from "../../scripts/catalogues.js";
import { checks, isInPages, readProduct } from "../support/language_checks.js";
import { scanCpp, scanScript } from "../support/page_texts.js";
import { root } from "../support/programs.js";

const product = readProduct();

const PROMISES = {
  untranslated: "every text, message and name has its translations",
  otherValues: "a translation has the values of its English",
  flags: "nothing that a page shows holds a flag, a command or a code name",
  unused: "every entry of a catalogue is used",
  rivals: "a text has one translation",
  bareEnglish: "no page has English outside t()",
};
for (const [name, check] of Object.entries(checks))
  test(PROMISES[name], () => assert.deepEqual(check(product), []));

const page = (code) => (copy) => copy.pages.push({ file: "a.tsx", ...scanScript(["a.tsx", code]) });
const cpp = (code) => (copy) => copy.cpp.push({ file: "a.cc", ...scanCpp(["a.cc", code]) });
const kind = (file, pattern) => (copy) =>
  copy.kinds.push({ code: "novel", type: "error", pattern, file });

test("each check finds a fault that is put in", () => {
  for (const [check, spoil, fault] of [
    ["untranslated", page('t(a ? "Show" : "A novel text")'), /no French for "A novel text"/],
    ["untranslated", page('plural(n, "{count} owl", "{count} owls")'), /"\{count\} owls"/],
    ["untranslated", cpp('l.Say("A novel "\n "text", {{"n", F(1, 2)}})'), /"A novel text"/],
    ["untranslated", cpp('l.Plural(F(a, b), "an owl", "owls")'), /"owls"/],
    ["untranslated", kind("server/a.h", "too big"), /no French for novel/],
    ["untranslated", kind("engine/journal/a.h", "too big"), /app lacks error.novel/],
    ["untranslated", (copy) => delete copy.app.pt["sync.now"], /sync.now in pt/],
    ["untranslated", (copy) => delete copy.texts.fr["PSUs to select"], /"PSUs to select"/],
    ["untranslated", (copy) => delete copy.messages.en["estimator.hh"], /name for estimator.hh/],
    ["otherValues", (copy) => (copy.messages.fr.no_size = "{size}"), /"no_size"/],
    ["otherValues", (copy) => (copy.texts.fr["Row {id}"] = "Ligne {no}"), /"Row \{id\}"/],
    ["otherValues", (copy) => (copy.app.es["home.wave"] = "Ronda"), /es: .*"home.wave"/],
    ["otherValues", (copy) => (copy.messages.en.no_size = "{owls}"), /never raised with/],
    ["flags", (copy) => delete copy.messages.en.no_size, /flag or a command in no_size/],
    ["flags", (copy) => delete copy.messages.en.bad_share, /flag as a value in bad_share/],
    ["flags", (copy) => (copy.app.es["sync.now"] = "use caravan sync"), /command in sync.now/],
    ["flags", page('t("Estimated by pseudo_ht")'), /code name in a.tsx/],
    ["flags", cpp('return Invalid("give ", "--owls");'), /flag or a command in a.cc/],
    ["unused", (copy) => (copy.texts.fr["An owl"] = "Un hibou"), /"An owl"/],
    ["unused", (copy) => (copy.messages.fr.owl = "hibou"), /message owl/],
    ["unused", (copy) => (copy.app.en["owl.hoot"] = "Hoot"), /owl.hoot/],
    ["rivals", (copy) => copy.textFiles.push(["fr/a.json", { Language: "Idiome" }]), /Idiome/],
    ["bareEnglish", page("<p>Owls</p>"), /"Owls"/],
    ["bareEnglish", page('<input placeholder="owls" />'), /"owls"/],
    ["bareEnglish", page("const text = `${n} owls were seen`;"), /owls were seen/],
  ]) {
    const copy = structuredClone(product);
    spoil(copy);
    assert.match(checks[check](copy).join("\n"), fault);
  }
});

/** Values that suit each format of a pattern. `turn` varies the counts, the choices and the lists. */
function valuesFor(pattern, turn) {
  const inner = { code: "team_range", values: { first: "a", last: "b" }, text: "a to b" };
  const list = Array.from({ length: [1, 2, 15][turn] }, (_, i) => `item ${i}`);
  const valueFor = (name, format) => {
    if (name === "units" || /^(all|or|lines)$/.test(format)) return list;
    if (format.includes("="))
      return format
        .split("|")
        .at(-turn % 2)
        .split("=")[0];
    if (format.startsWith("@")) return ["cposa", "sex", ["ht", "female"]][turn];
    if (format === "duration") return [60_000, 9e6, 7e10][turn];
    if (/^([%,]|g$|km$)/.test(format)) return [0.0123, 1, 12345.678][turn];
    return format ? [0, 1, 2500][turn] : ["text", 2.5, 12345][turn];
  };
  const values = [{}, { team: "team-1", design: "acs" }, { file: "a.csv", domain: "North" }][turn];
  if (turn === 2) Object.assign(values, { file_rows: ["line 2"], file_row_count: 3 });
  if (turn > 0) values.figures = list.map((_, i) => i + 0.26);
  for (const [, name, format] of pattern.matchAll(/\{(\w+)\|?([^}]*)\}/g))
    values[name] = /^(fault|reason|cure)$/.test(name) ? inner : valueFor(name, format);
  return values;
}

test("the dashboard and the report word every message alike", async () => {
  const source = fs.readFileSync(`${root}/web/language/patterns.ts`, "utf8");
  const { code } = esbuild.transformSync(source, { loader: "ts" });
  const { Wording } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
  const patterns = pageMessages(product.kinds);
  const messages = ["en", "fr"].flatMap((language) =>
    product.kinds.filter(isInPages).flatMap(({ code, pattern }) =>
      [0, 1, 2].map((turn) => ({
        language,
        code,
        pattern,
        values: valuesFor(patterns[language][code], turn),
      })),
    ),
  );
  const inReport = JSON.parse(
    execFileSync(`${root}/build/tests/word_messages`, {
      input: JSON.stringify(messages),
      maxBuffer: 1e8,
    }),
  );
  assert.ok(messages.length > 4000);
  for (const [i, { language, code, values }] of messages.entries()) {
    const said = new Wording(language, patterns[language]).say({ code, values, text: "unworded" });
    assert.equal(said, inReport[i], code);
    assert.doesNotMatch(said, /unworded|[{}]|\[\[|\bnull\b/, code);
  }
});
