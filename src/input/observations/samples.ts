// An observers' file of samples, and the role of each of its columns: by its name, or by the user's word.

import { type Choice, checkChoice, errorWithChoices, InputError, lineError, unlessRefused } from "../../base/errors.js";
import { MOST_HELD_BYTES, MOST_HELD_ROWS } from "../../base/limits.js";
import { spell } from "../../base/options/spelling.js";
import { hashOfSource } from "../../base/platform/sources.js";
import { median } from "../../physics/numerics.js";
import { onlyTable, openNamed } from "../containers/only-table.js";
import { bytesIn } from "../containers/unpack.js";
import { columnNamed, headerOf } from "../names.js";
import { DENSITY_NAMES, LOG_WEIGHT_NAMES, WEIGHT_NAMES } from "../sampler-columns.js";
import { mendRow, numbersOf, type Sheet } from "../sheet.js";
import { TextFile } from "../text/decode.js";
import { readSheet } from "../text/sheet.js";
import { storedGrid } from "./stored-grid.js";

/** For each role that a column may have, as the flag names it: what files call it. */
export type Roles = Readonly<Record<string, readonly string[]>>;

export const WEIGHT_ROLES: Roles = {
  weight: WEIGHT_NAMES,
  log_weight: LOG_WEIGHT_NAMES,
  prior: ["prior", "prior_density", "prior_pdf"],
  log_prior: ["log_prior", "ln_prior"],
};
const [MOST_LISTED, MOST_CHOICES] = [12, 6];

/** What a reader looks for. */
export interface Wanted {
  readonly roles: Roles;
  /** For messages, such as "a mass and a radius". */
  readonly what: string;
  /** The option by which the user gives each column's role. */
  readonly option: string;
}

interface SamplesFile {
  readonly sheet: Sheet;
  readonly hash: string;
  readonly names: readonly string[];
  readonly wanted: Wanted;
}

/** The one table of a file of any kind that has some of these columns. `what` it should hold is for messages. */
export async function readOneSheet(
  path: string,
  spellings: readonly string[],
  what: string,
): Promise<{ sheet: Sheet; hash: string }> {
  const file = await openNamed(path);
  const found = await onlyTable(file, (label) => columnNamed(spellings, label) >= 0, what, storedGrid);
  const source = "text" in found ? found.text : found.source;
  const sheet =
    "text" in found
      ? readSheet(new TextFile(file.name, bytesIn({ source }, MOST_HELD_BYTES)), MOST_HELD_ROWS)
      : found.sheet;
  return { sheet, hash: hashOfSource(source) };
}

export class Samples {
  readonly name: string;

  /** `columns` has the column of each role. `stated` is the role of each column, where that was not found from its name. */
  private constructor(
    readonly file: SamplesFile,
    readonly columns: ReadonlyMap<string, number>,
    readonly stated?: readonly string[],
  ) {
    this.name = file.sheet.name;
  }

  /** `words` give each column's role, and win over a header. */
  static async open(path: string, wanted: Wanted, words?: readonly string[]): Promise<Samples> {
    const { sheet, hash } = await readOneSheet(path, Object.values(wanted.roles).flat(), wanted.what);
    const roles = { ...wanted.roles, ...WEIGHT_ROLES };
    const names = headerOf(sheet, [...Object.values(roles).flat(), ...DENSITY_NAMES])?.names ?? [];
    const named = Object.entries(roles).flatMap(([role, all]): [string, number][] => {
      const column = all.map((spelling) => columnNamed(names, spelling)).find((place) => place >= 0);
      return column === undefined ? [] : [[role, column]];
    });
    const samples = new Samples({ sheet, hash, names, wanted }, new Map(named));
    if (!words) return samples;
    const flag = spell(wanted.option);
    if (words.length > sheet.columns.length)
      throw new InputError(`${sheet.name}: ${flag} names ${words.length} columns, but it has ${sheet.columns.length}.`);
    const stated = words.map((word) =>
      checkChoice(`in ${flag}, the name`, word.trim().toLowerCase(), [...Object.keys(roles), "_"]),
    );
    const twice = stated.find((role, column) => role !== "_" && stated.indexOf(role) < column);
    if (twice) throw new InputError(`${flag} names ${twice} twice. Put _ for a column that is to be left out.`);
    return samples.withRoles(stated);
  }

  withRoles(roles: readonly string[]): Samples {
    const columns = roles.flatMap((role, column): [string, number][] => (role === "_" ? [] : [[role, column]]));
    return new Samples(this.file, new Map(columns), roles);
  }

  /** The same, with further roles. */
  withColumns(more: Readonly<Record<string, number>>): Samples {
    return new Samples(this.file, new Map([...this.columns, ...Object.entries(more)]), this.stated);
  }

  has(...roles: string[]): boolean {
    return roles.every((role) => this.columns.has(role));
  }

  /** The columns that have no role. */
  get unused(): number[] {
    const used = [...this.columns.values()];
    return [...this.file.sheet.columns.keys()].filter((column) => !used.includes(column));
  }

  /** A role's column, or any column, for a message. */
  placeOf(which: string | number): string {
    const column = typeof which === "number" ? which : (this.columns.get(which) as number);
    const name = this.file.names[column];
    return `column ${column + 1}${name ? ` (${name})` : ""}`;
  }

  /** Finite, and no less than `least`. */
  values(role: string, least = -Infinity): Float64Array {
    const { sheet } = this.file;
    const values = numbersOf(sheet, this.columns.get(role) as number, role);
    const row = values.findIndex((value) => value < least);
    if (row >= 0)
      throw lineError(
        sheet.name,
        sheet.lines[row],
        `the ${role} is ${values[row]}, and must ${least > 0 ? "be positive" : "not be negative"}. ${mendRow(sheet.counts)}`,
        sheet.counts,
      );
    return values;
  }

  /** Refuses values whose median is outside this range, as they are in another unit. */
  checkMedian(role: string, values: Float64Array, [low, high]: readonly number[], unit: string): void {
    const middle = median(values);
    if (!(middle >= low && middle <= high))
      throw new InputError(
        `${this.name}: the ${role} in ${this.placeOf(role)} is about ${middle.toPrecision(3)}, which no neutron star has in ${unit}. Convert it, or check the columns.`,
      );
  }

  /** The error for a file that does not say which columns are `which`. It offers only the layouts with which `read` succeeds. */
  inDoubt(which: string, layouts: readonly (readonly string[])[], read: (samples: Samples) => string): InputError {
    const { sheet, names, wanted } = this.file;
    const medians = sheet.columns
      .slice(0, MOST_LISTED)
      .map((values) => median(values.filter(Number.isFinite)).toPrecision(3));
    const seen =
      names.length > 0
        ? `it has ${names.slice(0, MOST_LISTED).join(", ")}`
        : `its ${sheet.columns.length} columns have no names`;
    const problem = `${this.name}: which columns are ${which} is in doubt: ${seen}, with the medians ${medians.join(", ")}.`;
    const choices = layouts.slice(0, MOST_CHOICES).flatMap((layout): Choice[] => {
      const description = unlessRefused(() => read(this.withRoles(layout)));
      return description === null ? [] : [{ options: { [wanted.option]: [layout] }, description }];
    });
    const message =
      choices.length > 0
        ? errorWithChoices(problem, choices).message
        : `${problem} No reading of them as ${wanted.what} passes the checks. Convert other units, and name the columns in a header or by ${spell(wanted.option)}.`;
    return new InputError(message, { problem: choices.length > 0 ? problem : message, choices, isOtherKind: true });
  }
}
