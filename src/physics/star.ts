// What a solver returns for each star, in the units of the output.

export const OBSERVABLES = ["mr", "tidal", "all"] as const;
export type Observables = (typeof OBSERVABLES)[number];

/** In the order in which the kernel writes them. */
export const QUANTITIES = [
  "mass_msun",
  "radius_km",
  "radius_iso_km",
  "lapse_c",
  "k2",
  "lambda",
  "baryon_mass_msun",
  "inertia_1e45_g_cm2",
  "redshift",
] as const;
export const RADIAL_MODE = "radial_mode_khz";

export const MASS = 0;
export const RADIUS = 1;
export const LAMBDA = 5;

/** The outcome of one integration. Its index is the code that the kernel writes. */
export const STATUSES = ["ok", "no_surface", "step_limit", "beyond_float32", "outside_eos", "no_radial_mode"] as const;
export const NO_SURFACE = 1;
export const BEYOND_FLOAT32 = 3;
export const OUTSIDE_EOS = 4;
export const NO_MODE = 5;

export type Floats = Float32Array | Float64Array;

/** One array for each quantity asked for. A star whose status is not 0 holds NaN. */
export interface Stars {
  readonly values: Floats[];
  readonly status: Uint8Array;
}

/** What is kept of each star along a curve. One more number follows these: that of the star's stable branch, or 0. */
export const ALONG_CURVE = [MASS, RADIUS, LAMBDA];
export const CURVE_WORDS = ALONG_CURVE.length + 1;
