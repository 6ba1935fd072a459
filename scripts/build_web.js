// Builds the tablet app. Usage: build_web.js FOLDER_WITH_CORE_JS OUTPUT_FOLDER
// A file is rewritten only if it has changed, so that the server is not linked again for nothing.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";

import esbuild from "esbuild";

const [core, output] = process.argv.slice(2).map((folder) => path.resolve(folder));
const source = "device/app";
const files = new Map();

const filesIn = (folder) =>
  fs
    .readdirSync(folder)
    .sort()
    .map((name) => [name, fs.readFileSync(path.join(folder, name))]);

async function bundle(entry, options) {
  const { outputFiles } = await esbuild.build({
    entryPoints: [`${source}/${entry}`],
    bundle: true,
    minify: true,
    target: "chrome108",
    charset: "utf8",
    outdir: output,
    write: false,
    logLevel: "error",
    ...options,
  });
  for (const file of outputFiles) files.set(path.basename(file.path), Buffer.from(file.contents));
}

const catalogues = Object.fromEntries(
  filesIn(`${source}/locales`).map(([name, text]) => [
    path.basename(name, ".json"),
    JSON.parse(text),
  ]),
);
for (const [name, bytes] of filesIn(`${source}/public`)) files.set(name, bytes);
files.set("core.wasm", fs.readFileSync(`${core}/core.wasm`));
await bundle("main.tsx", {
  format: "esm",
  splitting: true,
  define: { CATALOGUES: JSON.stringify(catalogues) },
});
await bundle("workers/core_worker.ts", { alias: { "caravan-core": `${core}/core.js` } });

const version = createHash("sha256")
  .update(Buffer.concat([...files.values()]))
  .digest("hex");
const names = [...files.keys()].map((name) => (name === "index.html" ? "./" : name));
await bundle("workers/service_worker.ts", {
  define: { APP_VERSION: JSON.stringify(version), APP_FILES: JSON.stringify(names) },
});
for (const [name, bytes] of [...files]) files.set(`${name}.gz`, zlib.gzipSync(bytes, { level: 9 }));

const folder = path.join(output, "app");
fs.mkdirSync(folder, { recursive: true });
const before = new Map(filesIn(folder));
for (const name of before.keys()) if (!files.has(name)) fs.rmSync(path.join(folder, name));
for (const [name, bytes] of files) {
  if (!before.get(name)?.equals(bytes)) fs.writeFileSync(path.join(folder, name), bytes);
}
