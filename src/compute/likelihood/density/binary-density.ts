// The density of a binary's chirp mass, mass ratio and two Λs. A loud binary's samples lie in a thin, bent sheet of constant Λ̃, which
// a lattice in Λ₁ and Λ₂ would smear. Their density is estimated in Λ̃ instead, and whichever second variable predicts them best.

import { weightedMedian, weightedQuantiles } from "../../../base/weighted-samples.js";
import type { BinarySamples } from "../../../input/observations/binary-samples.js";
import { chirpMass, tidalFactors } from "../../../physics/binaries.js";
import { type Density, distanceBetween } from "./density.js";
import { estimateDensity, type Limits, POSITIVE, standardised, UNLIMITED } from "./estimate.js";
import { logDeterminant } from "./gaussian.js";

type Pairs = Pick<BinarySamples, "m1" | "m2" | "lambda1" | "lambda2" | "weights">;

/** Two variables that stand for Λ₁ and Λ₂. */
interface TidalVariables {
  readonly limits: readonly Limits[];
  /** q, the two variables, and ln |∂(the two)/∂(Λ₁, Λ₂)|. */
  of(q: number, lambda1: number, lambda2: number): number[];
}

export const TIDAL_VARIABLES = {
  components: { limits: [POSITIVE, POSITIVE], of: (q, lambda1, lambda2) => [q, lambda1, lambda2, 0] },
  /** Λ̃, and the heavier star's share of it. The edges Λ₁ = 0 and Λ₂ = 0 are then straight. */
  share: {
    limits: [POSITIVE, [0, 1]],
    of(q, lambda1, lambda2) {
      const [a, b] = tidalFactors(q);
      const tilde = a * lambda1 + b * lambda2 || Number.EPSILON;
      return [q, tilde, (a * lambda1) / tilde, Math.log((a * b) / tilde)];
    },
  },
  /** Λ̃ and δΛ̃. */
  tilde: {
    limits: [POSITIVE, UNLIMITED],
    of(q, lambda1, lambda2) {
      const [a, b, c, d] = tidalFactors(q);
      return [q, a * lambda1 + b * lambda2, c * lambda1 + d * lambda2, Math.log(Math.abs(a * d - b * c))];
    },
  },
} satisfies Record<string, TidalVariables>;

/** The chirp mass is linear in the other variables, but for a remainder of this density. */
export interface ChirpSpread {
  /** The variables are made of Λ (𝓜/middle)^power, which takes out how the samples' Λ̃ follows their chirp mass 𝓜. */
  readonly middle: number;
  readonly power: number;
  readonly slopes: readonly number[];
  readonly remainder: Density;
  /** Between the chirp masses over which the likelihood is summed. */
  readonly spacing: number;
}

export interface BinaryDensity {
  readonly variables: keyof typeof TIDAL_VARIABLES;
  /** Of q and those variables. */
  readonly density: Density;
  /** One chirp mass alone, where its spread is too small to matter. */
  readonly chirps: readonly number[];
  readonly spread?: ChirpSpread;
}

/**
 * Samples form a sheet if Λ₁ and Λ₂ at one q are anticorrelated by more than the first, or if a Gaussian in Λ̃ and δΛ̃ fits them
 * better than one in Λ₁ and Λ₂ by the second, in its mean logarithm.
 */
const [THIN, BENT] = [0.45, 0.08];
/** −d ln Λ/d ln M of most EOSs. */
const LAMBDA_POWER = 6;
/** The chirp mass's spread matters if it is this share of itself, or moves the Λs by this many standard deviations. */
const [NOTABLE_SPREAD, NOTABLE_SHIFT] = [0.005, 0.2];
/** Λ̃ follows the chirp mass if their logarithms are more strongly correlated than this. */
const NOTABLE_CORRELATION = 0.3;
const MOST_CHIRPS = 200;

interface Estimate extends Pick<BinaryDensity, "variables" | "density"> {
  readonly columns: readonly Float64Array[];
  readonly score: number;
}

