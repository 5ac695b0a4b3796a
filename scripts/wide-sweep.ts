// Holds the GPU's summaries against the CPU's, row by row and in status, on priors far wider than the defaults.
//
//   node dist/scripts/wide-sweep.js [DRAWS] [MODEL...]

import { openSolver } from "../src/index.js";
import { ACCURACIES } from "../src/physics/star.js";
import { differingRows, EVERY_MODEL, wideDraws } from "./wide-priors.js";

const [draws = "2000", ...named] = process.argv.slice(2);
const SEED = 1;

const cpu = await openSolver({ backend: "cpu" });
const gpus = await Promise.all(ACCURACIES.map((accuracy) => openSolver({ backend: "gpu", accuracy })));
for (const model of named.length > 0 ? named : EVERY_MODEL) {
  const expected = await wideDraws(cpu, model, Number(draws), SEED);
  for (const [level, accuracy] of ACCURACIES.entries()) {
    const lines = differingRows(await wideDraws(gpus[level], model, Number(draws), SEED), expected, accuracy);
    console.log([`${model}, ${accuracy}: ${lines.length} of ${draws} rows differ`, ...lines.slice(0, 10)].join("\n  "));
    if (lines.length > 0) process.exitCode = 1;
  }
}
for (const solver of [cpu, ...gpus]) await solver.close();
