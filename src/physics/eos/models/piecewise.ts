// The model `piecewise`: three polytropes on the SLy crust.

import { DYN_PER_CM2, G_PER_CM3 } from "../../units.js";
import { crossing, INNER_CRUST, INNER_CRUST_LOG_P, SLY_CRUST } from "../crust.js";
import { polytropeFrom } from "../laws/polytrope.js";
import { addLayer, energyAt, type Layers, layersBelow } from "../layers.js";
import { addOpenLayer, type Model } from "./model.js";

const LOG_RHO_1 = Math.log(10 ** 14.7 * G_PER_CM3);
const LOG_RHO_2 = Math.log(1e15 * G_PER_CM3);
const LOG_RHO_END = Math.log(1e17 * G_PER_CM3);

function firstPressure(values: ArrayLike<number>): number {
  return values[0] * Math.LN10 + Math.log(DYN_PER_CM2);
}

/** The ln p at which the core meets the inner crust, or NaN. */
function crustEnd(values: ArrayLike<number>): number {
  const logP1 = firstPressure(values);
  const logP0 = crossing(INNER_CRUST, { gamma: values[1], logK: logP1 - values[1] * LOG_RHO_1 });
  return INNER_CRUST_LOG_P < logP0 && logP0 < logP1 && logP0 < SLY_CRUST[0].logPHigh ? logP0 : Number.NaN;
}

/** Read, Lackey, Owen and Friedman 2009. The values are log₁₀ p₁ in dyn/cm², Γ₁, Γ₂ and Γ₃. */
export function piecewiseLayers(values: ArrayLike<number>): Layers | string {
  const gamma1 = values[1];
  const gamma2 = values[2];
  const gamma3 = values[3];
  if (!(gamma1 > 0 && gamma2 > 0 && gamma3 > 0)) return "each gamma must be positive";
  const logP1 = firstPressure(values);
  const logP2 = logP1 + gamma2 * (LOG_RHO_2 - LOG_RHO_1);
  const logP0 = crustEnd(values);
  if (Number.isNaN(logP0)) return "logp1 and gamma1 give a core that does not meet the inner crust";
  const layers = layersBelow(SLY_CRUST, logP0);
  addLayer(layers, polytropeFrom(gamma1, logP0, energyAt(layers, logP0)), logP1);
  addLayer(layers, polytropeFrom(gamma2, logP1, energyAt(layers, logP1)), logP2);
  const last = polytropeFrom(gamma3, logP2, energyAt(layers, logP2));
  return addOpenLayer(layers, last, logP2, logP2 + gamma3 * (LOG_RHO_END - LOG_RHO_2));
}

export const piecewise: Model = {
  name: "piecewise",
  description: "three polytropic pieces on the SLy crust; logp1 is log10 of dyn/cm^2",
  example: "piecewise:logp1=34.384,gamma1=3.005,gamma2=2.988,gamma3=2.851",
  parameters: [
    { name: "logp1", aliases: ["logp1_cgs", "logp1_si", "log_pressure_1"], prior: [33.6, 35.4] },
    { name: "gamma1", prior: [2, 4.5] },
    { name: "gamma2", prior: [1.1, 4.5] },
    { name: "gamma3", prior: [1.1, 4.5] },
  ],
  hasBase: false,
  shader: { files: ["piecewise"], foundation: () => ({ layers: SLY_CRUST, join: crustEnd }) },
  builder: () => piecewiseLayers,
};
