// The readings of a sheet that its header, the user and physics allow.

import { lineError } from "../../../base/errors.js";
import { spell } from "../../../base/options/spelling.js";
import type { Sheet } from "../../sheet.js";
import { ENERGY_FORMS, type EnergyForm, energyDensity } from "./energies.js";
import { optionNamesOf, type Reading, type ReadOptions } from "./format.js";
import { isIndex } from "./header.js";
import type { ColumnHint, Role } from "./labels.js";
import { ColumnPair, STATED_SLACK } from "./plausibility.js";
import { NUMBER_DENSITIES, UNIT_PAIRS, UNIT_SYSTEMS, type UnitSystem } from "./units.js";

/** Trying every pair of more columns than this would be slow, and all but sure to be ambiguous. */
const MOST_UNNAMED_COLUMNS = 16;
/** Many columns could be an energy for each baryon, so one must follow the first law this closely, row by row. */
const INTERNAL_MISS = 0.15;
/** ε over the rest-mass density, at a table's lowest pressure: from bound quark matter to a core with no crust. */
const PER_MASS_WINDOW = [0.7, 1.6];
/** An energy that misses by more explains nothing, and is not offered. */
const HOPELESS_MISS = 0.9;
const MULTIPLE_ROUNDING = 1e-3;
/** Below this p/ε, a density of energy and one of rest mass give the same stars. */
const NEWTONIAN_RATIO = 1e-4;

/** The factor by which a soft outer core, such as the lower edge of chiral EFT's band, may lie outside the usual windows. */
const OUTER_CORE_SLACK = 2;

/** All that is known before physics is asked. */
export interface Clues {
  /** With its logarithms undone. */
  readonly sheet: Sheet;
  readonly hints: readonly ColumnHint[];
  readonly systems: readonly UnitSystem[];
  readonly options: ReadOptions;
  /** What the matter must be, where nobody has stated both its columns and its units. An outer core is soft, and ends early. */
  readonly matter: "core" | "crust" | "outerCore";
}

type Units = Reading["units"];

function withRole({ hints }: Clues, ...roles: (Role | undefined)[]): number[] {
  return [...hints.keys()].filter((i) => roles.includes(hints[i].role));
}

function unnamedIn(clues: Clues): number[] {
  const { columns } = clues.sheet;
  const isNumbers = (values: Float64Array): boolean =>
    !Number.isNaN(values[0]) || !Number.isNaN(values[values.length >> 1]);
  const unnamed = clues.options.columns ? [] : withRole(clues, undefined);
  return unnamed.filter((i) => isNumbers(columns[i]) && !isIndex(columns[i])).slice(0, MOST_UNNAMED_COLUMNS);
}

function firstFilled<T>(...lists: (() => T[])[]): T[] {
  for (const list of lists) {
    const items = list();
    if (items.length > 0) return items;
  }
  return [];
}

/** The pairs of units that agree with what the file and the user say. */
function unitsFor({ sheet, hints, systems, options }: Clues, columns: [number, number], counted: boolean): Units[] {
  const [pressure, density] = columns.map((column) => hints[column]);
  const strange = pressure.strangeUnit ?? density.strangeUnit;
  if (strange && !options.units) {
    throw lineError(
      sheet.name,
      strange.line,
      `the unit "${strange.text}" is not known. Convert the column, or give ${spell(optionNamesOf(options).units)}: ${UNIT_SYSTEMS.join(", ")}.`,
    );
  }
  const own = pressure.unit ?? (density.unit?.ofNumber ? undefined : density.unit);
  const allowed = options.units ? [options.units] : own ? [own.system] : systems;
  const pairs = UNIT_PAIRS.filter(([unit]) => allowed.length === 0 || allowed.includes(unit.system)).flatMap(
    ([p, eps]) =>
      (density.unit ? [density.unit] : counted ? NUMBER_DENSITIES : [eps]).map(
        (unit): Units => [pressure.unit ?? p, unit],
      ),
  );
  return pairs.filter(
    (pair, i) => pairs.findIndex((other) => other[0].size === pair[0].size && other[1].size === pair[1].size) === i,
  );
}

