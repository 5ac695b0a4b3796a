// The model `soundspeed`: a sound speed that is interpolated between nodes.

import { MEV_PER_FM3 } from "../../units.js";
import { exactSoundSpeedAt } from "../at-density.js";
import { soundSpeedLaw } from "../laws/sound-speed.js";
import { addLayer, energyAt, type Layers, lastLogPressure, layersBelow } from "../layers.js";
import { addOpenLayer, type Model } from "./model.js";

const NODES = 5;
const NODE_ENERGIES = [150, 300, 500, 800, 1200, 2000];

/** The ln p at which the base has the energy density eps_0, or NaN. Most ensembles ask for only one. */
function joinWith(base: Layers): (values: ArrayLike<number>) => number {
  let [asked, found] = [Number.NaN, Number.NaN];
  return (values) => {
    const energy = values[NODES] * MEV_PER_FM3;
    if (energy === asked) return found;
    const logP = lastLogPressure(base, (at) => energyAt(base, at) <= energy);
    [asked, found] = [energy, Math.abs(energyAt(base, logP) / energy - 1) < 1e-9 ? logP : Number.NaN];
    return found;
  };
}

export const soundSpeed: Model = {
  name: "soundspeed",
  description: "the base up to eps_0, then cs2 linear in eps through five nodes, then constant; MeV/fm^3",
  example: "soundspeed:cs2_1=0.25,cs2_2=0.55,cs2_3=0.7,cs2_4=0.6,cs2_5=0.4",
  parameters: [
    ...NODE_ENERGIES.slice(1).map((_, i) => ({ name: `cs2_${i + 1}`, prior: [0.01, 1] as const })),
    ...NODE_ENERGIES.map((fallback, i) => ({ name: `eps_${i}`, unit: "MeV/fm^3" as const, fallback })),
  ],
  hasBase: true,
  reach: (values) => ({ energy: values[NODES] }),
  shader: { files: ["sound-speed"], foundation: ({ layers }) => ({ layers, join: joinWith(layers) }) },
  builder(matter) {
    const { layers: base } = matter;
    const join = joinWith(base);
    return (values) => {
      const start = join(values);
      if (Number.isNaN(start)) return "the base has no matter of energy density eps_0";
      let [energy, pressure, cs2] = [values[NODES] * MEV_PER_FM3, Math.exp(start), exactSoundSpeedAt(matter, start)];
      const layers = layersBelow(base, start);
      for (let node = 0; node < NODES; node++) {
        const nextCs2 = values[node];
        const width = values[NODES + 1 + node] * MEV_PER_FM3 - energy;
        if (!(nextCs2 > 0)) return "each cs2 must be positive";
        if (!(width > 0)) return "eps_0 to eps_5 must rise";
        const law = soundSpeedLaw(pressure, energy, cs2, (nextCs2 - cs2) / width);
        pressure += (width * (cs2 + nextCs2)) / 2;
        energy += width;
        cs2 = nextCs2;
        addLayer(layers, law, Math.log(pressure));
      }
      const logP = Math.log(pressure);
      return addOpenLayer(layers, soundSpeedLaw(pressure, energy, cs2), logP, logP + 10);
    };
  },
};
