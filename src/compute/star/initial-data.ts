// Writes one star on a Cartesian grid, as initial data for an evolution.

import { STREAM_OPTIONS } from "../../base/common-options.js";
import { inGroup, type OptionsOf, type OptionType, settingsOfCall } from "../../base/options/option.js";
import { listOf, positive, whole, wrongValue } from "../../base/options/types.js";
import { writeAtomically } from "../../base/platform/files.js";
import { pause } from "../../base/platform/threads.js";
import { emptyDataset, withHdf5 } from "../../output/hdf5-writer.js";
import type { ProfilePoint, StarProfile } from "./profile.js";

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
  ...STREAM_OPTIONS,
});
export type InitialDataOptions = OptionsOf<typeof INITIAL_DATA_OPTIONS>;

const FIELDS: readonly { name: string; units: string; of(point: ProfilePoint): number }[] = [
  { name: "lapse", units: "1", of: (point) => point.lapse },
  { name: "conformal_factor", units: "1", of: (point) => point.conformal_factor },
  { name: "gxx", units: "1", of: (point) => point.conformal_factor ** 4 },
  { name: "pressure", units: "MeV/fm^3", of: (point) => point.p_mev_fm3 },
  { name: "energy_density", units: "MeV/fm^3", of: (point) => point.eps_mev_fm3 },
  { name: "rest_mass_density", units: "g/cm^3", of: (point) => point.rest_mass_density_g_cm3 },
];

/** Writes the star on a Cartesian grid centred on it, as HDF5. Arrays are indexed [x, y, z]. */
export async function writeInitialData(
  star: StarProfile,
  path: string,
  options: InitialDataOptions = {},
): Promise<void> {
  const settings = settingsOfCall("writeInitialData", INITIAL_DATA_OPTIONS, options);
  const { size, extent = 2 * star.radius_iso_km, signal, onProgress } = settings;
  const shape = typeof size === "number" ? [size, size, size] : [...size];
  const [nx, ny, nz] = shape;
  const [xs, ys, zs] = shape.map((count) =>
    Float64Array.from({ length: count }, (_, i) => (extent * (2 * i - count + 1)) / (count - 1)),
  );

  await writeAtomically(path, (_, temporary) =>
    withHdf5(temporary, path, async (file) => {
      const datasets = [...FIELDS, ...["gxy", "gxz", "gyz"].map((name) => ({ name, units: "1" }))].map(
        ({ name, units }) => {
          const dataset = emptyDataset(file, name, "<d", shape, [1, ny, nz]);
          dataset.create_attribute("units", units);
          return dataset;
        },
      );
      const planes = FIELDS.map(() => new Float64Array(ny * nz));
      // The star is symmetric, so one octant is computed and mirrored.
      for (let i = 0; 2 * i < nx; i++) {
        for (let j = 0; 2 * j < ny; j++) {
          for (let k = 0; 2 * k < nz; k++) {
            const point = star.atPoint(xs[i], ys[j], zs[k]);
            FIELDS.forEach((field, f) => {
              for (const y of [j, ny - 1 - j]) for (const z of [k, nz - 1 - k]) planes[f][y * nz + z] = field.of(point);
            });
          }
        }
        for (const x of new Set([i, nx - 1 - i]))
          for (const [f, plane] of planes.entries()) datasets[f].write_slice([[x, x + 1]], plane);
        await pause();
        signal?.throwIfAborted();
        onProgress?.({ done: Math.min(nx, 2 * i + 2), total: nx });
      }
      for (const name of ["gyy", "gzz"]) file.create_hard_link("/gxx", name);
      for (const [i, data] of [xs, ys, zs].entries())
        file.create_dataset({ name: "xyz"[i], data }).create_attribute("units", "km");
      file.create_attribute("axis_order", "x,y,z");
      file.create_attribute("length_units", "km");
      file.create_attribute("origin", Float64Array.of(xs[0], ys[0], zs[0]));
      file.create_attribute(
        "spacing",
        Float64Array.from(shape, (count) => (2 * extent) / (count - 1)),
      );
      for (const name of ["mass_msun", "radius_km", "radius_iso_km"] as const)
        file.create_attribute(name, star[name], null, "<d");
      return {
        ...star.provenance,
        command: "initial-data",
        options: { ...star.provenance.options, size: shape, extent },
      };
    }),
  );
}
