// The US counties, from the shared data, which may be absent.
import fs from "node:fs";

import { parseCsv, root, words } from "./programs.js";

export const data = `${root}/../shared/data`;
export const counties = `${data}/us_counties_covid_complete.csv`;
/** A test's options. */
export const needsData = { skip: !fs.existsSync(counties) && "../shared/data is absent" };

/** As Site.plan(), with the cases of 1 April 2020 as the truth. */
export function planCounties(site) {
  const rows = parseCsv(fs.readFileSync(counties, "utf8"));
  site.truth = new Map(rows.map((row) => [row.fips, { ...row, cases: row.cases_2020_04_01 }]));
  return site.caravan(
    "plan",
    counties,
    ...words("-o survey.db --design cposa --size 100 --threshold 0.0006 --teams 3 --seed 1"),
  );
}
