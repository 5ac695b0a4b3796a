// The ways in which a table may give its energy, other than as a density.

import { BARYON_PER_FM3, C_CGS, MEV_PER_FM3, NEUTRON_MASS } from "../../../physics/units.js";
import type { Unit } from "./units.js";

/** The mass of a baryon in a rest-mass density, in MeV. */
const BARYON_MASS = BARYON_PER_FM3 / MEV_PER_FM3;

interface Energy {
  readonly what: string;
  /** ε over the rest-mass density. `mass` is that of a baryon in the table's own density, over ours. */
  perMass(value: number, mass: number): number;
}

/** By their names in `--columns`. */
export const ENERGIES = {
  specific: { what: "specific internal energy, eps/rho - 1", perMass: (value, mass) => mass * (1 + value) },
  specific_cgs: { what: "specific internal energy (erg/g)", perMass: (value, mass) => mass * (1 + value / C_CGS ** 2) },
  specific_si: {
    what: "specific internal energy (J/kg)",
    perMass: (value, mass) => mass * (1 + (1e4 * value) / C_CGS ** 2),
  },
  per_baryon: { what: "energy per baryon with its rest mass (MeV)", perMass: (value) => value / BARYON_MASS },
  per_baryon_net: {
    what: `energy per baryon less the neutron's mass (MeV)`,
    perMass: (value) => (value + NEUTRON_MASS) / BARYON_MASS,
  },
} as const satisfies Record<string, Energy>;
export type EnergyForm = keyof typeof ENERGIES;
export const ENERGY_FORMS = Object.keys(ENERGIES) as EnergyForm[];

/** ε, in the unit of `density`. Over a number density, a specific energy is CompOSE's: ε/(n m_n) − 1. */
export function energyDensity(form: EnergyForm, values: Float64Array, density: Float64Array, unit: Unit): Float64Array {
  const mass = unit.ofNumber ? NEUTRON_MASS / BARYON_MASS : 1;
  return density.map((rho, row) => rho * ENERGIES[form].perMass(values[row], mass));
}
