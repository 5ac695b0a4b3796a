// Writes one star on a Cartesian grid, as initial data for an evolution.

import type { Dataset as Hdf5Dataset, File as Hdf5File } from "h5wasm/node";
import { utf8 } from "../../base/bytes.js";
import { STREAM_OPTIONS, type StreamOptions } from "../../base/common-options.js";
import { InputError } from "../../base/errors.js";
import { inGroup, type OptionsOf, type OptionType, pick, settingsOfCall } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { choice, listOf, positive, whole, wrongValue } from "../../base/options/types.js";
import { writeAtomically } from "../../base/platform/files.js";
import { pause } from "../../base/platform/threads.js";
import { emptyDataset, withHdf5 } from "../../output/hdf5-writer.js";
import { ADM_FIELDS, type AdmField, admPointOf, parityOf, placeOf, UNITS } from "./adm-fields.js";
import type { StarProfile } from "./profile.js";
import type { RotatingProfile } from "./rotating-profile.js";

const side = whole(2, 2048);

const oneOrThreeSides: OptionType<number | readonly [number, number, number]> = {
  name: "sides",
  placeholder: "points",
  read(value, option) {
    if (typeof value === "number") return side.read(value, option);
    const [x, y, z, more] = listOf(side).read(value, option);
    if (!z || more) throw wrongValue(option, "one number, or three for x, y and z", value);
    return [x, y, z];
  },
  parse: (texts, option) => (texts[0].includes(",") ? listOf(side) : side).parse?.(texts, option),
};

const LAYOUT_OPTIONS = {
  layout: {
    type: choice(["plain", "carpet"]),
    help: "carpet has the Einstein Toolkit's names, order of axes and units",
    default: "plain",
  },
  outputUnits: {
    type: choice(["physical", "msun"]),
    help: "physical is km, MeV/fm^3 and g/cm^3, and msun is G = c = Msun = 1",
    otherwise: "physical, in the plain layout",
  },
} as const;

export const INITIAL_DATA_OPTIONS = inGroup("Output", {
  size: {
    type: oneOrThreeSides,
    help: "points along each axis, or along x, y and z; an odd number puts one at the origin",
    default: 64,
  },
  extent: {
    type: positive,
    help: "each axis runs from -extent to +extent",
    unit: "km",
    otherwise: "twice the isotropic radius",
  },
  ...LAYOUT_OPTIONS,
  ...STREAM_OPTIONS,
});
export type InitialDataOptions = OptionsOf<typeof INITIAL_DATA_OPTIONS>;

/** A Cartesian grid, with lengths in km. */
interface Box {
  /** The coordinates along x, y and z. */
  readonly axes: readonly Float64Array[];
  /** Those axes from the slowest index of an array to the fastest. */
  readonly order: readonly number[];
}

/** Calls `write` with each field's plane, times its factor, at each slowest index. The star is symmetric, so one octant's points serve all eight. */
async function eachPlane(
  star: StarProfile | RotatingProfile,
  { axes, order }: Box,
  fields: readonly AdmField[],
  factors: readonly number[],
  write: (index: number, planes: readonly Float64Array[]) => void,
  { signal, onProgress }: StreamOptions,
): Promise<void> {
  const [slabs, rows, columns] = order.map((axis) => axes[axis].length);
  const [slabSigns, rowSigns, columnSigns] = order.map((axis) => fields.map((field) => parityOf(field, axis)));
  const planes = fields.map(() => new Float64Array(rows * columns));
  const at = [0, 0, 0] as [number, number, number];
  for (let i = 0; 2 * i < slabs; i++) {
    for (let j = 0; 2 * j < rows; j++)
      for (let k = 0; 2 * k < columns; k++) {
        for (const [place, index] of [i, j, k].entries()) at[order[place]] = axes[order[place]][index];
        const [point, place] = [admPointOf(star, ...at), placeOf(...at)];
        for (let f = 0; f < fields.length; f++) {
          const value = fields[f].of(point, place) * factors[f];
          planes[f][(rows - j) * columns - 1 - k] = value * rowSigns[f] * columnSigns[f];
          planes[f][(rows - 1 - j) * columns + k] = value * rowSigns[f];
          planes[f][(j + 1) * columns - 1 - k] = value * columnSigns[f];
          planes[f][j * columns + k] = value;
        }
      }
    write(
      slabs - 1 - i,
      planes.map((plane, f) => (slabSigns[f] > 0 ? plane : plane.map((value) => -value))),
    );
    write(i, planes);
    await pause();
    signal?.throwIfAborted();
    onProgress?.({ done: Math.min(slabs, 2 * i + 2), total: slabs });
  }
}

/** Carpet's names for the one level of the one time. */
const AT_START = " it=0 tl=0 rl=0";

