// The units that tables use, and how their headers spell them.

import {
  BARYON_PER_FM3,
  DYN_PER_CM2,
  G_PER_CM3,
  MEV_PER_FM3,
  MEV4,
  PER_FM4,
  PER_M2,
  PER_SOLAR_MASS2,
} from "../../../physics/units.js";

export const UNIT_SYSTEMS = ["mev-fm3", "cgs", "si", "fm-4", "mev4", "km-2", "m-2", "msun", "gev-fm3", "cm-2"] as const;
export type UnitSystem = (typeof UNIT_SYSTEMS)[number];

export interface Unit {
  readonly isSaturation?: true;
  readonly label: string;
  /** In km⁻². */
  readonly size: number;
  readonly system: UnitSystem;
  /** How headers spell it, in lower case and without spaces, slashes, carets, signs or brackets. */
  readonly spelling: string;
  /** A density in a unit of mass may be a rest-mass density. */
  readonly ofMass?: true;
  /** It counts baryons, and its size is their rest-mass density. */
  readonly ofNumber?: true;
}

export const DYN: Unit = { label: "dyn/cm^2", size: DYN_PER_CM2, system: "cgs", spelling: "dyn(?:es?)?cm2|ba(?:rye)?" };
export const GRAM: Unit = {
  label: "g/cm^3",
  size: G_PER_CM3,
  system: "cgs",
  spelling: "g[rm]?(?:cm3|cc)",
  ofMass: true,
};
export const INVERSE_M2: Unit = { label: "m^-2", size: PER_M2, system: "m-2", spelling: "1?m2" };
const ERG: Unit = { label: "erg/cm^3", size: DYN_PER_CM2, system: "cgs", spelling: "ergs?(?:cm3|cc)" };
export const PASCAL: Unit = { label: "Pa", size: 10 * DYN_PER_CM2, system: "si", spelling: "pa(?:scals?)?|nm2" };
export const KILOGRAM: Unit = { label: "kg/m^3", size: G_PER_CM3 / 1000, system: "si", spelling: "kgm3", ofMass: true };
const JOULE: Unit = { label: "J/m^3", size: 10 * DYN_PER_CM2, system: "si", spelling: "jm3" };

export const MEV: Unit = { label: "MeV/fm^3", size: MEV_PER_FM3, system: "mev-fm3", spelling: "mev(?:per)?fm3" };

const SHARED: readonly Unit[] = [
  MEV,
  { label: "GeV/fm^3", size: 1000 * MEV_PER_FM3, system: "gev-fm3", spelling: "gevfm3" },
  { label: "fm^-4", size: PER_FM4, system: "fm-4", spelling: "1?fm4" },
  { label: "MeV^4", size: MEV4, system: "mev4", spelling: "mev4" },
  { label: "km^-2", size: 1, system: "km-2", spelling: "1?km2" },
  INVERSE_M2,
  { label: "cm^-2", size: 1e4 * PER_M2, system: "cm-2", spelling: "1?cm2" },
  { label: "Msun^-2", size: PER_SOLAR_MASS2, system: "msun", spelling: "(?:[gc]{2})?1?m(?:sun|sol|☉|⊙|odot)[12]?" },
];

export const UNITS: readonly Unit[] = [...SHARED, DYN, GRAM, ERG, PASCAL, KILOGRAM, JOULE];

/** The units of p and of ε that tables use together. */
export const UNIT_PAIRS: readonly (readonly [Unit, Unit])[] = [
  ...SHARED.map((unit) => [unit, unit] as const),
  [DYN, GRAM],
  [DYN, ERG],
  [GRAM, GRAM],
  [PASCAL, KILOGRAM],
  [PASCAL, JOULE],
];

export const NUMBER_DENSITIES: readonly Unit[] = [
  { label: "fm^-3", size: BARYON_PER_FM3, system: "mev-fm3", spelling: "[1#]?fm3", ofNumber: true },
  { label: "cm^-3", size: 1e-39 * BARYON_PER_FM3, system: "cgs", spelling: "1?cm3", ofNumber: true },
  { label: "m^-3", size: 1e-45 * BARYON_PER_FM3, system: "si", spelling: "1?m3", ofNumber: true },
];

/** Nuclear saturation, as a unit of the baryon density. It is read only where a label names it, and is never guessed. */
export function saturationOf(density: number): Unit {
  const [label, size] = [`n_0 = ${density} fm^-3`, density * BARYON_PER_FM3];
  return { label, size, system: "mev-fm3", spelling: "", ofNumber: true, isSaturation: true };
}
