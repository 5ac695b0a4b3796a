// Digests: the printed text, checksums and counts of a block of rows. Each is made on the thread that has the block, mostly a worker.

import type { StreamOptions } from "../base/common-options.js";
import { type Block, blockOf, bytesOf, type Dataset } from "../base/dataset.js";
import { crc32 } from "../base/platform/crc32.js";
import { allottedThreads } from "../base/platform/machine.js";
import { runTasks, workersFor } from "../base/pool/pool.js";
import type { WorkKind } from "../base/pool/task.js";
import { visibleRows } from "./figures/visible-rows.js";
import { type Printing, printBlock } from "./print.js";
import { type Tally, tallyOf } from "./tally.js";

export interface DigestOptions {
  readonly printing?: Printing;
  readonly checksums?: boolean;
  readonly tally?: boolean;
  readonly visible?: boolean;
  /** Whether the reader is done with each block when it asks for the next, whose memory may then be the same. */
  readonly mayReuseMemory?: boolean;
}

export interface Digested extends Block {
  readonly printed?: Uint8Array;
  /** The CRC-32 of each column of numbers. */
  readonly checksums?: Record<string, number>;
  readonly tally?: Tally;
  /** The rows that a grid's figure needs. */
  readonly visible?: Uint32Array;
}

/** A dataset that makes its own digests. */
export interface Digesting extends Dataset {
  blocks(digestOptions: DigestOptions, options?: StreamOptions): AsyncIterable<Digested>;
}

export function digest(block: Block, { printing, checksums, tally, visible }: DigestOptions): Digested {
  return {
    ...block,
    printed: printing && printBlock(block, printing),
    checksums: checksums
      ? Object.fromEntries(Object.entries(block.numbers).map(([name, values]) => [name, crc32(bytesOf(values))]))
      : undefined,
    tally: tally ? tallyOf(block) : undefined,
    visible: visible ? visibleRows(block) : undefined,
  };
}

export const DIGESTS: WorkKind<DigestOptions, Block, { block: Digested }> = {
  name: "digests",
  open: (digestOptions) => (block) => ({ block: digest(block, digestOptions) }),
};

/** The values in one block of a stored result, and how many such blocks repay a worker that prints them. */
const BLOCK_VALUES = 2 ** 19;
const BLOCKS_PER_WORKER = 16;

export async function* blocksOf(
  dataset: Dataset | Digesting,
  digestOptions: DigestOptions,
  options?: StreamOptions,
): AsyncIterable<Digested> {
  if ("blocks" in dataset) return yield* dataset.blocks(digestOptions, options);
  const rows = Math.ceil(BLOCK_VALUES / dataset.schema.reduce((sum, { width = 1 }) => sum + width, 0));
  async function* blocks(): AsyncIterable<Block> {
    for await (const batch of dataset.batches(options)) {
      for (let start = 0; start < batch.rows; start += rows)
        yield blockOf(dataset.schema, batch, start, Math.min(batch.rows, start + rows));
    }
  }
  const workers = digestOptions.printing ? workersFor(dataset.rows / rows, BLOCKS_PER_WORKER, allottedThreads()) : 0;
  for await (const { block } of runTasks({ kind: DIGESTS, plan: digestOptions }, blocks(), { workers })) yield block;
}
