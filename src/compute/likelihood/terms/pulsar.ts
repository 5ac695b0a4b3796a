// A pulsar's mass: L = ∫ N(M; μ, σ) π(M) dM.

import { InputError } from "../../../base/errors.js";
import type { OptionTable } from "../../../base/options/option.js";
import { spell } from "../../../base/options/spelling.js";
import { finite, pair, repeated } from "../../../base/options/types.js";
import type { LikelihoodTerm } from "../term.js";
import { LogSum } from "../track.js";

const OPTIONS = {
  pulsar: {
    type: repeated(pair("MASS:ERROR", finite, finite)),
    help: "a pulsar's mass and its standard deviation",
    unit: "Msun",
  },
} as const satisfies OptionTable;

/** ln P(Z > z), by the series of the normal distribution near its middle and Laplace's continued fraction beyond. */
function logTail(z: number): number {
  if (z < -3) return Math.log1p(-Math.exp(logTail(-z)));
  const logNormal = -(z * z + Math.log(2 * Math.PI)) / 2;
  let sum = z;
  if (z > 3) {
    for (let n = 30; n > 0; n--) sum = z + n / sum;
    return logNormal - Math.log(sum);
  }
  for (let n = 3, term = z; Math.abs(term) > 1e-12; n += 2) {
    term *= (z * z) / n;
    sum += term;
  }
  return Math.log(0.5 - Math.exp(logNormal) * sum);
}

function logBetween(low: number, high: number): number {
  if (low + high < 0) return logBetween(-high, -low);
  const outer = logTail(low);
  return outer + Math.log1p(-Math.exp(Math.min(0, logTail(high) - outer)));
}

export const pulsar: LikelihoodTerm<typeof OPTIONS, readonly [number, number]> = {
  name: "pulsar",
  label: "a pulsar’s mass",
  options: OPTIONS,
  read: async (options) =>
    (options.pulsar ?? []).map((given) => {
      if (!(given[0] > 0.1 && given[0] < 10 && given[1] > 0 && given[1] < given[0]))
        throw new InputError(
          `a pulsar is its mass in Msun and a smaller, positive error, as in ${spell("pulsar", [[2.08, 0.07]], "2.08:0.07")}, not ${given}.`,
        );
      const [mass, error] = given;
      const shareOutside = (low: number, high: number): number =>
        Math.exp(logTail((mass - low) / error)) + (high < Infinity ? Math.exp(logTail((high - mass) / error)) : 0);
      return { data: [mass, error], notes: [], given: [mass, error], shareOutside };
    }),
  logLikelihood([mass, error], intervals) {
    const sum = new LogSum();
    for (const { low, high, logPrior } of intervals)
      sum.add(logPrior + logBetween((low - mass) / error, (high - mass) / error));
    return sum.value;
  },
};
