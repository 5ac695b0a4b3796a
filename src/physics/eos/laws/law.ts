// What each law of matter, a continuous ε(p), must provide.

/** Matter at one pressure. Callers own one and have it filled, as the CPU solver asks millions of times. */
export interface Matter {
  /** ε */
  energy: number;
  /** dε/d ln p */
  energySlope: number;
}

export function newMatter(): Matter {
  return { energy: Number.NaN, energySlope: Number.NaN };
}

/** What a law, a continuous ε(p) that starts at some lowest pressure, must answer. Pressures are given as ln p. */
export interface LawFunctions<L> {
  /** On a knot, the answer is that of the piece which holds `side`. */
  matter(law: L, logP: number, side: number, out: Matter): void;
  /** The log-enthalpy ∫ dp/(ε + p), from the law's lowest pressure. */
  enthalpyRise(law: L, logP: number): number;
  /** The inverse of `enthalpyRise`, whose result is at most `logPHigh`. */
  logPressure(law: L, enthalpyRise: number, logPHigh: number): number;
  /** Whether sound is no faster than light at every pressure up to this one. */
  causalUpTo(law: L, logP: number): boolean;
  /** Rising values of ln p at which the law is not smooth. */
  knots?(law: L): ArrayLike<number>;
  /** Points along a law that can soften between its ends, where those come at no cost. A density is ε or ρ. */
  samplePoints?(law: L): {
    enthalpyRises: ArrayLike<number>;
    logPressures: ArrayLike<number>;
    logDensities: ArrayLike<number>;
  };
}

/** Lets c_s² = 1 count as causal whatever the rounding. */
export const LIGHT_SPEED_SQUARED = 1 + 1e-9;

const scratch = newMatter();

/** Finds the ln p that has this rise in log-enthalpy, within a bracket, by Newton's method with dh/d ln p = p/(ε + p). */
export function invertEnthalpyRise<L>(
  functions: LawFunctions<L>,
  law: L,
  enthalpyRise: number,
  low: number,
  high: number,
): number {
  let logP = (low + high) / 2;
  for (let round = 0; round < 100; round++) {
    const excess = functions.enthalpyRise(law, logP) - enthalpyRise;
    if (excess > 0) high = logP;
    else low = logP;
    functions.matter(law, logP, logP, scratch);
    const step = excess * (1 + scratch.energy * Math.exp(-logP));
    if (Math.abs(step) < 1e-9 * Math.min(1, high - low) || Math.abs(step) < 1e-14) return logP - step;
    logP = low < logP - step && logP - step < high ? logP - step : (low + high) / 2;
    if (high - low < 1e-14) break;
  }
  return logP;
}
