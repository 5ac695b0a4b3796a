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
export const [MASS, RADIUS, RADIUS_ISO, LAPSE, LOVE_NUMBER, LAMBDA, BARYON_MASS, INERTIA, REDSHIFT] = QUANTITIES.keys();

/**
 * The outcomes of one integration, to which extras may add. The index of each is its code. A star that is `beyond_limit` was solved, but
 * its modified equations do not hold there. It keeps its numbers, so that a search can pass through it, and users never get them.
 */
export const USUAL_STATUSES = [
  "ok",
  "no_surface",
  "step_limit",
  "beyond_float32",
  "outside_eos",
  "beyond_limit",
] as const;
export const [OK, NO_SURFACE, STEP_LIMIT, BEYOND_FLOAT32, OUTSIDE_EOS, BEYOND_LIMIT] = USUAL_STATUSES.keys();

/** The accuracy levels, whose limits are in src/physics/accuracy/levels.ts. */
export const ACCURACIES = ["fast", "standard", "high"] as const;
export type Accuracy = (typeof ACCURACIES)[number];

export type Floats = Float32Array | Float64Array;

/** What is kept of each star along a curve. One more number follows these: that of the star's stable branch, or 0. */
export const ALONG_CURVE = [MASS, RADIUS, LAMBDA];
export const CURVE_WORDS = ALONG_CURVE.length + 1;
