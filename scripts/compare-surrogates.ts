// Holds `infer` with a surrogate, fitted or wrong, to the same without one, where no exact posterior is known:
// node dist/scripts/compare-surrogates.js [SEED] [gp|twins]

import { shareOf, weightedQuantiles } from "../src/base/weighted-samples.js";
import { loadObservations, type ObservationOptions, openSolver, type Posterior } from "../src/index.js";
import { withSurrogate } from "./surrogates.js";

const CASES: Record<string, { model: string; observed: ObservationOptions; columns: string[] }> = {
  gp: {
    model: "gp",
    observed: { measured: { max_mass_msun: [2.2, 0.01], "radius_km_at_1.4": [12, 0.05] } },
    columns: ["max_mass_msun", "radius_km_at_1.4", "lambda_at_1.4", "radius_km_at_max", "cs2_mean", "length"],
  },
  // Two stars of nearly one mass, whose radii differ by 1.6 km.
  twins: {
    model: "css:base=mpa1",
    observed: { massRadius: ["1.4:0.03,12.45:0.1", "1.4:0.03,10.85:0.1"], pulsar: [[1.8, 0.05]] },
    columns: ["pt", "jump", "cs2", "max_mass_msun", "radius_km_at_max"],
  },
};
/** In deviations of the posterior; in the share of draws with twins; and in errors of the difference of ln Z. */
const LIMITS = { quantiles: 0.25, twins: 0.06, evidence: 3 };

function twinShareOf({ draws, weights }: Posterior): number {
  return shareOf(weights, (row) => Number(draws.columns.branches[row]) > 1);
}

function differences(found: Posterior, plain: Posterior, columns: readonly string[]): typeof LIMITS {
  const offsets = columns.flatMap((column) => {
    const [own, expected] = [found, plain].map(({ draws, weights }) =>
      weightedQuantiles(draws.columns[column] as Float64Array, weights, [0.16, 0.5, 0.84]),
    );
    return own.map((value, i) => (2 * Math.abs(value - expected[i])) / (expected[2] - expected[0]));
  });
  const error = Math.hypot(found.logEvidenceError, plain.logEvidenceError);
  return {
    quantiles: Math.max(...offsets),
    twins: Math.abs(twinShareOf(found) - twinShareOf(plain)),
    evidence: Math.abs(found.logEvidence - plain.logEvidence) / error,
  };
}

const [seed = "1", only] = process.argv.slice(2);
const solver = await openSolver();
try {
  for (const [name, { model, observed, columns }] of Object.entries(CASES).filter(([key]) => key === (only ?? key))) {
    const options = { observations: await loadObservations(observed), seed: Number(seed) };
    let plain: Posterior | undefined;
    for (const surrogate of ["none", "fitted", "wrong"] as const) {
      const found = await withSurrogate(solver, surrogate).infer(model, options);
      plain ??= found;
      const shares = Object.entries(differences(found, plain, columns)).map(
        ([what, value]) => [what, value / LIMITS[what as keyof typeof LIMITS]] as const,
      );
      console.log(
        `${name}, surrogate ${surrogate}: ${found.provenance.options.solvedDraws} draws, ln Z = ${found.logEvidence.toFixed(2)} ± ${found.logEvidenceError.toFixed(2)},`,
        `twins in ${twinShareOf(found).toFixed(2)}; of each limit: ${shares.map(([what, share]) => `${what} ${share.toFixed(2)}`).join(", ")}`,
        ...found.warnings,
      );
      if (shares.some(([, share]) => !(share < 1))) process.exitCode = 1;
    }
  }
} finally {
  await solver.close();
}
