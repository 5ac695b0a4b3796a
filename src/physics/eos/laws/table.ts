// Matter that is interpolated between the rows of a table.

import { bisect, GAUSS_NODES, GAUSS_WEIGHTS, hermite, intervalOf } from "../../numerics.js";
import type { TableComposition } from "../fractions.js";
import type { Formula } from "../models/formula.js";
import { invertEnthalpyRise, type LawFunctions, newMatter } from "./law.js";

export const INTERPOLATIONS = ["pchip", "loglinear"] as const;
export type Interpolation = (typeof INTERPOLATIONS)[number];

/** ln ε interpolated in ln p, between rows of strictly rising pressure. */
export interface TableLaw {
  readonly kind: "table";
  readonly pressure: Float64Array;
  readonly energy: Float64Array;
  readonly logP: Float64Array;
  readonly logEnergy: Float64Array;
  /** d ln ε/d ln p on each row; null for a power law between rows. */
  readonly slopes: Float64Array | null;
  /** The log-enthalpy of each row above the first. */
  readonly enthalpyRises: Float64Array;
  readonly knots: Float64Array;
  readonly logPAcausal: number;
  /** Whether it samples a formula, and so has no kinks and no noise. */
  readonly isSmooth: boolean;
  /** Whether that formula's sound speed rises and falls many times. */
  readonly isWavy?: true;
  /** For nuclear matter, the formula itself. */
  readonly formula?: Formula;
  /** For a table that lists it, row by row. */
  readonly composition?: TableComposition;
  /** Where the formula tells it: the rest-mass density on the first row. */
  readonly restMassLow?: number;
}

type Rows = Pick<TableLaw, "pressure" | "energy" | "logP">;

/** What a formula knows beside its rows. */
export interface Exact {
  readonly slopes?: ArrayLike<number>;
  readonly isWavy?: true;
  readonly formula?: Formula;
  readonly restMassLow?: number;
}

export function tableLaw(
  pressure: Float64Array,
  energy: Float64Array,
  interpolation: Interpolation,
  exact?: Exact,
): TableLaw {
  const rows = pressure.length;
  // One allocation for all four, as an ensemble makes thousands of these a second.
  const all = new Float64Array(4 * rows);
  const [logP, logEnergy, enthalpyRises, slopes] = [0, 1, 2, 3].map((i) => all.subarray(i * rows, (i + 1) * rows));
  for (let row = 0; row < rows; row++) {
    logP[row] = Math.log(pressure[row]);
    logEnergy[row] = Math.log(energy[row]);
  }
  slopes.set(exact?.slopes ?? []);
  const law = {
    kind: "table" as const,
    pressure,
    energy,
    logP,
    logEnergy,
    slopes: exact?.slopes
      ? slopes
      : interpolation === "pchip" && rows > 2
        ? pchipSlopes(logP, logEnergy, slopes)
        : null,
    enthalpyRises,
    knots: notableKnots(logP, logEnergy),
    logPAcausal: exact ? Infinity : firstAcausal({ pressure, energy, logP }),
    isSmooth: exact !== undefined,
    isWavy: exact?.isWavy,
    formula: exact?.formula,
    restMassLow: exact?.restMassLow,
  };
  if (exact) law.logPAcausal = firstAcausalOfSmooth(law);
  for (let row = 1; row < rows; row++) enthalpyRises[row] = enthalpyRises[row - 1] + enthalpyRiseAcross(law, row - 1);
  return law;
}

function secantOf(x: Float64Array, y: Float64Array, piece: number): number {
  return (y[piece + 1] - y[piece]) / (x[piece + 1] - x[piece]);
}

/** The slopes of SciPy's PchipInterpolator for data that never fall: weighted harmonic means, and three-point ends. */
function pchipSlopes(x: Float64Array, y: Float64Array, slopes: Float64Array): Float64Array {
  const last = x.length - 1;
  const end = (near: number, far: number): number => {
    const [width, other] = [x[near + 1] - x[near], x[far + 1] - x[far]];
    return Math.max(0, secantOf(x, y, near) + (width * (secantOf(x, y, near) - secantOf(x, y, far))) / (width + other));
  };
  slopes[0] = end(0, 1);
  slopes[last] = end(last - 1, last - 2);
  for (let i = 1, below = secantOf(x, y, 0); i < last; i++) {
    const above = secantOf(x, y, i);
    const before = 2 * (x[i + 1] - x[i]) + (x[i] - x[i - 1]);
    const after = x[i + 1] - x[i] + 2 * (x[i] - x[i - 1]);
    slopes[i] = below === 0 || above === 0 ? 0 : ((before + after) * below * above) / (before * above + after * below);
    below = above;
  }
  return slopes;
}

