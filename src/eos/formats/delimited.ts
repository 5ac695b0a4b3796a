// Delimited text with any columns. The header decides, then the user's options, then physics. If that leaves more than
// one reading, the file is refused.

import { numbersOf, type Sheet } from "../../containers/sheet.js";
import { checkChoice, InputError, lineError } from "../../errors.js";
import { BARYON_PER_FM3 } from "../../physics/units.js";
import type { Reading, ReadOptions } from "./format.js";
import { type ColumnHint, type Header, isIndex, type Role, readHeader } from "./header.js";
import { ColumnPair, STATED_SLACK } from "./plausibility.js";
import { UNIT_PAIRS, UNIT_SYSTEMS, type Unit } from "./units.js";

const BARYONS_PER_FM3: Unit = { label: "fm^-3", size: BARYON_PER_FM3, system: "mev-fm3", spelling: "" };
/** Trying every pair of more columns than this would be slow, and all but sure to be ambiguous. */
const MOST_UNNAMED_COLUMNS = 16;

function withUserColumns(sheet: Sheet, hints: readonly ColumnHint[], columns: readonly string[]): ColumnHint[] {
  const roles = columns.map((name) =>
    checkChoice("in --columns, the name", name.trim().toLowerCase(), ["p", "eps", "n", "rho", "_"]),
  );
  const named = roles.filter((role) => role !== "_");
  if (!named.includes("p") || named.length < 2 || new Set(named).size < named.length) {
    throw new InputError("--columns must name p and a density (eps, rho or n), each once, as in --columns eps,p.");
  }
  if (roles.length > hints.length)
    throw new InputError(`${sheet.name}: --columns names ${roles.length} columns, but it has ${hints.length}.`);
  return hints.map((hint, i) => ({ ...hint, role: roles[i] === "_" ? undefined : (roles[i] as Role | undefined) }));
}

/** The options are for what a file leaves unsaid, so one command can read many files. Where it says otherwise, it wins. */
function withoutContradictions(
  sheet: Sheet,
  { columns: hints }: Header,
  options: ReadOptions,
): { options: ReadOptions; warnings: string[] } {
  const warnings: string[] = [];
  let { columns, units } = options;
  const given = columns ? withUserColumns(sheet, hints, columns) : [];
  if (
    given.some(
      ({ role }, i) => role && hints[i].role && hints[i].role !== role && (hints[i].role !== "density" || role === "p"),
    )
  ) {
    warnings.push("its header names the columns otherwise than --columns does, which is not used for it");
    columns = undefined;
  }
  const stated = hints.flatMap(({ role, unit }) => (unit && role !== "n" && role !== "rho" ? [unit.system] : []));
  if (units && stated.length > 0 && !stated.includes(units)) {
    warnings.push(`its header gives other units than --units ${units}, which is not used for it`);
    units = undefined;
  }
  return { options: { columns, units }, warnings };
}

/** The pairs of units that agree with what the file and the user say. `stated` means that physics need not choose. */
function unitsFor(
  sheet: Sheet,
  header: Header,
  hints: readonly ColumnHint[],
  options: ReadOptions,
): { pairs: Reading["units"][]; stated: boolean } {
  const [pressure, density] = hints;
  const strange = pressure.strangeUnit ?? density.strangeUnit;
  if (strange && !options.units) {
    throw lineError(
      sheet.name,
      strange.line,
      `the unit "${strange.text}" is not known. Convert the column, or give --units ${UNIT_SYSTEMS.join("|")}.`,
    );
  }
  const own = pressure.unit ?? density.unit;

  const systems = options.units ? [options.units] : own ? [own.system] : header.systems;
  const pairs = UNIT_PAIRS.filter(([unit]) => systems.length === 0 || systems.includes(unit.system)).map(
    ([p, eps]): Reading["units"] => [
      pressure.unit ?? p,
      density.role === "n" ? BARYONS_PER_FM3 : (density.unit ?? eps),
    ],
  );
  const distinct = pairs.filter(
    (pair, i) => pairs.findIndex((other) => other[0].size === pair[0].size && other[1].size === pair[1].size) === i,
  );
  return { pairs: distinct, stated: Boolean(options.units ?? own) };
}

function flagsOf(reading: Reading): string {
  const names = Array.from({ length: Math.max(reading.pressure, reading.density) + 1 }, () => "_");
  names[reading.pressure] = "p";
  names[reading.density] = reading.units[1] === BARYONS_PER_FM3 ? "n" : reading.lacksEnergy ? "rho" : "eps";
  return `--columns ${names.join(",")} --units ${reading.units[0].system}`;
}

