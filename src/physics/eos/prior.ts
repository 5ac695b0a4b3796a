// Seeded draws from the prior of a model's parameters.

import { InputError, suggestion } from "../../base/errors.js";
import type { ModelSpec } from "./spec.js";

/** The finaliser of MurmurHash3, which spreads each bit of a word over all the others. */
function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/** Uniform on [0, 1), and a pure function of its arguments, so that any shard can make any row. Stored runs rely on it. */
export function uniform(seed: number, row: number, parameter: number): number {
  const key = scramble(scramble(seed + 0x9e3779b9) + Math.imul(parameter + 1, 0x7f4a7c15));
  const high = scramble(scramble(row ^ key) + key);
  const low = scramble(scramble(high + row) ^ scramble(key + 1));
  return ((high >>> 5) * 2 ** 26 + (low >>> 6)) / 2 ** 53;
}

/** For each parameter, the range that it is drawn from evenly. */
export type Prior = Readonly<Record<string, readonly [number, number]>>;

/** A parameter that is drawn, with its place among the model's. */
export interface DrawnRange {
  readonly name: string;
  readonly index: number;
  readonly range: readonly [number, number];
}

export function rangesOf({ model, fixed }: ModelSpec, chosen: Prior): DrawnRange[] {
  const known = model.parameters.map(({ name }) => name);
  const given = new Map<string, readonly [number, number]>();
  for (const [written, [low, high]] of Object.entries(chosen)) {
    const name = known.find((candidate) => candidate.toLowerCase() === written.toLowerCase());
    if (!name)
      throw new InputError(
        `${model.name} has no parameter "${written}".${suggestion(written, known)} It takes ${known.join(", ")}.`,
      );
    if (name in fixed) throw new InputError(`${name} has a prior, and is fixed in the model's name too. Drop one.`);
    if (!(low <= high && Number.isFinite(high - low)))
      throw new InputError(`the prior of ${name} must be LOW:HIGH, not ${low}:${high}.`);
    given.set(name, [low, high]);
  }
  return model.parameters.flatMap(({ name, prior }, index) => {
    const range = name in fixed ? undefined : (given.get(name) ?? prior);
    return range ? [{ name, index, range }] : [];
  });
}

/** The rows from `start` up to `end`. */
export function sampleColumns(
  ranges: readonly DrawnRange[],
  seed: number,
  start: number,
  end: number,
): Record<string, Float64Array> {
  const columns: Record<string, Float64Array> = {};
  for (const {
    name,
    index,
    range: [low, high],
  } of ranges) {
    const values = new Float64Array(end - start);
    for (let row = start; row < end; row++) values[row - start] = low + (high - low) * uniform(seed, row, index);
    columns[name] = values;
  }
  return columns;
}
