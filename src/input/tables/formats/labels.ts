// What one column's label says that it holds.

import type { ListedSpecies } from "../../../physics/eos/fractions.js";
import type { EnergyForm } from "./energies.js";
import { speciesSpelt } from "./fractions.js";
import { GRAM, NUMBER_DENSITIES, saturationOf, UNITS, type Unit } from "./units.js";

/**
 * `density` is a name such as rho, which some use for the energy density and others for the rest-mass density. `eps` is
 * any name of an energy, and `internal` that of one which is no density.
 */
export type Role = "p" | "eps" | "n" | "rho" | "density" | "internal";

export interface ColumnHint {
  role?: Role;
  unit?: Unit;
  /** The unit that the programs which use this very name give it in. */
  usualUnit?: Unit;
  inMev?: true;
  /** For a column of the composition. */
  species?: ListedSpecies;
  /** For logarithms: their base, or NaN for a mere "log". */
  base?: number;
  /** How the energy is given. Only the option `columns` says so; no header does. */
  form?: EnergyForm;
  /** What stands in brackets after a known name, if it is no known unit. */
  strangeUnit?: { readonly text: string; readonly line: number };
}

const NAMES: Partial<Record<Role, string>> = {
  p: "(?:total)?(?:p|pr|prs|pres|press|pressure)(?:tot|total)?",
  eps: "(?:total)?(?:e|ε|eps|epsilon|varepsilon|ed|en|ene|ener|eden|edens|edensity|rhoe|(?:mass)?energy(?:dens|density)?)(?:tot|total)?",
  n: "n|nb|nbar|nbaryon|(?:baryon(?:ic)?|number|baryon(?:ic)?number)density",
  rho: "(?:rho|ρ)(?:0|b|rest|bar)|(?:restmass|baryon(?:ic)?mass|rest)density|rmd",
  density: "rho|ρ|dens|(?:mass)?density",
};
const INTERNAL =
  /^(?:epsl|sed|specific(?:internal)?energy|(?:internal)?(?:e|energy)per(?:baryon|nucleon|particle|mass))(?:mev|ergg|jkg|c2)?$/;
/** E/A and its kin. */
const PER_BARYON = /^\s*(?:e|energy)\s*\/\s*(?:a|n|b|nb|n_b)\s*($|[([])/i;
const PER_VOLUME = /^\s*(?:e|energy)\s*\/\s*(?:v|vol|volume)\s*($|[([])/i;
/** As in n/n_0 or n_B [n_sat]. Nuclear physicists write ρ for n too. */
const IN_SATURATIONS = /^(?:[ux]=)?(?:nb?(?:[/([]|over)n|(?:rho|ρ)b?(?:[/([]|over)(?:rho|ρ))(?:0|s|sat)[)\]]?$/i;
/** In Gaussian-process ensembles (lwp, universality). */
const IN_GRAMS = /^(?:pressure|energy_density)c2$/;

const ALL_UNITS = [...UNITS, ...NUMBER_DENSITIES];
const ANY_UNIT = [...ALL_UNITS.map((unit) => unit.spelling), "cgs", "si"].join("|");
const LABELS = Object.entries(NAMES).map(([role, names]) => ({
  role: role as Role,
  pattern: new RegExp(`^(?:${names})(?:${names})?(?:c2)?(?:in)?(${ANY_UNIT})?$`),
}));
const SPELLINGS = ALL_UNITS.map((unit) => ({ unit, pattern: new RegExp(`^(?:${unit.spelling})$`) }));

export function compact(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\\(?:mathrm|rm|text|,)/g, "")
    .replace(/[\s_^{}\\$*·⋅.,:=/()[\]<>"'−–-]/g, "");
}

/** `text` is compact. */
export function anyUnitSpelt(text: string | undefined): Unit | undefined {
  return text ? SPELLINGS.find(({ pattern }) => pattern.test(text))?.unit : undefined;
}

/** As `anyUnitSpelt`, but only a unit of a pressure or a density of energy or mass. */
export function unitSpelt(text: string | undefined): Unit | undefined {
  const unit = anyUnitSpelt(text);
  return unit?.ofNumber ? undefined : unit;
}

function plainHint(cell: string, line: number): ColumnHint {
  const text = compact(cell);
  const alone = anyUnitSpelt(text);
  if (alone) return { unit: alone };
  if (text === "mev") return { inMev: true };
  const species = speciesSpelt(text);
  if (species) return { species };
  if (INTERNAL.test(text) || PER_BARYON.test(cell)) return { role: "internal" };
  if (PER_VOLUME.test(cell)) return plainHint(cell.replace(PER_VOLUME, "eps$1"), line);
  if (IN_SATURATIONS.test(cell.replace(/[\s_{}\\$]|mathrm|rm/g, ""))) return { role: "n", unit: saturationOf(0.16) };
  // A ratio such as p/e is not a density.
  if (/^\s*\w+\s*\/\s*(?!c\^?2)\w+\s*($|[([])/.test(cell) && !/_\w*\//.test(cell)) return {};
  for (const { role, pattern } of LABELS) {
    const match = pattern.exec(text);
    if (!match) continue;
    const unit = anyUnitSpelt(match[1]);
    if (unit?.ofNumber) return role === "p" || role === "eps" ? {} : { role: "n", unit };
    return { role: role === "n" && unit ? "rho" : role, unit, usualUnit: IN_GRAMS.test(cell) ? GRAM : undefined };
  }
  const [, name, bracketed] = /^([^([]+)[([](.*)[)\]]$/.exec(cell) ?? [];
  const role = name ? LABELS.find(({ pattern }) => pattern.test(compact(name)))?.role : undefined;
  if (!role) return {};
  if (/^(mev|ergg1?|jkg1?|cm2s2)$/.test(compact(bracketed))) return role === "eps" ? { role: "internal" } : {};
  return role === "n" ? { role } : { role, strangeUnit: { text: bracketed, line } };
}

export function hintIn(label: string, line = 0): ColumnHint {
  // Columns are sometimes numbered, as in "2: P" or "[2] P".
  const cell = label.replace(/^[[(]?\d+[\]):.]\s*/, "");
  const [, logarithm, rest] = /^\\?(log_?\{?10\}?|log₁₀|lg|ln|log)[\s_]*(.+)$/i.exec(cell) ?? [];
  if (!logarithm) return plainHint(cell, line);
  // As in log10(p/(dyn/cm2)).
  const inner = rest.replace(/^[([](.*)[)\]]$/, "$1").replace(/^(\w+)\s*\/\s*\(?(?!c\^?2)(.*?)\)?$/, "$1 [$2]");
  const hint = plainHint(inner, line);
  const base = /^ln$/i.test(logarithm) ? Math.E : /^log$/i.test(logarithm) ? Number.NaN : 10;
  return hint.role ? { ...hint, base } : {};
}
