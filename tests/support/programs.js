// The two programs as real processes, in scratch folders, on loopback.
import assert from "node:assert/strict";
import { execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import https from "node:https";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { fileURLToPath } from "node:url";

export const root = path.resolve(path.dirname(fileURLToPath(import.meta.url)), "../..");
const built = process.env.CARAVAN_BIN ?? `${root}/build/bin`;
export const binary = (name) => path.join(built, name);

/** A command line's arguments, where none holds a space. */
export const words = (line) => line.split(" ").filter(Boolean);

export function assertNear(actual, expected, share) {
  assert.ok(Math.abs(actual / expected - 1) <= share, `${actual} is not near ${expected}`);
}

/** Rows of a CSV text that has no line break inside a cell. */
export function parseCsv(text) {
  const split = (line) =>
    [...`${line},`.matchAll(/("(?:[^"]|"")*"|[^,]*),/g)].map(([, cell]) =>
      cell.startsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell,
    );
  const [header, ...rows] = text.trim().split(/\r?\n/).map(split);
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

/** Those of `texts` that some file under `folder` holds, in UTF-8 or UTF-16. */
export function foundIn(folder, texts, keep = () => true) {
  const found = new Set();
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name);
    if (entry.isDirectory()) for (const text of foundIn(file, texts, keep)) found.add(text);
    if (!entry.isFile() || !keep(entry.name)) continue;
    const bytes = fs.readFileSync(file);
    for (const text of texts)
      if (["utf8", "utf16le"].some((code) => bytes.includes(text, 0, code))) found.add(text);
  }
  return texts.filter((text) => found.has(text));
}

/** A seeded generator of numbers in [0, 1). */
export function seeded(seed) {
  let state = BigInt(seed);
  return () => {
    state = BigInt.asUintN(64, state * 6364136223846793005n + 1442695040888963407n);
    return Number(state >> 11n) / 2 ** 53;
  };
}

/** A scratch folder. It, and every server started in it, ends with the test. */
export class Site {
  #children = new Set();
  #closers = [];
  /** The folder of the two programs. */
  bin = built;
  /** What the programs get as CARAVAN_PASSPHRASE. Planning with `lock` sets it. */
  passphrase;

  constructor(test) {
    this.folder = fs.mkdtempSync(path.join(os.tmpdir(), "caravan-"));
    test?.after(() => this.close());
  }

  beforeClosing(closer) {
    this.#closers.push(closer);
  }

  async close() {
    for (const closer of this.#closers) await closer();
    for (const child of this.#children) child.kill("SIGKILL");
    await Promise.all([...this.#children].map((child) => child.exited));
    fs.rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  path(name) {
    return path.join(this.folder, name);
  }

  #where() {
    return { cwd: this.folder, env: { ...process.env, CARAVAN_PASSPHRASE: this.passphrase } };
  }

  /** Builds a library of tests/support, and returns the wrapper that preloads it. */
  preload(name) {
    const library = this.path(`${name}.so`);
    execFileSync("gcc", ["-shared", "-fPIC", "-o", library, `${root}/tests/support/${name}.c`]);
    return ["env", `LD_PRELOAD=${library}`];
  }

  /** Runs to the end. `wrapper` is a command to run it under. */
  try(program, args, wrapper = []) {
    const [command, ...rest] = [...wrapper, path.join(this.bin, program), ...args.map(String)];
    return spawnSync(command, rest, { ...this.#where(), encoding: "utf8", maxBuffer: 1 << 28 });
  }

  text(program, ...args) {
    const result = this.try(program, args);
    assert.equal(result.status, 0, `${program} ${args.join(" ")}\n${result.stderr}`);
    return result.stdout;
  }

  caravan(...args) {
    return JSON.parse(this.text("caravan", ...args, "--json"));
  }

  device(...args) {
    return JSON.parse(this.text("caravan-device", ...args, "--json"));
  }

  /** Starts without waiting. The child's `exited` gives its code and output. */
  start(program, args, wrapper = []) {
    const [command, ...rest] = [...wrapper, path.join(this.bin, program), ...args.map(String)];
    const child = spawn(command, rest, this.#where());
    const output = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"])
      child[stream].on("data", (data) => (output[stream] += data));
    this.#children.add(child);
    child.exited = once(child, "close").then(([status]) => {
      this.#children.delete(child);
      return { status, ...output };
    });
    return child;
  }

  /** As device(), but lets this process work meanwhile, as a proxy in it must. */
  async deviceAsync(...args) {
    const { status, stdout, stderr } = await this.start("caravan-device", [...args, "--json"])
      .exited;
    assert.equal(status, 0, stderr);
    return JSON.parse(stdout);
  }

  /** `at` is an earlier server, whose ports are used again. */
  async serve({ db = "survey.db", at, args = [], wrapper = [] } = {}) {
    const http = at ? new URL(at.http).host : "127.0.0.1:0";
    const child = this.start(
      "caravan",
      ["serve", db, "--json", "--grpc", at?.grpc ?? "127.0.0.1:0", "--http", http, ...args],
      wrapper,
    );
    const ready = once(readline.createInterface(child.stdout), "line").then(([line]) =>
      JSON.parse(line),
    );
    const info = await Promise.race([
      ready,
      child.exited.then(({ stderr }) => ({ error: stderr })),
    ]);
    assert.equal(info.error, undefined);
    const stop = (signal = "SIGTERM") => {
      child.kill(signal);
      return child.exited;
    };
    return { ...info, pid: child.pid, stop };
  }

  /** Generates a population and plans it. Sets `truth`, each PSU's row by its id. */
  plan({
    db = "survey.db",
    design = "cposa",
    side = 15,
    size = 18,
    teams = 2,
    lock = false,
    args = [],
  } = {}) {
    if (lock) this.passphrase = "érable quartz river lantern";
    const people = 1100 * side * side;
    this.caravan(
      ...words(
        `generate clustered --side ${side} --people ${people} --cases ${Math.round(people / 200)} --degrees -o frame.csv`,
      ),
    );
    this.truth = new Map(
      parseCsv(fs.readFileSync(this.path("frame.csv"), "utf8")).map((row) => [row.id, row]),
    );
    return this.caravan(
      ...words(
        `plan frame.csv -o ${db} --design ${design} --size ${size} --teams ${teams} --threshold 0.005`,
      ),
      "--seed",
      "a seed that the tests share",
      ...(lock ? ["--lock"] : []),
      ...args,
    );
  }

  join(tablet, team = "team-1", ...inviteArgs) {
    return this.device(
      tablet,
      "join",
      this.caravan("invite", "survey.db", "--team", team, ...inviteArgs).code,
    );
  }

  closeArguments(psu) {
    const { population, cases } = this.truth.get(psu);
    return ["close", psu, "--examined", population, "--positive", cases];
  }

  /** Closes stops with the true counts. Returns what `next` said of each. */
  walk(tablet, stops = Infinity) {
    const visited = [];
    for (let next = this.device(tablet, "next"); !next.done && visited.length < stops;) {
      visited.push(next);
      next = this.device(tablet, ...this.closeArguments(next.psu)).next;
    }
    return visited;
  }

  sql(db, statement) {
    return execFileSync("sqlite3", [this.path(db), statement], { encoding: "utf8" }).trim();
  }

  /** Over TLS that is not checked, as when a person first fetches the authority's certificate. */
  async fetchUnchecked(url) {
    const [response] = await once(https.get(url, { rejectUnauthorized: false }), "response");
    let body = "";
    for await (const chunk of response) body += chunk;
    return { body };
  }

  draws(db = "survey.db") {
    return this.text("caravan", "export", db, "--table", "draws");
  }
}
