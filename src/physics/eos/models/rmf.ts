// The model `rmf`: a relativistic mean field, from its properties at saturation, on the SLy crust.

import type { Layers } from "../layers.js";
import { couplingsOf, type FieldState, NUCLEON_MASS, PHI_OVER_OMEGA, solveFields } from "./mean-field.js";
import type { Model, Parameter, Reach } from "./model.js";
import { CRUST_FOUNDATION, coreOnCrust, FIRST_DENSITY, sampleCore } from "./nuclear-core.js";

/** In MeV. The fields must be stable up to this μ_n, which few stable stars reach. Beyond it, the EOS merely ends where they are not. */
const STABLE_POTENTIAL = 2500;

function build(values: ArrayLike<number>, reach: Reach = {}): Layers | string {
  const couplings = couplingsOf(Array.from(values));
  if (typeof couplings === "string") return couplings;
  const first = solveFields(couplings, FIRST_DENSITY * couplings.saturation);
  if (!first.isStable) return "the fields have no stable solution where they join the crust";
  let tried = first;
  const advance = (rows: readonly FieldState[], step: number): FieldState | undefined => {
    const last = rows[rows.length - 1];
    tried = solveFields(couplings, last.density * Math.exp(step), last);
    return tried.isStable && tried.effectiveMass > 0 ? tried : undefined;
  };
  const rows = sampleCore(first, advance, reach);
  const { density, pressure, energy } = rows[rows.length - 1];
  if (!tried.isStable && (energy + pressure) / density < STABLE_POTENTIAL)
    return "the fields have no stable solution at the densities of a star's core";
  return coreOnCrust(rows, { model: "rmf", couplings, rows });
}

/** FSU2R (Tolos, Centelles and Ramos 2017), unless a name says otherwise. */
const OF_NUCLEONS: readonly Parameter[] = [
  { name: "n_sat", unit: "fm^-3", aliases: ["n0"], fallback: 0.1505, prior: [0.145, 0.165] },
  { name: "e_sat", unit: "MeV", fallback: -16.28, prior: [-16.4, -15.6] },
  { name: "m_star", fallback: 0.593, prior: [0.55, 0.75] },
  { name: "k_sat", unit: "MeV", aliases: ["K0"], fallback: 238, prior: [200, 280] },
  { name: "e_sym", unit: "MeV", aliases: ["J", "J_sym", "S_v"], fallback: 30.7, prior: [28, 35] },
  { name: "l_sym", unit: "MeV", aliases: ["L"], fallback: 46.9, prior: [40, 85] },
  { name: "zeta", fallback: 0.024, prior: [0, 0.04] },
  { name: "hyperons", choices: ["0", "1"], fallback: 0 },
];
const POTENTIALS: readonly Parameter[] = [
  { name: "u_lambda", unit: "MeV", fallback: -28, prior: [-32, -26] },
  { name: "u_sigma", unit: "MeV", fallback: 30, prior: [10, 40] },
  { name: "u_xi", unit: "MeV", fallback: -14, prior: [-24, -10] },
];
const WITHOUT_HYPERONS = [...OF_NUCLEONS, ...POTENTIALS.map(({ prior: _, ...rest }) => rest)];

export const rmf: Model = {
  name: "rmf",
  description:
    "a relativistic mean field in beta equilibrium on the SLy crust; hyperons=1 adds u_lambda, u_sigma and u_xi; MeV and fm; also a base",
  example: "rmf:n_sat=0.1505,e_sat=-16.28,m_star=0.593,k_sat=238,e_sym=30.7,l_sym=46.9,zeta=0.024",
  parameters: WITHOUT_HYPERONS,
  parametersWith(fixed, varied) {
    if (fixed.hyperons === 1 || varied.includes("hyperons")) return [...OF_NUCLEONS, ...POTENTIALS];
    const idle = POTENTIALS.find(
      ({ name, fallback }) => (fixed[name] ?? fallback) !== fallback || varied.includes(name),
    );
    return idle ? `${idle.name} has no effect without hyperons. Add hyperons=1 to the model's name` : WITHOUT_HYPERONS;
  },
  hasBase: false,
  isDrawnAsBase: true,
  shader: {
    files: ["nuclear-core", "rmf"],
    constants: { NUCLEON_MASS, PHI_OVER_OMEGA, STABLE_POTENTIAL },
    // Their closed forms cancel too much for float32.
    derived: {
      count: 13,
      of(values) {
        const couplings = couplingsOf(Array.from(values.subarray(-WITHOUT_HYPERONS.length)));
        if (typeof couplings === "string") return undefined;
        const { saturation, scalarAtSaturation, aSigma, kappa, lambda, aOmega, zeta, aRho, lambdaV } = couplings;
        const ratios = couplings.scalarRatios;
        const ofHyperons = ratios.length > 1 ? ratios : [0, 0, 0, 0];
        return [saturation, scalarAtSaturation, aSigma, kappa, lambda, aOmega, zeta, aRho, lambdaV, ...ofHyperons];
      },
    },
    foundation: () => CRUST_FOUNDATION,
  },
  builder: () => build,
};
