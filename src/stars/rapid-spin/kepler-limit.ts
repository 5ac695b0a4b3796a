// Runs the search for Kepler stars, for many EOSs on the GPU or for one on the CPU, and checks what it found.

import type { GpuEngine } from "../../gpu/gpu-engine.js";
import type { Difference } from "../../physics/accuracy/sample-check.js";
import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { relativeError } from "../../physics/numerics.js";
import { runAlone, runTogether } from "../../physics/search/drivers.js";
import type { Accuracy } from "../../physics/star.js";
import { type KeplerStar, type KeplerStars, type KeplerTargets, keplerStars } from "./kepler-search.js";
import { rotatingStar } from "./reference/solve.js";
import { GRIDS, Refiner } from "./refine.js";
import { coarseStar } from "./sequence.js";
import { AT_KEPLER_LIMIT, limitOf, type RotatingStar, USUAL_QUANTITIES } from "./star.js";

export type KeplerOutcome = KeplerStars | typeof UNRESOLVED;

export function keplerOnGpu(
  engine: GpuEngine,
  eosList: readonly StellarMatter[],
  targets: readonly KeplerTargets[],
  accuracy: Accuracy,
): Promise<KeplerOutcome[]> {
  // The looser iteration of `fast` would blur the maximum of the mass.
  const refiner = new Refiner(AT_KEPLER_LIMIT, "standard", USUAL_QUANTITIES);
  const searches = targets.map((own) => keplerStars(own, accuracy));
  return runTogether(searches, async (waiting) => {
    const answers = waiting.map((): (RotatingStar | string)[] => []);
    for (const level of GRIDS.keys()) {
      const wanted = waiting.flatMap(({ search, question }, place) =>
        question.level === level ? question.enthalpies.map((enthalpy) => ({ eos: search, enthalpy, place })) : [],
      );
      for (const [i, star] of (await refiner.onGrid(engine, eosList, wanted, level)).entries())
        answers[wanted[i].place].push(star);
    }
    return answers;
  });
}

export function keplerOnCpu(eos: StellarMatter, targets: KeplerTargets, atCusp: Accuracy): KeplerOutcome {
  return runAlone(keplerStars(targets, null), ({ enthalpies, level, isForMass }) =>
    enthalpies.map((enthalpy) => {
      if (level === 0) return coarseStar(eos, enthalpy, AT_KEPLER_LIMIT)?.star ?? UNRESOLVED;
      // Only a self-bound star's mass converges slowly, and its frequency hardly depends on its mass.
      const found = rotatingStar(
        eos,
        enthalpy,
        AT_KEPLER_LIMIT,
        "check",
        isForMass ? ["spin_hz"] : ["mass_msun", "spin_hz"],
        atCusp,
      );
      return typeof found === "string" ? found : found.isResolved ? found.star : UNRESOLVED;
    }),
  );
}

/** From the reference's Kepler star of the same centre. */
export function keplerDifferences(
  eos: StellarMatter,
  star: KeplerStar,
  column: string,
  accuracy: Accuracy,
): Difference[] {
  const found = rotatingStar(eos, star.enthalpy, AT_KEPLER_LIMIT, "check", ["mass_msun", "spin_hz"]);
  const { mass_msun: mass = Number.NaN, spin_hz: hertz = Number.NaN } = typeof found === "string" ? {} : found.star;
  const error = Math.max(relativeError(star.mass, mass), relativeError(star.hertz, hertz));
  return [{ column, error, limit: limitOf(accuracy, "mass_msun", mass || Infinity), isPromised: true }];
}
