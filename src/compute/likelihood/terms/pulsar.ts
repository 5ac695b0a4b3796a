// A pulsar's mass: L = ∫ N(M; μ, σ) π(M) dM.

import { InputError } from "../../../base/errors.js";
import type { OptionTable } from "../../../base/options/option.js";
import { spell } from "../../../base/options/spelling.js";
import { finite, pair, repeated } from "../../../base/options/types.js";
import { logBetween } from "../../../physics/normal.js";
import { type LikelihoodTerm, normalShareOutside } from "../term.js";
import { LogSum } from "../track.js";

const OPTIONS = {
  pulsar: {
    type: repeated(pair("MASS:ERROR", finite, finite)),
    help: "a pulsar's mass and its standard deviation",
    unit: "Msun",
  },
} as const satisfies OptionTable;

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
      return { data: [mass, error], notes: [], given: [mass, error], shareOutside: normalShareOutside(mass, error) };
    }),
  onDevice: (numbers) => ({ kind: "PULSAR", numbers }),
  logLikelihood([mass, error], intervals) {
    const sum = new LogSum();
    for (const { low, high, logPrior } of intervals)
      sum.add(logPrior + logBetween((low - mass) / error, (high - mass) / error));
    return sum.value;
  },
};