function bestVariables({ m1, m2, lambda1, lambda2, weights }: Pairs): Estimate | null {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const [plain, share, tilde] = (Object.keys(TIDAL_VARIABLES) as BinaryDensity["variables"][]).map((variables) => {
    const points = Array.from(m1, (mass, row) =>
      TIDAL_VARIABLES[variables].of(m2[row] / mass, lambda1[row], lambda2[row]),
    );
    const columns = [0, 1, 2].map((d) => Float64Array.from(points, (point) => point[d]));
    const logJacobian = points.reduce((sum, point, row) => sum + point[3] * weights[row], 0) / total;
    const fit = standardised(columns, weights);
    if (!fit) return null;
    const { precision } = fit.moments;
    const gaussianScore =
      logJacobian + logDeterminant(precision) / 2 - Math.log(fit.deviations.reduce((a, b) => a * b));
    return {
      variables,
      columns,
      logJacobian,
      gaussianScore,
      anticorrelation: precision[5] / Math.sqrt(precision[4] * precision[8]),
    };
  });
  if (!plain || !share || !tilde) return null;
  const isSheet = plain.anticorrelation > THIN || tilde.gaussianScore > plain.gaussianScore + BENT;
  const estimates = (isSheet ? [share, tilde] : [plain]).flatMap(({ variables, columns, logJacobian }) => {
    const density = estimateDensity(columns, weights, [[0, 1], ...TIDAL_VARIABLES[variables].limits]);
    return density ? [{ variables, columns, density, score: density.score + logJacobian }] : [];
  });
  return estimates.sort((a, b) => b.score - a.score)[0] ?? null;
}

/** −d ln Λ̃/d ln 𝓜 among the samples, or 0 if the two hardly go together. */
function powerOf({ m1, m2, lambda1, lambda2, weights }: Pairs, chirps: Float64Array): number {
  const logTildes = m1.map((mass, row) =>
    Math.log(TIDAL_VARIABLES.share.of(m2[row] / mass, lambda1[row], lambda2[row])[1]),
  );
  const fit = standardised([chirps.map(Math.log), logTildes], weights);
  const correlation = fit ? -fit.moments.precision[1] / fit.moments.precision[0] : 0;
  return fit && Math.abs(correlation) > NOTABLE_CORRELATION
    ? (-correlation * fit.deviations[1]) / fit.deviations[0]
    : 0;
}

/** Null if the samples span fewer dimensions than q and the two Λs. */
export function estimateBinaryDensity(samples: Pairs): BinaryDensity | null {
  const { m1, m2, weights } = samples;
  const all = m1.map((mass, row) => chirpMass(mass, m2[row]));
  const middle = weightedMedian(all, weights);
  const power = powerOf(samples, all);
  const [lambda1, lambda2] = [samples.lambda1, samples.lambda2].map((values) =>
    values.map((lambda, row) => lambda * (all[row] / middle) ** power),
  );
  const best = bestVariables({ ...samples, lambda1, lambda2 });
  if (!best) return null;
  const { variables, density, columns } = best;
  const alone = { variables, density, chirps: [middle] };
  const joint = standardised([...columns, all], weights);
  if (!joint) return alone;
  const deviation = joint.deviations[3];
  const [first, second] = [lambda1, lambda2].map((values) => weightedMedian(values, weights));
  const [from, to] = [1, 1 - ((LAMBDA_POWER - power) * deviation) / middle].map((factor) =>
    TIDAL_VARIABLES[variables].of(density.means[0], first * factor, second * factor),
  );
  const shift = distanceBetween(density, from, to);
  if (shift < NOTABLE_SHIFT && deviation < NOTABLE_SPREAD * middle) return alone;
  const lastRow = joint.moments.precision.slice(-4);
  const slopes = columns.map((_, d) => (-lastRow[d] * deviation) / (lastRow[3] * joint.deviations[d]));
  const remainders = all.map((chirp, row) => slopes.reduce((rest, slope, d) => rest - slope * columns[d][row], chirp));
  const remainder = estimateDensity([remainders], weights, [UNLIMITED]);
  if (!remainder) return alone;
  const ownShift =
    slopes.reduce((rest, slope, d) => rest - slope * (to[d] - from[d]), deviation) / remainder.deviations[0];
  const [low, high] = weightedQuantiles(all, weights, [0.001, 0.999]).map(
    (end, side) => end + (2 * side - 1) * deviation,
  );
  const wanted = deviation / Math.hypot(shift, 2 * ownShift, 1);
  const count = Math.min(MOST_CHIRPS, Math.ceil((high - low) / wanted));
  const spacing = (high - low) / count;
  const chirps = Array.from({ length: count }, (_, i) => low + (i + 0.5) * spacing);
  return { variables, density, chirps, spread: { middle, power, slopes, remainder, spacing } };
}
