// A grid of two fluids as a job.

import type { ColumnSpec, Request } from "../../base/dataset.js";
import type { Work } from "../../base/pool/task.js";
import { serviceOf } from "../../gpu/device-access.js";
import { GridJob } from "../grid/job.js";
import type { GridSettings, Sequence } from "../grid/plan.js";
import type { Context, RowsSolved, RowTask } from "../job.js";
import { Job } from "../job.js";
import type { DarkSettings } from "./options.js";
import { requestOfDark } from "./options.js";
import type { DarkPlan } from "./rows.js";
import { DARK_ROWS } from "./rows.js";

/** A batch's stars, on a GPU and on the CPU; and how many stars the CPU solves again. */
const [GPU_BATCH, CPU_BATCH, CHECKED] = [65536, 64, 12];

/** One row a star: EOS by EOS, and within an EOS, dark value by dark value. */
export class DarkGridJob extends Job {
  readonly schema: readonly ColumnSpec[];
  readonly rows: number;
  readonly request: Request;
  protected readonly samples = CHECKED;
  protected readonly batchRows: number;
  protected readonly mostBatchRows: number;
  protected readonly batchesPerWorker = 4;
  protected readonly work: Work<DarkPlan, RowTask, RowsSolved>;

  constructor(context: Context, sequences: readonly Sequence[], settings: GridSettings, dark: DarkSettings) {
    super(context);
    const plain = new GridJob(context, sequences, settings);
    const typeOf = (option: DarkSettings["by"]): ColumnSpec["type"] =>
      dark.by === option ? "float64" : this.floatType;
    this.schema = [
      ...plain.schema,
      { name: "dark_p_c_mev_fm3", type: typeOf("darkAt") },
      { name: "dark_mass_msun", type: this.floatType },
      { name: "dark_radius_km", type: this.floatType },
      { name: "dark_fraction", type: typeOf("darkFraction") },
    ];
    this.rows = plain.rows * dark.values.length;
    const { inputs, options } = requestOfDark(dark);
    this.request = {
      command: "grid",
      inputs: [...plain.request.inputs, ...inputs],
      options: { ...plain.request.options, ...options },
    };
    // Each sequence's stability is the host's work, so a batch holds few of them.
    this.batchRows = Math.min(this.onCpu ? CPU_BATCH : GPU_BATCH, 4 * Math.max(16, settings.stars));
    this.mostBatchRows = 8 * this.batchRows;
    const plan = { sequences, settings, accuracy: context.accuracy, schema: this.schema, dark };
    this.work = { kind: DARK_ROWS, plan, service: serviceOf(context.device) };
  }
}
