// Seeded draws from the prior of a model's parameters.

import { InputError, suggestion } from "../../base/errors.js";
import { type Distribution, faultOf, quantilesOf } from "../distribution.js";
import { uniformDraw } from "../random.js";
import { type ModelSpec, parametersOf } from "./spec.js";

export type Prior = Readonly<Record<string, Distribution>>;

/** A parameter that is drawn, with its place among the model's. */
export interface DrawnParameter {
  readonly name: string;
  readonly index: number;
  readonly prior: Distribution;
}

export function checkedPrior(name: string, distribution: Distribution): Distribution {
  const fault = faultOf(distribution);
  if (fault) throw new InputError(`the prior of ${name} must be ${fault}, not ${distribution.join(":")}.`);
  return distribution;
}

/** `free` names parameters that vary whether or not they have a prior. */
export function drawnParameters(
  { model, fixed }: ModelSpec,
  chosen: Prior,
  free: readonly string[] = [],
): DrawnParameter[] {
  const known = model.parameters.map(({ name }) => name);
  const given = new Map<string, Distribution>();
  for (const [written, distribution] of Object.entries(chosen)) {
    const name = known.find((candidate) => candidate.toLowerCase() === written.toLowerCase());
    if (!name)
      throw new InputError(
        `${model.name} has no parameter "${written}".${suggestion(written, known)} It takes ${known.join(", ")}.`,
      );
    if (name in fixed) throw new InputError(`${name} has a prior, and is fixed in the model's name too. Drop one.`);
    if (given.has(name)) throw new InputError(`${name} has two priors, in different letter case. Drop one.`);
    given.set(name, checkedPrior(name, distribution));
  }
  return parametersOf({ model, fixed }, [...given.keys(), ...free]).flatMap(
    ({ name, prior: usual, choices }, index) => {
      if (choices && given.has(name))
        throw new InputError(`${name} cannot be drawn. Fix it in the model's name, as one of ${choices.join(", ")}.`);
      const prior = name in fixed ? undefined : (given.get(name) ?? usual);
      return prior ? [{ name, index, prior }] : [];
    },
  );
}

/** The rows from `start` up to `end`. */
export function sampleColumns(
  drawn: readonly DrawnParameter[],
  seed: number,
  start: number,
  end: number,
): Record<string, Float64Array> {
  const columns: Record<string, Float64Array> = {};
  for (const { name, index, prior } of drawn) {
    const [values, valueAt] = [new Float64Array(end - start), quantilesOf(prior)];
    for (let row = start; row < end; row++) values[row - start] = valueAt(uniformDraw(seed, row, index));
    columns[name] = values;
  }
  return columns;
}
