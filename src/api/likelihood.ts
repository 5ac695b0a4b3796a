// A sampler's likelihood: its model and observations are loaded once, for all its calls.

import type { Numbers } from "../base/dataset.js";
import { checkChoice, InputError } from "../base/errors.js";
import { type SummaryOptions, summarySettings } from "../compute/ensemble/columns.js";
import { LOG_LIKELIHOOD } from "../compute/likelihood/weigh.js";
import { drawsOfColumns, loadModel } from "../input/draws/load.js";
import type { Parameters } from "../input/draws/model-draws.js";
import type { EosOptions } from "../input/tables/load.js";
import { rangesOf } from "../physics/eos/prior.js";
import type { ModelSpec } from "../physics/eos/spec.js";
import { SharedCheck } from "./shared-check.js";
import type { Solver } from "./solver.js";

export interface LikelihoodOptions extends SummaryOptions, EosOptions {
  /** Default: those that the model's prior draws. */
  readonly parameters?: readonly string[];
}

export class Likelihood {
  private constructor(
    private readonly spec: ModelSpec,
    readonly parameters: readonly string[],
    private readonly options: SummaryOptions,
    private readonly check: SharedCheck,
  ) {}

  static async open(solver: Solver, model: string, { parameters, ...options }: LikelihoodOptions): Promise<Likelihood> {
    if (!options.observations) throw new InputError("a likelihood needs pulsar, mass_radius, binary or bounds.");
    const spec = await loadModel(model, options);
    const known = spec.model.parameters.map(({ name }) => name);
    const names =
      parameters?.map((name) => checkChoice(`for ${spec.model.name}, the parameter`, name, known)) ??
      rangesOf(spec, {}).map(({ name }) => name);
    if (names.length === 0 || new Set(names).size < names.length)
      throw new InputError(`a likelihood needs at least one free parameter, each named once, of ${known.join(", ")}.`);
    const lean = { ...options, masses: [] };
    summarySettings(lean);
    // What a call would refuse is refused now.
    solver.ensembleJob(drawsOfColumns(spec, "parameters", Object.fromEntries(names.map((name) => [name, [0]]))), lean);
    return new Likelihood(spec, names, lean, new SharedCheck(solver, true));
  }

  /** The default range of each parameter that has one. */
  get prior(): Record<string, readonly [number, number]> {
    const ranges = rangesOf(this.spec, {}).filter(({ name }) => this.parameters.includes(name));
    return Object.fromEntries(ranges.map(({ name, range }) => [name, range]));
  }

  /** The files that it rests on. */
  get inputs(): { name: string; hash: string }[] {
    const { base } = this.spec;
    return [
      ...(base ? [{ name: base.name, hash: base.hash }] : []),
      ...(this.options.observations?.request.inputs ?? []),
    ];
  }

  async at(columns: Parameters): Promise<Numbers> {
    const solved = await this.check.ensemble(drawsOfColumns(this.spec, "theta", columns), this.options);
    return solved.columns[LOG_LIKELIHOOD] as Numbers;
  }
}
