// Lists every kind of warning and error that the sources declare, for tests and translators.
// Run as a program, it prints them as JSON.
import fs from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const DECLARATION =
  /constexpr (Warning|Error)Kind (\w+) = \{\s*"(\w+)",((?:\s*"(?:\\.|[^"\\])*")+)/g;

/** The product's C++ files, as [path, text]. */
export function sourceFiles() {
  return ["engine", "server", "device"]
    .flatMap((top) =>
      fs.readdirSync(`${root}${top}`, { recursive: true }).map((name) => `${top}/${name}`),
    )
    .filter((file) => /\.(h|cc)$/.test(file))
    .sort()
    .map((file) => [file, fs.readFileSync(`${root}${file}`, "utf8")]);
}

export function messageKinds() {
  return sourceFiles().flatMap(([file, text]) =>
    [...text.matchAll(DECLARATION)].map(([, type, name, code, literals]) => {
      const pattern = literals
        .match(/"(?:\\.|[^"\\])*"/g)
        .map((literal) => JSON.parse(literal))
        .join("");
      const values = [...new Set([...pattern.matchAll(/\{(\w+)/g)].map(([, value]) => value))];
      return { code, type: type.toLowerCase(), pattern, values, name, file };
    }),
  );
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  console.log(JSON.stringify(messageKinds(), null, 2));
