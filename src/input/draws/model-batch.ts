// Makes the matter of a model's draws from columns of their parameters.

import type { Column } from "../../base/dataset.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { type Model, matterOfModel, NO_BASE } from "../../physics/eos/models/model.js";
import { type ModelSpec, modelNamed, parametersOf } from "../../physics/eos/spec.js";
import type { DrawBatch } from "./draws.js";

/** Columns of equal length. Those that are not parameters of the model are carried through. */
export type Parameters = Readonly<Record<string, ArrayLike<number> | readonly string[]>>;

export interface ModelPlan {
  readonly model: string;
  readonly fixed: ModelSpec["fixed"];
  readonly base?: StellarMatter;
}

/** A parameter without a column takes the value in the model's name, or its default. */
export function batchMaker({
  model: name,
  fixed,
  base = NO_BASE,
}: ModelPlan): (columns: Record<string, Column>) => DrawBatch {
  const model = modelNamed(name) as Model;
  const build = model.builder(base);
  // Its own object, by which the packer of these draws is known.
  const foundation = { ...base };
  return (columns) => {
    const parameters = parametersOf({ model, fixed }, Object.keys(columns));
    const usual = Float64Array.from(parameters, ({ name, fallback }) => fixed[name] ?? fallback ?? Number.NaN);
    const sources = model.parameters.map(({ name }) => columns[name] as Float64Array | undefined);
    const values = usual.slice();
    const valuesOf = (row: number): Float64Array => {
      for (let i = 0; i < values.length; i++) values[i] = sources[i]?.[row] ?? usual[i];
      return values;
    };
    const built = (row: number): StellarMatter | string => {
      const missing = valuesOf(row).findIndex((value) => !Number.isFinite(value));
      const layers = missing < 0 ? build(values) : `${model.parameters[missing].name} is not a number`;
      return typeof layers === "string" ? `unphysical: ${layers}` : matterOfModel(layers, base);
    };
    const matter = new Map<number, StellarMatter | string>();
    const matterOf = (row: number): StellarMatter | string =>
      matter.get(row) ?? (matter.set(row, built(row)).get(row) as StellarMatter | string);
    return {
      matterOf,
      columns,
      model: model.shader && { shader: model.shader, base: foundation, parameterCount: values.length, valuesOf },
    };
  };
}