function candidateReadings(
  sheet: Sheet,
  header: Header,
  hints: readonly ColumnHint[],
  options: ReadOptions,
): Reading[] {
  const withRole = (...roles: (Role | undefined)[]): number[] =>
    [...hints.keys()].filter((i) => roles.includes(hints[i].role));
  const isNumbers = (values: Float64Array): boolean =>
    !Number.isNaN(values[0]) || !Number.isNaN(values[values.length >> 1]);
  const unnamed = options.columns
    ? []
    : withRole(undefined)
        .filter((i) => isNumbers(sheet.columns[i]) && !isIndex(sheet.columns[i]))
        .slice(0, MOST_UNNAMED_COLUMNS);
  const first = (...lists: number[][]): number[] => lists.find((list) => list.length > 0) ?? [];
  const search = (densities: readonly number[]): Reading[] =>
    first(withRole("p"), unnamed).flatMap((pressure) =>
      densities.flatMap((density): Reading[] => {
        if (density === pressure) return [];
        const { role } = hints[density];
        const pair = new ColumnPair(sheet, pressure, density);
        const { pairs, stated } = unitsFor(sheet, header, [hints[pressure], hints[density]], options);
        // Even a header that says everything can be misunderstood, or wrong. Only the user's word needs no support.
        const named = stated && role && hints[pressure].role;
        const isPossible = (units: Reading["units"]): boolean =>
          named && options.units ? pair.hasMatterRatio(units) : pair.isNuclear(units, named ? STATED_SLACK : 1);
        return pairs.filter(isPossible).flatMap((units): Reading[] => {
          const reading = { pressure, density, units };
          if (role === "n" || role === "rho") return [{ ...reading, lacksEnergy: true }];
          const others = [...withRole("n", "rho", "density"), ...unnamed].filter(
            (i) => i !== pressure && i !== density,
          );
          const proof = others.find((column) => pair.obeysFirstLaw(units, column));
          if (proof !== undefined) return [{ ...reading, baryons: proof }];
          if (role === "eps") return [{ ...reading, baryons: withRole("n", "rho")[0] }];
          return role === "density" || units[1].ofMass ? [reading, { ...reading, lacksEnergy: true }] : [reading];
        });
      }),
    );
  if (withRole("eps").length > 0) return search(withRole("eps"));
  const open = search([...withRole("density"), ...unnamed]);
  const proven = open.filter((reading) => reading.baryons !== undefined);
  return proven.length > 0 ? proven : open.length > 0 ? open : search(first(withRole("rho"), withRole("n")));
}

export function inferReading(sheet: Sheet, asked: ReadOptions): Reading {
  const header = readHeader(sheet);
  const { options, warnings } = withoutContradictions(sheet, header, asked);
  const hints = options.columns ? withUserColumns(sheet, header.columns, options.columns) : header.columns;
  let readings = candidateReadings(sheet, header, hints, options);
  // A unit in a comment may be that of another column, or of something else altogether.
  if (
    readings.length === 0 &&
    header.systems.length > 0 &&
    sheet.preamble.every(({ text }) => !/\b(in|units?)\b/i.test(text))
  ) {
    readings = candidateReadings(sheet, { ...header, systems: [] }, hints, options);
  }
  if (readings.length === 1) return { ...readings[0], warnings };
  if (readings.length > 1) {
    const choices = readings.slice(0, 8).map((reading) => {
      const what = reading.lacksEnergy ? "rest-mass density" : "energy density";
      return `\n  ${flagsOf(reading)}    (${what} in ${reading.units[1].label})`;
    });
    throw new InputError(
      `${sheet.name}: it can be read in more than one way, and does not say which. Add one of:${choices.join("")}`,
    );
  }
  // A column that is mostly numbers, but not all, is the likeliest cause.
  sheet.columns.forEach((values, i) => {
    if (hints[i].role || (values.some(Number.isFinite) && hints.length <= 3))
      numbersOf(sheet, i, hints[i].role ?? "unnamed");
  });
  throw new InputError(
    `${sheet.name}, lines ${sheet.lines[0]} to ${sheet.lines.at(-1)}: no two columns read as the pressure and energy density of ` +
      `neutron-star matter${header.systems.length > 0 || options.units ? " in the units stated" : ""}. If the file is whole, say what it holds, ` +
      `as in --columns eps,p --units cgs (units: ${UNIT_SYSTEMS.join(", ")}).`,
  );
}
