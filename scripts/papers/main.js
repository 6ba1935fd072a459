// Writes docs/papers.md and docs/simulations.md. Every figure of ours on them is computed here.
import fs from "node:fs";

import { alleva } from "./alleva.js";
import { root } from "./bench.js";
import { chandra } from "./chandra.js";
import { coverage } from "./coverage.js";
import { adapting, fixedSize, globalLikelihood } from "./designs.js";
import { clusterEstimators, realCoverage, realGains } from "./frames.js";
import { liu } from "./liu.js";
import { mecatti } from "./mecatti.js";
import { waves } from "./waves.js";

function page(name, opening, sections) {
  const parts = sections.map((section) => {
    console.error(`${name}: ${section.name}`);
    return section().trim();
  });
  const made =
    "`./run papers` writes this page, with fixed seeds; its words are in `scripts/papers`.";
  fs.writeFileSync(`${root}/docs/${name}`, `${[`${opening}\n${made}`, ...parts].join("\n\n")}\n`);
}

page(
  "papers.md",
  "# The papers, reproduced\n\nCaravan's figures beside the printed ones. No parameter was changed to make them agree. A range in\nbrackets is over nine populations, and follows their median.",
  [mecatti, chandra, alleva, liu],
);
page(
  "simulations.md",
  "# What simulation shows\n\nThe real frames come first. Brazil's is its municipalities, with notified cases (mel-hc/TB_saie). In\nthose of Togo and Nigeria (WHO ESPEN) and of Loa loa (Diggle et al. 2007), a survey's sites stand in\nfor a frame. Côte d'Ivoire's prevalences are modelled (Andrade-Pacheco et al. 2020).\n\nThe scenarios are those of `caravan generate clustered --scenario N`: 225 PSUs with 250,000 people\nand 1,250 cases. The counties are the 3,111 of the United States, with COVID-19 cases from JHU CSSE\n(CC BY 4.0; Dong, Du and Gardner 2020) and the Census Bureau's 2019 gazetteer.",
  [
    realGains,
    waves,
    realCoverage,
    clusterEstimators,
    adapting,
    coverage,
    fixedSize,
    globalLikelihood,
  ],
);
