// What perturbative QCD allows at lower densities (Komoltsev and Kurkela 2022; Gorda et al. 2021). In MeV and fm.

import type { MatterState } from "./eos/at-density.js";
import { logSpaced } from "./numerics.js";
import { HBAR_C_MEV_FM } from "./units.js";

/** In MeV: the baryon chemical potential at which quark matter is known. */
export const HIGH_POTENTIAL = 2600;
/** The intervals of ln X, for the renormalisation scale X from ½ to 2. */
export const PQCD_INTERVALS = 128;

function pressureAt(potential: number, X: number): number {
  const L = 2 * Math.log((2 * X * potential) / (3 * 378));
  const alpha = ((4 * Math.PI) / (9 * L)) * (1 - ((64 / 81) * Math.log(L)) / L);
  const series =
    1 -
    0.637 * alpha -
    alpha ** 2 * (0.875 + 0.304 * Math.log(alpha) + 0.912 * Math.log(2 * X)) +
    0.484816 * alpha ** 3;
  return (potential ** 4 / (108 * Math.PI ** 2 * HBAR_C_MEV_FM ** 3)) * series;
}

/** p, and n = dp/dμ, of quark matter at HIGH_POTENTIAL. */
export function quarkMatter(X: number): [pressure: number, density: number] {
  const step = 0.01;
  return [
    pressureAt(HIGH_POTENTIAL, X),
    (pressureAt(HIGH_POTENTIAL + step, X) - pressureAt(HIGH_POTENTIAL - step, X)) / (2 * step),
  ];
}

export const QUARK_MATTER = logSpaced(0.5, 2, PQCD_INTERVALS + 1).map(quarkMatter);

/** The share of an interval in which a margin that is linear across it is positive. */
function positiveShare(start: number, end: number): number {
  return (Math.max(0, start) + Math.max(0, end)) / (Math.abs(start) + Math.abs(end));
}

/**
 * The share of ln X for which a causal EOS can lead from this matter to quark matter. With μ = (ε + p)/n, that needs
 *
 *     n (μ_H² − μ²)/2μ  <  p_H − p  <  n_H (μ_H² − μ²)/2μ_H
 */
export function allowedShare({ density, energy, pressure }: Omit<MatterState, "cs2">): number {
  const potential = (energy + pressure) / density;
  if (!(potential < HIGH_POTENTIAL)) return 0;
  const half = (HIGH_POTENTIAL ** 2 - potential ** 2) / 2;
  const margins = QUARK_MATTER.map(([high, dense]) =>
    Math.min(high - pressure - (density * half) / potential, (dense * half) / HIGH_POTENTIAL - high + pressure),
  );
  return margins.slice(1).reduce((sum, margin, i) => sum + positiveShare(margins[i], margin), 0) / PQCD_INTERVALS;
}
