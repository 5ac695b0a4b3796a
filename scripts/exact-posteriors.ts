// Holds the sampler to posteriors that are known exactly: node dist/scripts/exact-posteriors.js [SEED] [none|fitted|wrong]
// Each likelihood is of parameters x that are uniform from 0 to 1, and is normalised so that ln Z = 0.

import { pathToFileURL } from "node:url";
import type { SurrogateUse } from "../src/compute/sampler/surrogate-steps.js";
import { type Sampled, sampleByTempering } from "../src/compute/sampler/tempering.js";
import { normalQuantile, normalShare } from "../src/physics/normal.js";
import { normalDraw } from "../src/physics/random.js";
import { SURROGATES, surrogatesNamed } from "./surrogates.js";

type OfPoint = (x: Float64Array) => number;

/** A quantity, which is NaN where it does not apply; its standard deviation; and its quantile function. */
type Known = readonly [quantity: OfPoint, sigma: number, quantile: (share: number) => number];

function logNormal(x: number, mean: number, sigma: number): number {
  return -(((x - mean) / sigma) ** 2) / 2 - Math.log(sigma * Math.sqrt(2 * Math.PI));
}

function normal(quantity: OfPoint, mean: number, sigma: number): Known {
  return [quantity, sigma, (share) => mean + sigma * normalQuantile(share)];
}

const acrossRidge: OfPoint = (x) => x[1] - 4 * (x[0] - 0.5) ** 2;

export const CASES: Record<string, { logLikelihood: OfPoint; known: Known[]; firstMode?: number }> = {
  "a narrow peak": {
    logLikelihood: (x) => logNormal(x[0], 0.3, 1e-3) + logNormal(x[1] - x[0], 0.4, 1e-4),
    known: [normal((x) => x[0], 0.3, 1e-3), normal((x) => x[1] - x[0], 0.4, 1e-4)],
  },
  "a curved ridge": {
    logLikelihood: (x) => logNormal(x[0], 0.5, 0.08) + logNormal(acrossRidge(x), 0.2, 0.005),
    known: [normal((x) => x[0], 0.5, 0.08), normal(acrossRidge, 0.2, 0.005)],
  },
  "an edge of the prior": {
    logLikelihood: (x) => logNormal(x[0], 0, 0.003) + logNormal(x[1], 1, 0.01) + Math.log(4),
    known: [[(x) => x[0], 0.003 * Math.sqrt(1 - 2 / Math.PI), (share) => 0.003 * normalQuantile((1 + share) / 2)]],
  },
  "two separate modes": {
    logLikelihood(x) {
      const first = Math.log(0.3) + logNormal(x[0], 0.25, 0.01) + logNormal(x[1], 0.3, 0.01);
      const second = Math.log(0.7) + logNormal(x[0], 0.7, 0.02) + logNormal(x[1], 0.8, 0.015);
      return Math.max(first, second) + Math.log1p(Math.exp(-Math.abs(first - second)));
    },
    known: [normal((x) => (x[0] > 0.5 ? x[0] : Number.NaN), 0.7, 0.02)],
    firstMode: 0.3,
  },
};

/** From the third parameter on, every second is known to 0.1, and the others not at all. */
const ofRest: OfPoint = (x) =>
  x.reduce((sum, value, i) => (i > 1 && i % 2 === 0 ? sum + logNormal(value, 0.5, 0.1) : sum), 0);
const KNOWN_OF_REST: Known[] = [normal((x) => x[2], 0.5, 0.1), [(x) => x[3], Math.sqrt(1 / 12), (share) => share]];

export function sampleInCube(
  parameters: number,
  logLikelihood: OfPoint,
  samples: number,
  seed: number,
  use: SurrogateUse = SURROGATES.none,
): Promise<Sampled> {
  const at = (points: readonly Float64Array[]): number[] =>
    points.map((point) => logLikelihood(point.map(normalShare)));
  const points = Array.from({ length: 4096 }, (_, row) =>
    Float64Array.from({ length: parameters }, (_, i) => normalDraw(seed, row, i)),
  );
  return sampleByTempering(
    async (batch) => at(batch),
    { points, logLikelihoods: at(points), total: points.length },
    { samples, seed, threads: 1, ...use },
  );
}

/** Each error as a share of its limit: 0.15 deviations for a quantile, 0.05 for a mode's weight, 3 errors for ln Z, and 0.1 for that error. */
export async function errorsOf(
  name: string,
  parameters: number,
  seed: number,
  surrogate: keyof typeof SURROGATES,
): Promise<Record<string, number>> {
  const { logLikelihood, known, firstMode } = CASES[name];
  const found = await sampleInCube(parameters, (x) => logLikelihood(x) + ofRest(x), 4000, seed, SURROGATES[surrogate]);
  const xs = found.points.map((point) => point.map(normalShare));
  const offsets = [...known, ...KNOWN_OF_REST].flatMap(([quantity, sigma, quantile]) => {
    const values = Float64Array.from(xs, quantity).filter(Number.isFinite).sort();
    return [0.05, 0.5, 0.95].map(
      (share) => Math.abs(values[Math.floor(share * values.length)] - quantile(share)) / sigma,
    );
  });
  return {
    quantiles: Math.max(...offsets) / 0.15,
    mode: firstMode ? Math.abs(xs.filter((x) => x[0] < 0.5).length / xs.length - firstMode) / 0.05 : 0,
    evidence: Math.abs(found.logEvidence) / (3 * found.logEvidenceError),
    statedError: found.logEvidenceError / 0.1,
    warnings: found.warnings.length,
    surrogateUnused: Number(surrogate !== "none" && found.surrogateMoves === 0),
  };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href)
  for (const surrogate of surrogatesNamed(process.argv[3]))
    for (const parameters of [5, 13, 40])
      for (const name of Object.keys(CASES)) {
        const errors = Object.entries(await errorsOf(name, parameters, Number(process.argv[2] ?? 1), surrogate));
        console.log(
          `${name}, ${parameters} parameters, surrogate ${surrogate}: ${errors.map(([key, share]) => `${key} ${share.toFixed(2)}`).join(", ")}`,
        );
        if (errors.some(([, share]) => !(share < 1))) process.exitCode = 1;
      }
