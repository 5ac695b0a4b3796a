// Equally weighted draws of a result, with whatever its figures and exports need and it did not keep.

import type { Column, Result } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import type { OptionsOf } from "../../base/options/option.js";
import { inGroup } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { objectWith, text } from "../../base/options/types.js";
import type { SummaryOptions } from "../../compute/ensemble/columns.js";
import type { Draws } from "../../input/draws/draws.js";
import { drawsOfColumns, loadModel } from "../../input/draws/load.js";
import type { StoredResult } from "../../input/stored-result.js";
import type { ModelSpec } from "../../physics/eos/spec.js";
import { modelNamed } from "../../physics/eos/spec.js";
import type { Solver } from "../solver.js";

export const AGAIN_OPTIONS = inGroup("Output", {
  solver: {
    type: objectWith<Solver>("ensemble", "a Solver"),
    help: "solves a model's draws again, for what the result did not keep",
  },
  model: {
    type: text("model", "eos"),
    help: "for bands and exports, where the result does not name its model, as CSV does not",
  },
});
export type AgainOptions = OptionsOf<typeof AGAIN_OPTIONS>;

export function modelNameOf({ provenance }: StoredResult): string | undefined {
  const { model, fixed = {} } = (provenance?.options ?? {}) as { model?: string; fixed?: Record<string, number> };
  if (!model) return undefined;
  const base = modelNamed(model)?.hasBase ? [`base=${provenance?.inputs[0].name}`] : [];
  return `${model}${model.includes(":") ? "," : ":"}${[...base, ...Object.entries(fixed).map((pair) => pair.join("="))]}`.replace(
    /[,:]$/,
    "",
  );
}

/** In Hz. Undefined for a result of static stars. */
export function spinOf({ provenance }: StoredResult): number | undefined {
  return provenance?.options?.spin as number | undefined;
}

/** `need` says what the model is needed for, and how the result could have kept that itself. */
export async function modelOf(draws: StoredResult, options: AgainOptions, need: string): Promise<ModelSpec> {
  const { model = modelNameOf(draws) } = options;
  if (!model) throw new InputError(`${need}${draws.provenance ? "" : `, or give ${spell("model")}`}.`);
  const spec = await loadModel(model, {});
  if (!options.model && spec.base && spec.base.hash !== draws.provenance?.inputs[0].hash)
    throw new InputError(
      `${spec.base.name}, the model's base, is not as it was when the draws were solved. So ${need}.`,
    );
  return spec;
}

/** The draws of these rows, from their parameters. */
export function drawsIn(spec: ModelSpec, columns: Record<string, Column>): Draws {
  const parameters = spec.model.parameters.flatMap(({ name }) => (columns[name] ? [[name, columns[name]]] : []));
  return drawsOfColumns(spec, "the result", Object.fromEntries(parameters));
}

export async function solveAgain(
  draws: Draws,
  { solver }: AgainOptions,
  wanted: SummaryOptions,
  need: string,
): Promise<Result> {
  if (!solver) throw new InputError(`${need}, or give ${spell("solver")}.`);
  // The first run has said what there is to say of these draws.
  return solver.ensemble({ ...draws, checked: [0] }, { masses: [], ...wanted });
}
