import { caravan, fixed, percent, table, write } from "./bench.js";

const SAMPLERS = {
  gls: "GLS, as Caravan runs it",
  gls_as_printed: "GLS, as printed",
  sir: "SIR",
  metropolis_hastings: "Metropolis–Hastings",
  stratified: "Stratified",
};

function gammas() {
  const file = write(
    "squares.csv",
    "id,population,known_cases\n1,2e5,6e4\n2,4e5,8e4\n3,6e5,4e4\n4,8e5,2e4\n",
  );
  return [
    [0.05, 0.95, 19],
    [0.05, 0.5, 10],
    [0.5, 0.95, 10],
  ].map(([low, high, steps]) => {
    const best = (more) => {
      const { minimax_gamma, candidates } = caravan(
        `study gamma ${file} --size 50 --people 10000 --low ${low} --high ${high} --steps ${steps}${more}`,
      );
      return `${fixed(minimax_gamma)} (${fixed(Math.min(...candidates.map((one) => one.worst_deviation)))})`;
    };
    return [
      `${low} to ${high}`,
      `about ${fixed((low + high) / 2)}`,
      best(""),
      best(" --truths 20"),
    ];
  });
}

export const liu = () => `
## Liu, Yi, Dong, Liu and Zhou

**Section 5.1**: the minimax γ on their four squares, from \`caravan study gamma\`. In brackets is its
worst standard deviation, over that of the best design.

${table(["The true γ", "Printed", "Series E: one γ", "Series R: a γ for each square"], gammas())}

Their advice is the middle of the range. That holds roughly with one γ. With a γ for each square the
worst case is a square with few known cases and many unknown, and the best γ is lower.

**Section 5.2**, from \`caravan study samplers\`: means over 100 maps, with 200 surveys on each. The
paper shows plots and no figures, and its maps are in a supplement that we have not seen, so
[the maps are ours](../engine/simulation/sampler_contest.h).

${table(
  [
    "Sampler",
    "Bias",
    "Standard deviation, over the least possible",
    "Coverage, with v0 / r",
    "With their equation 13",
  ],
  caravan("study samplers").samplers.map((one) => [
    SAMPLERS[one.sampler],
    percent(one.bias, 2),
    fixed(one.deviation),
    percent(one.coverage),
    percent(one.paper_coverage),
  ]),
)}

Given as many looks at the kernel, GLS, SIR and Metropolis–Hastings do equally well here, so we do
not find the paper's advantage for GLS. Stratified sampling does best on these maps, since each square
is a stratum. Equation 13 counts the second stage twice, and so covers too often.
`;
