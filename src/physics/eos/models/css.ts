// The model `css`: a first-order phase transition to matter of constant sound speed.

import { MEV_PER_FM3 } from "../../units.js";
import { soundSpeedLaw } from "../laws/sound-speed.js";
import { energyAt, innermost, layersBelow } from "../layers.js";
import { addOpenLayer, type Model } from "./model.js";

export const css: Model = {
  name: "css",
  description: "a jump in energy density at pressure pt, then constant sound speed; MeV/fm^3",
  example: "css:base=sly,pt=60,jump=300,cs2=1",
  parameters: [
    { name: "pt", unit: "MeV/fm^3", prior: [5, 250] },
    { name: "jump", unit: "MeV/fm^3", prior: [0, 800] },
    { name: "cs2", prior: [1 / 3, 1] },
  ],
  hasBase: true,
  reach: (values) => ({ pressure: values[0] }),
  shader: {
    files: ["css"],
    foundation: ({ layers }) => ({ layers, join: (values) => Math.log(values[0] * MEV_PER_FM3) }),
  },
  builder:
    ({ layers: base }) =>
    (values) => {
      const pressure = values[0] * MEV_PER_FM3;
      const logP = Math.log(pressure);
      if (!(base[0].logPLow < logP && logP <= innermost(base).logPHigh))
        return "pt must lie within the base's pressures";
      if (!(values[1] >= 0)) return "jump must not be negative";
      if (!(values[2] > 0)) return "cs2 must be positive";
      const law = soundSpeedLaw(pressure, energyAt(base, logP) + values[1] * MEV_PER_FM3, values[2]);
      return addOpenLayer(layersBelow(base, logP), law, logP, logP + 20);
    },
};
