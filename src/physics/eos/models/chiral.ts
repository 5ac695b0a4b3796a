// The model `chiral`: a polytrope within a band of chiral effective field theory, on the SLy crust, as a base for other models.

import { MEV_PER_FM3 } from "../../units.js";
import { stateAtDensity, stateAtPressure } from "../at-density.js";
import { BANDS_END, NAMED_BANDS } from "../chiral-bands.js";
import { SLY_CRUST } from "../crust.js";
import { polytropeFrom } from "../laws/polytrope.js";
import { addLayer, energyAt, innermost, type Layers, layersBelow } from "../layers.js";
import { endsBeforeReach, type Model, matterOfModel, type Reach } from "./model.js";

/** In fm⁻³: a power law leads from the crust at the first to the band at the second. */
const [CRUST_END, BAND_START] = [0.08, 0.0927];
const CRUST_LOG_P = Math.log(stateAtDensity(matterOfModel(SLY_CRUST), CRUST_END).pressure * MEV_PER_FM3);
/** So that a model which joins at the band's very end finds matter there. */
const END = BANDS_END * (1 + 1e-9);
const BANDS = Object.keys(NAMED_BANDS);

/** Γ of that power law, and of the band's polytrope. */
function indicesOf(band: number, position: number): [number, number] | string {
  if (!BANDS[band]) return `band must be one of ${BANDS.join(", ")}`;
  if (!(position >= 0 && position <= 1)) return "position must lie between 0 and 1";
  const [lowK, lowIndex, highK, highIndex] = NAMED_BANDS[BANDS[band]];
  const [K, gamma] = [lowK + position * (highK - lowK), lowIndex + position * (highIndex - lowIndex)];
  const logP = Math.log(K * (BAND_START / 0.16) ** gamma * MEV_PER_FM3);
  if (!(logP > CRUST_LOG_P)) return "the band's pressure begins below the crust's";
  return [(logP - CRUST_LOG_P) / Math.log(BAND_START / CRUST_END), gamma];
}

function build(values: ArrayLike<number>, reach: Reach = {}): Layers | string {
  const indices = indicesOf(values[0], values[1]);
  if (typeof indices === "string") return indices;
  const layers = layersBelow(SLY_CRUST, CRUST_LOG_P);
  for (const [piece, growth] of [BAND_START / CRUST_END, END / BAND_START].entries()) {
    const { logPHigh: logP } = innermost(layers);
    addLayer(
      layers,
      polytropeFrom(indices[piece], logP, energyAt(layers, logP)),
      logP + indices[piece] * Math.log(growth),
    );
  }
  return endsBeforeReach(stateAtPressure(matterOfModel(layers), innermost(layers).logPHigh), reach)
    ? `chiral EFT holds only up to ${BANDS_END} fm^-3, and the model joins it beyond that`
    : layers;
}

export const chiral: Model = {
  name: "chiral",
  description: `a base within a band of chiral EFT, up to ${BANDS_END} fm^-3; position runs from its lower edge to its upper`,
  example: "chiral:band=keller-n3lo,position=0.5",
  parameters: [
    { name: "band", choices: BANDS, fallback: BANDS.indexOf("keller-n3lo") },
    { name: "position", fallback: 0.5, prior: [0, 1] },
  ],
  hasBase: false,
  isDrawnAsBase: true,
  shader: {
    files: ["chiral"],
    constants: { BAND_START, BANDS_END },
    derived: {
      count: 2,
      of(values) {
        const indices = indicesOf(values[values.length - 2], values[values.length - 1]);
        return typeof indices === "string" ? undefined : indices;
      },
    },
    foundation: () => ({ layers: SLY_CRUST, join: () => CRUST_LOG_P }),
  },
  builder: () => build,
};
