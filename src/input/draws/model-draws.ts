// A model's draws: from its prior, from columns, or from a long file of them.

import type { Column, ColumnSpec, Request } from "../../base/dataset.js";
import { checkCount, InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { MODELS } from "../../physics/eos/models/index.js";
import type { Model, NamedPrior } from "../../physics/eos/models/model.js";
import { type DrawnParameter, drawnParameters, type Prior, sampleColumns } from "../../physics/eos/prior.js";
import { type ModelSpec, modelNamed } from "../../physics/eos/spec.js";
import { LOG_LIKELIHOOD } from "../likelihood-columns.js";
import type { Excerpt } from "../text/long-sheet.js";
import type { DrawBatch, Draws } from "./draws.js";
import { batchMaker, type ModelPlan, type Parameters } from "./model-batch.js";
import { checkParameters, keptColumns, type ParameterSource } from "./parameter-checks.js";
import type { FileColumn } from "./parameter-columns.js";
import { storedRowsOf } from "./stored-rows.js";

const DRAWS_PER_BATCH = 4096;
export const DRAWS_PER_CHECK = 300;
export const MOST_DRAWS = 1e9;

export type Slice = { readonly start: number; readonly end: number } & (
  | { readonly given: Record<string, Column> }
  | { readonly drawn: readonly DrawnParameter[]; readonly seed: number }
  | { readonly namedPrior: string; readonly seed: number }
  | { readonly excerpt: Excerpt; readonly layout: readonly FileColumn[] }
);

async function columnsOf({ namedPriors = {} }: Model, slice: Slice): Promise<Record<string, Column>> {
  if ("given" in slice) return slice.given;
  if ("namedPrior" in slice) return namedPriors[slice.namedPrior].columns(slice.seed, slice.start, slice.end);
  if ("drawn" in slice) return sampleColumns(slice.drawn, slice.seed, slice.start, slice.end);
  return (await import("./parameter-columns.js")).columnsInExcerpt(slice);
}

export function modelMaker(plan: ModelPlan): (slice: Slice) => Promise<DrawBatch> {
  const make = batchMaker(plan);
  return async (slice) => make(await columnsOf(modelNamed(plan.model) as Model, slice));
}

const makers = new WeakMap<ModelSpec, Draws["maker"]>();

function modelDraws(
  spec: ModelSpec,
  count: number,
  schema: readonly ColumnSpec[],
  request: Pick<Request, "inputs" | "options">,
  slice: (start: number, end: number) => Slice,
): Draws {
  const { model, base, fixed, reading } = spec;
  // One for all the requests of a server, so that the model's builder is made once.
  const maker = makers.get(spec) ?? { kind: "model", plan: { model: model.name, fixed, base } satisfies ModelPlan };
  makers.set(spec, maker);
  return {
    count,
    schema,
    request: {
      command: "ensemble",
      inputs: [...(base ? [{ name: base.name, hash: base.hash, ...(reading && { reading }) }] : []), ...request.inputs],
      options: { model: model.name, fixed, ...request.options },
    },
    batchRows: DRAWS_PER_BATCH,
    rowsPerCheck: DRAWS_PER_CHECK,
    maker,
    slice,
  };
}

/** Draws from columns that `source` has, and that `slice` hands out. */
export function columnDraws(
  spec: ModelSpec,
  source: ParameterSource,
  schema: readonly ColumnSpec[],
  count: number,
  slice: (start: number, end: number) => Slice,
): Draws {
  checkParameters(spec, source, schema);
  checkCount(`${source.name}: the number of draws`, count, 1, MOST_DRAWS);
  return modelDraws(spec, count, schema, { inputs: [{ name: source.name, hash: source.hash }], options: {} }, slice);
}

export function givenDraws(spec: ModelSpec, source: ParameterSource, all: Parameters): Draws {
  const kept = keptColumns(source, Object.keys(all), all[LOG_LIKELIHOOD]);
  const given = Object.fromEntries([...kept].map(([written, name]) => [name, all[written]]));
  const names = [...kept.values()];
  const count = given[names[0]]?.length ?? 0;
  const columns = names.map((name): Column => {
    const values = given[name];
    if (values.length !== count)
      throw new InputError(`${source.name}: "${name}" has ${values.length} values, but "${names[0]}" has ${count}.`);
    if (values instanceof Float64Array) return values;
    const isText = typeof values[0] === "string" && !spec.model.parameters.some((parameter) => parameter.name === name);
    return isText ? (values as string[]) : Float64Array.from(values as ArrayLike<number>);
  });
  const schema = names.map((name, i): ColumnSpec => ({ name, type: Array.isArray(columns[i]) ? "text" : "exact" }));
  const draws = columnDraws(spec, source, schema, count, (start, end) => ({
    start,
    end,
    given: Object.fromEntries(names.map((name, i) => [name, columns[i].slice(start, end)])),
  }));
  return withEarlier(draws, spec, all, kept);
}

/** `all` are the columns that the draws were made from, or their first rows, and `kept` the names that some of those have now. */
export function withEarlier(draws: Draws, spec: ModelSpec, all: Parameters, kept: ReadonlyMap<string, string>): Draws {
  if (!all.max_mass_msun || kept.has("max_mass_msun")) return draws;
  return { ...draws, earlier: { stored: storedRowsOf(spec, all), likelihoodColumn: kept.get(LOG_LIKELIHOOD) } };
}

export function namedPriorOf({ model, fixed }: ModelSpec, name: string): NamedPrior {
  const owner = MODELS.find(({ namedPriors = {} }) => Object.hasOwn(namedPriors, name));
  if (owner?.name !== model.name || Object.keys(fixed).length > 0)
    throw new InputError(
      `${spell("prior", name)} draws all the parameters of the model ${owner?.name}. Name that alone.`,
    );
  return owner.namedPriors?.[name] as NamedPrior;
}

export function sampledDraws(spec: ModelSpec, sample: number, seed: number, prior: Prior | string): Draws {
  const isNamed = typeof prior === "string";
  const drawn = drawnParameters(spec, isNamed ? namedPriorOf(spec, prior).box : prior);
  const options = {
    sample,
    seed,
    prior: isNamed ? prior : Object.fromEntries(drawn.map((one) => [one.name, one.prior])),
  };
  const schema = drawn.map(({ name }): ColumnSpec => ({ name, type: "exact" }));
  return modelDraws(spec, sample, schema, { inputs: [], options }, (start, end) =>
    isNamed ? { start, end, namedPrior: prior, seed } : { start, end, drawn, seed },
  );
}

/** The parameters of some of the rows that `sampledDraws` gives. */
export function priorRows(
  spec: ModelSpec,
  seed: number,
  prior: Prior | string,
  rows: readonly number[],
): Record<string, Float64Array> {
  const drawn = typeof prior === "string" ? [] : drawnParameters(spec, prior);
  const each = rows.map((row) =>
    typeof prior === "string"
      ? namedPriorOf(spec, prior).columns(seed, row, row + 1)
      : sampleColumns(drawn, seed, row, row + 1),
  );
  return Object.fromEntries(Object.keys(each[0]).map((name) => [name, Float64Array.from(each, (one) => one[name][0])]));
}
