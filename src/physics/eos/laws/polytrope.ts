// Polytropic matter.

import { type LawFunctions, LIGHT_SPEED_SQUARED } from "./law.js";

/** p = Kρ^Γ, with ρ scaled so that ε + p = ρ at the lowest pressure. Then ε + p = ρ e^Δh. */
export interface PolytropeLaw {
  readonly kind: "polytrope";
  readonly gamma: number;
  readonly logK: number;
  /** −∞ for a polytrope that reaches the vacuum. */
  readonly logPLow: number;
  /** p/ρ at the lowest pressure. */
  readonly ratioLow: number;
}

export function surfacePolytrope(gamma: number, logK: number): PolytropeLaw {
  return { kind: "polytrope", gamma, logK, logPLow: -Infinity, ratioLow: 0 };
}

/** The polytrope that carries on from matter of this pressure and energy density. */
export function polytropeFrom(gamma: number, logP: number, energy: number): PolytropeLaw {
  const pressure = Math.exp(logP);
  const rho = energy + pressure;
  return { kind: "polytrope", gamma, logK: logP - gamma * Math.log(rho), logPLow: logP, ratioLow: pressure / rho };
}

/** e^Δh − 1 = ∫ dp/ρ, in a form that holds at Γ = 1. */
function specificEnthalpyRise(law: PolytropeLaw, logP: number): number {
  const kappa = 1 - 1 / law.gamma;
  if (law.ratioLow === 0) return Math.exp(kappa * logP + law.logK / law.gamma) / kappa;
  const x = logP - law.logPLow;
  return law.ratioLow * (kappa === 0 ? x : Math.expm1(kappa * x) / kappa);
}

function energyPlusPressure(law: PolytropeLaw, logP: number): number {
  return Math.exp((logP - law.logK) / law.gamma) * (1 + specificEnthalpyRise(law, logP));
}

export const polytropeFunctions: LawFunctions<PolytropeLaw> = {
  matter(law, logP, _side, out) {
    const sum = energyPlusPressure(law, logP);
    out.energy = sum - Math.exp(logP);
    out.energySlope = sum / law.gamma;
  },
  enthalpyRise: (law, logP) => Math.log1p(specificEnthalpyRise(law, logP)),
  logPressure(law, enthalpyRise) {
    const kappa = 1 - 1 / law.gamma;
    if (law.ratioLow === 0) return (Math.log(kappa * Math.expm1(enthalpyRise)) - law.logK / law.gamma) / kappa;
    const rise = Math.expm1(enthalpyRise) / law.ratioLow;
    return law.logPLow + (kappa === 0 ? rise : Math.log1p(Math.max(-1, kappa * rise)) / kappa);
  },
  // c_s² = Γp/(ε + p) is monotonic, so the two ends decide.
  causalUpTo: (law, logP) =>
    law.gamma * Math.max(law.ratioLow, Math.exp(logP) / energyPlusPressure(law, logP)) <= LIGHT_SPEED_SQUARED,
};
