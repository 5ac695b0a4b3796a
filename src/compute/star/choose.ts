// Finds the one star that a user names by its mass, its baryon mass or a central value.

import { checkCount, InputError } from "../../base/errors.js";
import { inGroup, needsOneOf, type OptionsOf, pick, settingsOf } from "../../base/options/option.js";
import { spell, spellAll, spellList } from "../../base/options/spelling.js";
import { finite, positive, whole } from "../../base/options/types.js";
import { referenceStar } from "../../physics/cpu/reference.js";
import { CENTRAL_OPTIONS, centralValueAt, centreOf, checkCentralValue } from "../../physics/eos/central-values.js";
import type { Eos } from "../../physics/eos/eos.js";
import { bisect } from "../../physics/numerics.js";
import { starOfMass } from "../../physics/search/at-mass.js";
import { type Branch, endOf, hasMass } from "../../physics/search/branches.js";
import { searchOnCpu } from "../../physics/search/probes.js";
import { landmarksOf } from "../../physics/search/stable-range.js";
import { BARYON_MASS, RADIUS } from "../../physics/star.js";
import { ROTATION_OPTIONS } from "../../stars/spin-options.js";
import { BARYON_OPTIONS, restMassFactor } from "./mass-per-baryon.js";

export const STAR_CHOICE_OPTIONS = inGroup("Star", {
  mass: { type: positive, help: "the gravitational mass of a stable star", unit: "Msun" },
  baryonMass: { ...ROTATION_OPTIONS.baryonMass, help: "in place of that, its baryon mass" },
  branch: {
    type: whole(1, 100),
    help: "where twins have that mass: 1 for the lower central pressure, 2 for the higher",
    whyIdle: needsOneOf("mass", "baryonMass"),
  },
  at: { type: finite, help: "the central value, in place of a mass" },
  central: { ...CENTRAL_OPTIONS.central, whyIdle: needsOneOf("at") },
  ...BARYON_OPTIONS,
});
export type StarChoice = OptionsOf<typeof STAR_CHOICE_OPTIONS>;

/** A mass that is asked for. `value` is as the solvers count it, and `factor` times that is as the user does. */
export interface WantedMass {
  readonly column: "mass_msun" | "baryon_mass_msun";
  readonly value: number;
  readonly factor: number;
}

/** Either the central log-enthalpy, or the mass to search for. */
export function wantedOf(eos: Eos, choice: StarChoice): number | WantedMass {
  const { at, central, mass, baryonMass } = settingsOf(STAR_CHOICE_OPTIONS, choice);
  if (Object.keys(pick(STAR_CHOICE_OPTIONS, { at, mass, baryonMass })).length !== 1)
    throw new InputError(`choose the star with either ${spellList(["mass", "baryonMass", "at"], "or")}.`);
  const factor = restMassFactor(eos, choice);
  if (mass) return { column: "mass_msun", value: mass, factor: 1 };
  if (baryonMass) return { column: "baryon_mass_msun", value: baryonMass / factor, factor };
  const value = (at as number) / (central === "rest-mass-density" ? factor : 1);
  checkCentralValue(eos, central, value);
  const enthalpy = centreOf(eos, central, value)[2];
  if (Number.isNaN(enthalpy))
    throw new InputError(
      `${eos.name}: ${at} lies inside a density jump, where there is no matter. Choose a value on either side.`,
    );
  return enthalpy;
}

export function nameOfMass({ column, value, factor }: WantedMass): string {
  return `${column === "mass_msun" ? "" : "a baryon mass of "}${Number((value * factor).toPrecision(12))} Msun`;
}

/** For a mass that lies in none of these ranges of stable stars. `limit` says what ends the last. */
export function noSuchMass(
  who: string,
  wanted: WantedMass,
  ranges: readonly (readonly number[])[],
  limit: string,
): InputError {
  if (ranges.length === 0)
    return new InputError(`${who} has no stable star. Choose one by its central value, with ${spell("at")}.`);
  const shown = (mass: number, digits: number): string => (mass * wanted.factor).toPrecision(digits);
  const maximum = Math.max(...ranges.flat());
  const spans = ranges.map(([low, high]) => `${shown(low, 4)} to ${shown(high, 6)}`);
  return new InputError(
    wanted.value > maximum
      ? `${who}: ${nameOfMass(wanted)} is above ${limit}, ${shown(maximum, 6)} Msun. Choose a lighter star.`
      : `${who}: no stable star has ${nameOfMass(wanted)}. Choose a mass from ${spans.join(", or ")} Msun.`,
  );
}

/** Refuses twins, unless `branch` picks one. */
export function oneOfTwins<Star extends { enthalpy: number; radius: number }>(
  eos: Eos,
  wanted: WantedMass,
  stars: readonly Star[],
  branch: number | undefined,
): Star {
  if (stars.length > 1 && branch === undefined) {
    const choices = stars.map((star, i) => ({
      options: { branch: i + 1 },
      description: `R = ${star.radius.toFixed(3)} km, p_c = ${centralValueAt(eos, "pressure", star.enthalpy).toPrecision(6)} MeV/fm^3`,
    }));
    const problem = `${eos.name}: ${stars.length === 2 ? "two" : stars.length} stable stars, twins, have ${nameOfMass(wanted)}.`;
    const listed = choices.map(({ options, description }) => `${spellAll(options)} (${description})`);
    throw new InputError(`${problem} Pick one with ${listed.join(" or ")}.`, { problem, choices });
  }
  return stars[checkCount("the branch", branch ?? 1, 1, stars.length) - 1];
}

const TOLERANCE = 1e-11;

export function centralEnthalpyOf(eos: Eos, choice: StarChoice): number {
  const wanted = wantedOf(eos, choice);
  if (typeof wanted === "number") return wanted;
  const { column, value } = wanted;
  const solved = (enthalpy: number): readonly number[] => referenceStar(eos, enthalpy, "all", TOLERANCE).values;
  const { branches } = landmarksOf(eos, undefined, column === "mass_msun" ? value : value / 2);
  const ends = branches.map((branch) => [-1, 1].map((sign) => endOf(branch, sign)));
  const ranges = ends.map((pair) =>
    pair.map((star) => (column === "mass_msun" ? star.mass : solved(star.enthalpy)[BARYON_MASS])),
  );
  const starOn = (branch: Branch, i: number): { enthalpy: number; radius: number } | null => {
    if (column === "mass_msun")
      return hasMass(branch, value) ? searchOnCpu(eos, starOfMass(branch.samples, value, null), "mr", TOLERANCE) : null;
    if (!(ranges[i][0] <= value && value <= ranges[i][1])) return null;
    const [low, high] = ends[i].map(({ enthalpy }) => enthalpy);
    const enthalpy = bisect((h) => solved(h)[BARYON_MASS] < value, low, high, TOLERANCE * low);
    return { enthalpy, radius: solved(enthalpy)[RADIUS] };
  };
  const stars = branches.flatMap((branch, i) => starOn(branch, i) ?? []);
  if (stars.length === 0)
    throw noSuchMass(
      eos.name,
      wanted,
      ranges,
      branches.at(-1)?.endsAtMaximum ? "its maximum mass" : "the mass at which it ends",
    );
  return oneOfTwins(eos, wanted, stars, settingsOf(STAR_CHOICE_OPTIONS, choice).branch).enthalpy;
}
