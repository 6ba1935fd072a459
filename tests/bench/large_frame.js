// Planning a frame of a million rows, against sorting the same file.
import { spawnSync } from "node:child_process";
import fs from "node:fs";

import { binary, seeded, Site, words } from "../support/programs.js";

const site = new Site();
const random = seeded(1);
const lines = ["id,name,population,lat,lon,stratum,known_cases"];
for (let i = 0; i < 1e6; i++) {
  const [lat, lon] = [-15 + 10 * random(), 25 + 10 * random()].map((degrees) => degrees.toFixed(5));
  lines.push(
    `EA${1e7 + i},Village number ${i},${200 + (i % 900)},${lat},${lon},Region ${i % 10},${i % 3}`,
  );
}
fs.writeFileSync(site.path("frame.csv"), lines.join("\n"));

function measure(command) {
  const { status, stderr } = spawnSync("time", ["-f", "%e %M", ...command], {
    cwd: site.folder,
    encoding: "utf8",
  });
  if (status !== 0) throw new Error(stderr);
  const [seconds, kilobytes] = stderr.trim().split("\n").at(-1).split(" ").map(Number);
  return { seconds, megabytes: (kilobytes * 1024) / 1e6 };
}

const base = measure(words("env LC_ALL=C sort --parallel=1 -t , -k 4 -n frame.csv -o sorted.csv"));
console.log(`Sorting the file by a column: ${base.seconds} s (targets: under 5 s and 500 MB)`);
for (const design of [
  "cposa",
  "pareto",
  "lpm",
  "lcube --balance known_cases",
  "scps",
  "gls",
  "acs --neighbours nearest:4",
  "cposa --route shortest",
]) {
  const { seconds, megabytes } = measure([
    binary("caravan"),
    ...words(`plan frame.csv -o survey.db --size 200 --teams 5 --design ${design}`),
  ]);
  console.log(
    `${design}: ${seconds} s, ${(seconds / base.seconds).toFixed(1)} times that, and ${megabytes.toFixed(0)} MB`,
  );
  fs.rmSync(site.path("survey.db"));
}
await site.close();
