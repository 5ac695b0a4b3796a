// A grid as a job: its columns, the size of its batches, and how many stars are checked.

import type { ColumnSpec, Request } from "../../base/dataset.js";
import type { Work } from "../../base/pool/task.js";
import { LARGEST_BATCH } from "../../gpu/device.js";
import { onEngine, serviceOf } from "../../gpu/device-access.js";
import { bandOf } from "../../physics/accuracy/steps.js";
import { centreOf } from "../../physics/eos/central-values.js";
import type { ExtraColumn } from "../../physics/extras/quantities.js";
import {
  matterExtrasOf,
  quantityNames,
  requestedQuantities,
  staticColumnWarnings,
} from "../../physics/extras/quantities.js";
import type { RowsSolved, RowTask } from "../job.js";
import { type Context, Job } from "../job.js";
import { DenseSolver } from "./dense.js";
import type { GridSettings, Sequence } from "./plan.js";
import { valueAt } from "./plan.js";
import type { GridPlan, KnownStep } from "./rows.js";
import { GRID_ROWS } from "./rows.js";

export interface GridColumns extends Partial<Record<ExtraColumn, Float64Array>> {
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
  k2?: Float64Array;
  lambda?: Float64Array;
  baryon_mass_msun?: Float64Array;
  inertia_1e45_g_cm2?: Float64Array;
  redshift?: Float64Array;
  dark_p_c_mev_fm3?: Float64Array;
  dark_mass_msun?: Float64Array;
  dark_radius_km?: Float64Array;
  dark_fraction?: Float64Array;
}

/** A batch's stars, on a GPU and on the CPU, and the most EOSs that they may be of. */
const GPU_BATCH = 65536;
const CPU_BATCH = 256;
/** Of a star: p, ε and h in float64, and two flags, with room for alignment. */
const CENTRE_BYTES = 28;
const MOST_EOS_IN_A_BATCH = 256;
/** How many stars the CPU solves again: `least`, plus `each` for every EOS, and never over `most`. */
const CHECKED = { least: 8, each: 4, most: 200 };

/** One row a star, EOS by EOS. */
export class GridJob extends Job {
  readonly schema: readonly ColumnSpec[];
  readonly rows: number;
  readonly request: Request;
  protected readonly samples: number;
  protected readonly batchRows: number;
  protected readonly batchesPerWorker = 16;
  protected readonly work: Work<GridPlan, RowTask<KnownStep[]>, RowsSolved>;
  protected readonly mostBatchRows: number;
  protected override readonly bytesPerRow: number;
  private readonly dense: DenseSolver;

  constructor(context: Context, sequences: readonly Sequence[], settings: GridSettings) {
    super(context);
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
    ];
    staticColumnWarnings(settings).forEach(context.warn);
    this.rows = sequences.length * settings.stars;
    this.request = {
      command: "grid",
      inputs: sequences.map(({ eos }) => ({ name: eos.name, hash: eos.hash })),
      options: { ...settings, accuracy: context.accuracy },
    };
    this.samples = Math.min(CHECKED.most, CHECKED.least + CHECKED.each * sequences.length);
    this.batchRows = Math.min(this.onCpu ? CPU_BATCH : GPU_BATCH, MOST_EOS_IN_A_BATCH * settings.stars);
    this.mostBatchRows = Math.min(LARGEST_BATCH, MOST_EOS_IN_A_BATCH * settings.stars);
    this.bytesPerRow = CENTRE_BYTES + Float32Array.BYTES_PER_ELEMENT * results.length;
    const { accuracy, device } = context;
    this.dense = new DenseSolver(accuracy, requestedQuantities(settings));
    this.work = {
      kind: GRID_ROWS,
      plan: { sequences, settings, accuracy, schema: this.schema },
      service: serviceOf(device),
    };
  }

  /** The steps of a sequence that several workers share are calibrated once, here. */
  protected override async inputFor(start: number, end: number): Promise<KnownStep[]> {
    const { sequences, settings } = this.work.plan;
    const { stars, central, at } = settings;
    if (at || stars <= this.batchRows || this.onCpu) return [];
    const known: KnownStep[] = [];
    for (let sequence = Math.floor(start / stars); sequence * stars < end; sequence++) {
      const { eos } = sequences[sequence];
      const [first, last] = [Math.max(0, start - sequence * stars), Math.min(stars, end - sequence * stars) - 1].map(
        (star) => bandOf(centreOf(eos, central, valueAt(sequences[sequence], settings, star))[2]),
      );
      const bands = Array.from({ length: last - first + 1 }, (_, i) => ({ eos: 0, band: first + i }));
      const steps = await onEngine(this.context.device, async (engine) =>
        engine.adapter.kind === "cpu" ? [] : this.dense.stepsOf(engine, [eos], bands),
      );
      known.push(...steps.map((step, i) => ({ sequence, band: first + i, step })));
    }
    return known;
  }
}
