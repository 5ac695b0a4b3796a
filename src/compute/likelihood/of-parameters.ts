// A sampler's likelihood: its model and observations are loaded once, for all its calls.

import { WARNING_OPTIONS } from "../../base/common-options.js";
import type { Numbers } from "../../base/dataset.js";
import { checkChoice, InputError } from "../../base/errors.js";
import type { OptionsOf, OptionTable } from "../../base/options/option.js";
import { pick } from "../../base/options/option.js";
import { words } from "../../base/options/types.js";
import { drawsOfColumns, loadModel } from "../../input/draws/load.js";
import type { Parameters } from "../../input/draws/model-draws.js";
import { TABLE_LISTENERS } from "../../input/draws/options.js";
import { TABLE_OPTIONS } from "../../input/tables/options.js";
import { rangeOfDistribution } from "../../physics/distribution.js";
import { drawnParameters } from "../../physics/eos/prior.js";
import type { ModelSpec } from "../../physics/eos/spec.js";
import { OPTIONS_OF_EXTRAS } from "../../physics/extras/quantities.js";
import type { SummaryOptions } from "../ensemble/columns.js";
import { SUMMARY_OPTIONS } from "../ensemble/columns.js";
import type { EnsembleSolver } from "../ensemble/shared-check.js";
import { SharedCheck } from "../ensemble/shared-check.js";
import { spellObservationOptions } from "./observations.js";
import { LOG_LIKELIHOOD } from "./weigh.js";

export const LIKELIHOOD_OPTIONS = {
  parameters: {
    type: words,
    help: "the parameters that are free, in order",
    otherwise: "those that the model's prior draws",
  },
  observations: SUMMARY_OPTIONS.observations,
  ...OPTIONS_OF_EXTRAS,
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
  ) {}

  static async open(
    solver: EnsembleSolver,
    model: string,
    { parameters, ...options }: LikelihoodOptions,
  ): Promise<Likelihood> {
    if (!options.observations) throw new InputError(`a likelihood needs observations: ${spellObservationOptions()}.`);
    const spec = await loadModel(model, options);
    const known = spec.model.parameters.map(({ name }) => name);
    const names =
      parameters?.map((name) => checkChoice(`for ${spec.model.name}, the parameter`, name, known)) ??
      drawnParameters(spec, {}).map(({ name }) => name);
    if (names.length === 0 || new Set(names).size < names.length)
      throw new InputError(`a likelihood needs at least one free parameter, each named once, of ${known.join(", ")}.`);
    const lean = { ...pick(SUMMARY_OPTIONS, options), masses: [] };
    // What a call would refuse is refused now.
    solver.ensembleJob(drawsOfColumns(spec, "parameters", Object.fromEntries(names.map((name) => [name, [0]]))), lean);
    return new Likelihood(spec, names, lean, new SharedCheck(solver, true));
  }

  /** The default range of each parameter that has one. */
  get prior(): Record<string, readonly [number, number]> {
    const drawn = drawnParameters(this.spec, {}).filter(({ name }) => this.parameters.includes(name));
    return Object.fromEntries(drawn.map(({ name, prior }) => [name, rangeOfDistribution(prior)]));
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
    return solved.columns[LOG_LIKELIHOOD] as Numbers;
  }
}
