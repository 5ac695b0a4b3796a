// Lists the built-in fits and models.

import { FITS } from "./models/fits.js";
import { MODELS } from "./models/index.js";

export interface BuiltInEos {
  readonly name: string;
  readonly kind: "fit" | "model";
  /** A full name that `loadEos` takes. For a fit, the same EOS as a `piecewise` model. */
  readonly example: string;
  readonly description: string;
  /** The ranges that an ensemble draws from by default. */
  readonly prior: Readonly<Record<string, readonly [number, number]>>;
}

export function listEos(): BuiltInEos[] {
  const fits = [...FITS].map(
    ([name, [logp1, gamma1, gamma2, gamma3]]): BuiltInEos => ({
      name,
      kind: "fit",
      example: `piecewise:logp1=${logp1},gamma1=${gamma1},gamma2=${gamma2},gamma3=${gamma3}`,
      description: "a fit of Read, Lackey, Owen and Friedman 2009",
      prior: {},
    }),
  );
  const models = MODELS.map(({ name, example, description, parameters }): BuiltInEos => {
    const prior = Object.fromEntries(
      parameters.flatMap((parameter) => (parameter.prior ? [[parameter.name, parameter.prior]] : [])),
    );
    return { name, kind: "model", example, description, prior };
  });
  return [...fits, ...models];
}
