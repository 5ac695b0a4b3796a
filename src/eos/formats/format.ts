import { numbersOf, type Sheet } from "../../containers/sheet.js";
import { lineError } from "../../errors.js";
import type { Unit, UnitSystem } from "./units.js";

/** Far above any real table: the largest have some 20,000 rows. */
export const MOST_TABLE_ROWS = 2_000_000;

export interface ReadOptions {
  /** For a file that does not name its columns: `p`, `eps`, `n`, `rho` (rest-mass density) or `_` for each. */
  readonly columns?: readonly string[];
  /** For a file that does not state its units. */
  readonly units?: UnitSystem;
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
  /** The file's unit of density, which `baryons` may share. */
  readonly densityUnit?: number;
  /** How it was read. */
  readonly note: string;
  readonly warnings?: readonly string[];
}

/** Which columns of a sheet hold what, counted from 0. */
export interface Reading {
  readonly pressure: number;
  readonly density: number;
  readonly units: readonly [pressure: Unit, density: Unit];
  readonly lacksEnergy?: boolean;
  readonly baryons?: number;
  readonly warnings?: readonly string[];
}

/** A format whose columns and units are fixed. */
export interface SheetFormat {
  readonly name: string;
  readonly reading: Reading;
  /** Whether the sheet has this format's shape. The numbers must bear the reading out as well. */
  hasShape(sheet: Sheet): boolean;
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

export function tableFrom(sheet: Sheet, reading: Reading, format: string): RawTable {
  const { pressure, density, units, lacksEnergy, baryons } = reading;
  const what = lacksEnergy ? "rest-mass density" : "energy density";
  return {
    lines: sheet.lines,
    pressure: scaled(numbersOf(sheet, pressure, "pressure"), units[0].size),
    density: scaled(numbersOf(sheet, density, what), units[1].size),
    lacksEnergy,
    densityUnit: units[1].size,
    warnings: reading.warnings,
    baryons: baryons === undefined ? undefined : sheet.columns[baryons],
    note:
      `read as ${format}: pressure in column ${pressure + 1} (${units[0].label}), ${what} in column ${density + 1} (${units[1].label})` +
      (baryons === undefined ? "" : `, baryon density in column ${baryons + 1}`),
  };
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
