// What grids and ensembles share: rows that are solved in batches, on any thread, with a sample checked on the CPU.

import type { AdapterDescription } from "../base/adapter.js";
import type { StreamOptions } from "../base/common-options.js";
import {
  type Batch,
  batchOf,
  type ColumnSpec,
  FORMAT_VERSION,
  type Provenance,
  type Request,
} from "../base/dataset.js";
import { RUNTIME } from "../base/platform/runtime.js";
import { runTasks, workersFor } from "../base/pool/pool.js";
import type { Work } from "../base/pool/task.js";
import { VERSION } from "../base/version.js";
import type { RecoveringDevice } from "../gpu/recovering-device.js";
import type { TableDiagnostics } from "../input/draws/draws.js";
import type { Digested, Digesting, DigestOptions } from "../output/digests.js";
import { type CheckedRow, extendCheck, type SampleCheck } from "../physics/accuracy/sample-check.js";
import type { Accuracy } from "../physics/star.js";

/** What every job of one solver shares: its device, its accuracy, its threads, and where its warnings go. */
export interface Context {
  readonly device: RecoveringDevice;
  readonly accuracy: Accuracy;
  readonly threads: number;
  warn(message: string): void;
}

/** One task of a job. */
export interface RowTask<Input = undefined> {
  readonly start: number;
  readonly end: number;
  /** The rows to solve again on the CPU, counted from `start`. */
  readonly sampled: readonly number[];
  readonly digestOptions: DigestOptions;
  /** What the task needs beside its plan, such as the parameters of these rows. */
  readonly input: Input;
  /** For the task's arrays. */
  readonly memory?: SharedArrayBuffer;
}

export interface RowsSolved {
  readonly block: Digested;
  readonly checked: readonly CheckedRow[];
  /** What is to be said of some of the rows, and of how many. */
  readonly remarks?: ReadonlyMap<string, number>;
  /** Those of the job's `idleWarnings` that these rows have disproved. */
  readonly usedOptions?: readonly string[];
  /** Of the tables that the task has read. */
  readonly diagnostics?: TableDiagnostics;
}

/** More workers than these would only wait for the one thread that feeds the device. */
const MOST_GPU_WORKERS = 16;
/** A worker thread costs about as much to start and warm up as one batch on the CPU. */
const CPU_BATCHES_PER_WORKER = 2;

/** A batch grows only while each worker still gets so many. */
const LEAST_BATCHES_EACH = 4;

/** A hardware GPU's batch: a whole number of the submissions that suit it, and no fewer rows than usual if that can be. */
function rowsInSubmissions(best: number, usual: number, most: number): number {
  const submissions = Math.min(Math.ceil(usual / best), Math.floor(most / best));
  return submissions > 0 ? submissions * best : most;
}

export function provenanceOf(adapters: readonly AdapterDescription[], request: Request): Provenance {
  return {
    format_version: FORMAT_VERSION,
    isotov_version: VERSION,
    ...request,
    adapters: adapters.map((adapter) => ({ ...adapter, runtime: RUNTIME })),
  };
}

/**
 * A grid or an ensemble that has been described but not yet solved. It has a known number of rows, and any range of them can be
 * solved by itself, with the same result. So a job can stream to a file in flat memory, be shared among threads or Slurm tasks,
 * and resume. Reading its batches is what solves it.
 */
export abstract class Job implements Digesting {
  abstract readonly schema: readonly ColumnSpec[];
  abstract readonly rows: number;
  abstract readonly request: Request;
  /** The outcome, so far, of solving a sample of the rows again on the CPU. */
  check: SampleCheck = { rows: 0 };
  /** How many rows to check in a whole job, how many to solve at a time, and how many batches repay a worker. */
  protected abstract readonly samples: number;
  protected abstract readonly batchRows: number;
  protected abstract readonly batchesPerWorker: number;
  protected abstract readonly mostBatchRows: number;
  /** A sampler's many small jobs keep quiet. */
  protected tellsOfRemarks = true;
  /** For each option that only the rows can show to have an effect, what to say of it, until some row does. */
  readonly idleWarnings = new Map<string, string>();
  /** What a row needs of its task's `memory`. */
  protected readonly bytesPerRow: number = 0;
  protected abstract readonly work: Work<unknown, RowTask<never>, RowsSolved>;

  constructor(protected readonly context: Context) {}

  provenance(): Provenance {
    return provenanceOf(this.context.device.adapters, this.request);
  }

  /** Makes `request` whole now, where that takes reading the inputs. */
  async identify(): Promise<void> {}

  batches(options?: StreamOptions): AsyncIterable<Batch> {
    return this.range(0, this.rows, options);
  }

  warn(message: string): void {
    this.context.warn(message);
  }

