// The model `metamodel`: the nuclear metamodel on the SLy crust.

import type { Layers } from "../layers.js";
import type { Model, Reach } from "./model.js";
import { CRUST_FOUNDATION, coreOnCrust, FIRST_DENSITY, sampleCore } from "./nuclear-core.js";
import { type Equilibrium, NuclearMatter } from "./nuclear-matter.js";

function build(values: ArrayLike<number>, reach: Reach = {}): Layers | string {
  if (!(values[0] > 0.11 && values[0] < 0.25)) return "n_sat must lie between 0.11 and 0.25";
  const matter = new NuclearMatter(values);
  const advance = (rows: readonly Equilibrium[], step: number, lastStep: number): Equilibrium => {
    const { density, protons } = rows[rows.length - 1];
    const trend = rows.length > 1 ? (protons - rows[rows.length - 2].protons) / lastStep : 0;
    return matter.equilibrium(density * Math.exp(step), protons + trend * step);
  };
  const rows = sampleCore(matter.equilibrium(FIRST_DENSITY * values[0], 0.4), advance, reach);
  return coreOnCrust(rows, { model: "metamodel", parameters: Array.from(values), rows });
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
  shader: { files: ["nuclear-core", "metamodel"], foundation: () => CRUST_FOUNDATION },
  builder: () => build,
};
