// Finds the one star that a user names by its mass or by a central value.

import { checkCount, InputError } from "../../base/errors.js";
import { inGroup, needsOneOf, type OptionsOf, settingsOf } from "../../base/options/option.js";
import { spell, spellAll, spellList } from "../../base/options/spelling.js";
import { finite, positive, whole } from "../../base/options/types.js";
import { CENTRAL_OPTIONS, centralValueAt, centreOf, checkCentralValue } from "../../physics/eos/central-values.js";
import type { Eos } from "../../physics/eos/eos.js";
import { starOfMass } from "../../physics/search/at-mass.js";
import { hasMass, heaviest } from "../../physics/search/branches.js";
import { searchOnCpu } from "../../physics/search/probes.js";
import { landmarksOf } from "../../physics/search/stable-range.js";

export const STAR_CHOICE_OPTIONS = inGroup("Star", {
  mass: { type: positive, help: "the gravitational mass of a stable star", unit: "Msun" },
  branch: {
    type: whole(1, 100),
    help: "where twins have that mass: 1 for the lower central pressure, 2 for the higher",
    whyIdle: needsOneOf("mass"),
  },
  at: { type: finite, help: "the central value, in place of a mass" },
  central: { ...CENTRAL_OPTIONS.central, whyIdle: needsOneOf("at") },
});
export type StarChoice = OptionsOf<typeof STAR_CHOICE_OPTIONS>;

function enthalpyOfMass(eos: Eos, mass: number, branch: number | undefined): number {
  const { branches } = landmarksOf(eos, undefined, mass);
  if (branches.length === 0)
    throw new InputError(`${eos.name} has no stable star. Choose one by its central value, with ${spell("at")}.`);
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
    const choices = stars.map((star, i) => ({
      options: { branch: i + 1 },
      description: `R = ${star.radius.toFixed(3)} km, p_c = ${centralValueAt(eos, "pressure", star.enthalpy).toPrecision(6)} MeV/fm^3`,
    }));
    const problem = `${eos.name}: ${stars.length === 2 ? "two" : stars.length} stable stars, twins, have ${mass} Msun.`;
    const listed = choices.map(({ options, description }) => `${spellAll(options)} (${description})`);
    throw new InputError(`${problem} Pick one with ${listed.join(" or ")}.`, { problem, choices });
  }
  return stars[checkCount("the branch", branch ?? 1, 1, stars.length) - 1].enthalpy;
}

export function centralEnthalpyOf(eos: Eos, choice: StarChoice): number {
  const { at, central, mass, branch } = settingsOf(STAR_CHOICE_OPTIONS, choice);
  if (mass !== undefined && at === undefined) return enthalpyOfMass(eos, mass, branch);
  if (at === undefined || mass !== undefined)
    throw new InputError(`choose the star with either ${spellList(["mass", "at"], "or")}.`);
  checkCentralValue(eos, central, at);
  const enthalpy = centreOf(eos, central, at)[2];
  if (Number.isNaN(enthalpy))
    throw new InputError(
      `${eos.name}: ${at} lies inside a density jump, where there is no matter. Choose a value on either side.`,
    );
  return enthalpy;
}
