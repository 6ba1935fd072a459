// XLSForm workbooks from text, for tests.
import fs from "node:fs";

import { zipped } from "./zip.js";

import { root } from "./programs.js";

export const example = (name) => `${root}/examples/tuberculosis/${name}.xlsx`;

function worksheet(text) {
  const cell = (value) =>
    `<c t="inlineStr"><is><t>${value.trim().replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</t></is></c>`;
  const rows = text
    .trim()
    .split("\n")
    .map((line) => `<row>${line.split("|").map(cell).join("")}</row>`);
  return `<worksheet><sheetData>${rows.join("")}</sheetData></worksheet>`;
}

/** Each sheet is lines of cells with | between. Write @{name} for a reference. Returns `file`. */
export function writeXlsForm(file, sheets) {
  const each = (element) => Object.keys(sheets).map(element).join("");
  const parts = {
    "xl/workbook.xml": `<workbook>${each((name) => `<sheet name="${name}" id="${name}"/>`)}</workbook>`,
    "xl/_rels/workbook.xml.rels": `<Relationships>${each((name) => `<Relationship Id="${name}" Type="a/worksheet" Target="${name}.xml"/>`)}</Relationships>`,
  };
  for (const [name, text] of Object.entries(sheets))
    parts[`xl/${name}.xml`] = worksheet(text.replaceAll("@{", "${"));
  fs.writeFileSync(file, zipped(parts));
  return file;
}