/** Each pressure with each of these densities, in the units that make them matter. `counted` takes them for numbers of baryons. */
function pairsOf(
  clues: Clues,
  densities: readonly number[],
  counted = false,
  hasEnergyApart = false,
): (Reading & { pair: ColumnPair })[] {
  const { sheet, hints, options, matter } = clues;
  const pressures = firstFilled(
    () => withRole(clues, "p"),
    () => unnamedIn(clues),
  );
  return pressures.flatMap((pressure) =>
    densities.flatMap((density) => {
      if (density === pressure) return [];
      const pair = ColumnPair.of(sheet, { pressure, density });
      const [p, other] = [hints[pressure], hints[density]];
      const named = p.role && other.role && (options.units ?? p.unit ?? other.unit);
      const believed = named && (options.units || (p.unit && other.unit));
      const candidates = unitsFor(clues, [pressure, density], counted || other.role === "n");
      const slack = named ? STATED_SLACK : matter === "outerCore" ? OUTER_CORE_SLACK : 1;
      const nuclear = (units: Units): boolean => pair.isNuclear(units, slack, hasEnergyApart);
      const possible = firstFilled(
        () => candidates.filter((units) => (matter === "crust" ? pair.isCrust(units) : nuclear(units))),
        () => (believed ? candidates.filter((units) => pair.hasMatterRatio(units)) : []),
      );
      return possible.map((units) => ({
        pressure,
        density,
        units,
        pair,
        warnings: oddness(pair, units, Boolean(believed && !options.units)),
      }));
    }),
  );
}

function oddness(pair: ColumnPair, units: Units, onItsWord: boolean): Reading["warnings"] {
  if (!onItsWord || pair.isNuclear(units, STATED_SLACK) || pair.isCrust(units)) return [];
  const text = `its matter is unlike that of neutron stars, with p/eps = ${pair.topRatio(units).toPrecision(2)} at its end; it is read as its header says`;
  return [{ kind: "odd", text }];
}

/** Readings in which one of these columns is ε, or may be a rest-mass density with no energy beside it. */
function densityReadings(clues: Clues, densities: readonly number[]): Reading[] {
  const { sheet, hints } = clues;
  const baryonLike = [...withRole(clues, "n", "rho", "density"), ...unnamedIn(clues)];
  return pairsOf(clues, densities).flatMap(({ pair, ...reading }): Reading[] => {
    const { pressure, density, units } = reading;
    const { role } = hints[density];
    if (role === "n" || role === "rho") return [{ ...reading, lacksEnergy: true }];
    const proof = baryonLike.find(
      (i) => i !== pressure && i !== density && pair.obeysFirstLaw(units, sheet.columns[i]),
    );
    const withBaryons = (baryons?: number): Reading => ({
      ...reading,
      baryons,
      baryonUnit: hints[baryons ?? -1]?.unit,
    });
    if (proof !== undefined) return [{ ...withBaryons(proof), proven: true }];
    if (role === "eps") return [withBaryons(withRole(clues, "n", "rho")[0])];
    const mayBeRestMass = (role === "density" || units[1].ofMass) && pair.topRatio(units) > NEWTONIAN_RATIO;
    return mayBeRestMass ? [reading, { ...reading, lacksEnergy: true }] : [reading];
  });
}

/** Readings with an energy for each baryon or unit of mass, whose size is that of matter. */
function internalReadings(clues: Clues): Reading[] {
  const { sheet, hints, options } = clues;
  const unnamed = unnamedIn(clues);
  const open = options.columns ? [] : withRole(clues, "eps").filter((i) => !hints[i].unit);
  const energies = firstFilled(
    () => [...withRole(clues, "internal"), ...open],
    () => unnamed,
  );
  if (energies.length === 0) return [];
  const named = withRole(clues, "n", "rho", "density");
  const maybeCounted = [
    ...withRole(clues, "density").filter((i) => !hints[i].unit),
    ...(named.length > 0 ? [] : unnamed),
  ];
  const pairs = [
    ...pairsOf(clues, named.length > 0 ? named : unnamed, false, named.length > 0),
    ...pairsOf(clues, maybeCounted, true, named.length > 0),
  ];
  return pairs.flatMap(({ pair: _, ...reading }) => {
    const { pressure, density, units } = reading;
    const [p, rho] = [sheet.columns[pressure], sheet.columns[density]];
    const lowest = p.reduce((best, value, row) => (value > 0 && rho[row] > 0 && !(value >= p[best]) ? row : best), -1);
    const attempt = (column: number, form: EnergyForm): Reading[] => {
      const energy = energyDensity(form, sheet.columns[column], rho, units[1]);
      const perMass = energy[lowest] / rho[lowest];
      if (!hints[column].form && !(perMass > PER_MASS_WINDOW[0] && perMass < PER_MASS_WINDOW[1])) return [];
      const miss = new ColumnPair(p, energy).firstLawMiss(units, rho).worst;
      if (miss > HOPELESS_MISS && !hints[column].form) return [];
      const text = `its energy does not obey the first law, d eps = (eps + p) dn/n, as ${spell(optionNamesOf(options).columns)} names it. Check that option`;
      const warnings = miss > INTERNAL_MISS ? [{ kind: "odd", text } as const] : reading.warnings;
      return [{ ...reading, energy: { column, form }, proven: miss < INTERNAL_MISS, warnings }];
    };
    return energies
      .filter((column) => column !== pressure && column !== density)
      .flatMap((column) =>
        (hints[column].form ? [hints[column].form] : ENERGY_FORMS).flatMap((form) => attempt(column, form)),
      );
  });
}

