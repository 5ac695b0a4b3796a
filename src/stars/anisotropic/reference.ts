// An anisotropic star in float64 and curvature coordinates. With the areal radius a, f = 1 − 2m/a, and the tangential pressure p + Δ:
//
//     m′ = 4πa²ε        ν′ = (m + 4πa³p)/a²f        p′ = −(ε + p) ν′ + 2Δ/a

import type { StarSystem } from "../../physics/cpu/outward.js";
import { integrateOutward } from "../../physics/cpu/outward.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { innermost } from "../../physics/eos/layers.js";
import { isotropicRadius } from "../../physics/exterior.js";
import type { ReferenceStar } from "../../physics/modification.js";
import { FOUR_PI } from "../../physics/numerics.js";
import { NO_SURFACE, OK, OUTSIDE_EOS } from "../../physics/star.js";
import { SOLAR_MASS } from "../../physics/units.js";

/** Δ/λa², which is regular at the centre. `meanDensity` is m/a³. */
export const LAWS = {
  "bowers-liang": (p: number, energy: number, _meanDensity: number, f: number): number =>
    ((energy + 3 * p) * (energy + p)) / (3 * f),
  horvat: (p: number, _energy: number, meanDensity: number): number => 2 * p * meanDensity,
};
export type Law = keyof typeof LAWS;

/** The state is a², m/a³ and ν, which is 0 at the centre. */
function systemOf(law: Law, strength: number): StarSystem {
  /** ν′/a and −p′/a. The second is NaN where the pressure does not fall. */
  const gradients = (x: number, meanDensity: number, p: number, energy: number): [number, number] => {
    const f = 1 - 2 * x * meanDensity;
    const gravity = (meanDensity + FOUR_PI * p) / f;
    const fall = (energy + p) * gravity - 2 * strength * LAWS[law](p, energy, meanDensity, f);
    return [gravity, fall > 0 && f > 0 ? fall : Number.NaN];
  };
  return {
    size: 3,
    errorFloor: [0, 0, 0],
    start(isotropicX, p, energy, state) {
      const meanDensity = (FOUR_PI * energy) / 3;
      const [gravity, fall] = gradients(0, meanDensity, p, energy);
      // The walk has lowered p by what an isotropic star loses within `isotropicX`.
      const x = (isotropicX * (energy + p) * gravity) / fall;
      state.set([x, meanDensity, (gravity * x) / 2]);
    },
    derivative(p, energy, _energySlope, state, out) {
      const [x, meanDensity] = [state[0], state[1]];
      const [gravity, fall] = gradients(x, meanDensity, p, energy);
      /** d ln a/d ln p */
      const clock = -p / (x * fall);
      out[0] = 2 * x * clock;
      out[1] = (FOUR_PI * energy - 3 * meanDensity) * clock;
      out[2] = x * gravity * clock;
    },
  };
}

/** Its mass, areal and isotropic radius, and central lapse. */
export function anisotropicStar(
  { layers }: StellarMatter,
  centralEnthalpy: number,
  law: Law,
  strength: number,
  tolerance: number,
): ReferenceStar {
  if (!(centralEnthalpy > 0 && centralEnthalpy <= innermost(layers).enthalpyHigh))
    return { values: [], status: OUTSIDE_EOS };
  const [x, meanDensity, potential] =
    integrateOutward(layers, centralEnthalpy, systemOf(law, strength), tolerance)?.state ?? [];
  const [radius, compactness] = [Math.sqrt(x), x * meanDensity];
  // Below this the envelope is not bound, as for an isotropic star.
  if (!(compactness > 1e-9 * centralEnthalpy)) return { values: [], status: NO_SURFACE };
  const [mass, lapse] = [compactness * radius, Math.sqrt(1 - 2 * compactness) * Math.exp(-potential)];
  return { values: [mass / SOLAR_MASS, radius, isotropicRadius(mass, radius), lapse], status: OK };
}
