// What each format of table must provide, and how a reading of columns becomes a table.

import { lineError } from "../../../base/errors.js";
import { spellList } from "../../../base/options/spelling.js";
import type { ListedSpecies, TableComposition } from "../../../physics/eos/fractions.js";
import type { Warning } from "../../../physics/eos/warnings.js";
import type { Contents } from "../../containers/contents.js";
import { numbersOf, type Sheet } from "../../sheet.js";
import { ENERGIES, type EnergyForm, energyDensity } from "./energies.js";
import { compositionOf } from "./fractions.js";
import { readHeader } from "./header.js";
import type { Unit, UnitSystem } from "./units.js";

/** A table's files, by their path within a folder or an archive. A lone file has the path "". */
export type Bundle = ReadonlyMap<string, Uint8Array>;

export interface ReadOptions {
  /** For a file that does not name its columns: for each, a name that docs/tables.md lists, such as `p`, `eps`, `n` or `_`. */
  readonly columns?: readonly string[];
  /** For a file that does not state its units. */
  readonly units?: UnitSystem;
  /** Whether the table is a crust, for which the user gives those two as `crustColumns` and `crustUnits`. */
  readonly isCrust?: boolean;
}

/** The names under which the user gives the columns and the units of this table. */
export function optionNamesOf({ isCrust }: ReadOptions): { columns: string; units: string } {
  return isCrust ? { columns: "crustColumns", units: "crustUnits" } : { columns: "columns", units: "units" };
}

/** A table in km⁻², in the file's order, not yet checked. */
export interface RawTable {
  readonly lines: Uint32Array;
  /** What `lines` count, where that is not the lines of a text. */
  readonly counts?: "row";
  readonly pressure: Float64Array;
  /** ε, unless `lacksEnergy`: then the rest-mass density, from which ε is still to be made. */
  readonly density: Float64Array;
  readonly lacksEnergy?: boolean;
  /** Proportional to the baryon density, in whatever unit. */
  readonly baryons?: Float64Array;
  /** The unit of `baryons` if the file states one, and else its unit of density, which they may share. */
  readonly densityUnit?: number;
  readonly composition?: TableComposition;
  /** In MeV, if the table states the mass by which it turns a baryon density into a rest-mass density. */
  readonly baryonMass?: number;
  /** How it was read. */
  readonly note: string;
  readonly warnings?: readonly Warning[];
}

/** Which columns of a sheet hold what, counted from 0. */
export interface Reading {
  readonly pressure: number;
  readonly density: number;
  readonly units: readonly [pressure: Unit, density: Unit];
  readonly lacksEnergy?: boolean;
  readonly baryons?: number;
  /** The unit of those baryons, where their label states one. */
  readonly baryonUnit?: Unit;
  /** Where `density` is that of baryons or rest mass, and the energy is given for each of them. */
  readonly energy?: { readonly column: number; readonly form: EnergyForm };
  /** For each column that holds logarithms, their base. */
  readonly bases?: readonly (number | undefined)[];
  /** For each column, the particles whose fraction it holds. Without this, the header says. */
  readonly species?: readonly (ListedSpecies | undefined)[];
  /** Whether the columns satisfy dε = (ε + p) dn/n. */
  readonly proven?: boolean;
  readonly warnings?: readonly Warning[];
}

/** A program's own layout of columns. */
export interface SheetFormat {
  readonly name: string;
  /** How to read the sheet, if it is of this format. */
  readingOf(sheet: Sheet, options: ReadOptions): Reading | undefined;
}

/** A program's own layout of arrays and attributes, which holds one EOS. */
export interface TreeFormat {
  fits(contents: Contents): boolean;
  read(name: string, contents: Contents): Promise<RawTable>;
}

/** Doubled tabs and trailing commas make empty columns, which are no part of a format's shape. */
export function filledColumns(sheet: Sheet): number {
  return sheet.columns.filter((column) => column.some((value) => !Number.isNaN(value))).length;
}

function scaled(values: Float64Array, factor: number): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < values.length; i++) result[i] = values[i] * factor;
  return result;
}

