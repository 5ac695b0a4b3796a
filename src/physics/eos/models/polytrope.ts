// The model `polytrope`.

import { SOLAR_MASS } from "../../units.js";
import { surfacePolytrope } from "../laws/polytrope.js";
import { addOpenLayer, type Model } from "./model.js";

export const polytrope: Model = {
  name: "polytrope",
  description: "p = K rho^gamma, with G = c = Msun = 1",
  example: "polytrope:K=100,gamma=2",
  parameters: [
    { name: "K", prior: [30, 300] },
    { name: "gamma", prior: [1.7, 2.3] },
  ],
  hasBase: false,
  shader: { files: ["polytrope"], foundation: () => ({ layers: [] }) },
  builder: () => (values) => {
    const K = values[0];
    const gamma = values[1];
    if (!(K > 0)) return "K must be positive";
    if (!(gamma > 1.2)) return "gamma must exceed 1.2 for a star to have a surface";
    return addOpenLayer([], surfacePolytrope(gamma, Math.log(K) + 2 * (gamma - 1) * Math.log(SOLAR_MASS)), -Infinity);
  },
};
