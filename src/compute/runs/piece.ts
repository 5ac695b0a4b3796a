// One finished piece of a run: a line of JSON, the columns of numbers in little-endian, and the SHA-256 of all that.

import type { AdapterDescription } from "../../base/adapter.js";
import { joinBytes, utf8 } from "../../base/bytes.js";
import {
  type Batch,
  type Block,
  bytesOf,
  type Column,
  type ColumnSpec,
  newColumn,
  type Request,
} from "../../base/dataset.js";
import { writeAside, writeAtomically } from "../../base/platform/files.js";
import { sha256, sha256Aside } from "../../base/platform/hash.js";
import { appendRun, expandRuns, type TextRuns } from "../../base/text-runs.js";
import type { SharedCheck } from "../ensemble/shared-check.js";

export interface PieceHeader {
  /** The manifest's id, and the piece's place in that run. */
  readonly run: string;
  readonly index: number;
  readonly rows: number;
  readonly schema: readonly ColumnSpec[];
  readonly isotov_version: string;
  readonly adapters: readonly AdapterDescription[];
  /** As I/N. */
  readonly shard: string;
  /** For the samples of `infer`: the request's options, with what only the run itself could add to them. */
  readonly options?: Request["options"];
  /** For a step of `infer`: which draws are to be checked on the CPU after it. */
  readonly schedule?: SharedCheck["schedule"];
}

const CHECKSUM_LENGTH = 64;
const LINE_FEED = 10;

export async function writePiece(path: string, header: PieceHeader, blocks: readonly Block[]): Promise<void> {
  const texts: TextRuns[] = [];
  const numbers: Uint8Array[] = [];
  for (const { name, type } of header.schema) {
    if (type !== "text") {
      numbers.push(...blocks.map((block) => bytesOf(block.numbers[name])));
      continue;
    }
    const runs: TextRuns = [];
    for (const block of blocks) for (const [text, count] of block.texts[name]) appendRun(runs, text, count);
    texts.push(runs);
  }
  const body = joinBytes([utf8(`${JSON.stringify({ ...header, texts })}\n`), ...numbers]);
  const parts = [body, utf8(await sha256Aside(body))];
  const write = async (descriptor: number): Promise<void> => {
    for (const part of parts) await writeAside(descriptor, part);
  };
  await writeAtomically(path, write, true);
}

/** Null if the bytes were cut or altered. */
export function decodePiece(stored: Uint8Array): { header: PieceHeader; batch(): Batch } | null {
  const decoder = new TextDecoder();
  const body = stored.subarray(0, Math.max(0, stored.length - CHECKSUM_LENGTH));
  if (body.length === 0 || sha256(body) !== decoder.decode(stored.subarray(body.length))) return null;
  const lineEnd = body.indexOf(LINE_FEED);
  const { texts, ...header }: PieceHeader & { texts: TextRuns[] } = JSON.parse(
    decoder.decode(body.subarray(0, lineEnd)),
  );
  return {
    header,
    batch() {
      let at = lineEnd + 1;
      let text = 0;
      const read = (spec: ColumnSpec): Column => {
        const column = newColumn(spec, header.rows);
        if (Array.isArray(column)) return expandRuns(texts[text++]);
        bytesOf(column).set(body.subarray(at, at + column.byteLength));
        at += column.byteLength;
        return column;
      };
      return { rows: header.rows, columns: Object.fromEntries(header.schema.map((spec) => [spec.name, read(spec)])) };
    },
  };
}
