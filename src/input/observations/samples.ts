// Observers' files of posterior samples: their columns by name or by the user's word, and their weights.

import { checkChoice, InputError, lineError } from "../../base/errors.js";
import { MOST_HELD_BYTES, MOST_HELD_ROWS } from "../../base/limits.js";
import { spell } from "../../base/options/spelling.js";
import { hashOfSource } from "../../base/platform/sources.js";
import { effectiveCount } from "../../base/weighted-samples.js";
import { median } from "../../physics/numerics.js";
import { onlyTable, openNamed } from "../containers/only-table.js";
import { bytesIn } from "../containers/unpack.js";
import { columnNamed, headerOf } from "../names.js";
import { mendRow, numbersOf, type Sheet } from "../sheet.js";
import { TextFile } from "../text/decode.js";
import { readSheet } from "../text/sheet.js";

/** For each role that a column may have, as the flag names it: what files call it. */
export type Roles = Readonly<Record<string, readonly string[]>>;

const WEIGHTS: Roles = {
  weight: ["weight", "weights", "w", "posterior_weight", "sample_weight", "relative_weight"],
  log_weight: ["log_weight", "log_weights", "logw", "ln_weight"],
  prior: ["prior", "prior_density", "prior_pdf"],
  log_prior: ["log_prior", "ln_prior"],
};
const LEAST_SAMPLES = 100;

export class Samples {
  /** The column of each role. */
  readonly columns = new Map<string, number>();
  readonly notes: string[] = [];
  private readonly names: readonly string[];

  private constructor(
    readonly sheet: Sheet,
    readonly hash: string,
    roles: Roles,
  ) {
    const all = { ...roles, ...WEIGHTS };
    this.names = headerOf(sheet, Object.values(all).flat())?.names ?? [];
    for (const [role, spellings] of Object.entries(all)) {
      const column = spellings.map((spelling) => columnNamed(this.names, spelling)).find((found) => found >= 0);
      if (column !== undefined) this.columns.set(role, column);
    }
    // A sampler's own log_prior is that of all its parameters, and dividing by it would leave a handful of samples.
    if (this.columns.has("log_prior") && columnNamed(this.names, "log_likelihood") >= 0) {
      this.columns.delete("log_prior");
      this.notes.push("its log_prior is the sampler's, of all its parameters, and is not divided out");
    }
  }

  /** `option` is the name under which the user gave `words`, which give each column's role, and win over a header. */
  static async open(
    path: string,
    roles: Roles,
    what: string,
    option: string,
    words?: readonly string[],
  ): Promise<Samples> {
    const flag = spell(option);
    const file = await openNamed(path);
    const spellings = Object.values(roles).flat();
    const found = await onlyTable(file, (label) => columnNamed(spellings, label) >= 0, what);
    const source = "text" in found ? found.text : found.source;
    const sheet =
      "text" in found
        ? readSheet(new TextFile(file.name, bytesIn({ source }, MOST_HELD_BYTES)), MOST_HELD_ROWS)
        : found.sheet;
    const samples = new Samples(sheet, hashOfSource(source), roles);
    if (words) {
      if (words.length > sheet.columns.length)
        throw new InputError(
          `${sheet.name}: ${flag} names ${words.length} columns, but it has ${sheet.columns.length}.`,
        );
      samples.take(
        words.map((word) =>
          checkChoice(`in ${flag}, the name`, word.trim().toLowerCase(), [
            ...Object.keys({ ...roles, ...WEIGHTS }),
            "_",
          ]),
        ),
      );
    }
    return samples;
  }

  take(roles: readonly string[]): void {
    this.columns.clear();
    for (const [column, role] of roles.entries()) if (role !== "_") this.columns.set(role, column);
  }

  has(...roles: string[]): boolean {
    return roles.every((role) => this.columns.has(role));
  }

  /** What the file calls its columns, for a message. */
  get described(): string {
    return this.names.length > 0
      ? `it has ${this.names.slice(0, 12).join(", ")}`
      : `its ${this.sheet.columns.length} columns have no names`;
  }

  placeOf(role: string): string {
    const column = this.columns.get(role) as number;
    return `column ${column + 1}${this.names[column] ? ` (${this.names[column]})` : ""}`;
  }

  /** Finite, and no less than `least`. */
  values(role: string, least = -Infinity): Float64Array {
    const { sheet } = this;
    const values = numbersOf(sheet, this.columns.get(role) as number, role);
    const row = values.findIndex((value) => value < least);
    if (row >= 0)
      throw lineError(
        sheet.name,
        sheet.lines[row],
        `the ${role} is ${values[row]}, and must ${least ? "be positive" : "not be negative"}. ${mendRow(sheet.counts)}`,
        sheet.counts,
      );
    return values;
  }

  /** The same, with its median in this range, or else it is in another unit. */
  plausible(role: string, [low, high]: readonly number[], unit: string): Float64Array {
    const values = this.values(role, 0);
    const middle = median(values);
    if (!(middle >= low && middle <= high))
      throw new InputError(
        `${this.sheet.name}: the ${role} in ${this.placeOf(role)} is about ${middle.toPrecision(3)}, which no neutron star has in ${unit}. Convert it, or check the columns.`,
      );
    return values;
  }

  weights(): Float64Array {
    const logs = new Float64Array(this.sheet.lines.length);
    for (const role of Object.keys(WEIGHTS).filter((name) => this.has(name))) {
      const [isLog, sign] = [role.startsWith("log_"), role.endsWith("prior") ? -1 : 1];
      const values = this.values(role, isLog ? -Infinity : role === "prior" ? Number.MIN_VALUE : 0);
      for (let row = 0; row < logs.length; row++) logs[row] += sign * (isLog ? values[row] : Math.log(values[row]));
      this.notes.push(`${sign < 0 ? "divided by the prior" : "weights"} in ${this.placeOf(role)}`);
    }
    const largest = logs.reduce((most, value) => Math.max(most, value), -Infinity);
    const weights = logs.map((value) => Math.exp(value - largest) || 0);
    const count = effectiveCount(weights);
    if (count < LEAST_SAMPLES)
      throw new InputError(
        `${this.sheet.name}: it has ${Math.floor(count)} effective samples, too few for a density. Give at least ${LEAST_SAMPLES}, and better thousands.`,
      );
    this.notes.push(
      count > 0.999 * logs.length
        ? `${logs.length} samples of equal weight`
        : `${logs.length} samples, ${Math.round(count)} effective`,
    );
    return weights;
  }
}
