// What is inferred: a model or a user's own parametrisation, with its prior.

import { InputError } from "../../base/errors.js";
import { settingsOf } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { kindOf } from "../../base/platform/files.js";
import { type Draws, eosDraws, UNREADABLE, withColumns } from "../../input/draws/draws.js";
import { drawsOfColumns, loadModel } from "../../input/draws/load.js";
import { DRAWS_PER_CHECK, namedPriorOf, sampledDraws } from "../../input/draws/model-draws.js";
import { loadNamed, tableOptionsOf } from "../../input/tables/load.js";
import { checkedPrior, drawnParameters } from "../../physics/eos/prior.js";
import { modelNamed } from "../../physics/eos/spec.js";
import { parametrisationHash } from "./fingerprints.js";
import { independentPrior, jointPrior, type NormalPrior } from "./normal-prior.js";
import { INFER_OPTIONS, type InferOptions, type TablesOfParameters } from "./options.js";

export interface InferenceModel {
  readonly prior: NormalPrior;
  /** Draws like those to come, by which the job is described and checked before any is solved. */
  readonly example: Draws;
  /** `isQuiet` is for the sampler's own steps, of whose tables the user is told nothing. */
  drawsOf(parameters: Record<string, Float64Array>, isQuiet: boolean): Promise<Draws>;
}

async function builtInModel(model: string, options: InferOptions): Promise<InferenceModel> {
  const { seed, prior = {} } = settingsOf(INFER_OPTIONS, options);
  if (!modelNamed(model) && kindOf(model))
    throw new InputError(`${model} holds tables, which have no parameters to infer. Weigh them with ensemble.`);
  const spec = await loadModel(model, options);
  return {
    prior:
      typeof prior === "string"
        ? jointPrior(namedPriorOf(spec, prior), seed)
        : independentPrior(drawnParameters(spec, prior), seed),
    example: sampledDraws(spec, 1, seed, prior),
    drawsOf: async (parameters) => drawsOfColumns(spec, "the draws", parameters),
  };
}

const NO_EOS = { name: "", status: "unphysical: the function gave no table" };

function inputErrorOnly(error: unknown): InputError {
  if (error instanceof InputError) return error;
  throw error;
}

async function modelOfFunction(tablesOf: TablesOfParameters, options: InferOptions): Promise<InferenceModel> {
  const { seed, prior } = settingsOf(INFER_OPTIONS, options);
  if (typeof prior !== "object")
    throw new InputError(`a function's parameters are those that ${spell("prior")} names. Give each its range there.`);
  const drawn = Object.entries(prior).map(([name, own], index) => ({ name, index, prior: checkedPrior(name, own) }));
  const ofTables = await tableOptionsOf(options);
  const drawsOf: InferenceModel["drawsOf"] = async (parameters, isQuiet) => {
    const tables = await tablesOf(parameters);
    const rows = parameters[drawn[0].name].length;
    if (tables.length !== rows)
      throw new InputError(`the function gave ${tables.length} tables for ${rows} draws. Give one for each, or null.`);
    const list = [];
    for (const table of tables) {
      const eos = table ? await loadNamed(table, ofTables).catch(inputErrorOnly) : NO_EOS;
      if (!isQuiet && !("status" in eos)) options.onRemarks?.(eos);
      list.push(eos instanceof InputError ? { name: "", status: UNREADABLE } : eos);
    }
    return { ...withColumns(eosDraws(list), parameters), rowsPerCheck: DRAWS_PER_CHECK };
  };
  const normalPrior = independentPrior(drawn, seed);
  const ofFunction = {
    parametrisation: tablesOf.name,
    parametrisationHash: await parametrisationHash(tablesOf, drawn),
  };
  const request = { command: "infer", inputs: [], options: { ...ofFunction, seed, prior } };
  return {
    prior: normalPrior,
    example: { ...withColumns(eosDraws([NO_EOS]), normalPrior.draw(0, 1)), request },
    drawsOf,
  };
}

export function inferenceModelOf(model: string | TablesOfParameters, options: InferOptions): Promise<InferenceModel> {
  return typeof model === "function" ? modelOfFunction(model, options) : builtInModel(model, options);
}
