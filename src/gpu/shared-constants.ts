// The constants that the host and the kernels share. They are written once, in TypeScript, and put before each kernel's WGSL.

import { LIGHT_STARS } from "../physics/accuracy/levels.js";
import { LARGE_JUMP } from "../physics/eos/layers.js";
import { MODELS } from "../physics/eos/models/index.js";
import { columnsOfExtras, INTEGRATED_EXTRAS, STATUSES } from "../physics/extras/quantities.js";
import * as LIKELIHOOD_TUNING from "../physics/likelihood-tuning.js";
import { FOUR_PI } from "../physics/numerics.js";
import { HIGH_POTENTIAL, PQCD_INTERVALS } from "../physics/pqcd.js";
import { TRACK_POINTS } from "../physics/search/summary.js";
import * as TUNING from "../physics/search/tuning.js";
import {
  BARYON_MASS,
  CURVE_WORDS,
  INERTIA,
  LAMBDA,
  LAPSE,
  LOVE_NUMBER,
  MASS,
  QUANTITIES,
  RADIUS,
  RADIUS_ISO,
  REDSHIFT,
} from "../physics/star.js";
import { BARYON_PER_FM3, G_PER_CM3, HBAR_C_MEV_FM, MEV_PER_FM3, PER_SOLAR_MASS2 } from "../physics/units.js";
import { NO_LIMIT, SMALLEST_CORE, SURFACE_OCTAVE } from "./packing/cells.js";

const { MOST_HALVINGS, MOST_MASSES, ...SEARCH_RATIOS } = TUNING;
const { MASS_RATIOS, BAND_INTERVALS, POINTS_IN_INTERVAL, ...OF_LIKELIHOODS } = LIKELIHOOD_TUNING;

const WHOLE_NUMBERS = {
  ...{ MASS, RADIUS, RADIUS_ISO, LAPSE, LOVE_NUMBER, LAMBDA, BARYON_MASS, INERTIA, REDSHIFT },
  ...Object.fromEntries(STATUSES.map((status, code) => [status.toUpperCase(), code])),
  MOST_COLUMNS: QUANTITIES.length + columnsOfExtras(INTEGRATED_EXTRAS).length,
  // A uniform array has four floats to an element.
  MASS_VECTORS: Math.ceil(MOST_MASSES / 4),
  MOST_HALVINGS,
  CURVE_WORDS,
  TRACK_POINTS,
  MASS_RATIOS,
  BAND_INTERVALS,
  POINTS_IN_INTERVAL,
  PQCD_INTERVALS,
};
/** Models are built in MeV and fm. */
const OF_MODELS = {
  NO_LIMIT,
  HBAR_C: HBAR_C_MEV_FM,
  TEXTURE_UNIT: FOUR_PI * MEV_PER_FM3,
  SOLAR_UNIT: PER_SOLAR_MASS2 / MEV_PER_FM3,
  BARYON_MEV: BARYON_PER_FM3 / MEV_PER_FM3,
  BARYON_CGS: BARYON_PER_FM3 / G_PER_CM3,
  ...Object.assign({}, ...MODELS.map(({ shader }) => shader?.constants)),
};

function literalOf(value: number | number[]): string {
  return Array.isArray(value) ? `vec${value.length}f(${value.map(literalOf)})` : value.toExponential();
}

const FLOATS: Record<string, number | number[]> = {
  ...SEARCH_RATIOS,
  ...LIGHT_STARS,
  ...OF_LIKELIHOODS,
  HIGH_POTENTIAL,

  SMALLEST_CORE,
  SURFACE_OCTAVE,
  LARGE_JUMP,
  ...OF_MODELS,
};

export const SHARED_WHOLE_NUMBERS = Object.entries(WHOLE_NUMBERS)
  .map(([name, value]) => `const ${name}: u32 = ${value};\n`)
  .join("");
export const SHARED_FLOATS = Object.entries(FLOATS)
  .map(([name, value]) => `const ${name} = ${literalOf(value)};\n`)
  .join("");
