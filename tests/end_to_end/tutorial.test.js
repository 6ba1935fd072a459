import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import test from "node:test";

import { parseCsv, root, Site } from "../support/programs.js";

test("the commands of the command-line page run, and give what it says", async (t) => {
  const site = new Site(t);
  fs.mkdirSync(site.path("build"));
  fs.symlinkSync(site.bin, site.path("build/bin"));
  fs.symlinkSync(`${root}/examples`, site.path("examples"));
  const page = fs.readFileSync(`${root}/docs/command-line.md`, "utf8");
  const blocks = [...page.matchAll(/^```sh\n(.*?)^```$/gms)].map(([, block]) => block);
  const serving = blocks.indexOf("caravan serve survey.db\n");
  const shell = (lines) => {
    const { status, stdout, stderr } = spawnSync("bash", ["-euc", lines.join("\n")], {
      cwd: site.folder,
      encoding: "utf8",
    });
    assert.equal(status, 0, stderr);
    return stdout + stderr;
  };

  const planned = shell(blocks.slice(0, serving));
  for (const said of [
    /Read 400 PSUs/,
    /in 44 PSUs/,
    /--size 56/,
    /cposa. Adapting would pay.*best fixed/,
    /Expect about 6\d visits/,
  ])
    assert.match(planned, said);
  await site.serve({ db: "practice/survey.db" }); // On free ports.
  shell(["PATH=$PWD/build/bin:$PATH; cd practice", ...blocks.slice(serving + 1)]);
  assert.match(fs.readFileSync(site.path("practice/report.html"), "utf8"), /Final estimate/);

  const rows = parseCsv(fs.readFileSync(`${root}/examples/village_counts.csv`, "utf8"));
  const sum = (key) => rows.reduce((total, row) => total + Number(row[key]), 0);
  assert.ok(page.includes(`truth is ${Math.round((1e5 * sum("positive")) / sum("examined"))} in`));
});

test("every link between the docs leads to a file and a heading", () => {
  const pages = fs.readdirSync(`${root}/docs`).filter((name) => name.endsWith(".md"));
  for (const page of [`${root}/README.md`, ...pages.map((name) => `${root}/docs/${name}`)]) {
    const links = fs.readFileSync(page, "utf8").matchAll(/\]\(([^)#:]*)(?:#([^)]+))?\)/g);
    for (const [link, file, heading] of links) {
      const target = file ? path.resolve(path.dirname(page), file) : page;
      assert.ok(fs.existsSync(target), `${page}: ${link}`);
      if (!heading) continue;
      const headings = [...fs.readFileSync(target, "utf8").matchAll(/^#+ (.*)$/gm)].map(
        ([, title]) =>
          title
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-"),
      );
      assert.ok(headings.includes(heading), `${page}: ${link}`);
    }
  }
});
