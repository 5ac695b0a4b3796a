import type { Accuracy } from "../accuracy/levels.js";
import type { SampleCheck } from "../accuracy/sample-check.js";
import {
  type Batch,
  type ColumnSpec,
  type Dataset,
  FORMAT_VERSION,
  type Provenance,
  type Request,
  type StreamOptions,
} from "../dataset.js";
import type { AdapterDescription, Engine } from "../engine.js";
import { VERSION } from "../version.js";

/** What every job of one solver shares. */
export interface Context {
  readonly engine: Engine;
  readonly accuracy: Accuracy;
  /** Every adapter that the engine has used, in order. */
  readonly adapters: readonly AdapterDescription[];
}

export function provenanceOf({ adapters }: Pick<Context, "adapters">, request: Request): Provenance {
  return { format_version: FORMAT_VERSION, isotov_version: VERSION, ...request, adapters: [...adapters] };
}

/** A calculation of a known number of rows, any range of which can be solved by itself, with the same result. */
export abstract class Job implements Dataset {
  abstract readonly schema: readonly ColumnSpec[];
  abstract readonly rows: number;
  abstract readonly request: Request;
  /** The outcome, so far, of solving a sample of the rows again on the CPU. */
  check: SampleCheck = { rows: 0 };
  /** How many rows to check in a whole job, and how many to solve at a time. */
  protected abstract readonly samples: number;
  protected abstract readonly batchRows: number;

  constructor(protected readonly context: Context) {}

  /** Solves these rows, and adds those in `sampled`, counted from `start`, to `check`. */
  protected abstract solve(start: number, end: number, sampled: readonly number[]): Promise<Batch>;

  provenance(): Provenance {
    return provenanceOf(this.context, this.request);
  }

  batches(options?: StreamOptions): AsyncIterable<Batch> {
    return this.range(0, this.rows, options);
  }

  /** The rows from `start` up to `end`. On a GPU, at least one of them is checked against the CPU. */
  async *range(start: number, end: number, { signal, onProgress }: StreamOptions = {}): AsyncIterable<Batch> {
    const stride = Math.min(Math.ceil(this.rows / this.samples), end - start);
    const launch = (from: number): Promise<Batch> => {
      const to = Math.min(end, from + this.batchRows);
      const sampled: number[] = [];
      const first = start + (stride >> 1);
      for (let row = first + stride * Math.ceil((from - first) / stride); row < to; row += stride)
        sampled.push(row - from);
      const batch = this.solve(from, to, this.context.engine.adapter.kind === "cpu" ? [] : sampled);
      // If the reader stops early, this batch is never awaited.
      batch.catch(() => {});
      return batch;
    };
    signal?.throwIfAborted();
    // One batch ahead: the device computes it while the host reads and writes the one before.
    let next = launch(start);
    try {
      for (let from = start; from < end; ) {
        const current = next;
        const following = from + this.batchRows;
        if (following < end) next = launch(following);
        const batch = await current;
        signal?.throwIfAborted();
        from += batch.rows;
        onProgress?.({ done: from - start, total: end - start });
        yield batch;
      }
    } finally {
      await next.catch(() => {});
    }
  }

  protected get floatType(): "float32" | "float64" {
    return this.context.engine.adapter.kind === "cpu" ? "float64" : "float32";
  }
}
