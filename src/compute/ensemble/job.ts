// An ensemble as a job: its columns, the size of its batches, and which draws are checked.

import type { ColumnSpec, Request } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import type { Work } from "../../base/pool/task.js";
import { serviceOf } from "../../gpu/device-access.js";
import type { Draws, TableDiagnostics } from "../../input/draws/draws.js";
import { kindsOfEarlier, LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { SAMPLED_LOG_LIKELIHOOD } from "../../input/sampler-columns.js";
import { idleEndWarning } from "../../physics/eos/ending.js";
import { KEPLER } from "../../physics/extras/quantities.js";
import { TRACK_POINTS } from "../../physics/search/summary.js";
import { planOfKind } from "../../stars/index.js";
import { type Context, Job, type RowsSolved, type RowTask } from "../job.js";
import { likelihoodSchema } from "../likelihood/weigh.js";
import { resultSchema, type SummaryOptions, summarySettings } from "./columns.js";
import { earlierWeightsKept } from "./earlier-weights.js";
import { ENSEMBLE_ROWS, type EnsemblePlan } from "./rows.js";

export const MOST_CHECKED_DRAWS = 6;
const CPU_BATCH = 32;
/** On a fast card, a model's batches grow by up to this factor, which keeps them within one dispatch. */
const MOST_GROWTH = 4;
/** The most stars that a batch may solve in one round of its search. */
const BATCH_STARS = 2 ** 18;
/** About how many stars the scan of one draw takes, beside those that it reports. */
const SCANNED_STARS = 64;

/** Kepler stars take so much longer that a batch has this many times fewer draws. */
const KEPLER_COST = 16;

const SAID = new WeakMap<Context, Set<string>>();

/** One row an EOS. */
export class EnsembleJob extends Job {
  readonly schema: readonly ColumnSpec[];
  readonly rows: number;
  readonly request: Request;
  protected readonly samples: number;
  protected readonly batchRows: number;
  protected readonly mostBatchRows: number;
  protected readonly batchesPerWorker = 8;
  protected readonly work: Work<EnsemblePlan, RowTask<unknown>, RowsSolved>;

  constructor(
    context: Context,
    private readonly draws: Draws,
    options: SummaryOptions,
  ) {
    super(context);
    const { accuracy, device } = context;
    const settings = summarySettings(options);
    const { observations } = options;
    const solved = resultSchema(settings, this.floatType);
    const results = [...solved, ...(observations ? likelihoodSchema(observations, [...draws.schema, ...solved]) : [])];
    const clash = draws.schema.find(({ name }) => results.some((result) => result.name === name));
    if (clash?.name === LOG_LIKELIHOOD)
      throw new InputError(
        `the draws have a column ${LOG_LIKELIHOOD}, as a sampler's chain does, and the observations would add another. If the chain was sampled with the same ` +
          `observations, leave them out, or they count twice. If they are new, give ${spell("rename", { [LOG_LIKELIHOOD]: "chain_log_likelihood" }, `${LOG_LIKELIHOOD}=chain_log_likelihood`)}.`,
      );
    if (observations?.terms.length && draws.schema.some(({ name }) => name === SAMPLED_LOG_LIKELIHOOD))
      context.warn("these draws are samples of a posterior. Any observation that weighed them before now counts twice");
    if (clash)
      throw new InputError(`the input has a column "${clash.name}", which is also the name of a result. Rename it.`);
    const earlier = earlierWeightsKept(draws, options, context.warn);
    this.schema = [...draws.schema.filter(({ name }) => !kindsOfEarlier(name)), ...results, ...earlier];
    // A sampler's or a server's many small jobs say each thing once.
    const said = (draws.checked && SAID.get(context)) || new Set<string>();
    for (const warning of planOfKind(settings).warnings ?? []) if (!said.has(warning)) context.warn(warning);
    SAID.set(context, new Set([...said, ...(planOfKind(settings).warnings ?? [])]));
    this.rows = draws.count;
    this.tellsOfRemarks = !draws.checked;
    if (settings.end) this.idleWarnings.set("end", idleEndWarning(settings));
    this.samples = Math.min(MOST_CHECKED_DRAWS, Math.ceil(draws.count / draws.rowsPerCheck));
    const { trackFrom, probed: _, holdsCentres: __, ...chosen } = settings;
    const { inputs = [], options: weighed = {} } = observations?.request ?? {};
    this.request = {
      ...draws.request,
      inputs: [...draws.request.inputs, ...inputs],
      options: {
        ...draws.request.options,
        ...chosen,
        accuracy,
        ...weighed,
        ...(earlier.length > 0 && { earlierLikelihood: draws.request.inputs.at(-1)?.hash }),
      },
    };
    const stars = SCANNED_STARS + 2 * (settings.curve + settings.masses.length + (trackFrom ? TRACK_POINTS : 0));
    const rows = (this.onCpu ? CPU_BATCH : BATCH_STARS / stars) / (settings.extra?.includes(KEPLER) ? KEPLER_COST : 1);
    this.batchRows = Math.min(draws.batchRows, Math.ceil(rows));
    // Tables are the host's work, which larger batches would only share out worse.
    this.mostBatchRows = this.batchRows * (draws.maker.kind === "model" ? MOST_GROWTH : 1);
    this.work = {
      kind: ENSEMBLE_ROWS,
      plan: { maker: draws.maker, settings, accuracy, observations, schema: this.schema, results },
      service: serviceOf(device),
    };
  }

  override async identify(): Promise<void> {
    await this.draws.identify?.(this.context.threads);
  }

  protected override sampledIn(from: number, to: number): readonly number[] {
    return this.draws.checked ?? super.sampledIn(from, to);
  }

  protected override inputFor(start: number, end: number): unknown {
    return this.draws.slice(start, end);
  }

  protected override report(diagnostics?: TableDiagnostics): void {
    this.draws.report?.(diagnostics ?? { start: 0, hashes: [], tables: [] });
  }
}
