// Made-up surveys to write reports of, and the reading of a report's HTML.
import fs from "node:fs";

import { parseCsv, words } from "./programs.js";

export const STRATA = ["Coast", "Hills", "Lakes", "Plains"];
export const AGES = [18, 28, 38, 48, 58, 70];

const write = (site, name, lines) => fs.writeFileSync(site.path(name), `${lines.join("\n")}\n`);

/** frame.csv: 120 villages in four strata. census.csv: their adults by sex and age. */
export function writeCountry(site, population = () => 1000) {
  const villages = Array.from({ length: 120 }, (_, i) => [
    `V${i}`,
    `Village ${i} <b>`,
    (-1.2 - (i % 10) / 10).toFixed(1),
    (29 + Math.floor(i / 10) / 10).toFixed(1),
    population(i),
    STRATA[Math.floor(i / 30)],
    i % 3,
  ]);
  write(site, "frame.csv", ["id,name,lat,lon,population,stratum,notified", ...villages]);
  const bands = ["15-24", "25-34", "35-44", "45-54", "55-64", "65+"];
  write(site, "census.csv", [
    "sex,age,population",
    ...["female", "male"].flatMap((sex) => bands.map((age, i) => [sex, age, 9000 - 1200 * i])),
  ]);
}

/** Plans from frame.csv. Returns the PSUs that are selected so far, in the frame's order. */
export function planReport(site, db, options) {
  site.caravan(...words(`plan frame.csv -o ${db} --seed report ${options}`), "--title", "Made-up");
  return parseCsv(site.draws(db))
    .filter(({ selected }) => selected === "1")
    .map(({ psu }) => psu)
    .sort((a, b) => a.slice(1) - b.slice(1));
}

export const stratumOf = (psu) => STRATA[Math.floor(psu.slice(1) / 30)];

/** Imports rows, which are objects with the same keys. */
export function importRows(site, db, rows) {
  write(site, "rows.csv", [Object.keys(rows[0]), ...rows.map(Object.values)]);
  site.caravan("import", db, "rows.csv");
}

/** 120 people in each PSU, who take part and screen negative unless `change` says otherwise. */
export function peopleOf(psus, change) {
  return psus.flatMap((psu, stop) =>
    Array.from({ length: 120 }, (_, i) => ({
      psu,
      person: `${psu}-${i}`,
      sex: i % 2 ? "male" : "female",
      age: AGES[(i >> 1) % 6],
      eligible: "yes",
      participation: "yes",
      screening: "negative",
      test: "",
      ...change(stop, i),
    })),
  );
}

export const CASE = { screening: "positive", test: "positive" };

/** A finished survey of people with a census, absentees, children and missing results. */
export function nationalSurvey(site, db, size = 24) {
  const psus = planReport(
    site,
    db,
    `--design pareto --size ${size} --teams 3 --min-age 15 --post-stratify census.csv`,
  );
  const people = peopleOf(psus, (stop, i) => {
    const turn = (i * 37 + stop * 11) % 120;
    if (turn < 8) return { age: 9, eligible: "no", participation: "", screening: "" };
    if (turn < 16 + 10 * (i % 2))
      return { participation: turn % 3 ? "absent" : "refused", screening: "" };
    if (turn > 118 - (stop % 4) * (i % 2 ? 2 : 1)) return CASE;
    if (turn === 60 && stop % 2) return { screening: "positive" };
    if (turn > 100) return { screening: "positive", test: "negative" };
    return turn % 5 ? {} : { age: 20 };
  });
  importRows(site, db, people);
}

/** A finished survey that kept only counts. `positive` gives each PSU's cases. */
export function countsSurvey(site, db, options, positive) {
  const rows = planReport(site, db, options).map((psu, stop) => ({
    psu,
    eligible: 600,
    examined: 500,
    positive: positive(psu, stop),
  }));
  importRows(site, db, rows);
}

/** A tablet closes up to `stops` PSUs, of which a third have many cases. */
export async function walkedSurvey(site, db, options, stops = Infinity) {
  planReport(site, db, options);
  const server = await site.serve({ db });
  const device = (line) => site.device(`tablet-${db}`, ...words(line));
  device(`join ${site.caravan("invite", db, "--team", "team-1").code}`);
  for (let next = device("next"), stop = 0; !next.done && stop < stops; stop++) {
    const positive = stop % 3 === 1 ? 7 : stop % 2;
    next = device(`close ${next.psu} --examined 400 --positive ${positive}`).next;
  }
  device("sync");
  await server.stop();
}

export function reportOf(site, db, options = "") {
  site.caravan(...words(`report ${db} -o report.html ${options}`));
  return fs.readFileSync(site.path("report.html"), "utf8");
}

const ENTITIES = { amp: "&", lt: "<", gt: ">", quot: '"', "#39": "'" };

/** What a reader sees, with plain spaces. */
export const textOf = (html) =>
  html
    .replace(/<style>[^]*?<\/style>|<[^>]*>/g, " ")
    .replace(/&(amp|lt|gt|quot|#39);/g, (_, name) => ENTITIES[name])
    .replace(/\s+/g, " ")
    .trim();

/** The rows of the table with that caption, each by its column's heading, and with its `section`. */
export function tableOf(html, caption) {
  const table = html.match(/<table[^]*?<\/table>/g).find((each) => each.includes(caption));
  if (!table) return undefined;
  const [heads, ...rows] = table
    .match(/<tr[^]*?<\/tr>/g)
    .map((row) => row.match(/<t[hd][ >][^]*?<\/t[hd]>/g).map(textOf));
  let section = "";
  return rows.flatMap((cells) => {
    if (cells.length === 1) [section] = cells;
    const named = Object.fromEntries(heads.map((head, i) => [head, cells[i]]).reverse());
    return cells.length === 1 ? [] : [{ section, ...named }];
  });
}

export const numberOf = (text) => Number(text.replaceAll(",", ""));
