// Waves beside a spread sample, on the frames whose true cases are known.
import fs from "node:fs";

import {
  ABSENT,
  caravan,
  fixed,
  mean,
  percent,
  root,
  shared,
  table,
  upTo,
  write,
} from "./bench.js";

function counties() {
  const file = `${root}/../shared/data/us_counties_covid_complete.csv`;
  if (!fs.existsSync(file)) return undefined;
  const rows = fs.readFileSync(file, "utf8").split("\n");
  return write("states.csv", rows.filter((row) => !/,(Alaska|Hawaii),/.test(row)).join("\n"));
}

const scenario = (side) =>
  upTo(6).map(
    (seed) =>
      caravan(`generate clustered --side ${side} --seed ${seed} -o waves-${side}-${seed}.csv`).file,
  );

export function waves() {
  const real = (stem) => [shared(`frames/${stem}.csv`)];
  const rows = [
    ["Nigeria, 100", real("nigeria_trichuris_2013_14"), "--size 100"],
    ["Côte d'Ivoire, 100 × 100", real("disarm_civ_simulated"), "--size 100 --take 100"],
    ["US counties, 100 × 1,000", [counties()], "--size 100 --take 1000", "cases_2020_04_01"],
    ["Scenario 6, 47", scenario(15), "--size 47"],
    ["The same on 45 × 45, 100", scenario(45), "--size 100"],
    ["Loa loa, 40", real("loaloa"), "--size 40"],
    ["Togo, 80", real("togo_hookworm_2015"), "--size 80"],
    ["Brazil, 80 × 800", real("brazil_tb_municipalities"), "--size 80 --take 800"],
  ]
    .filter(([, files]) => files[0])
    .map(([name, files, options, truth = "cases"]) => {
      const runs = files.map(
        (file) =>
          caravan(
            `simulate ${file} --truth ${truth} --design waves,lpm ${options} --reps ${3000 / files.length}`,
          ).designs,
      );
      const of = (figure) => mean(runs.map(figure));
      return [
        name,
        fixed(of(({ waves }) => waves.cases.ratio)),
        fixed(of(({ waves }) => waves.estimators.ht.rmse_ratio)),
        fixed(of(({ waves }) => waves.estimators.ratio.rmse_ratio)),
        fixed(of(({ lpm }) => lpm.estimators.ratio.rmse_ratio)),
        percent(of(({ waves }) => waves.estimators.ht.coverage)),
        fixed(of(({ waves }) => waves.estimators.ht.variance_estimate)),
      ];
    });
  return `
## Waves

Four waves with a focus of 1 and no covariate but the population. Cases and errors (RMSE) are over
those of Pareto sampling of the same size. The counties are those of the 48 states on 1 April 2020. A
scenario's row is the mean of six populations, which differ widely. From 3,000 surveys, an error is good
to about 0.02. The last two columns are of \`ht\`; a variance estimate is over the true variance.
${rows.length > 2 ? "" : ABSENT}
${table(["Frame, size × take", "Cases", "Error of `ht`", "Of `ratio`", "Of `lpm`", "Coverage", "Variance estimate"], rows)}

Waves find more cases where they cluster, with an error near that of \`lpm\`. Where the prevalence is
high and smooth, as for Loa loa, one spread sample is clearly more precise than four small ones.
`;
}
