// Matter whose adiabatic index is given by a spectral expansion.

import { bisect, GAUSS_NODES, GAUSS_WEIGHTS } from "../../numerics.js";
import { invertEnthalpyRise, type LawFunctions, LIGHT_SPEED_SQUARED } from "./law.js";

/**
 * Γ = exp(Σ γ_k x^k), x = ln(p/p₀) (Lindblom 2010). With ρ scaled so that ε + p = ρ at p₀,
 *
 *     d ln ρ/dx = 1/Γ,    d(e^Δh)/dx = p/ρ,    ε + p = ρ e^Δh.
 *
 * Both integrals are kept at evenly spaced sample points, and carried on from there by Gauss collocation.
 */
export interface SpectralLaw {
  readonly kind: "spectral";
  readonly coefficients: readonly number[];
  readonly logPLow: number;
  readonly spacing: number;
  readonly logRho: number[];
  /** e^Δh − 1 */
  readonly rise: number[];
}

/** The range of x in LALSuite's XLALSimNeutronStarEOSSpectralDecomposition. */
export const EXTENT = 12.3081;
const SAMPLE_POINTS = 20;
/** In ln ρ: from half the nuclear density to 7e16 g/cm³, far beyond that of any stable star. */
export const MOST_GROWTH = 6.3;

/** Row i integrates the polynomial through values at the Gauss nodes, from 0 to node i. */
const PARTIAL_WEIGHTS = Float64Array.from(
  GAUSS_NODES.flatMap((end) =>
    GAUSS_NODES.map((node) => {
      const basis = (t: number): number =>
        GAUSS_NODES.reduce<number>(
          (product, other) => (other === node ? product : (product * (t - other)) / (node - other)),
          1,
        );
      return end * GAUSS_NODES.reduce<number>((sum, t, k) => sum + GAUSS_WEIGHTS[k] * basis(end * t), 0);
    }),
  ),
);

const inverseIndices = new Float64Array(5);
const reached = { logRho: 0.5, rise: 0.5, law: null as SpectralLaw | null, logP: 0.5 };

function adiabaticIndex({ coefficients: c }: SpectralLaw, x: number): number {
  return Math.exp(c[0] + x * (c[1] + x * (c[2] + x * c[3])));
}

function advance(law: SpectralLaw, point: number, distance: number): typeof reached {
  const start = point * law.spacing;
  reached.law = null;
  for (let i = 0; i < 5; i++) inverseIndices[i] = 1 / adiabaticIndex(law, start + distance * GAUSS_NODES[i]);
  reached.logRho = law.logRho[point];
  reached.rise = law.rise[point];
  for (let i = 0; i < 5; i++) {
    let logRho = law.logRho[point];
    for (let j = 0; j < 5; j++) logRho += distance * PARTIAL_WEIGHTS[5 * i + j] * inverseIndices[j];
    reached.logRho += distance * GAUSS_WEIGHTS[i] * inverseIndices[i];
    reached.rise += distance * GAUSS_WEIGHTS[i] * Math.exp(law.logPLow + start + distance * GAUSS_NODES[i] - logRho);
  }
  return reached;
}

/** `matter` and `enthalpyRise` are mostly asked in turn about one pressure. */
function advanceTo(law: SpectralLaw, logP: number): typeof reached {
  if (reached.law === law && reached.logP === logP) return reached;
  const x = logP - law.logPLow;
  const point = Math.max(0, Math.min(law.rise.length - 1, Math.floor(x / law.spacing)));
  advance(law, point, x - point * law.spacing);
  reached.law = law;
  reached.logP = logP;
  return reached;
}

/** The law up to x = `extent`, or to where ρ has grown by MOST_GROWTH, as it soon does if Γ collapses to 0. */
export function spectralLaw(
  coefficients: readonly number[],
  logPLow: number,
  energyLow: number,
  extent: number,
): { law: SpectralLaw; logPHigh: number } {
  const spacing = extent / SAMPLE_POINTS;
  const logRho = [Math.log(energyLow + Math.exp(logPLow))];
  const law: SpectralLaw = { kind: "spectral", coefficients, logPLow, spacing, logRho, rise: [0] };
  for (let point = 0; point < SAMPLE_POINTS; point++) {
    advance(law, point, spacing);
    if (!(reached.logRho < logRho[0] + MOST_GROWTH)) {
      const last = bisect(
        (distance) => advance(law, point, distance).logRho < logRho[0] + MOST_GROWTH,
        0,
        spacing,
        1e-6,
      );
      return { law, logPHigh: logPLow + point * spacing + last };
    }
    logRho.push(reached.logRho);
    law.rise.push(reached.rise);
  }
  return { law, logPHigh: logPLow + extent };
}

function soundSpeedSquared(law: SpectralLaw, x: number, logRho: number, rise: number): number {
  return (adiabaticIndex(law, x) * Math.exp(law.logPLow + x - logRho)) / (1 + rise);
}

export const spectralFunctions: LawFunctions<SpectralLaw> = {
  matter(law, logP, _side, out) {
    const { logRho, rise } = advanceTo(law, logP);
    const sum = Math.exp(logRho) * (1 + rise);
    out.energy = sum - Math.exp(logP);
    out.energySlope = sum / adiabaticIndex(law, logP - law.logPLow);
  },
  enthalpyRise: (law, logP) => Math.log1p(advanceTo(law, logP).rise),
  logPressure(law, enthalpyRise, logPHigh) {
    const rise = Math.expm1(enthalpyRise);
    const low = law.logPLow + law.rise.findLastIndex((reached) => reached <= rise) * law.spacing;
    return invertEnthalpyRise(spectralFunctions, law, enthalpyRise, low, Math.min(logPHigh, low + law.spacing));
  },
  samplePoints: (law) => ({
    enthalpyRises: law.rise.map(Math.log1p),
    logPressures: law.rise.map((_, point) => law.logPLow + point * law.spacing),
    logDensities: law.logRho,
  }),
  causalUpTo(law, logP) {
    const end = logP - law.logPLow;
    for (let point = 0; point * law.spacing < end && point < law.rise.length; point++) {
      const x = point * law.spacing;
      const atPoint = soundSpeedSquared(law, x, law.logRho[point], law.rise[point]);
      if (atPoint > LIGHT_SPEED_SQUARED) return false;
      // Near the limit, a peak between two sample points could cross it.
      for (let part = 1; atPoint > 0.7 && part < 4 && x + (part / 4) * law.spacing < end; part++) {
        const { logRho, rise } = advance(law, point, (part / 4) * law.spacing);
        if (soundSpeedSquared(law, x + (part / 4) * law.spacing, logRho, rise) > LIGHT_SPEED_SQUARED) return false;
      }
    }
    const { logRho, rise } = advanceTo(law, logP);
    return soundSpeedSquared(law, end, logRho, rise) <= LIGHT_SPEED_SQUARED;
  },
};
