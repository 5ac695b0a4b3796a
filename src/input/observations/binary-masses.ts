// The masses of a binary's samples in the frame of its source, from either pair of variables and either frame.

import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { heavierOverChirp, LARGEST_REDSHIFT, redshiftsAt } from "../../physics/binaries.js";
import { median } from "../../physics/numerics.js";
import type { Roles, Samples } from "./samples.js";

export const MASS_ROLES: Roles = Object.fromEntries([
  ...[1, 2].flatMap((i) => [
    [
      `m${i}_source`,
      [`mass_${i}_source`, `m${i}_source`, `m${i}_source_frame_msun`, `m${i}_source_frame`, `m${i}_src`],
    ],
    [
      `m${i}_detector`,
      [`m${i}_detector_frame_msun`, `m${i}_detector_frame`, `m${i}_detector`, `mass_${i}_detector`, `m${i}_det`],
    ],
    [`m${i}`, [`m${i}`, `mass_${i}`]],
  ]),
  ...["_source", "_detector", ""].map((frame) => [
    `chirp_mass${frame}`,
    ["chirp_mass", "mc", "mchirp"].map((name) => name + frame),
  ]),
  ["mass_ratio", ["mass_ratio", "q"]],
  ["distance", ["luminosity_distance_mpc", "luminosity_distance", "distance", "dist"]],
  ["redshift", ["redshift", "z"]],
]);

/** The roles of the two columns that give the masses, and the frame that their names state. */
export interface MassColumns {
  readonly roles: readonly [string, string];
  readonly frame: string;
}

/** The user's redshift, if any, and the option that gives it. */
export interface Redshift {
  readonly value?: number;
  readonly option: string;
}

export function massColumnsOf(samples: Samples, redshift: Redshift): MassColumns | undefined {
  const frames = ["_source", "_detector", ""];
  const ofStars = frames.map((frame): MassColumns => ({ roles: [`m1${frame}`, `m2${frame}`], frame }));
  const ofChirp = frames.map((frame): MassColumns => ({ roles: [`chirp_mass${frame}`, "mass_ratio"], frame }));
  const inOrder =
    redshift.value === undefined ? [ofStars[0], ofChirp[0], ...ofStars, ...ofChirp] : [...ofStars, ...ofChirp];
  return inOrder.find(({ roles }) => samples.has(...roles));
}

function statedMasses(samples: Samples, { roles }: MassColumns): Float64Array[] {
  const [first, second] = roles.map((role) => samples.values(role, Number.MIN_VALUE));
  if (roles[1] !== "mass_ratio") return [first, second];
  if (median(second) > 1)
    throw new InputError(
      `${samples.name}: the mass ratio in ${samples.placeOf("mass_ratio")} is about ${median(second).toPrecision(3)}, and must be m2/m1, at most 1. Invert it, or check the columns.`,
    );
  const heavier = first.map((chirp, row) => chirp * heavierOverChirp(second[row]));
  return [heavier, heavier.map((mass, row) => mass * second[row])];
}

export function sourceMasses(
  samples: Samples,
  columns: MassColumns,
  redshift: Redshift,
): { masses: Float64Array[]; note: string; warnings: string[] } {
  const { name } = samples;
  const { roles, frame } = columns;
  const flag = spell(redshift.option);
  const masses = statedMasses(samples, columns);
  const places = `${roles[1] === "mass_ratio" ? "chirp mass and mass ratio" : "masses"} in ${samples.placeOf(roles[0])} and ${samples.placeOf(roles[1])}`;
  if (frame === "_source") {
    const warnings = redshift.value ? [`${name}: its masses are those of the source, so ${flag} is not used`] : [];
    return { masses, note: `${places}, of the source`, warnings };
  }
  if (redshift.value === undefined && !(frame === "_detector" && (samples.has("redshift") || samples.has("distance"))))
    throw new InputError(
      `${name}: ${frame ? "its masses are the detector's, and it has no distance" : "it does not say whether its masses are the source's or the detector's"}. ` +
        `Give ${flag}, which is about 0.009 for GW170817, or 0 for masses of the source.`,
    );
  const [shifts, origin] =
    redshift.value !== undefined
      ? [masses[0].map(() => redshift.value as number), flag]
      : samples.has("redshift")
        ? [samples.values("redshift", 0), samples.placeOf("redshift")]
        : [redshiftsAt(samples.values("distance", 0)), `the distance in ${samples.placeOf("distance")}`];
  const middle = median(shifts);
  if (!(middle >= 0 && middle < LARGEST_REDSHIFT))
    throw new InputError(
      `${name}: ${origin} gives the redshift ${middle.toPrecision(3)}. Give ${flag}, from 0 to ${LARGEST_REDSHIFT}.`,
    );
  return {
    masses: masses.map((values) => values.map((mass, row) => mass / (1 + shifts[row]))),
    note: `${places}, of the detector, at z = ${middle.toPrecision(2)} from ${origin}`,
    warnings: [],
  };
}
