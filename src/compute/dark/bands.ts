// Calibrates a sequence of two fluids, band by band of the baryons' central log-enthalpy, so that each of its stars need be solved only once.

import type { Device } from "../../gpu/commands.js";
import { searchTwoFluids } from "../../gpu/two-fluids.js";
import type { Solution } from "../../physics/accuracy/steps.js";
import { bandStep, evenProbes } from "../../physics/accuracy/steps.js";
import type { Fluid } from "../../physics/dark/fluid.js";
import { pressureOf } from "../../physics/dark/fluid.js";
import { TWO_FLUID_QUANTITIES } from "../../physics/dark/reference.js";
import type { DarkTarget } from "../../physics/dark/search.js";
import { excessAllowed, ifResolved, starAtStep } from "../../physics/dark/search.js";
import type { DarkStar } from "../../physics/dark/share.js";
import type { Eos } from "../../physics/eos/eos.js";
import type { Accuracy } from "../../physics/star.js";
import { MASS, NO_SURFACE, OK } from "../../physics/star.js";

/** One sequence of stars of two fluids. */
export interface DarkSequence {
  readonly fluids: readonly [Eos, Fluid];
  readonly wanted: DarkTarget;
  readonly accuracy: Accuracy;
}

export interface DarkBand {
  /** The longest step that is accurate throughout, or NaN. */
  readonly step: number;
  /** The dark central log-enthalpy that goes with the baryons'. For a share it is a guess, and NaN near a probe that has no such star. */
  darkEnthalpyAt(baryonEnthalpy: number): number;
}

const COMPARED = [...TWO_FLUID_QUANTITIES, "dark_p_c_mev_fm3"];

/** A star with a status is searched for by itself in any case, so all statuses count as one here. */
function solutionOf(star: DarkStar | string, fluid: Fluid): Solution {
  const values =
    typeof star === "string"
      ? []
      : [...star.values.slice(0, TWO_FLUID_QUANTITIES.length), pressureOf(fluid, star.enthalpy)];
  return {
    status: typeof star === "string" ? NO_SURFACE : OK,
    quantities: COMPARED,
    mass: values[MASS] ?? Number.NaN,
    value: (quantity) => values[quantity] ?? Number.NaN,
  };
}

/** The cubic in ln x through the four nearest values. `nodes` are evenly spaced in ln x. */
function interpolant(nodes: readonly number[], values: readonly number[]): (x: number) => number {
  const spacing = Math.log(nodes[nodes.length - 1] / nodes[0]) / (nodes.length - 1);
  return (x) => {
    const place = Math.log(x / nodes[0]) / spacing;
    const first = Math.max(0, Math.min(nodes.length - 4, Math.floor(place) - 1));
    const t = place - first;
    const ofEnds = ((t - 1) * (t - 2) * (t * values[first + 3] - (t - 3) * values[first])) / 6;
    return ofEnds + (t * (t - 3) * ((t - 2) * values[first + 1] - (t - 1) * values[first + 2])) / 2;
  };
}

/** All the bands share each dispatch, and none depends on the others. */
export async function calibrateBands(
  device: Device,
  { fluids, wanted, accuracy }: DarkSequence,
  bands: readonly number[],
): Promise<DarkBand[]> {
  const { layers } = fluids[0];
  const states = bands.map((band) => {
    const search = bandStep(layers, band, accuracy);
    // The dark log-enthalpy that was found for each probe, at each step that was tried, and at the latest.
    const [byStep, latest] = [new Map<number, Map<number, number>>(), new Map<number, number>()];
    return { search, turn: search.next(), byStep, latest };
  });
  // A probe may miss its share by half of what a star of the grid may, which leaves the other half for the interpolation.
  const within = excessAllowed(accuracy) / 2;
  for (;;) {
    const open = states.flatMap((state) => (state.turn.done ? [] : [{ state, ...state.turn.value }]));
    if (open.length === 0) break;
    const searches = open.flatMap(({ state, enthalpies, step }) =>
      enthalpies.map((h) => starAtStep(h, wanted, step, within, state.latest.get(h) || undefined)),
    );
    const found = await searchTwoFluids(
      device,
      fluids,
      open.flatMap(({ enthalpies }) => enthalpies),
      searches,
    );
    for (const { state, enthalpies, step } of open) {
      const stars = found.splice(0, enthalpies.length).map((star) => ifResolved(star, wanted, accuracy));
      state.latest = new Map(
        stars.map((star, i) => [enthalpies[i], typeof star === "string" ? Number.NaN : star.enthalpy]),
      );
      state.byStep.set(step, state.latest);
      state.turn = state.search.next(stars.map((star) => solutionOf(star, fluids[1])));
    }
  }
  return states.map(({ turn, byStep }, i) => {
    const step = turn.value as number;
    if ("enthalpy" in wanted) return { step, darkEnthalpyAt: () => wanted.enthalpy };
    const nodes = evenProbes(layers, bands[i]);
    return {
      step,
      darkEnthalpyAt: interpolant(
        nodes,
        nodes.map((h) => byStep.get(step)?.get(h) ?? Number.NaN),
      ),
    };
  });
}
