// The matter at a given baryon density or pressure, in MeV and fm.

import { BARYON_PER_FM3, MEV_PER_FM3 } from "../units.js";
import type { StellarMatter } from "./eos.js";
import { newMatter } from "./laws/law.js";
import { functionsOf, innermost, type Layer, layerAt } from "./layers.js";
import { solveFormula } from "./models/formula.js";

export interface MatterState {
  readonly density: number;
  readonly pressure: number;
  readonly energy: number;
  /** dp/dε */
  readonly cs2: number;
}

export const NO_MATTER: MatterState = {
  density: Number.NaN,
  pressure: Number.NaN,
  energy: Number.NaN,
  cs2: Number.NaN,
};

/** In ln p: a law that reaches the vacuum is looked at from this far below its top. */
const VACUUM_DEPTH = 200;

/** A first row that is denser than this in MeV/fm³, at a lower p/ε than this, is a self-bound surface. */
const [LEAST_SELF_BOUND, SURFACE_RATIO] = [50, 1e-6];

const scratch = newMatter();

function stateIn({ restMassScale }: StellarMatter, { law, enthalpyLow }: Layer, logP: number): MatterState {
  const functions = functionsOf(law);
  const enthalpy = enthalpyLow + functions.enthalpyRise(law, logP);
  functions.matter(law, logP, logP, scratch);
  const pressure = Math.exp(logP);
  return {
    density: (restMassScale * (scratch.energy + pressure) * Math.exp(-enthalpy)) / BARYON_PER_FM3,
    pressure: pressure / MEV_PER_FM3,
    energy: scratch.energy / MEV_PER_FM3,
    cs2: pressure / scratch.energySlope,
  };
}

/** On a jump, the matter of its lower side. */
export function stateAtPressure(eos: StellarMatter, logP: number): MatterState {
  return stateIn(eos, layerAt(eos.layers, logP), logP);
}

/** Newton's method in ln p, with d ln n/d ln p = p/((ε + p) c_s²), kept within the layer by bisection. */
function solveIn(eos: StellarMatter, layer: Layer, density: number, from: number): MatterState {
  let [low, high] = [from, layer.logPHigh];
  let logP = Math.max((low + high) / 2, high - 3);
  for (let round = 0; ; round++) {
    const state = stateIn(eos, layer, logP);
    const excess = Math.log(state.density / density);
    if (excess > 0) high = logP;
    else low = logP;
    const step = excess * (1 + state.energy / state.pressure) * state.cs2;
    if (Math.abs(step) < 1e-11 || high - low < 1e-12) return { ...state, density };
    // Newton's method can circle where the sound speed rises and falls, so later rounds take turns with bisection.
    const mayStep = round < 6 || round % 2 === 1;
    logP = mayStep && low < logP - step && logP - step < high ? logP - step : (low + high) / 2;
  }
}

/**
 * A density inside a jump, or below that of a self-bound surface, has the jump's pressure and c_s² = 0. Beyond the EOS's end, this
 * gives the matter at that end, whose density is less than was asked for. Below a table's first row there is no matter.
 */
export function stateAtDensity(eos: StellarMatter, density: number): MatterState {
  const { layers } = eos;
  const layer = layers.find((one) => stateIn(eos, one, one.logPHigh).density >= density);
  if (!layer) return stateIn(eos, innermost(layers), innermost(layers).logPHigh);
  const from = Math.max(layer.logPLow, layer.logPHigh - VACUUM_DEPTH);
  const first = stateIn(eos, layer, from);
  if (first.density < density && layer.law.kind === "table" && layer.law.formula) {
    const { pressure, energy, cs2 } = solveFormula(layer.law.formula, density);
    return { density, pressure, energy, cs2 };
  }
  if (first.density < density) return solveIn(eos, layer, density, from);
  const isSurface = first.energy > LEAST_SELF_BOUND && first.pressure < SURFACE_RATIO * first.energy;
  if (layer === layers[0] && layer.logPLow > -Infinity && !isSurface) return NO_MATTER;
  const pressure = layer.logPLow > -Infinity ? first.pressure : 0;
  return { density, pressure, energy: ((first.energy + pressure) * density) / first.density - pressure, cs2: 0 };
}

/** c_s² at a pressure. Beside the onset of a particle, only the formula of nuclear matter gives that well, and not its rows. */
export function exactSoundSpeedAt(eos: StellarMatter, logP: number): number {
  const { law } = layerAt(eos.layers, logP);
  const { density, cs2 } = stateAtPressure(eos, logP);
  return law.kind === "table" && law.formula ? solveFormula(law.formula, density).cs2 : cs2;
}

/** Whether an EOS has ended before the density that was asked of it. float32 may have rounded that density. */
export function endsBefore({ density }: MatterState, asked: number): boolean {
  return !(density > asked * (1 - 1e-6));
}
