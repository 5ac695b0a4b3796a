// Seeded draws from the prior of a model's parameters.

import { InputError, suggestion } from "../../base/errors.js";
import { uniformDraw } from "../random.js";
import type { ModelSpec } from "./spec.js";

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
    for (let row = start; row < end; row++) values[row - start] = low + (high - low) * uniformDraw(seed, row, index);
    columns[name] = values;
  }
  return columns;
}
