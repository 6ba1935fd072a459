// Finds the text that the sources show: what they translate, and English that they leave bare.
import fs from "node:fs";
import { fileURLToPath } from "node:url";

import ts from "typescript";

const root = fileURLToPath(new URL("../..", import.meta.url));

/** The TypeScript under those folders, as [path, text]. */
export const scriptsIn = (...folders) =>
  folders
    .flatMap((top) =>
      fs.readdirSync(`${root}${top}`, { recursive: true }).map((name) => `${top}/${name}`),
    )
    .filter((file) => /\.tsx?$/.test(file) && !file.startsWith("web/generated/"))
    .map((file) => [file, fs.readFileSync(`${root}${file}`, "utf8")]);

const PROPER_NAMES = /\b(Caravan|CSV|Excel|Stata|SPSS|GeoJSON|HTML|English|Français|km)\b/g;
const SHOWN_ATTRIBUTES = /^(alt|aria-label|button|empty|hint|label|placeholder|title)$/;
/** Two words in a row, or a word with a capital. */
const PROSE = /(^|[\s(])\p{L}{2,}[,:.]? \p{Ll}{2,}($|[\s.,:)])|^>?\p{Lu}\p{Ll}+\b/u;
const hasWord = (text) => /\p{L}{2}/u.test(text.replace(PROPER_NAMES, ""));

/** Whether a literal is for the machine: a class, a type, a key, a comparison, a selector. */
function isCode(node) {
  const { parent } = node;
  if (ts.isLiteralTypeNode(parent) || ts.isImportDeclaration(parent) || ts.isCaseClause(parent))
    return true;
  if (ts.isBinaryExpression(parent) && /^[!=]==$/.test(parent.operatorToken.getText())) return true;
  for (let up = parent; up && !ts.isJsxElement(up) && !ts.isStatement(up); up = up.parent) {
    const name = ts.isJsxAttribute(up) || ts.isPropertyAssignment(up) ? up.name.getText() : "";
    if (/^(class|className|kind|style|d|transform|font|rel|accept|key)$/.test(name)) return true;
    if (
      ts.isCallExpression(up) &&
      /(Selector(All)?|nameOf|includes|matchMedia|\.on)$/.test(up.expression.getText())
    )
      return true;
  }
  return false;
}

/** The literals that an expression may be, through any conditions. */
function alternatives(node) {
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].flatMap(alternatives);
  return ts.isStringLiteralLike(node) ? [node] : [];
}

/** `translated` has the literals of t() and plural(), `bare` the English outside them. */
export function scanScript([file, text]) {
  const found = { translated: [], bare: [], literals: [] };
  const given = new Set();
  const visit = (node) => {
    if (ts.isCallExpression(node)) {
      const name = node.expression.getText();
      const places = { t: [0], plural: [1, 2] };
      for (const place of Object.hasOwn(places, name) ? places[name] : []) {
        for (const literal of alternatives(node.arguments[place])) {
          given.add(literal);
          found.translated.push(literal.text);
        }
      }
    }
    if (ts.isJsxText(node) && hasWord(node.text)) found.bare.push(node.text.trim());
    if (ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node)) {
      found.literals.push(node.text);
      const shown = ts.isJsxAttribute(node.parent) && SHOWN_ATTRIBUTES.test(node.parent.name.text);
      const isKey = /^\w+\.\w+$/.test(node.text);
      const english = hasWord(node.text) && !isKey && (shown || PROSE.test(node.text));
      if (english && !given.has(node) && !isCode(node)) found.bare.push(node.text);
    }
    ts.forEachChild(node, visit);
  };
  visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true));
  return found;
}

const CPP_TOKEN =
  /\/\/.*|R"\((?:.|\n)*?\)"|(?:"(?:\\.|[^"\\\n])*"\s*)+|'(?:\\.|[^'\\])'|\w+\s*\(|[(){},]/g;

const cppText = (token) =>
  token
    .match(/"(?:\\.|[^"\\])*"/g)
    .map((piece) => piece.slice(1, -1))
    .join("")
    .replace(/\\(u\w{4}|.)/g, (_, code) =>
      code.length > 1
        ? String.fromCharCode(parseInt(code.slice(1), 16))
        : code === "n"
          ? "\n"
          : code,
    );

/** `translated` has the literals of Say(), Plural() and Translatable(); `uncoded` those of errors with no kind. */
export function scanCpp([, text]) {
  const found = { translated: [], uncoded: [], literals: [] };
  const places = { Say: [0], Translatable: [0], Plural: [1, 2] };
  const calls = [];
  for (const [token] of text.matchAll(CPP_TOKEN)) {
    const call = calls.at(-1);
    if (token.startsWith('"')) {
      found.literals.push(cppText(token));
      if (call?.places.includes(call.argument)) found.translated.push(cppText(token));
      if (calls.some(({ name }) => name === "Invalid" || name === "Refused"))
        found.uncoded.push(cppText(token));
    } else if (/^(\w+\s*\(|[({])$/.test(token)) {
      const name = token.slice(0, -1).trim();
      calls.push({ name, places: Object.hasOwn(places, name) ? places[name] : [], argument: 0 });
    } else if (token === ")" || token === "}") {
      calls.pop();
    } else if (token === "," && call) {
      call.argument++;
    }
  }
  return found;
}