  /** The rows from `start` up to `end`. On a GPU, at least one of them is checked against the CPU. */
  async *range(start: number, end: number, options?: StreamOptions): AsyncIterable<Batch> {
    for await (const block of this.blocks({}, options, [[start, end]])) yield batchOf(this.schema, block);
  }

  /** The rows of these ranges, in order. No block spans two of them. */
  async *blocks(
    digestOptions: DigestOptions,
    { signal, onProgress }: StreamOptions = {},
    ranges: readonly (readonly [start: number, end: number])[] = [[0, this.rows]],
  ): AsyncIterable<Digested> {
    const { device, threads, warn } = this.context;
    signal?.throwIfAborted();
    await device.ready();
    const total = ranges.reduce((sum, [start, end]) => sum + end - start, 0);
    const batches = total / this.batchRows;
    const workers = this.onCpu
      ? workersFor(batches, CPU_BATCHES_PER_WORKER, threads)
      : workersFor(batches, this.batchesPerWorker, Math.min(threads, MOST_GPU_WORKERS));
    let done = 0;
    const sharing = { workers, warn, waits: !this.onCpu };
    const fairShare = Math.floor(total / (LEAST_BATCHES_EACH * Math.max(1, workers)));
    const most = Math.max(this.batchRows, Math.min(this.mostBatchRows, fairShare));
    // The memory of the tasks that are under way, in their order, and that which is free.
    const [lent, spare]: SharedArrayBuffer[][] = [[], []];
    const memoryFor = (rows: number): SharedArrayBuffer | undefined => {
      if (
        !digestOptions.mayReuseMemory ||
        batches <= 1 ||
        this.onCpu ||
        this.bytesPerRow === 0 ||
        typeof SharedArrayBuffer === "undefined"
      )
        return undefined;
      const free = spare.pop();
      lent.push(
        free && free.byteLength >= rows * this.bytesPerRow ? free : new SharedArrayBuffer(rows * this.bytesPerRow),
      );
      return lent[lent.length - 1];
    };
    const remarked = new Map<string, number>();
    const tasks = this.tasks(ranges, digestOptions, most, memoryFor);
    for await (const { block, checked, diagnostics, remarks = [], usedOptions = [] } of runTasks(
      this.work,
      tasks,
      sharing,
    )) {
      for (const [remark, rows] of remarks) remarked.set(remark, (remarked.get(remark) ?? 0) + rows);
      for (const option of usedOptions) this.idleWarnings.delete(option);
      signal?.throwIfAborted();
      this.report(diagnostics);
      for (const row of checked) this.check = extendCheck(this.check, row, this.context.warn);
      done += block.rows;
      onProgress?.({ done, total });
      yield block;
      spare.push(...lent.splice(0, 1));
    }
    for (const [remark, rows] of this.tellsOfRemarks ? remarked : []) warn(`in ${rows} of ${total} rows, ${remark}`);
    for (const warning of this.tellsOfRemarks && total > 0 ? this.idleWarnings.values() : []) warn(warning);
  }

  /** The `input` of the task for these rows, or a promise of it. */
  protected inputFor(_start: number, _end: number): unknown {
    return undefined;
  }

  /** Called for each batch, in order, before it is given out. */
  protected report(_diagnostics?: TableDiagnostics): void {}

  protected get onCpu(): boolean {
    return this.context.device.adapter.kind === "cpu";
  }

  protected get floatType(): "float32" | "float64" {
    return this.onCpu ? "float64" : "float32";
  }

  /** The rows of a range that are checked: spread evenly, and at least one. */
  protected sampledIn(from: number, to: number): readonly number[] {
    const stride = Math.min(Math.ceil(this.rows / this.samples), to - from);
    const rows: number[] = [];
    for (let row = from + (stride >> 1); row < to; row += stride) rows.push(row);
    return rows;
  }

  private async *tasks(
    ranges: readonly (readonly [number, number])[],
    digestOptions: DigestOptions,
    mostRows: number,
    memoryFor: (rows: number) => SharedArrayBuffer | undefined,
  ): AsyncIterable<RowTask<never>> {
    const { device } = this.context;
    let rows = this.batchRows;
    for (const [from, to] of ranges) {
      const checked = this.sampledIn(from, to);
      for (let start = from, end = from; start < to; start = end) {
        const best = device.bestCountNear(rows);
        if (best) rows = rowsInSubmissions(best, this.batchRows, mostRows);
        end = Math.min(to, start + rows);
        const sampled = checked.filter((row) => start <= row && row < end).map((row) => row - start);
        const input = (await this.inputFor(start, end)) as never;
        const memory = [memoryFor(rows)];
        yield {
          start,
          end,
          sampled,
          digestOptions,
          input,
          // Only a task's first attempt gets it, since the command of a worker that died may still write there.
          get memory(): SharedArrayBuffer | undefined {
            return memory.pop();
          },
        };
      }
    }
  }
}