function describeForCarpet(dataset: Hdf5Dataset, name: string, origin: Float64Array, spacing: Float64Array): void {
  dataset.create_attribute("name", name);
  dataset.create_attribute("origin", origin);
  dataset.create_attribute("delta", spacing);
  dataset.create_attribute("time", 0, null, "<d");
  for (const counter of ["level", "timestep", "group_timelevel"]) dataset.create_attribute(counter, 0, null, "<i");
  for (const offset of ["iorigin", "cctk_nghostzones"]) dataset.create_attribute(offset, new Int32Array(3));
}

/** Readers of Carpet's files look here for the number of files, and for whether the arrays have ghost zones. */
function describeRun(file: Hdf5File): void {
  const group = file.create_group("Parameters and Global Attributes");
  group.create_attribute("nioprocs", 1, null, "<i");
  group.create_dataset({ name: "All Parameters", data: utf8('CarpetIOHDF5::output_ghost_points = "no"\n\0') });
}

export function initialDataWarnings(
  { radius_iso_km: radius }: StarProfile | RotatingProfile,
  { extent = Infinity }: InitialDataOptions,
): string[] {
  return extent < radius
    ? [
        `${spell("extent", extent)} cuts the star, whose coordinate radius is ${radius.toFixed(2)} km. The extent is in km in every layout`,
      ]
    : [];
}

/** Writes the star on a Cartesian grid centred on it, as HDF5. docs/rotation.md lists the datasets of each layout. */
export async function writeInitialData(
  star: StarProfile | RotatingProfile,
  path: string,
  options: InitialDataOptions = {},
): Promise<void> {
  const settings = settingsOfCall("writeInitialData", INITIAL_DATA_OPTIONS, options);
  const { size, extent = 2 * star.radius_iso_km, layout } = settings;
  const isCarpet = layout === "carpet";
  if (isCarpet && settings.outputUnits === "physical")
    throw new InputError(`${spell("layout", layout)} has G = c = Msun = 1. Drop ${spell("outputUnits", "physical")}.`);
  const inMsun = isCarpet || settings.outputUnits === "msun";
  const unitOf = (kind: keyof typeof UNITS): [name: string, factor: number] =>
    inMsun && kind !== "number" ? ["G = c = Msun = 1", UNITS[kind][1]] : [UNITS[kind][0], 1];
  const counts = typeof size === "number" ? [size, size, size] : [...size];
  const axes = counts.map((count) =>
    Float64Array.from({ length: count }, (_, i) => (extent * (2 * i - count + 1)) / (count - 1)),
  );
  const box = { axes, order: isCarpet ? [2, 1, 0] : [0, 1, 2] };
  const [lengthUnit, perKm] = unitOf("length");
  const origin = Float64Array.from(axes, ([first]) => first * perKm);
  const spacing = Float64Array.from(counts, (count) => ((2 * extent) / (count - 1)) * perKm);
  const numbers =
    "numbers" in star
      ? star.numbers
      : { mass_msun: star.mass_msun, radius_km: star.radius_km, radius_iso_km: star.radius_iso_km };

  await writeAtomically(path, (_, temporary) =>
    withHdf5(temporary, path, async (file) => {
      const shape = box.order.map((axis) => counts[axis]);
      const filled: { field: AdmField; dataset: Hdf5Dataset }[] = [];
      for (const field of ADM_FIELDS.filter(({ inToolkit }) => inToolkit || !isCarpet)) {
        const atRest = "numbers" in star ? undefined : field.atRest;
        if (atRest === "gxx" && !isCarpet) {
          file.create_hard_link("/gxx", field.name);
          continue;
        }
        const dataset = emptyDataset(file, isCarpet ? field.inToolkit + AT_START : field.name, "<d", shape, [
          1,
          ...shape.slice(1),
        ]);
        if (isCarpet) describeForCarpet(dataset, field.inToolkit as string, origin, spacing);
        else dataset.create_attribute("units", unitOf(field.unit)[0]);
        if (atRest !== "zero") filled.push({ field, dataset });
      }
      const write = (slab: number, planes: readonly Float64Array[]): void => {
        for (const [i, { dataset }] of filled.entries()) dataset.write_slice([[slab, slab + 1]], planes[i]);
      };
      const fields = filled.map(({ field }) => field);
      await eachPlane(
        star,
        box,
        fields,
        fields.map(({ unit }) => unitOf(unit)[1]),
        write,
        settings,
      );
      if (isCarpet) describeRun(file);
      else {
        for (const [i, values] of axes.entries())
          file
            .create_dataset({ name: "xyz"[i], data: values.map((value) => value * perKm) })
            .create_attribute("units", lengthUnit);
        file.create_attribute("axis_order", "x,y,z");
        file.create_attribute("length_units", lengthUnit);
        file.create_attribute("origin", origin);
        file.create_attribute("spacing", spacing);
      }
      for (const [name, value] of Object.entries(numbers)) file.create_attribute(name, value, null, "<d");
      const chosen = { size: counts, extent, ...pick(LAYOUT_OPTIONS, options) };
      return { ...star.provenance, command: "initial-data", options: { ...star.provenance.options, ...chosen } };
    }),
  );
}
