// A prior as the sampler sees it: standard normal coordinates, and the map from those to the parameters.

import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { quantilesOf, rangeOfDistribution } from "../../physics/distribution.js";
import type { NamedPrior } from "../../physics/eos/models/model.js";
import { type DrawnParameter, sampleColumns } from "../../physics/eos/prior.js";
import { normalQuantile, normalShare } from "../../physics/normal.js";
import { uniformDraw } from "../../physics/random.js";
import type { Point } from "../sampler/component.js";

export interface NormalPrior {
  /** The parameters of the prior's draws from `start` up to `end`. They are those that `ensemble` draws with the same seed. */
  draw(start: number, end: number): Record<string, Float64Array>;
  /** The coordinates of one of those draws. */
  pointOf(row: number): Point;
  /** The parameters at each point. They are NaN at a point that the prior excludes. */
  columnsAt(points: readonly Point[]): Record<string, Float64Array>;
}

export function independentPrior(drawn: readonly DrawnParameter[], seed: number): NormalPrior {
  if (drawn.every(({ prior }) => new Set(rangeOfDistribution(prior)).size === 1))
    throw new InputError(
      `no parameter is free, so there is nothing to infer. Give some a range, by ${spell("prior")}.`,
    );
  return {
    draw: (start, end) => sampleColumns(drawn, seed, start, end),
    pointOf: (row) => Float64Array.from(drawn, ({ index }) => normalQuantile(uniformDraw(seed, row, index))),
    columnsAt: (points) =>
      Object.fromEntries(
        drawn.map(({ name, prior }, i) => {
          const valueAt = quantilesOf(prior);
          return [name, Float64Array.from(points, (point) => valueAt(normalShare(point[i])))];
        }),
      ),
  };
}

export function jointPrior({ box, columns, sharesOf, valuesAt, allows }: NamedPrior, seed: number): NormalPrior {
  return {
    draw: (start, end) => columns(seed, start, end),
    pointOf: (row) => Float64Array.from(sharesOf(seed, row), normalQuantile),
    columnsAt(points) {
      const rows = points
        .map((point) => valuesAt(Array.from(point, normalShare)))
        .map((values) => (allows(values) ? values : []));
      return Object.fromEntries(
        Object.keys(box).map((name, i) => [name, Float64Array.from(rows, (values) => values[i] ?? Number.NaN)]),
      );
    },
  };
}
