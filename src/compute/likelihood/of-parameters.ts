// A sampler's likelihood: its model and observations are loaded once, for all its calls.

import { WARNING_OPTIONS } from "../../base/common-options.js";
import type { Numbers } from "../../base/dataset.js";
import { checkChoice, InputError } from "../../base/errors.js";
import { type OptionsOf, type OptionTable, pick } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { words } from "../../base/options/types.js";
import { drawsOfColumns, loadModel } from "../../input/draws/load.js";
import type { Parameters } from "../../input/draws/model-batch.js";
import { namedPriorOf } from "../../input/draws/model-draws.js";
import { DRAW_OPTIONS, TABLE_LISTENERS } from "../../input/draws/options.js";
import { LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { TABLE_OPTIONS } from "../../input/tables/options.js";
import { quantilesOf, rangeOfDistribution } from "../../physics/distribution.js";
import { END_OPTIONS } from "../../physics/eos/ending.js";
import type { NamedPrior } from "../../physics/eos/models/model.js";
import { checkedPrior, drawnParameters, type Prior } from "../../physics/eos/prior.js";
import type { ModelSpec } from "../../physics/eos/spec.js";
import { OPTIONS_OF_EXTRAS } from "../../physics/extras/quantities.js";
import { SUMMARY_OPTIONS, type SummaryOptions } from "../ensemble/columns.js";
import { type EnsembleSolver, SharedCheck } from "../ensemble/shared-check.js";
import { spellObservationOptions } from "./observations.js";

export const LIKELIHOOD_OPTIONS = {
  parameters: {
    type: words,
    help: "the parameters that are free, in order",
    otherwise: "those that the model's prior draws",
  },
  prior: DRAW_OPTIONS.prior,
  observations: SUMMARY_OPTIONS.observations,
  ...OPTIONS_OF_EXTRAS,
  ...END_OPTIONS,
  ...TABLE_OPTIONS,
  ...TABLE_LISTENERS,
  ...WARNING_OPTIONS,
} as const satisfies OptionTable;
export type LikelihoodOptions = OptionsOf<typeof LIKELIHOOD_OPTIONS>;

/**
 * ln L as a function of a model's parameters. Its calls are checked on the CPU as one long ensemble of all their draws would be.
 * Get one from `solver.likelihood`.
 */
export class Likelihood {
  private constructor(
    private readonly spec: ModelSpec,
    readonly parameters: readonly string[],
    private readonly options: SummaryOptions,
    private readonly check: SharedCheck,
    private readonly distributions: Prior,
    private readonly joint?: NamedPrior,
  ) {}

  static async open(
    solver: EnsembleSolver,
    model: string,
    { parameters, prior = {}, ...options }: LikelihoodOptions,
  ): Promise<Likelihood> {
    if (!options.observations) throw new InputError(`a likelihood needs observations: ${spellObservationOptions()}.`);
    const spec = await loadModel(model, options);
    const known = spec.model.parameters.map(({ name }) => name);
    const joint = typeof prior === "string" ? namedPriorOf(spec, prior) : undefined;
    if (joint && parameters)
      throw new InputError(`${spell("prior", prior)} is of all the parameters. Drop ${spell("parameters")}.`);
    const chosen = joint?.box ?? (prior as Prior);
    const drawn = drawnParameters(spec, chosen, parameters);
    const names =
      parameters?.map((name) => checkChoice(`for ${spec.model.name}, the parameter`, name, known)) ??
      drawn.map(({ name }) => name);
    const idle = Object.keys(chosen).find((name) => !names.some((free) => free.toLowerCase() === name.toLowerCase()));
    if (idle)
      throw new InputError(
        `${idle} has a prior, but is not among the ${spell("parameters")}. Add it, or drop its prior.`,
      );
    if (names.length === 0 || new Set(names).size < names.length)
      throw new InputError(`a likelihood needs at least one free parameter, each named once, of ${known.join(", ")}.`);
    const lean = { ...pick(SUMMARY_OPTIONS, options), masses: [] };
    // What a call would refuse is refused now.
    solver.ensembleJob(drawsOfColumns(spec, "parameters", Object.fromEntries(names.map((name) => [name, [0]]))), lean);
    const distributions = Object.fromEntries(
      drawn.flatMap(({ name, prior: own }) => (names.includes(name) ? [[name, own]] : [])),
    );
    return new Likelihood(spec, names, lean, new SharedCheck(solver, true), distributions, joint);
  }

  /** The range of each parameter that has a prior. */
  get prior(): Record<string, readonly [number, number]> {
    return rangesOf(this.distributions);
  }

  /** From a column of shares between 0 and 1 for each parameter, to parameters that follow the prior, as nested samplers ask. */
  transform(shares: Readonly<Record<string, Float64Array>>): Record<string, Float64Array> {
    const { joint, parameters } = this;
    if (!joint) return transformed(this.distributions, shares);
    const rows = this.rowsOf(shares).map(joint.valuesAt);
    return Object.fromEntries(parameters.map((name, i) => [name, Float64Array.from(rows, (values) => values[i])]));
  }

  /** The files that it rests on. */
  get inputs(): { name: string; hash: string }[] {
    const { base } = this.spec;
    return [
      ...(base ? [{ name: base.name, hash: base.hash }] : []),
      ...(this.options.observations?.request.inputs ?? []),
    ];
  }

  /** ln L of each draw, from a column for each parameter. −∞ for no EOS or no such star, and NaN if it could not be solved. */
  async at(columns: Parameters): Promise<Numbers> {
    const solved = await this.check.ensemble(drawsOfColumns(this.spec, "theta", columns), this.options);
    const logs = solved.columns[LOG_LIKELIHOOD] as Numbers;
    if (this.joint)
      for (const [row, values] of this.rowsOf(columns).entries()) if (!this.joint.allows(values)) logs[row] = -Infinity;
    return logs;
  }

  private rowsOf(columns: Parameters): number[][] {
    const { parameters } = this;
    return Array.from({ length: columns[parameters[0]].length }, (_, row) =>
      parameters.map((name) => Number(columns[name][row])),
    );
  }
}

export function rangesOf(prior: Prior): Record<string, readonly [number, number]> {
  return Object.fromEntries(
    Object.entries(prior).map(([name, own]) => [name, rangeOfDistribution(checkedPrior(name, own))]),
  );
}

/** `Likelihood.transform`, for parameters that are independent. */
export function transformed(
  prior: Prior,
  shares: Readonly<Record<string, Float64Array>>,
): Record<string, Float64Array> {
  const columns = Object.entries(shares).map(([name, values]) => {
    if (!Object.hasOwn(prior, name)) throw new InputError(`${name} has no prior. Give it one, by ${spell("prior")}.`);
    return [name, values.map(quantilesOf(checkedPrior(name, prior[name])))];
  });
  return Object.fromEntries(columns);
}
