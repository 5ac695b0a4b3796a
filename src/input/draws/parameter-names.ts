// Which of a file's columns are a model's parameters.

import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import type { Model } from "../../physics/eos/models/model.js";
import type { ModelSpec } from "../../physics/eos/spec.js";
import { columnNamed, plainName } from "../names.js";

export type Renaming = Readonly<Record<string, string>>;

/** log₁₀ of a pressure is one less in Pa than in dyn/cm². */
const IN_PASCALS = /[([/_]\s*(pa|si|n\W*m\W*2)\b/i;

/** A name such as gamma_2, as its stem and its number. */
export function numberedName(name: string): [stem: string, number: number] | undefined {
  // The 2 of cs2 is part of the stem.
  const [, stem, digits] = /^(cs2|.*?)(\d+)$/.exec(plainName(name)) ?? [];
  return stem ? [stem, Number(digits)] : undefined;
}

/**
 * Where a file numbers a whole family of parameters one higher or lower than the model does, as RIFT does the spectral
 * coefficients: the model's name for each such column.
 */
function renumbering({ parameters }: Model, labels: readonly string[]): Map<string, string> {
  const families = new Map<string, Map<number, string>>();
  for (const { name, aliases = [] } of parameters)
    for (const [stem, number] of [name, ...aliases].map(numberedName).filter((found) => found !== undefined))
      families.set(stem, (families.get(stem) ?? new Map()).set(number, name));
  const names = new Map<string, string>();
  for (const [stem, family] of families) {
    const own = labels.filter((label) => numberedName(label)?.[0] === stem);
    const nameOf = (label: string, shift: number): string | undefined =>
      family.get((numberedName(label)?.[1] ?? 0) + shift);
    const shift = [-1, 1].find(
      (by) => family.size > 2 && own.length === family.size && own.every((label) => nameOf(label, by)),
    );
    if (shift) for (const label of own) names.set(label, nameOf(label, shift) as string);
  }
  return names;
}

export class ParameterNames {
  /** All that a header may call the parameters. */
  readonly wanted: readonly string[];

  constructor(
    readonly model: Model,
    private readonly warn: (message: string) => void,
    private readonly renaming: Renaming = {},
  ) {
    this.wanted = [
      ...model.parameters.flatMap(({ name, aliases = [] }) => [name, ...aliases]),
      ...Object.keys(renaming),
    ];
  }

  has(label: string): boolean {
    return columnNamed(this.wanted, label) >= 0;
  }

  /** Each column's name in the result. A parameter takes the model's spelling, and its own name wins over another code's. */
  resolve(file: string, written: readonly string[]): { name: string; isParameter: boolean; offset?: number }[] {
    const renamed = [...written];
    for (const [from, to] of Object.entries(this.renaming)) {
      const column = written.includes(from) ? written.indexOf(from) : columnNamed(written, from);
      if (column < 0)
        throw new InputError(`${file}: ${spell("rename")} names "${from}", but the columns are ${written.join(", ")}.`);
      renamed[column] = to;
    }
    const renumbered = renumbering(this.model, renamed);
    if (renumbered.size > 0)
      this.warn(
        `${file}: it numbers its parameters otherwise, so ${[...renumbered.keys()].join(", ")} are taken for ${[...renumbered.values()].join(", ")}`,
      );
    for (const [column, label] of renamed.entries()) renamed[column] = renumbered.get(label) ?? label;
    return renamed.map((label) => {
      const parameter = this.model.parameters.find(
        ({ name, aliases = [] }) =>
          plainName(name) === plainName(label) || (columnNamed(renamed, name) < 0 && columnNamed(aliases, label) >= 0),
      );
      const offset = parameter?.name.startsWith("logp") && IN_PASCALS.test(label) ? 1 : undefined;
      return { name: parameter?.name ?? label, isParameter: parameter !== undefined, offset };
    });
  }
}

/**
 * A program's columns, renamed as it asks. Its own names are kept in the result, so another code's name for a parameter is
 * read only where the model would otherwise lack that parameter, or take its default.
 */
export function renamedColumns<Values>(
  { model, fixed }: ModelSpec,
  columns: Readonly<Record<string, Values>>,
  warn: (message: string) => void,
  renaming?: Renaming,
): Record<string, Values> {
  const written = Object.keys(columns);
  const resolved = new ParameterNames(model, warn, renaming).resolve("the parameters", written);
  const names = resolved.map(({ name, isParameter, offset }, i) =>
    isParameter &&
    (offset || name in fixed || resolved.some((other, j) => other.name === name && written[j] === name && j !== i))
      ? written[i]
      : name,
  );
  const twice = names.find((name, i) => names.indexOf(name) < i);
  if (twice) throw new InputError(`the parameters: two columns stand for "${twice}". Drop one.`);
  return Object.fromEntries(names.map((name, i) => [name, columns[written[i]]]));
}
