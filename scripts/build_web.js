// Builds the tablet app and the dashboard. Usage: build_web.js FOLDER_WITH_CORE_JS OUTPUT_FOLDER
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import zlib from "node:zlib";

import esbuild from "esbuild";

import { appCatalogues, appDefinitions, dashboardDefinitions } from "./catalogues.js";
import { worldOutlines } from "./world_outlines.js";

const [core, output] = process.argv.slice(2).map((folder) => path.resolve(folder));

const filesIn = (folder) =>
  fs
    .readdirSync(folder)
    .sort()
    .map((name) => [name, fs.readFileSync(path.join(folder, name))]);

async function bundle(entry, options = {}) {
  const { outputFiles } = await esbuild.build({
    entryPoints: [entry],
    bundle: true,
    minify: true,
    target: "chrome108",
    charset: "utf8",
    outdir: output,
    write: false,
    logLevel: "error",
    loader: { ".png": "empty" }, // Leaflet's style sheet names icons that no map here uses.
    ...options,
  });
  return outputFiles.map((file) => [path.basename(file.path), Buffer.from(file.contents)]);
}

const COMPRESSIONS = {
  ".br": (bytes) => zlib.brotliCompressSync(bytes),
  ".gz": (bytes) => zlib.gzipSync(bytes, { level: 9 }),
};

/** A file is rewritten only if it has changed, so that the server is not linked again for nothing. */
function publish(name, entries) {
  const folder = path.join(output, name);
  fs.mkdirSync(folder, { recursive: true });
  const before = new Map(filesIn(folder));
  const files = new Map();
  for (const [file, bytes] of entries) {
    const unchanged = before.get(file)?.equals(bytes);
    for (const [ending, compress] of Object.entries(COMPRESSIONS))
      files.set(file + ending, (unchanged && before.get(file + ending)) || compress(bytes));
    // It is written last, so a build that was interrupted leaves no stale twin beside it.
    files.set(file, bytes);
  }
  for (const file of before.keys()) if (!files.has(file)) fs.rmSync(path.join(folder, file));
  for (const [file, bytes] of files) {
    if (!before.get(file)?.equals(bytes)) fs.writeFileSync(path.join(folder, file), bytes);
  }
}

const catalogues = appCatalogues();
// Shown where main.js is missing or cannot run, so it is plain HTML in every language.
const notStarted = Object.entries(catalogues)
  .map(([tag, words]) => {
    const parts = ["not_started", "unsupported.versions"].map((key) => words[key]).join(" ");
    return `<p lang="${tag}">${parts.replaceAll("&", "&amp;").replaceAll("<", "&lt;")}</p>`;
  })
  .join("");
const world = ["world.txt", Buffer.from(worldOutlines())];
const app = [
  world,
  ...filesIn("device/app/public").map(([name, bytes]) => [
    name,
    name === "index.html"
      ? Buffer.from(String(bytes).replace("<!-- not_started -->", () => notStarted))
      : bytes,
  ]),
  ["core.wasm", fs.readFileSync(`${core}/core.wasm`)],
  ...(await bundle("device/app/main.tsx", {
    format: "esm",
    splitting: true,
    // Older than the app supports, so that such a browser gets as far as being told so.
    target: "es2020",
    define: appDefinitions(),
  })),
  // Its XPath parser names these two modules for use under Node.js only.
  ...(await bundle("device/app/forms/form_engine.ts", { format: "esm", external: ["fs", "path"] })),
  ...(await bundle("device/app/workers/core_worker.ts", {
    alias: { "caravan-core": `${core}/core.js` },
  })),
];
const define = {
  APP_VERSION: JSON.stringify(
    createHash("sha256")
      .update(Buffer.concat(app.map(([, bytes]) => bytes)))
      .digest("hex"),
  ),
  APP_FILES: JSON.stringify(app.map(([name]) => (name === "index.html" ? "./" : name))),
  NOT_STARTED_HTML: JSON.stringify(notStarted),
};
publish("app", [...app, ...(await bundle("device/app/workers/service_worker.ts", { define }))]);
publish("trust", filesIn("web/trust"));
publish("dashboard", [
  ...filesIn("server/dashboard/public"),
  world,
  ...(await bundle("server/dashboard/main.tsx", {
    format: "esm",
    splitting: true,
    define: dashboardDefinitions(),
  })),
]);
