// The metamodel as an EOS: its equilibrium is sampled, with exact slopes, as finely as a cubic needs, and laid on the SLy crust.

import { BARYON_PER_FM3, MEV_PER_FM3 } from "../../units.js";
import { SLY_CRUST } from "../crust.js";
import { tableLaw } from "../laws/table.js";
import { addLayer, energyAt, type Layers, lastLogPressure, layersBelow } from "../layers.js";
import type { Model, Reach } from "./model.js";
import { type Equilibrium, NuclearMatter } from "./nuclear-matter.js";

/** In units of n_sat: where the model begins, and where it ends at the latest. */
const [FIRST, LAST] = [0.5, 20];
/** Between two rows, in ln n. */
const [LONGEST_STEP, SHORTEST_STEP] = [0.08, 5e-4];
/** A step is cut until its `roughness` is below this. */
const ROUGHNESS = 2e-5;
/** Below this c_s², the pressure has all but stopped rising. */
const LEAST_CS2 = 1e-4;
/** Far past the maximum mass. */
const LARGEST_RATIO = 10;
/** The SLy crust ends at this energy density, or at half the model's first pressure if that is sooner. A power law bridges the rest. */
const CRUST_END = lastLogPressure(SLY_CRUST, (logP) => energyAt(SLY_CRUST, logP) < 45 * MEV_PER_FM3);

/** d ln ε/d ln p */
function slopeOf({ pressure, energy, cs2 }: Equilibrium): number {
  return pressure / (energy * cs2);
}

/** The cubic term of ln ε between two rows. The interpolant's error is a small share of it. */
function roughness(a: Equilibrium, b: Equilibrium): number {
  return Math.abs((slopeOf(a) + slopeOf(b)) * Math.log(b.pressure / a.pressure) - 2 * Math.log(b.energy / a.energy));
}

function rises({ pressure, energy, cs2 }: Equilibrium): boolean {
  return pressure > 0 && energy > 0 && cs2 > LEAST_CS2;
}

function sample(matter: NuclearMatter, saturation: number, reach: Reach): Equilibrium[] {
  const rows = [matter.equilibrium(FIRST * saturation, 0.4)];
  let [step, trend] = [LONGEST_STEP / 4, 0];
  for (let last = rows[0]; rises(last); last = rows[rows.length - 1]) {
    const isPast =
      last.pressure > (reach.pressure ?? Infinity) ||
      last.energy > (reach.energy ?? Infinity) ||
      last.density > (reach.density ?? Infinity);
    if ((isPast && rows.length > 1) || last.density > LAST * saturation || last.pressure > LARGEST_RATIO * last.energy)
      break;
    const next = matter.equilibrium(last.density * Math.exp(step), last.protons + trend * step);
    const isSound = rises(next) && next.pressure > last.pressure && next.energy > last.energy;
    const factor = isSound ? Math.min(2, 0.85 * Math.cbrt(ROUGHNESS / roughness(last, next))) : 0.3;
    if (isSound && (factor > 0.8 || step <= SHORTEST_STEP)) {
      rows.push(next);
      trend = (next.protons - last.protons) / step;
    } else if (step <= SHORTEST_STEP) break;
    step = Math.min(LONGEST_STEP, Math.max(SHORTEST_STEP, step * Math.max(0.3, factor)));
  }
  return rows;
}

function build(values: ArrayLike<number>, reach: Reach = {}): Layers | string {
  if (!(values[0] > 0.11 && values[0] < 0.25)) return "n_sat must lie between 0.11 and 0.25";
  const rows = sample(new NuclearMatter(values), values[0], reach);
  if (rows.length < 2 || !(rows[0].energy > 46))
    return "the metamodel's pressure is not positive and rising where it joins its crust";
  const [pressure, energy] = [new Float64Array(rows.length), new Float64Array(rows.length)];
  rows.forEach((row, i) => {
    pressure[i] = row.pressure * MEV_PER_FM3;
    energy[i] = row.energy * MEV_PER_FM3;
  });
  const core = tableLaw(pressure, energy, "pchip", {
    slopes: rows.map(slopeOf),
    nuclearParameters: Array.from(values),
    restMassLow: rows[0].density * BARYON_PER_FM3,
  });
  const cut = Math.min(CRUST_END, core.logP[0] - Math.LN2);
  const layers = layersBelow(SLY_CRUST, cut);
  const ends = [
    Float64Array.of(Math.exp(cut), pressure[0]),
    Float64Array.of(energyAt(SLY_CRUST, cut), energy[0]),
  ] as const;
  addLayer(layers, tableLaw(...ends, "loglinear", {}), core.logP[0]);
  addLayer(layers, core, core.logP[rows.length - 1]);
  return layers;
}

export const metamodel: Model = {
  name: "metamodel",
  description: "nuclear matter in beta equilibrium (Margueron et al. 2018) on the SLy crust; MeV and fm; also a base",
  example: "metamodel:k_sat=240,q_sat=0,z_sat=0,e_sym=32,l_sym=60,k_sym=-50,q_sym=0,z_sym=0",
  parameters: [
    { name: "n_sat", unit: "fm^-3", aliases: ["n0"], fallback: 0.16 },
    { name: "e_sat", unit: "MeV", fallback: -16 },
    { name: "k_sat", unit: "MeV", aliases: ["K0"], fallback: 240, prior: [150, 300] },
    { name: "q_sat", unit: "MeV", fallback: 0, prior: [-500, 1100] },
    { name: "z_sat", unit: "MeV", fallback: 0, prior: [-2500, 1500] },
    { name: "e_sym", unit: "MeV", aliases: ["J", "J_sym", "S_v"], fallback: 32, prior: [28, 45] },
    { name: "l_sym", unit: "MeV", aliases: ["L"], fallback: 60, prior: [10, 200] },
    { name: "k_sym", unit: "MeV", fallback: -50, prior: [-300, 100] },
    { name: "q_sym", unit: "MeV", fallback: 0, prior: [-800, 800] },
    { name: "z_sym", unit: "MeV", fallback: 0, prior: [-2500, 1500] },
    { name: "kappa_sat", unit: "MeV", fallback: 0 },
    { name: "kappa_sym", unit: "MeV", fallback: 0 },
  ],
  hasBase: false,
  isDrawnAsBase: true,
  shader: { files: ["metamodel"], foundation: () => ({ layers: SLY_CRUST, join: () => CRUST_END }) },
  builder: () => build,
};
