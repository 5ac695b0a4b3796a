// The model `polytropes`: up to eight pieces p ∝ n^Γ on a base, with p and ε continuous.

import { polytropeFrom } from "../laws/polytrope.js";
import { addLayer, energyAt, lawEnergy, layersBelow } from "../layers.js";
import { addOpenLayer, joinAtDensity, type Model, type Parameter } from "./model.js";

const [USUAL_PIECES, MOST_PIECES] = [3, 8];
/** In fm⁻³: the model ends at the first, and a piece that it does not have would begin at the second. */
const [END, NEVER] = [10, 1e9];
/** A piece of a lower Γ is a jump in density, since its pressure would rise by less than rounding. */
const JUMP_INDEX = 1e-7;

/** n_0, gamma_1, n_1, gamma_2 and so on. The priors are like those of Rutherford et al. 2024. */
function parametersFor(pieces: number): Parameter[] {
  return Array.from({ length: MOST_PIECES }, (_, i): Parameter[] => {
    const [start, gamma] = [{ name: `n_${i}`, unit: "fm^-3" } as const, { name: `gamma_${i + 1}` }];
    if (i >= pieces) return [start, gamma].map((one) => ({ ...one, fallback: NEVER, isUnused: true }));
    return [
      i === 0 ? { ...start, fallback: 0.24 } : { ...start, prior: [0.32, 1.33] },
      { ...gamma, prior: [i === pieces - 1 ? 0.5 : 0, 8] },
    ];
  }).flat();
}

const PARAMETERS = parametersFor(USUAL_PIECES);

export const polytropes: Model = {
  name: "polytropes",
  description: `the base up to n_0, then as many polytropic pieces as are named, up to ${MOST_PIECES}; n_1 ends the first; fm^-3`,
  example: "polytropes:n_0=0.24,gamma_1=3,n_1=0.5,gamma_2=2.5,n_2=0.9,gamma_3=2",
  parameters: PARAMETERS,
  parametersWith(fixed, varied) {
    const last = PARAMETERS.findLastIndex(({ name }) => name in fixed || varied.includes(name));
    return last < 1 ? PARAMETERS : parametersFor(1 + Math.floor(last / 2));
  },
  hasBase: true,
  reach: (values) => ({ density: values[0] }),
  shader: {
    files: ["polytropes"],
    constants: { MOST_PIECES, POLYTROPES_END: END },
    foundation: (base) => ({ layers: base.layers, join: joinAtDensity(base, 0) }),
  },
  builder(base) {
    const join = joinAtDensity(base, 0);
    return (values) => {
      let [density, logP] = [values[0], join(values)];
      if (!(density < END) || Number.isNaN(logP)) return "the base has no matter of density n_0";
      const breaks = Array.from({ length: MOST_PIECES - 1 }, (_, i) => values[2 * i + 2]).sort((a, b) => a - b);
      if (!(breaks[0] >= density)) return "no break may lie below n_0";
      if (breaks.some((one) => one >= END && one !== NEVER)) return `each break must lie below ${END}, in fm^-3`;
      const layers = layersBelow(base.layers, logP);
      let energy = energyAt(layers, logP);
      for (let piece = 0; ; piece++) {
        const [gamma, end] = [values[2 * piece + 1], Math.min(END, breaks[piece] ?? END)];
        if (!(gamma >= (end === END ? JUMP_INDEX : 0) && gamma <= 50))
          return "each gamma must lie between 0 and 50, and the last must not be 0";
        const top = logP + gamma * Math.log(end / density);
        if (end === END) return addOpenLayer(layers, polytropeFrom(gamma, logP, energy), logP, top);
        if (gamma < JUMP_INDEX || top - logP < 1e-9) {
          energy = ((energy + Math.exp(logP)) * end) / density - Math.exp(logP);
        } else {
          const law = polytropeFrom(gamma, logP, energy);
          addLayer(layers, law, top);
          [logP, energy] = [top, lawEnergy(law, top)];
        }
        density = end;
      }
    };
  },
};
