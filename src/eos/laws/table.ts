import { GAUSS_NODES, GAUSS_WEIGHTS, hermite, intervalOf } from "../../physics/numerics.js";
import { invertGain, type LawFunctions } from "./law.js";

export const INTERPOLATIONS = ["pchip", "loglinear"] as const;
export type Interpolation = (typeof INTERPOLATIONS)[number];

/** ln ε interpolated in ln p, between rows of strictly rising pressure. */
export interface TableLaw {
  readonly kind: "table";
  readonly logP: Float64Array;
  readonly logEnergy: Float64Array;
  /** d ln ε/d ln p on each row; null for a power law between rows. */
  readonly slopes: Float64Array | null;
  /** The log-enthalpy of each row above the first. */
  readonly gains: Float64Array;
  readonly knots: Float64Array;
  readonly logPAcausal: number;
}

export function tableLaw(logP: Float64Array, logEnergy: Float64Array, interpolation: Interpolation): TableLaw {
  const secants = logP.subarray(1).map((next, i) => (logEnergy[i + 1] - logEnergy[i]) / (next - logP[i]));
  const law: TableLaw = {
    kind: "table",
    logP,
    logEnergy,
    slopes: interpolation === "pchip" && logP.length > 2 ? pchipSlopes(logP, secants) : null,
    gains: new Float64Array(logP.length),
    knots: notableKnots(logP, secants),
    logPAcausal: firstAcausal(logP, logEnergy),
  };
  for (let i = 1; i < logP.length; i++) law.gains[i] = law.gains[i - 1] + gainWithin(law, i - 1, 1);
  return law;
}

/** The slopes of SciPy's PchipInterpolator for data that never fall: weighted harmonic means, and three-point ends. */
function pchipSlopes(x: Float64Array, secants: Float64Array): Float64Array {
  const last = x.length - 1;
  const width = (i: number): number => x[i + 1] - x[i];
  const end = (near: number, far: number): number =>
    Math.max(0, secants[near] + (width(near) * (secants[near] - secants[far])) / (width(near) + width(far)));
  return x.map((_, i) => {
    if (i === 0) return end(0, 1);
    if (i === last) return end(last - 1, last - 2);
    if (secants[i - 1] === 0 || secants[i] === 0) return 0;
    const before = 2 * width(i) + width(i - 1);
    const after = width(i) + 2 * width(i - 1);
    return (before + after) / (before / secants[i - 1] + after / secants[i]);
  });
}

/** Every row of an ordinary table. Of a very dense one, enough that the slope barely changes between two. */
function notableKnots(logP: Float64Array, secants: Float64Array): Float64Array {
  if (logP.length < 2500) return logP;
  let variation = 0;
  return logP.filter((_, i) => {
    if (i === 0 || i === secants.length) return true;
    variation += Math.abs(secants[i] - secants[i - 1]);
    if (variation < 0.002) return false;
    variation = 0;
    return true;
  });
}

/**
 * Where Δp/Δε between rows first exceeds 1. The interpolant's own slope is no guide: it wiggles about a table with
 * c_s = c, and is 0 wherever pchip flattens it. Differences span 2% in pressure or more, to outweigh rounding.
 */
function firstAcausal(logP: Float64Array, logEnergy: Float64Array): number {
  const limit = 1 + 1e-4;
  let previous: { at: number; cs2: number } | undefined;
  let onset = Infinity;
  for (let from = 0, to = 1; to < logP.length; to++) {
    if (logP[to] - logP[from] < 0.02 && (to < logP.length - 1 || from > 0)) continue;
    const cs2 = (Math.exp(logP[to]) - Math.exp(logP[from])) / (Math.exp(logEnergy[to]) - Math.exp(logEnergy[from]));
    const at = (logP[from] + logP[to]) / 2;
    // Where p/ε is this small, rows of equal ε are rounding.
    if (logP[to] - logEnergy[to] > Math.log(1e-3)) {
      const rising = previous && cs2 > previous.cs2 ? previous : undefined;
      onset = rising ? rising.at + ((at - rising.at) * (limit - rising.cs2)) / (cs2 - rising.cs2) : Infinity;
      if (cs2 > limit) return Math.min(onset, previous ? at : logP[from]);
      previous = { at, cs2 };
    }
    from = to;
  }
  return onset;
}

function logEnergyWithin(law: TableLaw, piece: number, t: number): number {
  const { logP, logEnergy, slopes } = law;
  if (!slopes) return logEnergy[piece] + t * (logEnergy[piece + 1] - logEnergy[piece]);
  const width = logP[piece + 1] - logP[piece];
  return hermite(t, logEnergy[piece], slopes[piece] * width, logEnergy[piece + 1], slopes[piece + 1] * width);
}

/** ∫ d ln p/(1 + ε/p) over the first `fraction` of a piece, in panels narrow enough to be exact to rounding. */
function gainWithin(law: TableLaw, piece: number, fraction: number): number {
  const width = law.logP[piece + 1] - law.logP[piece];
  const panels = Math.ceil(3 * width + 12 * (law.logEnergy[piece + 1] - law.logEnergy[piece]));
  let sum = 0;
  for (let panel = 0; panel < panels; panel++) {
    for (let i = 0; i < 5; i++) {
      const t = (fraction * (panel + GAUSS_NODES[i])) / panels;
      sum += GAUSS_WEIGHTS[i] / (1 + Math.exp(logEnergyWithin(law, piece, t) - law.logP[piece] - t * width));
    }
  }
  return (sum * fraction * width) / panels;
}

export const tableFunctions: LawFunctions<TableLaw> = {
  matter(law, logP, side, out) {
    const piece = intervalOf(law.logP, side);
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
  gain(law, logP) {
    const piece = intervalOf(law.logP, logP);
    return (
      law.gains[piece] + gainWithin(law, piece, (logP - law.logP[piece]) / (law.logP[piece + 1] - law.logP[piece]))
    );
  },
  logPressure(law, gain) {
    const piece = intervalOf(law.gains, gain);
    if (gain <= law.gains[piece]) return law.logP[piece];
    if (gain >= law.gains[piece + 1]) return law.logP[piece + 1];
    return invertGain(tableFunctions, law, gain, law.logP[piece], law.logP[piece + 1]);
  },
  causalUpTo: (law, logP) => logP <= law.logPAcausal,
  knots: (law) => law.knots,
  stations: (law) => ({ gains: law.gains, logDensities: law.logEnergy }),
};
