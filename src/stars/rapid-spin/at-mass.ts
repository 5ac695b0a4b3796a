// Finds the stable stars of one spin that have a given mass or baryon mass.

import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { Eos } from "../../physics/eos/eos.js";
import { landmarksOf } from "../../physics/search/stable-range.js";
import { type Precision, type ReferenceSolution, rotatingStar } from "./reference/solve.js";
import { type SequenceStar, sequenceOf } from "./sequence.js";
import { landmarksOfRotating, stableRangesOf } from "./stability.js";
import { SHEDS_MASS, type Spin } from "./star.js";

export const NO_SUCH_MASS = "no_such_mass";
export type MassColumn = "mass_msun" | "baryon_mass_msun";

/** By what share a star may miss the mass. */
const MISSES: Record<Precision, number> = { check: 1e-5, full: 2e-7 };
const MOST_ROUNDS = 8;
/** In M☉. A lighter star may lie below the usual range. */
const LIGHT = 0.5;

/** The sequence's stars in each stable range, with both its ends. */
export function stableStarsOf(eos: Eos, spin: Spin, lightest = LIGHT): SequenceStar[][] {
  const { range, stable } = lightest < LIGHT ? landmarksOf(eos) : landmarksOfRotating(eos);
  const sequence = sequenceOf(eos, spin);
  const scan = sequence.scan(range);
  return stableRangesOf(eos, spin, range, stable).map(([low, high]) => {
    const [first, last] = [low, high].map((h) => (range[0] < h && h < range[1] && sequence.at(h)) || []);
    return [first, scan.filter(({ enthalpy }) => low < enthalpy && enthalpy < high), last].flat();
  });
}

/** By the secant method, from a pair of coarse stars on either side of the mass. */
function polished(
  eos: Eos,
  spin: Spin,
  pair: readonly SequenceStar[],
  missOf: (star: SequenceStar["star"]) => number,
  precision: Precision,
): (ReferenceSolution & { enthalpy: number }) | string {
  let [enthalpy, miss] = [pair[0].enthalpy, missOf(pair[0].star)];
  let slope = (missOf(pair[1].star) - miss) / (pair[1].enthalpy - enthalpy);
  for (let round = 0, isCoarse = true; round < 2 * MOST_ROUNDS; round++) {
    const next = Math.min(pair[1].enthalpy * 1.01, Math.max(pair[0].enthalpy / 1.01, enthalpy - miss / slope));
    const wasCoarse: boolean = isCoarse;
    isCoarse &&= Math.abs(miss) > MISSES.check && round < MOST_ROUNDS;
    const found = isCoarse ? (sequenceOf(eos, spin).at(next) ?? UNRESOLVED) : rotatingStar(eos, next, spin, precision);
    if (typeof found === "string") return found;
    if ("solution" in found && Math.abs(missOf(found.star)) < MISSES[precision])
      return !found.isResolved ? UNRESOLVED : found.star.sheds ? SHEDS_MASS : { ...found, enthalpy: next };
    // The two kinds of star differ by more than a short step changes either.
    if (wasCoarse === isCoarse && Math.abs(next / enthalpy - 1) > 1e-4)
      slope = (missOf(found.star) - miss) / (next - enthalpy);
    [enthalpy, miss] = [next, missOf(found.star)];
  }
  return UNRESOLVED;
}

/** In rising central pressure, or the status that says why there is none. */
export function centresOfMass(
  eos: Eos,
  spin: Spin,
  column: MassColumn,
  mass: number,
  precision: Precision,
): (ReferenceSolution & { enthalpy: number })[] | string {
  const missOf = (star: SequenceStar["star"]): number => star[column] / mass - 1;
  const found = stableStarsOf(eos, spin, mass)
    .flatMap((stars) => stars.slice(1).map((star, i) => [stars[i], star]))
    .filter(([a, b]) => missOf(a.star) <= 0 !== missOf(b.star) <= 0)
    .map((pair) => (pair.every(({ star }) => star.sheds) ? SHEDS_MASS : polished(eos, spin, pair, missOf, precision)));
  const stars = found.filter((one) => typeof one !== "string");
  return stars.length > 0 ? stars : ((found[0] as string | undefined) ?? NO_SUCH_MASS);
}