/** The sheet with its logarithms undone. */
export function linear(sheet: Sheet, bases: Reading["bases"]): Sheet {
  if (!bases?.some(Boolean)) return sheet;
  return {
    ...sheet,
    columns: sheet.columns.map((values, i) =>
      bases[i] ? values.map((value) => (bases[i] as number) ** value) : values,
    ),
  };
}

export function densityName({ lacksEnergy, energy, units }: Reading): string {
  return units[1].ofNumber ? "baryon density" : lacksEnergy || energy ? "rest-mass density" : "energy density";
}

function noteOf(reading: Reading, format: string): string {
  const { pressure, density, units, energy, baryons, bases, proven } = reading;
  const place = (what: string, column: number): string =>
    `${bases?.[column] ? `${bases[column] === 10 ? "log10" : "ln"} of ` : ""}${what} in column ${column + 1}`;
  const parts = [
    `${place("pressure", pressure)} (${units[0].label})`,
    `${place(densityName(reading), density)} (${units[1].label})`,
    ...(baryons === undefined
      ? []
      : [
          `${place("baryon density", baryons)}${reading.baryonUnit?.isSaturation ? ` (${reading.baryonUnit.label})` : ""}`,
        ]),
    ...(energy ? [place(ENERGIES[energy.form].what, energy.column)] : []),
    ...(proven ? ["which obey the first law"] : []),
  ];
  return `read as ${format}: ${parts.join(", ")}`;
}

function compositionIn(sheet: Sheet, { species }: Reading): TableComposition | undefined {
  if (sheet.columns.length < 3) return undefined;
  const named = species ?? readHeader(sheet).columns.map((hint) => hint.species);
  return compositionOf(named.flatMap((one, column) => (one ? [[one, sheet.columns[column]] as const] : [])));
}

export function tableFrom(given: Sheet, reading: Reading, format: string): RawTable {
  const { units, lacksEnergy, baryons, baryonUnit, energy } = reading;
  const sheet = linear(given, reading.bases);
  const pressure = numbersOf(sheet, reading.pressure, "pressure");
  const density = numbersOf(sheet, reading.density, densityName(reading));
  const whole = energy && energyDensity(energy.form, numbersOf(sheet, energy.column, "energy"), density, units[1]);
  return {
    lines: sheet.lines,
    counts: sheet.counts,
    pressure: scaled(pressure, units[0].size),
    density: scaled(whole ?? density, units[1].size),
    lacksEnergy,
    densityUnit: (baryonUnit ?? units[1]).size,
    warnings: reading.warnings,
    baryons: energy ? density : baryons === undefined ? undefined : sheet.columns[baryons],
    composition: compositionIn(sheet, reading),
    note: noteOf(reading, format),
  };
}

/** A table whose format fixes its columns and units, with a warning if the user has given either. */
export function withFixedLayout(table: RawTable, options: ReadOptions): RawTable {
  const names = optionNamesOf(options);
  const given = (["columns", "units"] as const).filter((option) => options[option]).map((option) => names[option]);
  if (given.length === 0) return table;
  const text = `its format fixes its columns and units, so it has no use for ${spellList(given, "or")}`;
  return { ...table, warnings: [...(table.warnings ?? []), { kind: "ignoredFlag", text }] };
}

/** The number of rows that a line above them announces, as RNS and LORENE tables do. */
export function announcedRows(sheet: Sheet): { rows: number; line: number } | undefined {
  for (const { text, line } of sheet.preamble) {
    const match = /^\s*"?(\d+)"?[\s,;]*(?:[<#!].*|(?:number|lines|rows|points).*)?$/i.exec(text);
    if (match) return { rows: Number(match[1]), line };
  }
  return undefined;
}

export function checkAnnouncedRows(sheet: Sheet): void {
  const announced = announcedRows(sheet);
  if (announced && announced.rows > sheet.lines.length) {
    throw lineError(
      sheet.name,
      announced.line,
      `${announced.rows} rows are announced, but ${sheet.lines.length} follow. The file seems cut short: copy it again, or correct the count.`,
    );
  }
}
