// `--columns` and `--units`: what they say of a sheet, and how a reading is written as them.

import { type Choice, checkChoice, InputError } from "../../../base/errors.js";
import { spell } from "../../../base/options/spelling.js";
import type { Warning } from "../../../physics/eos/warnings.js";
import type { Sheet } from "../../sheet.js";
import { ENERGIES, ENERGY_FORMS, type EnergyForm } from "./energies.js";
import { densityName, optionNamesOf, type Reading, type ReadOptions } from "./format.js";
import { speciesSpelt } from "./fractions.js";
import { anyUnitSpelt, type ColumnHint, compact } from "./labels.js";
import { NUMBER_DENSITIES, UNIT_PAIRS, UNITS } from "./units.js";

const NAMES = ["p", "eps", "n", "rho", ...ENERGY_FORMS, "yn", "yp", "ye", "ymu", "yh", "_"] as const;

/** As in log10_p[dyn/cm2]. */
function hintOf(word: string, flag: string): ColumnHint {
  const [, logarithm, written, unitText] =
    /^(?:(log10|ln)_?)?([^[]*)(?:\[(.*)\])?$/s.exec(word.trim().toLowerCase()) ?? [];
  const name = checkChoice(`in ${flag}, the name`, written?.trim() ?? word, NAMES);
  const unit = anyUnitSpelt(unitText && compact(unitText));
  const species = speciesSpelt(name);
  if (species && (logarithm || unitText !== undefined))
    throw new InputError(`in ${flag}, ${name} is a plain fraction, so write it alone, and not as "${word}".`);
  if (species) return { species };
  if (unitText !== undefined && (!unit || name in ENERGIES || Boolean(unit.ofNumber) !== (name === "n"))) {
    const known = (name === "n" ? NUMBER_DENSITIES : UNITS).map(({ label }) => label).join(", ");
    throw new InputError(
      `in ${flag}, "${unitText}" is no unit of ${name}. ${name in ENERGIES ? "It takes none" : `Use ${known}`}.`,
    );
  }
  const base = logarithm ? (logarithm === "ln" ? Math.E : 10) : undefined;
  if (name === "_") return {};
  return name in ENERGIES
    ? { role: "internal", form: name as EnergyForm, base }
    : { role: name as ColumnHint["role"], unit, base };
}

/** The header's hints, with the user's names in place of its own. */
export function withUserColumns(sheet: Sheet, hints: readonly ColumnHint[], options: ReadOptions): ColumnHint[] {
  const option = optionNamesOf(options).columns;
  const flag = spell(option);
  const given = (options.columns ?? []).map((word) => hintOf(word, flag));
  const roles = given.flatMap(({ role }) => role ?? []);
  if (
    !roles.includes("p") ||
    !roles.some((role) => role !== "p" && role !== "internal") ||
    new Set(roles).size < roles.length
  )
    throw new InputError(
      `${flag} must name p and a density (eps, rho or n), each once, as in ${spell(option, ["eps", "p"])}.`,
    );
  if (given.length > hints.length)
    throw new InputError(`${sheet.name}: ${flag} names ${given.length} columns, but it has ${hints.length}.`);
  return hints.map((hint, i) => {
    const { role, form, unit, base, species } = given[i] ?? {};
    const stated = Boolean(hint.unit?.ofNumber) === (role === "n") ? hint.unit : undefined;
    return {
      role,
      form,
      species: role ? undefined : (species ?? hint.species),
      unit: stated ?? unit,
      base: base ?? hint.base,
      strangeUnit: unit ? undefined : hint.strangeUnit,
    };
  });
}

function contradicts(own: ColumnHint, { role }: ColumnHint): boolean {
  if (!role || !own.role || own.role === role) return false;
  const isOpen = own.role === "density" ? role !== "p" : own.role === "eps" && !own.unit && role === "internal";
  return !isOpen && !(own.role === "n" && !own.unit && role === "rho");
}

/** The options are for what a file leaves unsaid, so one command can read many files. Where it says otherwise, it wins. */
export function withoutContradictions(
  sheet: Sheet,
  hints: readonly ColumnHint[],
  asked: ReadOptions,
): { options: ReadOptions; warnings: Warning[] } {
  const texts: string[] = [];
  let { columns, units } = asked;
  const names = optionNamesOf(asked);
  if (columns && withUserColumns(sheet, hints, asked).some((given, i) => contradicts(hints[i], given))) {
    texts.push(`its header names the columns otherwise than ${spell(names.columns)} does, which is not used for it`);
    columns = undefined;
  }
  const stated = hints.flatMap(({ role, unit }) => (unit && !unit.ofNumber && role !== "rho" ? [unit.system] : []));
  if (units && stated.length > 0 && !stated.includes(units)) {
    texts.push(`its header gives other units than ${spell(names.units, units)}, which is not used for it`);
    units = undefined;
  }
  return {
    options: { columns, units, isCrust: asked.isCrust },
    warnings: texts.map((text) => ({ kind: "ignoredFlag", text })),
  };
}

/** The options that ask for a reading. */
export function choiceOf(reading: Reading, options: ReadOptions): Choice {
  const { pressure, density, energy, units, bases, lacksEnergy } = reading;
  const names = Array.from({ length: Math.max(pressure, density, energy?.column ?? 0) + 1 }, () => "_");
  const isUsual = units[1] === NUMBER_DENSITIES[0] || UNIT_PAIRS.some(([a, b]) => a === units[0] && b === units[1]);
  names[pressure] = "p";
  names[density] =
    `${units[1].ofNumber ? "n" : lacksEnergy || energy ? "rho" : "eps"}${isUsual ? "" : `[${units[1].label}]`}`;
  if (energy) names[energy.column] = energy.form;
  const words = names.map((name, i) =>
    bases?.[i] && name !== "_" ? `${bases[i] === 10 ? "log10" : "ln"}_${name}` : name,
  );
  const what = `${densityName(reading)} in ${units[1].label}${energy ? `, ${ENERGIES[energy.form].what}` : lacksEnergy ? ", and the energy from the first law" : ""}`;
  const keys = optionNamesOf(options);
  return { options: { [keys.columns]: words, [keys.units]: units[0].system }, description: what };
}
