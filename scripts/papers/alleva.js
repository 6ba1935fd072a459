import { caravan, fixed, median, percent, spread, table, upTo, write } from "./bench.js";

// Each with its printed error on days 15, 29 and 43.
const DESIGNS = [
  ["FPPS", "cube", 0.37, 0.72, 0.5],
  ["LP", "lpm", 0.34, 0.68, 0.47],
  ["LCBV", "lcube --balance known_cases", 0.25, 0.58, 0.42],
  ["LCBG", "lcube --balance x,y", 0.34, 0.68, 0.47],
  ["LCBVG", "lcube --balance known_cases,x,y", 0.32, 0.67, 0.46],
  ["LCBI", "lcube --balance known_cases,contacts,trips,distance", 0.23, 0.57, 0.41],
];
const SAMPLE = "--truth cases --size 80 --take 3";

const epidemics = (day) =>
  upTo(9).map((seed) =>
    caravan(`generate epidemic --day ${day} --seed ${seed} -o ${day}-${seed}.csv`),
  );

function errors() {
  const days = [15, 29, 43].map(epidemics);
  const rmse = (design, { file }) =>
    Object.values(caravan(`simulate ${file} ${SAMPLE} --design ${design} --reps 2000`).designs)[0]
      .estimators.ht.rmse;
  return [
    [
      "Cases",
      "",
      ...days.flatMap((frames, i) => [
        ["1,035", "about 13,000", "–"][i],
        spread(
          frames.map(({ cases }) => cases),
          0,
        ),
      ]),
    ],
    ...DESIGNS.map(([name, design, ...printed]) => [
      name,
      `\`${design}\``,
      ...days.flatMap((frames, i) => [
        fixed(printed[i]),
        spread(frames.map((frame) => rmse(design, frame))),
      ]),
    ]),
  ];
}

function components(day, rho, printed) {
  const row = (label, option) => {
    const runs = epidemics(day).map(({ file }) =>
      caravan(`study variance ${file} ${SAMPLE} --reps 500${option}`),
    );
    const of = (figure) => median(runs.map(figure));
    return [
      day,
      label,
      fixed(
        of((run) => run.rho),
        3,
      ),
      ...[0, 1, 2, 3, 4].map((i) => percent(of((run) => run.components[i].share))),
      ...["residual_share_of_a", "residual_share_of_b", "efficiency", "best_efficiency"].map(
        (key) => percent(of((run) => run[key])),
      ),
    ];
  };
  return [
    [day, "Printed", fixed(rho, 3), ...printed.map((value) => `${fixed(value, 1)}%`)],
    row("Ours, at their ρ", ` --rho ${rho}`),
    row("Ours", ""),
  ];
}

/** On day 15's map in 16 blocks, where every sample can be counted. */
function entropies() {
  const blocks = upTo(16).map((id) => [id, 0, (id - 1) % 4, (id - 1) >> 2, 0]);
  for (const { x, y, population, known_cases } of caravan("generate epidemic").rows) {
    const block = blocks[4 * Math.floor(y / 5) + Math.floor(x / 5)];
    [block[1], block[4]] = [block[1] + population, block[4] + known_cases];
  }
  const file = write("blocks.csv", ["id,population,x,y,known_cases", ...blocks].join("\n"));
  return DESIGNS.slice(0, 5).map(
    ([, design]) => caravan(`study entropy ${file} --size 4 --design ${design}`).designs[0].entropy,
  );
}

export function alleva() {
  const entropy = entropies();
  return `
## Alleva, Arbia, Falorsi, Nardelli and Zuliani (two papers)

**The RMSE over the truth**, with 80 cells and 3 people in each, on \`caravan generate epidemic\`. LCBI
balances on what drove the epidemic, which no survey knows, and so is a bound.

${table(["Design", "`--design`", "Day 15, printed", "Ours", "Day 29, printed", "Ours", "Day 43, printed", "Ours"], errors())}

Day 15 agrees, within the range over epidemics, except that LCBVG does as well as LCBV here. Days 29
and 43 do not. On day 29 over half of all people are cases, and even a simple random sample of 240
then has an error near 0.05, so the printed 0.72 cannot be on the scale of day 15's.

**The anticipated variance** (2023, Tables 3 and 4), from \`caravan study variance\`, as medians. A to E
are shares of their sum.

${table(
  ["Day", "", "ρ", "A", "B", "C", "D", "E", "R_A / A", "R_B / B", "eff", "eff_max"],
  [
    ...components(7, 0.598, [59.32, 23.73, 11.32, 0.03, 5.6, 10.3, 19.45, 27.7, 5.6]),
    ...components(15, 0.635, [67.34, 17.24, 10.31, 0.01, 5.1, 8.8, 15.31, 24.0, 5.1]),
    ...components(43, 0.961, [82.1, 16.4, 1.0, 0.01, 0.49, 0.4, 15.72, 4.4, 0.49]),
  ],
)}

The parts depend mostly on ρ. At their ρ, A leads and C and E are near theirs. Our own ρ, the correlation of
neighbouring cells' residuals, is far smaller. Their R_A / A is 100% minus ours, to within 0.2 points,
so we take it to be the part of A that spreading removes, where equation 16 needs the part that is
left. That is also why eff differs. Our D is larger because a known case counts as a sure one.

**Entropy**, from \`caravan study entropy\`.

${table(
  ["", ...DESIGNS.slice(0, 5).map(([name]) => name)],
  [
    ["Ours, in nats, for 4 of 16 blocks", ...entropy.map((value) => fixed(value))],
    ["FPPS over each, ours", ...entropy.map((value) => fixed(entropy[0] / value))],
    ["Printed, for 80 of 400 cells on day 15", "1.00", "1.14", "0.61", "1.18", "1.16"],
  ],
)}

We count how often each sample occurs, which only a small frame allows. The paper does not say how it
found its figures, so only the direction compares. In both, spreading lowers it. Their figure for LCBV would give
that design more entropy than FPPS, which has fewer constraints.
`;
}
