// How the kernel's fixed step is chosen: by comparing the kernel with itself at a shorter step.

import { innermost, type Layers, largeJumps } from "../eos/layers.js";
import { logSpaced } from "../numerics.js";
import type { Probe, ProbeRequest, Search } from "../search/probes.js";
import { SETTLED, SHORTEST_STEP } from "../search/tuning.js";
import { type Accuracy, MASS } from "../star.js";
import { errorIn, LEVELS, target } from "./levels.js";

/** The status of a star for which no step gives the accuracy asked for. */
export const UNRESOLVED = "unresolved";

/** One solution of a star, of one fluid or of two. */
export type Solution = Pick<Probe, "status" | "quantities" | "values">;

/** The largest difference between two solutions of one star, as a share of what is allowed. */
export function disagreement(rough: Solution, fine: Solution, accuracy: Accuracy): number {
  if (rough.status !== 0 && rough.status === fine.status) return 0;
  let worst = 0;
  for (const [quantity, name] of fine.quantities.entries())
    worst = Math.max(
      worst,
      errorIn(name, rough.values[quantity], fine.values[quantity]) / target(accuracy, name, fine.values[MASS]),
    );
  return worst;
}

/**
 * Stars that are each checked by halving the step; null where that does not converge. With `accuracy` null, the solver controls its own error and is asked once.
 */
export function* checkedStars(
  enthalpies: readonly number[],
  accuracy: Accuracy | null,
  stepShare = 1,
): Search<(Probe | null)[]> {
  let step = stepShare * LEVELS[accuracy ?? "standard"].step;
  let rough = yield { enthalpies, step, structureOnly: false };
  if (!accuracy) return rough;
  const stars: (Probe | null)[] = enthalpies.map(() => null);
  let open = enthalpies.map((_, i) => i);
  while (open.length > 0 && step > SHORTEST_STEP) {
    step /= 2;
    const fine = yield { enthalpies: open.map((i) => enthalpies[i]), step, structureOnly: false };
    const settled = fine.map((star, i) => disagreement(rough[i], star, accuracy) < SETTLED);
    open.forEach((star, i) => {
      if (settled[i]) stars[star] = fine[i];
    });
    open = open.filter((_, i) => !settled[i]);
    rough = fine.filter((_, i) => !settled[i]);
  }
  return stars;
}

/**
 * Dense grids take one step for each bin of central log-enthalpy, two to an octave. The bins are fixed, so that a star's result does
 * not depend on which other stars were asked for.
 */
export function binOf(enthalpy: number): number {
  return Math.floor(2 * Math.log2(enthalpy));
}

export function binEdge(bin: number): number {
  return 2 ** (bin / 2);
}

/** A bin of one EOS of a list. A centre that no matter has lies in the bin NaN. */
export interface EnthalpyBin {
  readonly eos: number;
  readonly bin: number;
}

/** The runs of neighbouring stars that share an EOS and a bin. The stars of EOS i end at `ends[i]`. */
export function runsInBins(enthalpy: Float64Array, ends: readonly number[]): (EnthalpyBin & { end: number })[] {
  const runs = [];
  let end = 0;
  for (const [eos, last] of ends.entries()) {
    while (end < last) {
      const bin = enthalpy[end] > 0 ? binOf(enthalpy[end]) : Number.NaN;
      // Narrowed by more than rounding, so that `binOf` alone decides for a star on an edge.
      const low = binEdge(bin) * (1 + 1e-12);
      const high = binEdge(bin + 1) * (1 - 1e-12);
      for (end++; end < last && low < enthalpy[end] && enthalpy[end] < high; ) end++;
      runs.push({ end, eos, bin });
    }
  }
  return runs;
}

const PROBES = 128;
const RUNG = 0.88;
const RUNGS_AT_ONCE = 4;
/** The share of the tolerance that the probes may use. The rest is for the stars between them, and for the cells. */
const MARGIN = 0.6;
/** Where the error is erratic, it may lie this many times further from a probe's than the next probe's does. */
const ERRATIC = 2;

/** The central log-enthalpies that span a bin, evenly in their logarithm. */
export function evenProbes(layers: Layers, bin: number): number[] {
  return logSpaced(binEdge(bin), Math.min(binEdge(bin + 1), innermost(layers).enthalpyHigh), PROBES);
}

/** The longest step at which every probe in the bin is accurate, or NaN if there is none. */
export function* stepOfBin(
  layers: Layers,
  bin: number,
  accuracy: Accuracy,
): Generator<ProbeRequest, number, Solution[]> {
  const even = evenProbes(layers, bin);
  // Just above a jump the error changes on every scale of the core's size.
  const aboveJumps = largeJumps(layers)
    .flatMap((jump) => logSpaced(1e-6, 0.03, 24).map((offset) => jump * (1 + offset)))
    .filter((enthalpy) => even[0] <= enthalpy && enthalpy <= even[PROBES - 1]);
  const enthalpies = [...even, ...aboveJumps].sort((a, b) => a - b);
  for (let longest = LEVELS[accuracy].step; longest > 2 * SHORTEST_STEP; longest *= RUNG ** RUNGS_AT_ONCE) {
    const fine = yield { enthalpies, step: longest / 4, structureOnly: false };
    // From the shortest rung up, so that a long step that passes by luck is never reached.
    let passed = Number.NaN;
    for (let rung = RUNGS_AT_ONCE - 1; rung >= 0; rung--) {
      const step = longest * RUNG ** rung;
      const rough = yield { enthalpies, step, structureOnly: false };
      const errors = rough.map((star, i) => disagreement(star, fine[i], accuracy));
      if (!errors.every((error, i) => error + ERRATIC * Math.abs(error - (errors[i - 1] ?? error)) < MARGIN)) break;
      passed = step;
    }
    if (passed > 0) return passed;
  }
  return Number.NaN;
}
