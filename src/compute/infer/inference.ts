// `infer`: draws from the prior for as long as reweighting them is the cheaper way, and otherwise samples by tempering from those draws.

import type { Progress } from "../../base/common-options.js";
import { type Batch, chosenRowsOf, collect, joinedRows, type Request, type Result } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { pick, type SettingsOf, settingsOf } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { effectiveCount, logMeanOf, resampled, weightsOfLogs } from "../../base/weighted-samples.js";
import { EXTRA_TERM, GIVEN_LIKELIHOOD, LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { SAMPLED_LOG_LIKELIHOOD, SAMPLER_COLUMNS } from "../../input/sampler-columns.js";
import type { Prior } from "../../physics/eos/prior.js";
import { SUMMARY_OPTIONS, type SummaryOptions } from "../ensemble/columns.js";
import { type EnsembleSolver, SharedCheck } from "../ensemble/shared-check.js";
import type { Job } from "../job.js";
import { type Observations, spellObservationOptions } from "../likelihood/observations.js";
import type { RunIdentity } from "../runs/manifest.js";
import type { Steps } from "../runs/steps.js";
import { type PriorDraws, sampleByTempering, type Tempering } from "../sampler/tempering.js";
import { SAMPLER_VERSION } from "../sampler/version.js";
import { checkConflicts, tooFewSurvive } from "./conflict.js";
import { drawCostOf } from "./draw-cost.js";
import { termHash } from "./fingerprints.js";
import { checkedGiven, logLikelihoodsGiven } from "./given.js";
import { type InferenceModel, inferenceModelOf } from "./inference-model.js";
import { INFER_OPTIONS, type InferOptions, type TablesOfParameters } from "./options.js";

const FIRST_DRAWS = 4096;
/** The most draws of the prior in one batch, and in all before a prior with no survivor, or with too few, is given up. */
const [MOST_AT_ONCE, MOST_IN_VAIN, MOST_PRIOR_DRAWS] = [2 ** 16, 2 ** 17, 2 ** 22];
/** With fewer effective samples, their share of the draws is too uncertain to plan by. */
const LEAST_EFFECTIVE = 50;
/** The sampler starts from at least this many draws that have a likelihood, and this many for each parameter. */
const [LEAST_SURVIVORS, SURVIVORS_EACH] = [320, 16];

/** Under the given observations, the prior is drawn until it has the first many effective samples, or `samples`. Fewer than the second are worth a warning. */
const [GIVEN_SAMPLES, FEW_GIVEN_SAMPLES] = [1000, 100];

/** About the draws that tempering would solve, on data so wide that reweighting comes into question. */
function costOfTempering(samples: number): number {
  return 40000 + 15 * samples;
}

function logsOf({ columns }: Batch): Float64Array {
  return (columns[LOG_LIKELIHOOD] as Float64Array).map((value) => (Number.isNaN(value) ? -Infinity : value));
}

/** Only tests of the sampler give more than `threads`. */
type Sampling = Pick<Tempering, "threads"> & Partial<Pick<Tempering, "drawCost" | "spoil">>;

/** One run of the sampler, described but not yet begun. A run folder and Slurm take it as a job of one piece. */
export class Inference implements RunIdentity {
  readonly rows = 1;
  request: Request;
  private readonly settings: SettingsOf<typeof INFER_OPTIONS>;
  private readonly summary: SummaryOptions;
  private readonly job: Job;
  private readonly check: SharedCheck;
  private readonly given: readonly string[];
  private steps?: Steps;
  /** How many draws have been solved or replayed, and how many of them were found to have no known likelihood. */
  private solved = 0;
  private unknown = 0;
  /** Known once the user's term has been given its first draws. */
  private termHash?: Promise<string | undefined>;

  private constructor(
    private readonly solver: EnsembleSolver,
    private readonly inferenceModel: InferenceModel,
    options: InferOptions,
    private readonly sampling: Sampling,
  ) {
    this.settings = settingsOf(INFER_OPTIONS, options);
    this.summary = pick(SUMMARY_OPTIONS, pick(INFER_OPTIONS, options));
    this.job = solver.ensembleJob(inferenceModel.example, this.summary);
    this.check = new SharedCheck(solver, true);
    const { samples, extraTerm } = this.settings;
    const { sample: _, ...given } = this.job.request.options;
    const extra = extraTerm && { observations: { ...(given.observations as object), [EXTRA_TERM]: extraTerm.name } };
    this.given = checkedGiven(this.settings.given ?? [], this.settings.observations);
    const own = {
      ...given,
      ...extra,
      ...(this.given.length > 0 && { given: this.given }),
      samples,
      samplerVersion: SAMPLER_VERSION,
    };
    this.request = { command: "infer", inputs: this.job.request.inputs, options: own };
  }

  static async open(
    solver: EnsembleSolver,
    model: string | TablesOfParameters,
    options: InferOptions,
    sampling: Sampling,
  ): Promise<Inference> {
    const { observations, extraTerm, runDir } = options;
    if (!observations && !extraTerm) throw new InputError(`infer needs observations: ${spellObservationOptions()}.`);
    if (runDir && (extraTerm || typeof model === "function"))
      throw new InputError(
        `a run folder cannot tell whether a function has changed since it was begun. Drop ${spell("runDir")}.`,
      );
    return new Inference(solver, await inferenceModelOf(model, options), options, sampling);
  }

  async identify(): Promise<void> {}

  resume({ options: { samplerVersion } }: Request): void {
    if (Number(samplerVersion) < SAMPLER_VERSION)
      this.request = { ...this.request, options: { ...this.request.options, samplerVersion } };
  }

  warn(message: string): void {
    this.job.warn(message);
  }

  /** The prior's draws with their `log_likelihood`, or else samples of equal weight. */
  async run(): Promise<Result> {
    const { runDir, invocation, observations, onProgress } = this.settings;
    if (runDir) this.steps = await (await import("../runs/steps.js")).Steps.open(runDir, this, invocation);
    const { batches, survivors } = await this.drawFromPrior();
    const { batch, warnings, givenRows } = survivors
      ? await this.underGiven(await this.temper(survivors), batches)
      : { batch: this.withGiven(joinedRows(batches)), warnings: [], givenRows: undefined };
    const best = survivors
      ? batch
      : { rows: 500, columns: chosenRowsOf(batch, resampled(weightsOfLogs(logsOf(batch)), 500)) };
    const samplerWarnings = [...warnings, ...(observations ? checkConflicts(observations, batches[0], best) : [])];
    onProgress?.({ done: this.solved, total: this.solved });
    const options = {
      ...this.request.options,
      ...(this.termHash && { extraTermHash: await this.termHash }),
      ...(givenRows && { givenRows }),
      solvedDraws: this.solved,
      samplerWarnings,
    };
    const result = { ...batch, provenance: { ...this.job.provenance(), ...this.request, options } };
    return this.steps?.finish(result) ?? result;
  }

  private logsGiven(batch: Batch): Float64Array {
    return logLikelihoodsGiven(this.given, this.settings.observations as Observations, batch);
  }

  /** The prior's draws, with the column by which a posterior divides their evidence. */
  private withGiven(batch: Batch): Batch {
    if (this.given.length === 0) return batch;
    return { ...batch, columns: { ...batch.columns, [GIVEN_LIKELIHOOD]: this.logsGiven(batch) } };
  }

  /**
   * The sampler's result, with its evidence divided by that of the given observations. That comes from `drawn`, the first draws of the prior,
   * and from more of them if need be. `givenRows` are some of those, of equal weight under the given observations.
   */
  private async underGiven(
    { batch, warnings }: { batch: Batch; warnings: string[] },
    drawn: readonly Batch[],
  ): Promise<{ batch: Batch; warnings: string[]; givenRows?: number[] }> {
    if (this.given.length === 0) return { batch, warnings };
    const wanted = Math.min(GIVEN_SAMPLES, this.settings.samples);
    let logs = Float64Array.from(drawn.flatMap((one) => Array.from(this.logsGiven(one))));
    const effective = (): number => effectiveCount(weightsOfLogs(logs));
    while (effective() < wanted && logs.length < MOST_IN_VAIN) {
      const end = Math.min(
        MOST_IN_VAIN,
        logs.length + MOST_AT_ONCE,
        Math.ceil((1.1 * logs.length * wanted) / effective()),
      );
      const more = await this.solve(this.inferenceModel.prior.draw(logs.length, end), end - logs.length, false);
      logs = Float64Array.from([...logs, ...this.logsGiven(more)]);
    }
    const { value, error } = logMeanOf(logs);
    const [, evidence, evidenceError] = SAMPLER_COLUMNS;
    const columns = batch.columns as Record<string, Float64Array>;
    const divided = {
      [evidence]: columns[evidence].map((own) => own - value),
      [evidenceError]: columns[evidenceError].map((own) => Math.hypot(own, error)),
    };
    const few = `only ${effective().toFixed(0)} of the prior's ${logs.length} draws are effective under ${spell("given", this.given)}, so neither the evidence nor the prior's band can be trusted. Narrow ${spell("prior")}`;
    return {
      batch: { ...batch, columns: { ...columns, ...divided } },
      warnings: [...warnings, ...(effective() < FEW_GIVEN_SAMPLES ? [few] : [])],
      givenRows: resampled(weightsOfLogs(logs), wanted),
    };
  }

  /** Without `survivors`, the batches hold enough effective samples. With them, only the first batches are kept. */
  private async drawFromPrior(): Promise<{ batches: Batch[]; survivors?: PriorDraws }> {
    const { samples, observations } = this.settings;
    const { prior } = this.inferenceModel;
    const least = Math.max(LEAST_SURVIVORS, SURVIVORS_EACH * prior.pointOf(0).length);
    const [batches, rows, logLikelihoods]: [Batch[], number[], number[]] = [[], [], []];
    for (let total = 0, wanted = Math.min(FIRST_DRAWS, 2 * samples); ; ) {
      const count = Math.ceil(Math.min(MOST_AT_ONCE, wanted - total));
      const batch = await this.solve(prior.draw(total, total + count), wanted - total, false);
      if (total < Math.max(MOST_IN_VAIN, costOfTempering(samples))) batches.push(batch);
      for (const [row, value] of logsOf(batch).entries()) {
        if (value === -Infinity) continue;
        rows.push(total + row);
        logLikelihoods.push(value);
      }
      total += count;
      const effective = rows.length > 0 ? effectiveCount(weightsOfLogs(Float64Array.from(logLikelihoods))) : 0;
      if (effective >= samples && batches.at(-1) === batch) return { batches };
      const forReweighting = (total * samples) / effective;
      const forTempering = (total * least) / Math.max(1, rows.length);
      if (effective >= LEAST_EFFECTIVE && total < forReweighting && forReweighting < costOfTempering(samples))
        wanted = 1.02 * forReweighting;
      else if (total < FIRST_DRAWS) wanted = FIRST_DRAWS;
      else if (rows.length >= least)
        return { batches, survivors: { points: rows.map(prior.pointOf), logLikelihoods, total } };
      else if (total >= MOST_IN_VAIN && forTempering > MOST_PRIOR_DRAWS)
        throw tooFewSurvive(observations, joinedRows(batches), rows.length, total);
      else wanted = Math.min(4 * total, 1.1 * forTempering);
    }
  }

  private async temper(survivors: PriorDraws): Promise<{ batch: Batch; warnings: string[] }> {
    const { samples, seed, observations } = this.settings;
    const { prior } = this.inferenceModel;
    const { samplerVersion, parametrisation } = this.request.options;
    // A run that resumes on another kind of adapter must choose as before, or its stored steps would be of no use.
    const adapter = this.steps?.firstAdapter ?? this.job.provenance().adapters[0];
    let left = 0;
    const found = await sampleByTempering(
      async (points) => logsOf(await this.solve(prior.columnsAt(points), left + samples, true)),
      survivors,
      {
        samples,
        seed,
        version: Number(samplerVersion),
        drawCost: drawCostOf(adapter, observations?.terms.length ?? 0, parametrisation !== undefined),
        ...this.sampling,
        onStep: (estimate) => {
          left = estimate;
        },
      },
    );
    const { rows, columns } = await this.solve(prior.columnsAt(found.points), found.points.length, false);
    const { [LOG_LIKELIHOOD]: sampled, ...others } = columns;
    const totals = [found.effectiveSamples, found.logEvidence, found.logEvidenceError];
    const constant = SAMPLER_COLUMNS.map((name, i) => [name, new Float64Array(rows).fill(totals[i])]);
    const unknown = `${this.unknown} of ${this.solved} draws could not be read or solved, and were given no likelihood`;
    return {
      batch: { rows, columns: { ...others, [SAMPLED_LOG_LIKELIHOOD]: sampled, ...Object.fromEntries(constant) } },
      warnings: [...found.warnings, ...(this.unknown > this.solved / 1000 ? [unknown] : [])],
    };
  }

  /** `left` is about how many draws are still to come, these included. Of a sampler's step, only `log_likelihood` is kept. */
  private async solve(parameters: Record<string, Float64Array>, left: number, isStep: boolean): Promise<Batch> {
    const { signal, onProgress, extraTerm } = this.settings;
    const tell = ({ done }: Progress): void =>
      onProgress?.({ done: this.solved + done, total: Math.ceil(this.solved + Math.max(left, done + 1)) });
    const solveNow = async (): Promise<Result> => {
      const draws = await this.inferenceModel.drawsOf(parameters, isStep);
      const stream = { signal, onProgress: tell };
      const { observations, conversion, end } = this.summary;
      const options = isStep && !extraTerm ? { observations, conversion, end, masses: [] } : this.summary;
      const solved = await (isStep
        ? this.check.ensemble(draws, { ...options, ...stream })
        : collect(this.solver.ensembleJob(draws, options), stream));
      const { eos: _, ...results } = solved.columns;
      const { columns } = await this.withExtraTerm({ ...solved, columns: { ...parameters, ...results } });
      return { ...solved, columns: isStep ? { [LOG_LIKELIHOOD]: columns[LOG_LIKELIHOOD] } : columns };
    };
    const batch = await (this.steps?.take(parameters, this.check, solveNow) ?? solveNow());
    this.solved += batch.rows;
    this.unknown += (batch.columns[LOG_LIKELIHOOD] as Float64Array).filter(Number.isNaN).length;
    return batch;
  }

  private async withExtraTerm(solved: Result): Promise<Result> {
    const { extraTerm } = this.settings;
    if (!extraTerm) return solved;
    const { [LOG_LIKELIHOOD]: observed, ...others } = solved.columns;
    const extra = Float64Array.from(await extraTerm(solved));
    if (extra.length !== solved.rows || extra.includes(Infinity))
      throw new InputError(
        `${spell("extraTerm")} must give a number below infinity for each of ${solved.rows} draws, and gave ${extra.length} values${extra.includes(Infinity) ? ", of which some are infinite" : ""}.`,
      );
    const { prior } = this.request.options;
    this.termHash ??= termHash(extraTerm, solved, typeof prior === "object" ? (prior as Prior) : {});
    await this.termHash;
    const sums = extra.map((value, row) => {
      const before = observed ? Number(observed[row]) : Number(others.branches[row]) > 0 ? 0 : -Infinity;
      return before === -Infinity ? before : before + value;
    });
    return { ...solved, columns: { ...others, [EXTRA_TERM]: extra, [LOG_LIKELIHOOD]: sums } };
  }
}
