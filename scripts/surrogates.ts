// The ways in which tests run the sampler: with no surrogate, with one wherever it helps at all, and with one made wrong on purpose.

import { posteriorOfDraws } from "../src/api/posterior/posterior.js";
import { allottedThreads } from "../src/base/platform/machine.js";
import { Inference } from "../src/compute/infer/inference.js";
import { OUTPUTS, outputWeightsOf, weightCount } from "../src/compute/sampler/network.js";
import type { Surrogate } from "../src/compute/sampler/surrogate.js";
import type { SurrogateUse } from "../src/compute/sampler/surrogate-steps.js";
import type { Solver } from "../src/index.js";

/** With each of its squared outputs times `factor`, plus `shift`. So it has another width, and its peak lies elsewhere. */
export function shifted({ weights, power }: Surrogate, factor: number, shift: number): Surrogate {
  const inputs = (weights.length - weightCount(0)) / (weightCount(1) - weightCount(0));
  const own = weights.slice();
  const squared = outputWeightsOf(own, inputs, OUTPUTS - 1);
  const width = squared.length / (OUTPUTS - 1);
  squared.set(squared.map((weight, i) => factor * weight + (i % width === 0 ? shift : 0)));
  return { weights: own, power };
}

export const SURROGATES = {
  none: { drawCost: 0 },
  fitted: { drawCost: 300 },
  /** About one deviation off, and a quarter too wide. One that is far more wrong would be left aside, and test nothing. */
  wrong: { drawCost: 300, spoil: (surrogate) => shifted(surrogate, 0.8, 0.35) },
} as const satisfies Record<string, SurrogateUse>;

/** The one that a script was given, or all. */
export function surrogatesNamed(name?: string): (keyof typeof SURROGATES)[] {
  if (name && !(name in SURROGATES)) throw new Error(`the surrogate is one of ${Object.keys(SURROGATES).join(", ")}`);
  return (name ? [name] : Object.keys(SURROGATES)) as (keyof typeof SURROGATES)[];
}

export function withSurrogate(solver: Solver, name: keyof typeof SURROGATES): Pick<Solver, "ensemble" | "infer"> {
  return {
    ensemble: solver.ensemble.bind(solver),
    async infer(model, options) {
      const inference = await Inference.open(solver, model, options, {
        threads: allottedThreads(),
        ...SURROGATES[name],
      });
      return posteriorOfDraws("the samples", await inference.run());
    },
  };
}
