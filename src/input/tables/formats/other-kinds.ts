// Files that are often given in place of a cold EOS, and are refused as what they are.

import { InputError } from "../../../base/errors.js";
import { median } from "../../../physics/numerics.js";
import { type Contents, lastName } from "../../containers/contents.js";
import { headerOf, plainName } from "../../names.js";
import type { Sheet } from "../../sheet.js";

const STAR_NAMES = {
  mass: /^(m|mass|mg|mgrav|gravmass|gravitationalmass|mns|mtov|madm)(msun|mo|sun)?$/,
  size: /^(r|radius|rns|req|rareal|rschw|c|compactness|lambda|k2|mb|baryonmass)(km|msun)?$/,
};
const SLICE_REMEDY =
  "isotov needs cold matter in beta equilibrium: take the lowest temperature, and at each density the charge fraction at which mu_n = mu_p + mu_e. " +
  "CompOSE gives that slice as eos.nb.ns and eos.thermo.ns, or as the eos.table of its program when that is set to beta equilibrium and one temperature.";

export function warmTable(name: string): InputError {
  return new InputError(`${name}: it is a table in temperature or composition as well as density. ${SLICE_REMEDY}`, {
    isOtherKind: true,
  });
}

function rangeOfValues(values: Float64Array): [number, number] {
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

/** By its header; or by a column of masses in M☉ beside one of radii in km that does not rise with it throughout. */
function isSequenceOfStars(sheet: Sheet): boolean {
  const names = (headerOf(sheet, ["m", "mass", "m_g", "r", "radius", "compactness"])?.names ?? []).map(plainName);
  if (Object.values(STAR_NAMES).every((pattern) => names.some((name) => pattern.test(name)))) return true;
  const masses = sheet.columns.filter((values) => {
    const [least, most] = rangeOfValues(values);
    return least > 0 && least < 0.8 * most && most > 1.3 && most < 4;
  });
  const isRadius = (values: Float64Array): boolean =>
    median(values) > 8 && median(values) < 17 && rangeOfValues(values)[0] > 4;
  const fallsAsMassRises = (mass: Float64Array, radius: Float64Array): boolean =>
    radius.filter((value, row) => (value - radius[row - 1]) * (mass[row] - mass[row - 1]) < 0).length >
    0.1 * radius.length;
  return masses.some((mass) => sheet.columns.some((radius) => isRadius(radius) && fallsAsMassRises(mass, radius)));
}

/** Whether two or three of the first columns hold every combination of their values once, as the axes of such a table do. */
function hasSeveralAxes({ columns, lines }: Sheet): boolean {
  const axes = columns.slice(0, 3).filter((values) => values.every(Number.isFinite) && !values.every(Number.isInteger));
  const sizes = axes.map((values) => new Set(values).size).filter((size) => size > 1 && size < lines.length);
  const rowsOfAxes = sizes.length === 3 ? [sizes[0] * sizes[1] * sizes[2], sizes[0] * sizes[1]] : [sizes[0] * sizes[1]];
  return columns.length >= 4 && rowsOfAxes.includes(lines.length);
}

/** Whether it is a run of three or more tables, between which a fraction or a temperature steps, and within each of which it stays. */
function hasBlocks({ columns }: Sheet): boolean {
  const risesWithin = (values: Float64Array, starts: ReadonlySet<number>): boolean =>
    values.every((value, row) => row === 0 || value > values[row - 1] !== starts.has(row));
  return columns.some((axis) => {
    const starts = new Set([...axis.keys()].filter((row) => row > 0 && axis[row] !== axis[row - 1]));
    const isStepped = starts.size >= 2 && starts.size < axis.length / 3 && !axis.every(Number.isInteger);
    return isStepped && columns.some((values) => risesWithin(values, starts));
  });
}

/** For a sheet that is no table of one rising pressure. Does nothing if it is of no kind that is known. */
export function refuseOtherSheet(sheet: Sheet, namesPressure: boolean): void {
  if (hasSeveralAxes(sheet) || hasBlocks(sheet)) throw warmTable(sheet.name);
  if (!namesPressure && isSequenceOfStars(sheet))
    throw new InputError(
      `${sheet.name}: it is a sequence of stars, with their masses and sizes, and no EOS. Give the table of pressure and energy density that it was made from.`,
      { isOtherKind: true },
    );
}

const TEMPERATURE = /^(log10|log)?_?(t|temp|temperature)$/i;
const COMPOSITION = /^y_?[eqpl]$/i;

/** Arrays over axes of temperature and composition, as stellarcollapse.org and CompOSE lay them out in HDF5. */
export function refuseOtherArrays(name: string, { arrays }: Contents): void {
  const cubes = arrays.filter(({ shape }) => shape.length >= 3);
  const isAxis = (pattern: RegExp): boolean =>
    arrays.some(
      ({ path, shape }) =>
        shape.length === 1 && pattern.test(lastName(path)) && cubes.some((cube) => cube.shape.includes(shape[0])),
    );
  if (cubes.length > 0 && (isAxis(TEMPERATURE) || isAxis(COMPOSITION))) throw warmTable(name);
}