/** Up to this many rows, each is a knot, on which the float64 solver ends a step. */
const ORDINARY_ROWS = 2500;
/** In a denser table, a row is a knot once the slope has changed by this much since the last. */
const KNOT_VARIATION = 0.002;

/** Every row of an ordinary table. Of a very dense one, enough that the slope barely changes between two. */
function notableKnots(logP: Float64Array, logEnergy: Float64Array): Float64Array {
  if (logP.length < ORDINARY_ROWS) return logP;
  let variation = 0;
  return logP.filter((_, i) => {
    if (i === 0 || i === logP.length - 1) return true;
    variation += Math.abs(secantOf(logP, logEnergy, i) - secantOf(logP, logEnergy, i - 1));
    if (variation < KNOT_VARIATION) return false;
    variation = 0;
    return true;
  });
}

/** The c_s² that rounding of a table with c_s = c may show. */
const CAUSAL_LIMIT = 1 + 1e-4;
/** In ln p. Differences span this or more, to outweigh rounding. */
const LEAST_SPAN = 0.02;
/** Where p/ε is smaller, rows of equal ε are rounding. */
const LEAST_RATIO = 1e-3;

/**
 * Δp/Δε between rows, halfway between them, until `visit` returns true. The interpolant's own slope is no guide: it wiggles about
 * a table with c_s = c, and is 0 wherever pchip flattens it.
 */
function eachSoundSpeed(
  { pressure, energy, logP }: Rows,
  visit: (at: number, cs2: number, from: number) => boolean,
): void {
  for (let from = 0, to = 1; to < logP.length; to++) {
    if (logP[to] - logP[from] < LEAST_SPAN && (to < logP.length - 1 || from > 0)) continue;
    const cs2 = (pressure[to] - pressure[from]) / (energy[to] - energy[from]);
    if (pressure[to] > LEAST_RATIO * energy[to] && visit((logP[from] + logP[to]) / 2, cs2, logP[from])) return;
    from = to;
  }
}

export function soundSpeeds(rows: Rows): { at: number[]; values: number[] } {
  const found = { at: [] as number[], values: [] as number[] };
  eachSoundSpeed(rows, (at, cs2) => found.at.push(at) + found.values.push(cs2) < 0);
  return found;
}

/** Where sound first outruns light. */
function firstAcausal(rows: Rows): number {
  let [lastAt, lastCs2, onset] = [Number.NaN, Number.NaN, Infinity];
  eachSoundSpeed(rows, (at, cs2, from) => {
    // Between two midpoints c_s² is linear in ln p, and beyond the first and the last it is constant.
    if (cs2 > CAUSAL_LIMIT)
      onset = Number.isNaN(lastAt)
        ? from
        : Math.min(at, lastAt + ((at - lastAt) * (CAUSAL_LIMIT - lastCs2)) / (cs2 - lastCs2));
    lastAt = at;
    lastCs2 = cs2;
    return cs2 > CAUSAL_LIMIT;
  });
  return onset;
}

/** Where sound first outruns light in a smooth law, whose slopes are exact. */
function firstAcausalOfSmooth(law: TableLaw): number {
  const row = law.pressure.findIndex((p, i) => p > (law.slopes?.[i] ?? Infinity) * law.energy[i]);
  if (row <= 0) return law.logP[row] ?? Infinity;
  const matter = newMatter();
  const isCausal = (logP: number): boolean => {
    tableFunctions.matter(law, logP, logP, matter);
    return Math.exp(logP) <= matter.energySlope;
  };
  return bisect(isCausal, law.logP[row - 1], law.logP[row], 1e-9);
}

function logEnergyWithin(law: TableLaw, piece: number, t: number): number {
  const { logP, logEnergy, slopes } = law;
  if (!slopes) return logEnergy[piece] + t * (logEnergy[piece + 1] - logEnergy[piece]);
  const width = logP[piece + 1] - logP[piece];
  return hermite(t, logEnergy[piece], slopes[piece] * width, logEnergy[piece + 1], slopes[piece + 1] * width);
}

/** A piece is gentle if ln(ε/p) rises across it by less than GENTLE_RISE, and bends by less than GENTLE_BEND. */
const GENTLE_RISE = 0.15;
const GENTLE_BEND = 2e-3;

