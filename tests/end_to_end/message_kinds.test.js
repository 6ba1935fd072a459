// A face must be able to word every warning and error from its code and values alone.
import assert from "node:assert/strict";
import { test } from "node:test";

import { messageKinds, sourceFiles } from "../../scripts/message_kinds.js";

const kinds = messageKinds();
const sources = sourceFiles();

test("every declared kind is listed, and is raised somewhere", () => {
  const all = sources.map(([, text]) => text).join("");
  assert.equal(kinds.length, all.match(/constexpr (Warning|Error)Kind /g).length);
  const uses = new Map();
  for (const [name] of all.matchAll(/\bk[A-Z]\w+/g)) uses.set(name, (uses.get(name) ?? 0) + 1);
  assert.deepEqual(
    kinds.filter(({ name }) => uses.get(name) < 2),
    [],
  );
});

test("a code has one wording, unless it was released with several", () => {
  const released = ["bad_id", "foreign_bundle", "not_coordinator", "unknown_person", "wrong_psu"];
  const wordings = new Map(kinds.map(({ code, pattern }) => [code, pattern]));
  assert.deepEqual(
    kinds.filter(({ code, pattern }) => wordings.get(code) !== pattern && !released.includes(code)),
    [],
  );
});

test("an error is raised with every value that its wording names", () => {
  let raised = 0;
  for (const [file, text] of sources) {
    for (const [, name, call] of text.matchAll(/MakeError\(\s*messages::(\w+)(?=([^;]*))/g)) {
      raised++;
      for (const value of kinds.find((kind) => kind.name === name).values)
        assert.ok(call.includes(`{"${value}",`), `${file}: ${name} lacks ${value}`);
    }
  }
  assert.ok(raised > 200);
});

test("planning and the readers of files raise no error without a code of its own", () => {
  const general = /return (Invalid|Refused|absl::\w+Error)\(/;
  assert.deepEqual(
    sources
      .filter(
        ([file, text]) => /^server\/(intake|planning|designs)\//.test(file) && general.test(text),
      )
      .map(([file]) => file),
    [],
  );
});
