// A grid as a job: its columns, the size of its batches, and how many stars are checked.

import type { ColumnSpec, Request } from "../../base/dataset.js";
import type { Work } from "../../base/pool/task.js";
import { LARGEST_BATCH } from "../../gpu/commands.js";
import { onEngine, serviceOf } from "../../gpu/device-access.js";
import { binOf } from "../../physics/accuracy/steps.js";
import { centreOf } from "../../physics/eos/central-values.js";
import { type ExtraColumn, matterExtrasOf, quantityNames } from "../../physics/extras/quantities.js";
import type { QUANTITIES } from "../../physics/star.js";
import { type KindColumn, kindNamed } from "../../stars/index.js";
import type { VariantSolver } from "../../stars/kind.js";
import { type Context, Job, type RowsSolved, type RowTask } from "../job.js";
import {
  type GridOptions,
  type GridSettings,
  gridSettings,
  planSequences,
  requestOfGrid,
  type Sequence,
  solversOf,
  valueAt,
} from "./plan.js";
import { GRID_ROWS, type GridPlan, type KnownBin } from "./rows.js";

export interface GridColumns
  extends Partial<Record<(typeof QUANTITIES)[number] | ExtraColumn | KindColumn, Float64Array>> {
  eos: string[];
  p_c_mev_fm3: Float64Array;
  eps_c_mev_fm3: Float64Array;
  mass_msun: Float64Array;
  /** Areal. */
  radius_km: Float64Array;
  radius_iso_km: Float64Array;
  lapse_c: Float64Array;
  stable: Uint8Array;
  causal: Uint8Array;
  /** `ok`, or why the row's numbers are NaN. */
  status: string[];
}

const USUAL_BATCHES = { onCpu: 256, onGpu: 65536, sequences: 256, perWorker: 16 };
/** Of a star: p, ε and h in float64, and two flags and a status word, with room for alignment. */
const CENTRE_BYTES = 32;
/** How many stars the CPU solves again: `least`, plus `each` for every sequence, and never over `most`. */
const CHECKED = { least: 8, each: 4, most: 200 };

/** One row a star: EOS by EOS, and within an EOS, variant by variant. */
export class GridJob extends Job {
  readonly schema: readonly ColumnSpec[];
  readonly rows: number;
  readonly request: Request;
  protected readonly samples: number;
  protected readonly batchRows: number;
  protected readonly batchesPerWorker: number;
  protected readonly work: Work<GridPlan, RowTask<KnownBin[]>, RowsSolved>;
  protected readonly mostBatchRows: number;
  protected override readonly bytesPerRow: number;
  private readonly solverOf: (variant: number) => VariantSolver;

  constructor(context: Context, sequences: readonly Sequence[], settings: GridSettings) {
    super(context);
    const { accuracy, device } = context;
    const { kind } = settings;
    const results = quantityNames(settings).map((name): ColumnSpec => ({ name, type: this.floatType }));
    this.schema = [
      { name: "eos", type: "text" },
      { name: "p_c_mev_fm3", type: "float64" },
      { name: "eps_c_mev_fm3", type: "float64" },
      ...results.slice(0, 4),
      { name: "stable", type: "uint8" },
      { name: "causal", type: "uint8" },
      { name: "status", type: "text" },
      ...results.slice(4),
      ...matterExtrasOf(settings).map(({ column }) => ({ name: column, type: this.floatType })),
      ...(kind.columns ?? []).map(
        (name): ColumnSpec => ({ name, type: name === kind.variantColumn ? "float64" : this.floatType }),
      ),
    ];
    kind.warnings?.forEach(context.warn);
    this.rows = sequences.length * settings.stars;
    this.request = requestOfGrid("grid", sequences, settings, accuracy);
    this.samples = Math.min(CHECKED.most, CHECKED.least + CHECKED.each * sequences.length);
    const batches = { ...USUAL_BATCHES, ...kindNamed(kind.name).batches };
    this.mostBatchRows = Math.min(LARGEST_BATCH, Math.max(batches.onCpu, batches.sequences * settings.stars));
    this.batchRows = Math.min(this.onCpu ? batches.onCpu : batches.onGpu, this.mostBatchRows);
    this.batchesPerWorker = batches.perWorker;
    this.bytesPerRow = CENTRE_BYTES + Float32Array.BYTES_PER_ELEMENT * results.length;
    this.solverOf = solversOf(settings, accuracy);
    this.work = {
      kind: GRID_ROWS,
      plan: { sequences, settings, accuracy, schema: this.schema },
      service: serviceOf(device),
    };
  }

  backdrop(options: GridOptions): GridJob {
    const eosList = new Set(this.work.plan.sequences.map(({ eos }) => eos));
    const [settings, context] = [
      gridSettings(options),
      { ...this.context, accuracy: "fast" as const, warn(): void {} },
    ];
    return new GridJob(
      context,
      [...eosList].flatMap((eos) => planSequences(eos, settings, context.accuracy)),
      settings,
    );
  }

  /** The bins of a sequence that several workers share are calibrated once, here. */
  protected override async inputFor(start: number, end: number): Promise<KnownBin[]> {
    const { sequences, settings } = this.work.plan;
    const { stars, central, at } = settings;
    if (at || stars <= this.batchRows || this.onCpu) return [];
    const known: KnownBin[] = [];
    for (let sequence = Math.floor(start / stars); sequence * stars < end; sequence++) {
      const { eos, variant } = sequences[sequence];
      const [first, last] = [Math.max(0, start - sequence * stars), Math.min(stars, end - sequence * stars) - 1].map(
        (star) => binOf(centreOf(eos, central, valueAt(sequences[sequence], settings, star))[2]),
      );
      const bins = Array.from({ length: last - first + 1 }, (_, i) => ({ eos: 0, bin: first + i }));
      const calibrations = await onEngine(this.context.device, async (engine) =>
        engine ? this.solverOf(variant).calibrations.of(engine, [eos], bins) : [],
      );
      known.push(...calibrations.map((calibration, i) => ({ sequence, bin: first + i, calibration })));
    }
    return known;
  }
}
