// The mass of a draw's star of a given centre, if that star is stable. It is solved on the CPU.

import { CHECK_TOLERANCE } from "../../physics/accuracy/sample-check.js";
import { referenceStar } from "../../physics/cpu/reference.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { structureOf } from "../../physics/modification.js";
import { heaviest } from "../../physics/search/branches.js";
import { landmarksOf } from "../../physics/search/stable-range.js";
import { MASS, OK } from "../../physics/star.js";
import { requestedQuantities } from "../../stars/index.js";
import type { SummarySettings } from "./columns.js";
import { HEAVIEST, type Outcome } from "./outcome.js";

/** Within this ratio of the heaviest star's central log-enthalpy, float32 cannot tell on which side a star lies. */
const BESIDE_MAXIMUM = 1.02;
/** In M☉: a heavier star is above the light end of a lone branch. */
const ABOVE_LIGHT_END = 0.3;

/** NaN for a star that is on no stable branch. */
export function stableMassAt(
  eos: StellarMatter,
  outcome: Outcome,
  settings: SummarySettings,
  enthalpy: number,
): number {
  const [isLone, top] = [outcome.branches === 1, outcome.enthalpy(HEAVIEST)];
  if (outcome.branches === 0 || (isLone && enthalpy > BESIDE_MAXIMUM * top)) return Number.NaN;
  const quantities = structureOf(requestedQuantities(settings));
  const { values, status } = referenceStar(eos, enthalpy, quantities, CHECK_TOLERANCE);
  if (status !== OK) return Number.NaN;
  // The search has decided most stars. For the others, the branches are found again.
  const isStable =
    (isLone && BESIDE_MAXIMUM * enthalpy < top && values[MASS] > ABOVE_LIGHT_END) ||
    landmarksOf(eos, [enthalpy, enthalpy], undefined, quantities).branches.some(
      // A threshold on a jump lies just above it, where a branch may end.
      (branch) => branch.samples[0].enthalpy <= enthalpy && enthalpy <= heaviest(branch).enthalpy * (1 + 1e-8),
    );
  return isStable ? values[MASS] : Number.NaN;
}