/** The rise in log-enthalpy across a whole piece. A gentle piece takes the rule of order six through its ends and middle, good to 1e-9 of it. */
function enthalpyRiseAcross(law: TableLaw, piece: number): number {
  const { pressure, energy, logP, logEnergy, slopes } = law;
  const width = logP[piece + 1] - logP[piece];
  const rise = logEnergy[piece + 1] - logEnergy[piece] - width;
  const startRate = slopes ? (slopes[piece] - 1) * width : rise;
  const endRate = slopes ? (slopes[piece + 1] - 1) * width : rise;
  if (Math.abs(rise) > GENTLE_RISE || Math.abs(startRate - rise) + Math.abs(endRate - rise) > GENTLE_BEND)
    return enthalpyRiseWithin(law, piece, 1);
  const start = pressure[piece] / (pressure[piece] + energy[piece]);
  const end = pressure[piece + 1] / (pressure[piece + 1] + energy[piece + 1]);
  const middle = pressure[piece] / (pressure[piece] + energy[piece] * Math.exp(rise / 2 + (startRate - endRate) / 8));
  const bend = end * (1 - end) * endRate - start * (1 - start) * startRate;
  return width * ((7 * (start + end) + 16 * middle) / 30 + bend / 60);
}

/** ∫ d ln p/(1 + ε/p) over the first `fraction` of a piece, in panels narrow enough to be exact to rounding. */
export function enthalpyRiseWithin(law: TableLaw, piece: number, fraction: number): number {
  const width = law.logP[piece + 1] - law.logP[piece];
  const panels = Math.ceil(3 * width + 12 * (law.logEnergy[piece + 1] - law.logEnergy[piece]));
  let sum = 0;
  for (let panel = 0; panel < panels; panel++)
    sum += enthalpyRiseOfPanel(law, piece, (fraction * panel) / panels, fraction / panels);
  return sum;
}

/** The rise in log-enthalpy over a `share` of the piece that begins at the fraction `from`, by one Gauss rule. */
export function enthalpyRiseOfPanel(law: TableLaw, piece: number, from: number, share: number): number {
  const width = law.logP[piece + 1] - law.logP[piece];
  let sum = 0;
  for (let i = 0; i < 5; i++) {
    const t = from + share * GAUSS_NODES[i];
    sum += GAUSS_WEIGHTS[i] / (1 + Math.exp(logEnergyWithin(law, piece, t) - law.logP[piece] - t * width));
  }
  return sum * share * width;
}

/** A solver asks for many points of one piece in a row, and to search for it each time took half of its time. */
let latestPiece = 0;

function pieceOf({ logP }: TableLaw, side: number): number {
  if (!(latestPiece < logP.length - 1 && logP[latestPiece] <= side && side < logP[latestPiece + 1]))
    latestPiece = intervalOf(logP, side);
  return latestPiece;
}

export const tableFunctions: LawFunctions<TableLaw> = {
  matter(law, logP, side, out) {
    const piece = pieceOf(law, side);
    const width = law.logP[piece + 1] - law.logP[piece];
    const t = (logP - law.logP[piece]) / width;
    let slope = (law.logEnergy[piece + 1] - law.logEnergy[piece]) / width;
    if (law.slopes) {
      slope =
        6 * t * (1 - t) * slope + (1 - t) * (1 - 3 * t) * law.slopes[piece] + t * (3 * t - 2) * law.slopes[piece + 1];
    }
    out.energy = Math.exp(logEnergyWithin(law, piece, t));
    out.energySlope = out.energy * slope;
  },
  enthalpyRise(law, logP) {
    const piece = intervalOf(law.logP, logP);
    return (
      law.enthalpyRises[piece] +
      enthalpyRiseWithin(law, piece, (logP - law.logP[piece]) / (law.logP[piece + 1] - law.logP[piece]))
    );
  },
  logPressure(law, enthalpyRise) {
    const piece = intervalOf(law.enthalpyRises, enthalpyRise);
    if (enthalpyRise <= law.enthalpyRises[piece]) return law.logP[piece];
    if (enthalpyRise >= law.enthalpyRises[piece + 1]) return law.logP[piece + 1];
    return invertEnthalpyRise(tableFunctions, law, enthalpyRise, law.logP[piece], law.logP[piece + 1]);
  },
  causalUpTo: (law, logP) => logP <= law.logPAcausal,
  knots: (law) => law.knots,
  samplePoints: (law) => ({ enthalpyRises: law.enthalpyRises, logPressures: law.logP, logDensities: law.logEnergy }),
};
