import { caravan, median, fixed, populations, SCENARIOS, spread, table } from "./bench.js";

const PRINTED = [
  [0.5, 1.43, 1.89, 0.76],
  [1.1, 2.56, 3.2, 0.8],
  [1.4, 3.17, 3.87, 0.82],
  [1.7, 4.47, 5.63, 0.79],
  [2.0, 5.4, 6.87, 0.79],
  [2.5, 7.35, 9.04, 0.81],
];

function exactVariances(scenario) {
  const frames = populations(scenario);
  const exact = frames.map(({ file }) =>
    caravan(`study posa ${file} --truth cases --size 27 --threshold 0.005`),
  );
  const ofMean = (key) => spread(exact.map((one) => (1e6 * one[key]) / one.population ** 2));
  const [k, pseudo, ht, ratio] = PRINTED[scenario - 1].map((value) => fixed(value));
  return [
    scenario,
    k,
    spread(frames.map((one) => one.k)),
    pseudo,
    ofMean("pseudo_ht_variance"),
    ht,
    ofMean("ht_variance"),
    ratio,
    spread(exact.map((one) => one.variance_ratio)),
  ];
}

function againstWho(scenario) {
  const options =
    "--truth cases --design cposa --size 22 --who-size 27 --threshold 0.005 --route-discount 0.2 --reps 5000";
  const runs = (more) =>
    populations(scenario).map(
      ({ file }) => caravan(`simulate ${file} ${options}${more}`).designs.cposa,
    );
  const [theirs, ours] = [runs(" --floor-share 0"), runs("")];
  const of = (some, figure) => fixed(median(some.map(figure)));
  return [
    scenario,
    of(theirs, (one) => one.cases.ratio),
    of(theirs, (one) => one.examined.ratio),
    of(theirs, (one) => one.cost_per_case.ratio),
    of(theirs, (one) => one.estimators.pseudo_ht.rmse_ratio),
    of(ours, (one) => one.estimators.pseudo_ht.rmse_ratio),
    of(ours, (one) => one.estimators.ratio.rmse_ratio),
  ];
}

export const mecatti = () => `
## Mecatti, Sismanidis, Furfaro and Conti (2023)

**Table 2**: exact variances of the prevalence under PoSA, from \`caravan study posa --size 27\`. The
table gives no unit, and we take it to be 10⁻⁶.

${table(["Scenario", "k, printed", "Ours", "Pseudo-HT, printed", "Ours", "HT, printed", "Ours", "Ratio, printed", "Ours"], SCENARIOS.map(exactVariances))}

The finding holds: pseudo-HT has the smaller variance, and by about as much. Our variances are some
two thirds of theirs in every scenario, as a larger sample would give. The table does not state its
sample size, and we do not have its six populations. We took the 27 of their WHO design.

**Section 7.3**: CPoSA with a minimum of 22, over Pareto sampling of 27, with their costs and their
20% discount. The first four columns use their rule, which has no floor. Each is a median.

${table(
  [
    "Scenario",
    "Cases found",
    "People",
    "Cost per case",
    "RMSE, pseudo-HT",
    "With our floor",
    "And with `ratio`",
  ],
  [
    [
      "Printed, least to most clustered",
      "1.3 to 1.45",
      "up to 1.45, falling to about 1",
      "falling to 0.6",
      "1.6–1.75, falling to 1.2–1.25",
      "",
      "",
    ],
    ...SCENARIOS.map(againstWho),
  ],
)}

The printed ranges are from their text. Cases and people agree. The cost per case falls less far.
With no clustering, our pseudo-HT loses much more than theirs: the cases are then so even that the WHO
design's error is small, and any spread in the number of people drawn is large beside it. \`ratio\`
removes that spread, and nearly all of the loss.
`;
