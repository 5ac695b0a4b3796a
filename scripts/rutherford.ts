// The posterior that follows Rutherford et al. 2024, beside that paper's numbers: node dist/scripts/rutherford.js [FOLDER OF OBSERVATIONS]

import { join } from "node:path";
import type { Numbers } from "../src/base/dataset.js";
import { weightedQuantiles } from "../src/base/weighted-samples.js";
import { loadObservations, openSolver } from "../src/index.js";

/** The median, and the distances to the ends of the central 95%. */
const PAPER = { "radius_km_at_1.4": [12.28, 0.5, 0.76], max_mass_msun: [2.15, 0.14, 0.16] };
/** In km. */
const MOST_DIFFERENCE = 0.15;

const folder = process.argv[2] ?? "../shared/observations";
const observations = await loadObservations({
  binary: [join(folder, "GW170817.npz")],
  massRadius: [join(folder, "J0740.npz"), join(folder, "J0437.npz"), "1.40:0.125,11.71:0.85,0.85"],
});
const solver = await openSolver();
const found = await solver.infer("polytropes:base=chiral", { observations, end: ["acausal"], seed: 1 });
await solver.close();

const written = ([median, above, below]: readonly number[]): string =>
  `${median.toFixed(2)} +${above.toFixed(2)} -${below.toFixed(2)}`;
for (const [column, paper] of Object.entries(PAPER)) {
  const [low, median, high] = weightedQuantiles(
    found.draws.columns[column] as Numbers,
    found.weights,
    [0.025, 0.5, 0.975],
  );
  console.log(`${column}: ${written([median, high - median, median - low])}; the paper has ${written(paper)}`);
  if (column.startsWith("radius") && !(Math.abs(median - paper[0]) < MOST_DIFFERENCE)) process.exitCode = 1;
}