/** Some programs write ε over the nucleon's mass for the baryon density, which then tells nothing. */
function isMultiple(a: Float64Array, b: Float64Array): boolean {
  const factor = a[a.length - 1] / b[b.length - 1];
  return a.every((value, row) => Math.abs(value - factor * b[row]) <= MULTIPLE_ROUNDING * value);
}

/** Whether a named density of baryons could have borne the reading out, and does not. */
function breaksFirstLaw(clues: Clues, reading: Reading): boolean {
  const { sheet, hints, options } = clues;
  if (options.columns || hints[reading.density].unit || reading.lacksEnergy) return false;
  const pair = ColumnPair.of(sheet, reading);
  return withRole(clues, "n", "rho", "density").some(
    (i) =>
      !isMultiple(sheet.columns[i], sheet.columns[reading.density]) &&
      pair.risesWith(sheet.columns[i]) &&
      pair.firstLawMiss(reading.units, sheet.columns[i]).last > 0,
  );
}

/** The first law holds in any unit that p and ε share. Of readings that obey it, those in which a baryon has its own mass are kept, if any do. */
function withNucleonMass({ sheet }: Clues, readings: Reading[]): Reading[] {
  const hasMass = ({ density, baryons, units }: Reading): boolean => {
    const [energies, counts] = [sheet.columns[density], sheet.columns[baryons as number]];
    const least = energies.reduce(
      (most, value, row) => (counts[row] > 0 && value > 0 ? Math.min(most, value / counts[row]) : most),
      Infinity,
    );
    return [units[1], ...NUMBER_DENSITIES].some(({ size }) => {
      const perMass = (least * units[1].size) / size;
      return perMass > PER_MASS_WINDOW[0] && perMass < PER_MASS_WINDOW[1];
    });
  };
  return readings.length > 1
    ? firstFilled(
        () => readings.filter(hasMass),
        () => readings,
      )
    : readings;
}

/** If there is one reading, it is the right one, unless `doubted`: then the first law is against them all. */
export function candidateReadings(clues: Clues): { readings: Reading[]; doubted?: true } {
  const isProven = ({ proven }: Reading): boolean => proven === true;
  const hasEnergy = withRole(clues, "eps").length > 0;
  const direct = densityReadings(
    clues,
    hasEnergy ? withRole(clues, "eps") : [...withRole(clues, "density"), ...unnamedIn(clues)],
  );
  if (direct.some(isProven)) return { readings: withNucleonMass(clues, direct.filter(isProven)) };
  const stated = direct.filter(({ density }) => hasEnergy && clues.hints[density].unit);
  if (stated.length > 0) return { readings: stated };
  const internal = internalReadings(clues);
  if (internal.some(isProven)) return { readings: internal.filter(isProven) };
  if (clues.options.columns && internal.length > 0) return { readings: internal };
  const withoutEnergy = (): Reading[] =>
    densityReadings(
      clues,
      firstFilled(
        () => withRole(clues, "rho"),
        () => withRole(clues, "n"),
      ),
    );
  const mayBeInternal = internal.filter(({ energy }) => clues.hints[energy?.column ?? 0].role);
  if (
    direct.some((reading) => hasEnergy && breaksFirstLaw(clues, reading)) ||
    (mayBeInternal.length > 0 && !(hasEnergy && direct.length > 0))
  )
    return { readings: [...direct, ...mayBeInternal.slice(0, 4), ...withoutEnergy()], doubted: true };
  return { readings: hasEnergy ? direct : firstFilled(() => direct, withoutEnergy) };
}
