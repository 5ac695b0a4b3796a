// Lists the built-in fits and models.

import { rangeOfDistribution } from "../distribution.js";
import { FITS } from "./models/fits.js";
import { MODELS } from "./models/index.js";
import type { Prior } from "./prior.js";

export interface BuiltInEos {
  readonly name: string;
  readonly kind: "fit" | "model";
  /** A full name that `loadEos` takes. For a fit, the same EOS as a `piecewise` model. */
  readonly example: string;
  readonly description: string;
  /** The ranges that an ensemble draws from by default, and the distributions within them. */
  readonly prior: Readonly<Record<string, readonly [number, number]>>;
  readonly distributions: Prior;
}

export function listEos(): BuiltInEos[] {
  const fits = [...FITS].map(
    ([name, [logp1, gamma1, gamma2, gamma3]]): BuiltInEos => ({
      name,
      kind: "fit",
      example: `piecewise:logp1=${logp1},gamma1=${gamma1},gamma2=${gamma2},gamma3=${gamma3}`,
      description: "a fit of Read, Lackey, Owen and Friedman 2009",
      prior: {},
      distributions: {},
    }),
  );
  const models = MODELS.map(({ name, example, description, parameters }): BuiltInEos => {
    const drawn = parameters.flatMap((parameter) =>
      parameter.prior ? [[parameter.name, parameter.prior] as const] : [],
    );
    const prior = Object.fromEntries(drawn.map(([key, distribution]) => [key, rangeOfDistribution(distribution)]));
    return { name, kind: "model", example, description, prior, distributions: Object.fromEntries(drawn) };
  });
  return [...fits, ...models];
}
