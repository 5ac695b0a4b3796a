// Tables that a program hands over as numbers, with no file and no text.

import { bytesOf } from "../../base/dataset.js";
import { checkChoice, InputError } from "../../base/errors.js";
import { sha256 } from "../../base/platform/hash.js";
import type { Eos } from "../../physics/eos/eos.js";
import { type RawTable, withFixedLayout } from "./formats/format.js";
import { UNIT_PAIRS, UNIT_SYSTEMS, type Unit, type UnitSystem } from "./formats/units.js";
import { type CheckedOptions, tableEos } from "./table.js";

/** One table after another, or a list with an array for each. */
type Values = ArrayLike<number> | readonly ArrayLike<number>[];

export interface TableArrays {
  /** The pressure and the energy density. */
  readonly p: Values;
  readonly eps: Values;
  /** The baryon density, in any usual unit. It sets the baryon mass. */
  readonly n?: Values;
  /** In `cgs` and `si`, `eps` may be a mass or an energy density, which its ratio to `p` tells apart. */
  readonly units: UnitSystem;
  /** Where the tables follow one another in one array: the rows of every table, or of each. Default: it is one table. */
  readonly rows?: number | ArrayLike<number>;
  /** Default: their numbers, from 0. */
  readonly names?: readonly string[];
}

/** One table. */
export interface Arrays {
  readonly p: Float64Array;
  readonly eps: Float64Array;
  readonly n?: Float64Array;
  readonly units: UnitSystem;
}

/** Of the pairs of units in one system, the right one leaves the largest p/ε nearest to this. They differ by c². */
const USUAL_RATIO = 0.1;

function splitValues(name: string, values: Values | undefined, rows: TableArrays["rows"]): Float64Array[] {
  if (typeof values?.length !== "number" || (values.length === 0 && typeof rows !== "object"))
    throw new InputError(`the tables need an array "${name}", with a number for each row.`);
  const floats = (part: ArrayLike<number>): Float64Array =>
    part instanceof Float64Array ? part : new Float64Array(part);
  if (typeof values[0] === "object") return (values as ArrayLike<number>[]).map(floats);
  const all = floats(values as ArrayLike<number>);
  const each = typeof rows === "object" ? Array.from(rows) : [rows ?? all.length];
  const lengths =
    typeof rows === "number" && rows >= 1 ? new Array<number>(Math.ceil(all.length / rows)).fill(rows) : each;
  if (
    !lengths.every((length) => Number.isInteger(length) && length >= 0) ||
    lengths.reduce((sum, length) => sum + length, 0) !== all.length
  )
    throw new InputError(
      `"${name}" has ${all.length} values, which "rows" does not divide into tables. Give the rows of every table, or of each.`,
    );
  let end = 0;
  return lengths.map((length) => {
    end += length;
    return all.subarray(end - length, end);
  });
}

/** The tables, as views of the arrays where those are of float64. */
export function splitArrays(given: TableArrays): { tables: Arrays[]; names: readonly string[] } {
  const units = checkChoice("the unit system", given.units, UNIT_SYSTEMS);
  const [p, eps] = (["p", "eps"] as const).map((name) => splitValues(name, given[name], given.rows));
  const n = given.n && splitValues("n", given.n, given.rows);
  const names = given.names ?? p.map((_, index) => String(index));
  for (const [name, list] of Object.entries({ eps, n: n ?? p, names })) {
    if (list.length !== p.length)
      throw new InputError(`"p" has ${p.length} tables, but "${name}" has ${list.length}. Give one for each.`);
  }
  for (const [name, list] of Object.entries({ eps, n: n ?? p })) {
    const odd = list.findIndex((values, index) => values.length !== p[index].length);
    if (odd >= 0)
      throw new InputError(
        `table ${names[odd]}: "p" has ${p[odd].length} rows, but "${name}" has ${list[odd].length}. Give a value of each for every row.`,
      );
  }
  return { tables: p.map((values, index) => ({ p: values, eps: eps[index], n: n?.[index], units })), names };
}

export function hashedPartsOf({ p, eps, n, units }: Arrays): (string | Uint8Array)[] {
  return [`${units} ${p.length}`, ...[p, eps, n ?? new Float64Array()].map(bytesOf)];
}

export function hashOfArrays(tables: readonly Arrays[], { key }: CheckedOptions): string {
  return sha256(tables.flatMap(hashedPartsOf), key);
}

function unitsOf({ p, eps, units }: Arrays): readonly [Unit, Unit] {
  const pairs = UNIT_PAIRS.filter(([unit]) => unit.system === units);
  if (pairs.length === 1) return pairs[0];
  const ratio = p.reduce((a, b) => Math.max(a, b)) / eps.reduce((a, b) => Math.max(a, b));
  const distance = ([a, b]: readonly [Unit, Unit]): number =>
    Math.abs(Math.log((ratio * a.size) / b.size / USUAL_RATIO));
  return pairs.reduce((best, pair) => (distance(pair) < distance(best) ? pair : best));
}

function rawTableOf(name: string, arrays: Arrays): RawTable {
  const { p, eps, n } = arrays;
  if (p.length < 2) throw new InputError(`${name}: a table needs at least two rows, and this has ${p.length}.`);
  const lines = new Uint32Array(p.length);
  const [pressure, density] = [new Float64Array(p.length), new Float64Array(p.length)];
  const [pressureUnit, densityUnit] = unitsOf(arrays);
  for (let row = 0; row < p.length; row++) {
    if (!Number.isFinite(p[row] + eps[row])) {
      const [what, value] = Number.isFinite(p[row]) ? ["eps", eps[row]] : ["p", p[row]];
      throw new InputError(
        `${name}, row ${row}: ${what} is ${value}, not a finite number. Mend the row, or leave it out.`,
      );
    }
    lines[row] = row;
    pressure[row] = p[row] * pressureUnit.size;
    density[row] = eps[row] * densityUnit.size;
  }
  const note = `read from arrays: pressure in ${pressureUnit.label}, energy density in ${densityUnit.label}`;
  return { lines, counts: "row", pressure, density, baryons: n, densityUnit: densityUnit.size, note };
}

export function eosOfArrays(name: string, hash: string, arrays: Arrays, options: CheckedOptions): Eos {
  return tableEos(name, hash, withFixedLayout(rawTableOf(name, arrays), options), options);
}
