// A text table too long to hold. Workers index it, block by block, and any range of its rows can then be read alone.
// Whatever is irregular, and every error, is left to the reader of whole files.

import { InputError, unlessRefused } from "../../base/errors.js";
import { hashOfSource, readSource } from "../../base/platform/sources.js";
import { runTasks, workersFor } from "../../base/pool/pool.js";
import type { WorkKind } from "../../base/pool/task.js";
import { type Source, sliceOf } from "../../base/source.js";
import { type Content, contentOf, type Line, type Sheet } from "../sheet.js";
import type { Shape } from "./cells.js";
import { TextFile } from "./decode.js";
import { checkMarks, type Marks, readRows, type TextSheet } from "./sheet.js";

const BLOCK_BYTES = 2 ** 19;
const BLOCKS_PER_WORKER = 8;
/** Longer than any line that a text file may have. */
const LINE_BYTES = 2 ** 17;
/** Where there is no id, a range has this many rows. */
const RANGE_ROWS = 128;
const [LINE_FEED, RETURN] = [10, 13];

/** What is needed to read a later part of a file. */
export interface Layout {
  readonly source: Source;
  readonly shape: Shape;
  readonly preamble: readonly Line[];
}

/** Rows that follow one another, and have one id if there is any. */
export interface RowRange {
  readonly id: string;
  /** The first row's byte and line in the file. */
  readonly start: number;
  readonly line: number;
  rows: number;
}

export interface LongSheet {
  readonly layout: Layout;
  readonly rowRanges: readonly RowRange[];
  readonly contents: readonly Content[];
  readonly hash: string;
  readonly marks: Marks;
}

interface IndexedBlock {
  /** Their lines are counted within the block. */
  readonly rowRanges: readonly RowRange[];
  readonly lines: number;
  readonly contents: readonly Content[];
  readonly marks: Marks;
}

/** Null if a line ends in a carriage return alone. */
function lineStarts(bytes: Uint8Array): number[] | null {
  for (let at = bytes.indexOf(RETURN); at >= 0; at = bytes.indexOf(RETURN, at + 1)) {
    if (bytes[at + 1] !== LINE_FEED && bytes[at + 1] !== RETURN) return null;
  }
  const starts = [0];
  for (let at = bytes.indexOf(LINE_FEED); at >= 0; at = bytes.indexOf(LINE_FEED, at + 1)) starts.push(at + 1);
  return starts;
}

/** Indexes the lines that begin from `from` up to `to`. */
function indexBlock(
  { source, shape, preamble }: Layout,
  idColumn: number | undefined,
  from: number,
  to: number,
): IndexedBlock | null {
  const around = readSource(source, from - 1, to + LINE_BYTES);
  const lineAfter = (at: number): number => around.indexOf(LINE_FEED, at) + 1 || around.length;
  const [first, end] = [lineAfter(0), lineAfter(to - from)];
  if (first >= end) return { rowRanges: [], lines: 0, contents: [], marks: {} };
  const bytes = around.subarray(first, end);
  const file = new TextFile(source.name, bytes);
  const starts = lineStarts(bytes);
  if (!starts || file.encoding !== "utf-8") return null;
  const sheet = readRows(file, shape, preamble);
  const ids = idColumn === undefined ? undefined : sheet.text(idColumn);
  const rowRanges: RowRange[] = [];
  sheet.lines.forEach((line, row) => {
    if (ids ? ids[row] !== ids[row - 1] : row % RANGE_ROWS === 0)
      rowRanges.push({ id: ids?.[row] ?? "", start: from - 1 + first + starts[line - 1], line, rows: 0 });
    rowRanges[rowRanges.length - 1].rows++;
  });
  const contents = ids ? [] : sheet.columns.map((_, column) => contentOf(sheet, column));
  return { rowRanges, lines: starts.length - 1, contents, marks: sheet.marks };
}

export const TEXT_INDEX: WorkKind<
  { layout: Layout; idColumn?: number },
  "hash" | [number, number],
  string | IndexedBlock | null
> = {
  name: "textIndex",
  open:
    ({ layout, idColumn }) =>
    (input) =>
      input === "hash" ? hashOfSource(layout.source) : unlessRefused(() => indexBlock(layout, idColumn, ...input)),
};

function firstLines(source: Source): Uint8Array {
  const block = readSource(source, 0, BLOCK_BYTES);
  return block.subarray(0, block.lastIndexOf(LINE_FEED) + 1);
}

/** The first rows of a long file, as `read` takes them. Null if the file is to be read whole. */
export function headOf(source: Source, read: (file: TextFile) => TextSheet): TextSheet | null {
  if (source.size < 2 * BLOCK_BYTES) return null;
  return unlessRefused(() => {
    const bytes = firstLines(source);
    const file = new TextFile(source.name, bytes);
    const head = read(file);
    return file.encoding === "utf-8" && lineStarts(bytes) && head.lines[0] > 1 ? head : null;
  });
}

export async function indexSheet(
  source: Source,
  head: TextSheet,
  threads: number,
  idColumn?: number,
): Promise<LongSheet | null> {
  const layout = { source, shape: head.shape, preamble: head.preamble };
  const first = lineStarts(firstLines(source)) ?? [];
  const blocks: [number, number][] = [];
  for (let at = first[head.lines[0] - 1]; at < source.size; at += BLOCK_BYTES) blocks.push([at, at + BLOCK_BYTES]);
  const rowRanges: RowRange[] = [];
  let contents: readonly Content[] = [];
  let marks: Marks = {};
  let linesAbove = head.lines[0] - 1;
  let hash = "";
  const work = { kind: TEXT_INDEX, plan: { layout, idColumn } };
  const workers = workersFor(blocks.length, BLOCKS_PER_WORKER, threads);
  for await (const block of runTasks(work, [...blocks, "hash" as const], { workers })) {
    if (block === null) return null;
    if (typeof block === "string") {
      hash = block;
      continue;
    }
    for (const range of block.rowRanges) {
      const last = rowRanges.at(-1);
      if (idColumn !== undefined && last?.id === range.id) last.rows += range.rows;
      else rowRanges.push({ ...range, line: linesAbove + range.line });
    }
    linesAbove += block.lines;
    marks = { ...block.marks, ...marks };
    if (block.rowRanges.length > 0)
      contents = block.contents.map((content, i) => joinContents(content, contents[i] ?? content));
  }
  return unlessRefused(() => {
    checkMarks(source.name, marks);
    return { layout, rowRanges, contents, hash, marks };
  });
}

function joinContents(a: Content, b: Content): Content {
  return { words: a.words || b.words, labels: a.labels || b.labels, anything: a.anything || b.anything };
}

/** Ranges of rows of a long sheet, as plain data. */
export interface Excerpt extends Layout {
  readonly line: number;
  readonly rows: number;
}

export function excerptOf({ layout, rowRanges }: LongSheet, first: number, end: number): Excerpt {
  const source = sliceOf(layout.source, rowRanges[first].start, rowRanges[end]?.start ?? layout.source.size);
  const rows = rowRanges.slice(first, end).reduce((sum, range) => sum + range.rows, 0);
  return { ...layout, source, line: rowRanges[first].line, rows };
}

export function readExcerpt({ source, shape, preamble, line, rows }: Excerpt): Sheet {
  const sheet = readRows(new TextFile(source.name, readSource(source), line), shape, preamble);
  if (sheet.lines.length !== rows)
    throw new InputError(`${source.name}: it changed while it was read. Run the command again.`);
  return sheet;
}
