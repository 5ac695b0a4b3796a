// Calibrates stars of two fluids, bin by bin of the baryons' central log-enthalpy, so that each star of a grid need be solved only once.

import type { Device } from "../../gpu/commands.js";
import { evenProbes, type Solution, stepOfBin } from "../../physics/accuracy/steps.js";
import { runTogether } from "../../physics/search/drivers.js";
import type { ProbeRequest } from "../../physics/search/probes.js";
import { type Accuracy, NO_SURFACE, OK } from "../../physics/star.js";
import { type Fluid, pressureOf } from "./fluid.js";
import { type PackedFluids, searchTwoFluids } from "./kernel.js";
import { TWO_FLUID_QUANTITIES } from "./reference.js";
import { type DarkTarget, excessAllowed, ifResolved, starAtStep } from "./search.js";
import type { DarkStar } from "./share.js";

/** One sequence of stars of two fluids. */
export interface DarkSequence {
  readonly fluids: PackedFluids;
  readonly dark: Fluid;
  readonly darkTarget: DarkTarget;
  readonly accuracy: Accuracy;
}

export interface DarkCalibration {
  /** The longest step that is accurate throughout the bin, or NaN. */
  readonly step: number;
  /** The baryons' central log-enthalpy on the first and the last probe. */
  readonly ends: readonly [number, number];
  /** The dark central log-enthalpy of each probe, or NaN where it has no star. The probes are evenly spaced in ln h. */
  readonly darkEnthalpies: readonly number[];
}

const COMPARED = [...TWO_FLUID_QUANTITIES, "dark_p_c_mev_fm3"];

/** A star with a status is searched for by itself in any case, so all statuses count as one here. */
function solutionOf(star: DarkStar | string, fluid: Fluid): Solution {
  if (typeof star === "string") return { status: NO_SURFACE, quantities: COMPARED, values: [] };
  const values = [...star.values.slice(0, TWO_FLUID_QUANTITIES.length), pressureOf(fluid, star.enthalpy)];
  return { status: OK, quantities: COMPARED, values };
}

/** The dark central log-enthalpy as a function of the baryons': the cubic in ln h through the four nearest probes. */
export function darkEnthalpyIn({ ends, darkEnthalpies: values }: DarkCalibration): (enthalpy: number) => number {
  const spacing = Math.log(ends[1] / ends[0]) / (values.length - 1);
  return (enthalpy) => {
    const place = Math.log(enthalpy / ends[0]) / spacing;
    const first = Math.max(0, Math.min(values.length - 4, Math.floor(place) - 1));
    const t = place - first;
    const ofEnds = ((t - 1) * (t - 2) * (t * values[first + 3] - (t - 3) * values[first])) / 6;
    return ofEnds + (t * (t - 3) * ((t - 2) * values[first + 1] - (t - 1) * values[first + 2])) / 2;
  };
}

/** Beside the probes that it wants, it yields the dark log-enthalpy that each had at the latest step. */
function* calibrateBin(
  { fluids, dark, accuracy }: DarkSequence,
  bin: number,
): Generator<ProbeRequest & { latest: Map<number, number> }, DarkCalibration, (DarkStar | string)[]> {
  const search = stepOfBin(fluids[0].layers, bin, accuracy);
  const byStep = new Map<number, Map<number, number>>();
  let [turn, latest] = [search.next(), new Map<number, number>()];
  while (!turn.done) {
    const { enthalpies, step } = turn.value;
    const stars = yield { ...turn.value, latest };
    latest = new Map(stars.map((star, i) => [enthalpies[i], typeof star === "string" ? Number.NaN : star.enthalpy]));
    byStep.set(step, latest);
    turn = search.next(stars.map((star) => solutionOf(star, dark)));
  }
  const [step, probes] = [turn.value, evenProbes(fluids[0].layers, bin)];
  const darkEnthalpies = probes.map((h) => byStep.get(step)?.get(h) ?? Number.NaN);
  return { step, ends: [probes[0], probes[probes.length - 1]], darkEnthalpies };
}

/** All the bins share each dispatch, and none depends on the others. */
export function calibrateBins(
  device: Device,
  sequence: DarkSequence,
  bins: readonly number[],
): Promise<DarkCalibration[]> {
  const { fluids, darkTarget, accuracy } = sequence;
  // A probe may miss its share by half of what a star of the grid may, which leaves the other half for the interpolation.
  const within = excessAllowed(accuracy) / 2;
  return runTogether(
    bins.map((bin) => calibrateBin(sequence, bin)),
    async (waiting) => {
      const searches = waiting.flatMap(({ question: { enthalpies, step, latest } }) =>
        enthalpies.map((h) => starAtStep(h, darkTarget, step, within, latest.get(h) || undefined)),
      );
      const found = await searchTwoFluids(
        device,
        fluids,
        waiting.flatMap(({ question }) => question.enthalpies),
        searches,
      );
      return waiting.map(({ question }) =>
        found.splice(0, question.enthalpies.length).map((star) => ifResolved(star, darkTarget, accuracy)),
      );
    },
  );
}
