// The model `spectral`.

import { DYN_PER_CM2, G_PER_CM3, MEV_PER_FM3, PER_M2 } from "../../units.js";
import { crustUpTo } from "../crust.js";
import { EXTENT, MOST_GROWTH, spectralFunctions, spectralLaw } from "../laws/spectral.js";
import { addLayer } from "../layers.js";
import { lvkPrior } from "./lvk-prior.js";
import { type Model, OPEN_ENTHALPY_RISE } from "./model.js";

// The anchor and the range of LALSuite's XLALSimNeutronStarEOSSpectralDecomposition.
const LOG_P0 = Math.log(4.43784199e-13 * PER_M2);
const ENERGY_0 = 9.54629006e-11 * PER_M2;

/** In LALInference, bilby, its waveform arguments and RIFT. */
function aliasesOf(k: number): string[] {
  return ["sdgamma", "eos_spectral_gamma_", "spectral_decomposition_gamma_", "spec_gamma_"].map((stem) => stem + k);
}

export const spectral: Model = {
  name: "spectral",
  description: "ln Gamma as a cubic in ln p (Lindblom 2010), anchored as in LALSuite",
  example: "spectral:gamma0=0.87,gamma1=0.15,gamma2=-0.015,gamma3=-0.0002",
  parameters: [
    { name: "gamma0", aliases: aliasesOf(0), prior: [0.6, 1.4] },
    { name: "gamma1", aliases: aliasesOf(1), prior: [-0.1, 0.25] },
    { name: "gamma2", aliases: aliasesOf(2), prior: [-0.03, -0.01] },
    { name: "gamma3", aliases: aliasesOf(3), prior: [-0.0005, 0.0005] },
  ],
  hasBase: true,
  foreignColumns: {
    names: ["p0", "epsilon0", "eps0", "e0", "xmax"],
    reason: `each row has an anchor or a range of its own, while spectral has LALSuite's: p0 = ${(Math.exp(LOG_P0) / DYN_PER_CM2).toExponential(2)} dyn/cm^2 and epsilon0 = ${(ENERGY_0 / G_PER_CM3).toExponential(2)} g/cm^3. The same coefficients would give other stars. Give these EOSs as tables`,
  },
  namedPriors: { lvk: lvkPrior },
  shader: {
    files: ["spectral"],
    constants: { SPECTRAL_ENERGY: ENERGY_0 / MEV_PER_FM3, SPECTRAL_EXTENT: EXTENT, SPECTRAL_GROWTH: MOST_GROWTH },
    foundation(base) {
      const layers = crustUpTo(base.layers, LOG_P0, ENERGY_0);
      return layers ? { layers, join: () => LOG_P0 } : undefined;
    },
  },
  builder({ layers: base }) {
    const crust = crustUpTo(base, LOG_P0, ENERGY_0);
    return (values) => {
      if (!crust) return "the base begins above the anchor pressure";
      const { law, logPHigh } = spectralLaw([values[0], values[1], values[2], values[3]], LOG_P0, ENERGY_0, EXTENT);
      if (logPHigh === LOG_P0) return "the adiabatic index collapses at the anchor pressure";
      const layers = crust.slice();
      const runsPast = law.rise[law.rise.length - 1] > Math.expm1(OPEN_ENTHALPY_RISE);
      addLayer(layers, law, runsPast ? spectralFunctions.logPressure(law, OPEN_ENTHALPY_RISE, logPHigh) : logPHigh);
      return layers;
    };
  },
};
