import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import test from "node:test";

import { root, Site } from "../support/programs.js";

const run = (site, program, ...args) =>
  execFileSync(program, args, { cwd: site.folder, encoding: "utf8", stdio: "pipe" });

/** With the programs in `prefix`, and nothing of the checkout. */
async function wholeSurvey(site, prefix) {
  site.bin = site.path(`${prefix}/bin`);
  site.plan({ teams: 1, size: 6 });
  const server = await site.serve();
  for (const page of ["", "app/", "app/core.wasm"])
    assert.equal((await fetch(new URL(page, server.http))).status, 200, page);
  site.join("tablet.db");
  const stops = site.walk("tablet.db");
  site.device("tablet.db", "sync");
  assert.equal(site.caravan("verify", "survey.db").events, stops.length);
  assert.equal(site.caravan("estimate", "survey.db").complete, true);
  site.caravan("report", "survey.db", "-o", "report.html");
  assert.match(fs.readFileSync(site.path("report.html"), "utf8"), /Final estimate/);
}

test("the .deb runs a whole survey, and its completion and its unit work", async (t) => {
  const site = new Site(t);
  run(site, "cpack", "--config", `${root}/build/CPackConfig.cmake`);
  const deb = fs.readdirSync(site.folder).find((name) => name.endsWith(".deb"));
  assert.match(run(site, "dpkg-deb", "--field", deb, "Depends"), /libgrpc.*libsqlite3/);
  run(site, "dpkg-deb", "--extract", deb, "deb");
  await wholeSurvey(site, "deb/usr");

  const complete = (...words) =>
    run(
      site,
      "bash",
      "-c",
      'PATH=$PWD/deb/usr/bin:$PATH; source deb/usr/share/bash-completion/completions/$1; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _caravan "$1"; echo "${COMPREPLY[*]}"',
      "-",
      ...words,
    ).trim();
  assert.equal(complete("caravan", "si"), "size simulate");
  assert.equal(complete("caravan", "plan", "frame.csv", "--thr"), "--threshold");
  assert.equal(complete("caravan", "draw", "frame.csv", "--design", "l"), "lpm lcube");
  assert.equal(complete("caravan", "study", "en"), "entropy");
  assert.equal(complete("caravan-device", "tablet.db", "cl"), "close");

  assert.match(run(site, "deb/usr/bin/caravan-https", "--help"), /--acme-url/);
  for (const name of ["caravan-renew.service", "caravan-renew.timer"])
    assert.ok(fs.existsSync(site.path(`deb/usr/lib/systemd/system/${name}`)), name);

  // The unit's own command: on a first start, and on the next.
  const unit = fs.readFileSync(site.path("deb/usr/lib/systemd/system/caravan.service"), "utf8");
  const [, options] = /^ExecStart=caravan serve survey.db (.*) \$CARAVAN_OPTIONS$/m.exec(unit);
  for (let start = 0; start < 2; start++) {
    const server = await site.serve({ db: "unit.db", args: options.split(" ") });
    assert.match(server.setup, /#setup=/);
    assert.equal((await server.stop()).status, 0);
  }
});

test("another project builds against the installed package", (t) => {
  const site = new Site(t);
  run(site, "cmake", "--install", `${root}/build`, "--prefix", "installed");
  fs.renameSync(site.path("installed"), site.path("moved"));
  for (const name of fs.readdirSync(site.path("moved"), { recursive: true })) {
    if (name.endsWith(".cmake"))
      assert.ok(!fs.readFileSync(site.path(`moved/${name}`), "utf8").includes(root), name);
  }
  run(
    site,
    "cmake",
    "-G",
    "Ninja",
    "-S",
    "moved/share/doc/caravan/examples",
    "-B",
    "built",
    `-DCMAKE_PREFIX_PATH=${site.path("moved")}`,
  );
  run(site, "cmake", "--build", "built");
  assert.equal(new Set(run(site, "built/spread_sample").trim().split("\n")).size, 5);
  assert.ok(fs.existsSync(site.path("built/embed")));
});

test(
  "a clone installs outside itself, and runs a whole survey once it is gone",
  { skip: !process.env.CARAVAN_CLONE && "it builds again; `./run test-clone` runs it" },
  async (t) => {
    const site = new Site(t);
    run(site, "git", "clone", "--quiet", `file://${root}`, "clone");
    run(site, "clone/run", "install", "installed");
    fs.rmSync(site.path("clone"), { recursive: true });
    await wholeSurvey(site, "installed");
  },
);
