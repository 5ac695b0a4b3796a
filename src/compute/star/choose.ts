// Finds the one star that a user names by its mass or by a central value.

import { checkChoice, checkCount, InputError } from "../../base/errors.js";
import {
  CENTRALS,
  type Central,
  centralValueAt,
  centreOf,
  checkCentralValue,
} from "../../physics/eos/central-values.js";
import type { Eos } from "../../physics/eos/eos.js";
import { starOfMass } from "../../physics/search/at-mass.js";
import { hasMass, heaviest } from "../../physics/search/branches.js";
import { searchOnCpu } from "../../physics/search/probes.js";
import { landmarksOf } from "../../physics/search/stable-range.js";

/** One star: give `at` or `mass`. */
export interface StarChoice {
  /** A central value, of the kind that `central` names. */
  readonly at?: number;
  readonly central?: Central;
  /** The gravitational mass, in M☉, of a stable star. */
  readonly mass?: number;
  /** Where twins have that mass: 1 for the one of lowest central pressure, 2 for the next. */
  readonly branch?: number;
}

function enthalpyOfMass(eos: Eos, mass: number, branch: number | undefined): number {
  if (!(mass > 0)) throw new InputError(`the mass must be a positive number, not ${mass}.`);
  const { branches } = landmarksOf(eos, undefined, mass);
  if (branches.length === 0)
    throw new InputError(`${eos.name} has no stable star. Choose one by its central value, with --at.`);
  const stars = branches
    .filter((candidate) => hasMass(candidate, mass))
    .flatMap(({ samples }) => searchOnCpu(eos, starOfMass(samples, mass, null), "mr", 1e-11) ?? []);
  if (stars.length === 0) {
    const maximum = Math.max(...branches.map((candidate) => heaviest(candidate).mass));
    const spans = branches.map(
      (candidate) => `${candidate.samples[0].mass.toPrecision(4)} to ${heaviest(candidate).mass.toPrecision(6)}`,
    );
    const limit = branches[branches.length - 1].endsAtMaximum ? "its maximum mass" : "the mass at which it ends";
    throw new InputError(
      mass > maximum
        ? `${eos.name}: ${mass} Msun is above ${limit}, ${maximum.toPrecision(6)} Msun. Choose a lighter star.`
        : `${eos.name}: no stable star has ${mass} Msun. Choose a mass from ${spans.join(", or ")} Msun.`,
    );
  }
  if (stars.length > 1 && branch === undefined) {
    const choices = stars.map(
      (star, i) =>
        `--branch ${i + 1} (R = ${star.radius.toFixed(3)} km, p_c = ${centralValueAt(eos, "pressure", star.enthalpy).toPrecision(6)} MeV/fm^3)`,
    );
    throw new InputError(
      `${eos.name}: ${stars.length === 2 ? "two" : stars.length} stable stars, twins, have ${mass} Msun. Pick one with ${choices.join(" or ")}.`,
    );
  }
  return stars[checkCount("the branch", branch ?? 1, 1, stars.length) - 1].enthalpy;
}

export function centralEnthalpyOf(eos: Eos, { at, central = "pressure", mass, branch }: StarChoice): number {
  if (mass !== undefined && at === undefined) return enthalpyOfMass(eos, mass, branch);
  if (at === undefined || mass !== undefined)
    throw new InputError("choose the star with either --mass M or --at CENTRAL_VALUE.");
  checkCentralValue(eos, checkChoice("the central value", central, CENTRALS), at);
  const enthalpy = centreOf(eos, central, at)[2];
  if (Number.isNaN(enthalpy))
    throw new InputError(
      `${eos.name}: ${at} lies inside a density jump, where there is no matter. Choose a value on either side.`,
    );
  return enthalpy;
}
