// Run folders: a manifest, and the pieces that are finished. docs/cluster.md describes them.

import { WARNING_OPTIONS } from "../../base/common-options.js";
import { type Block, type ColumnSpec, castColumn, type Dataset, FORMAT_VERSION } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { type OptionsOf, settingsOfCall } from "../../base/options/option.js";
import { join, readIfThere, removeAbandoned, resolve } from "../../base/platform/files.js";
import { workingFolder } from "../../base/platform/process.js";
import { emitWarning } from "../../base/platform/runtime.js";
import { shellWords } from "../../base/shell.js";
import { VERSION } from "../../base/version.js";
import { knownFaultsOf } from "../../input/known-faults.js";
import type { Job } from "../job.js";
import { claimFolder, type Manifest, pieceCount, readManifest } from "./manifest.js";
import { RUN_OPTIONS, type RunOptions } from "./options.js";
import { decodePiece, type PieceHeader, writePiece } from "./piece.js";

type Piece = NonNullable<ReturnType<typeof decodePiece>>;

export function piecePath(folder: string, index: number, part = "pieces"): string {
  return join(folder, part, `${String(index).padStart(6, "0")}.piece`);
}

export async function readPiece(
  folder: string,
  manifest: Manifest,
  index: number,
): Promise<Piece | "missing" | "damaged"> {
  const bytes = await readIfThere(piecePath(folder, index));
  if (!bytes) return "missing";
  const piece = decodePiece(bytes);
  return piece?.header.run === manifest.id && piece.header.index === index ? piece : "damaged";
}

/**
 * Solves the pieces of the job that the folder lacks, and says how many it made, kept and found damaged. Any number of
 * processes may do so at once: two that make the same piece write the same rows.
 */
export async function runInFolder(
  job: Job,
  folder: string,
  options: RunOptions = {},
): Promise<{ made: number; kept: number; damaged: number }> {
  const { shard = { index: 0, count: 1 }, signal, onProgress } = settingsOfCall("runInFolder", RUN_OPTIONS, options);
  const manifest = await claimFolder(folder, job, options.invocation);
  removeAbandoned(join(folder, "pieces"));
  const wanted: number[] = [];
  let kept = 0;
  let damaged = 0;
  for (let index = shard.index; index < pieceCount(manifest); index += shard.count) {
    const piece = await readPiece(folder, manifest, index);
    if (piece === "damaged") damaged++;
    if (typeof piece === "string") wanted.push(index);
    else kept++;
  }

  const rowsOf = (index: number): number => Math.min(manifest.piece_rows, job.rows - index * manifest.piece_rows);
  const ranges = wanted.map(
    (index) => [index * manifest.piece_rows, index * manifest.piece_rows + rowsOf(index)] as const,
  );
  let blocks: Block[] = [];
  let made = 0;
  for await (const block of job.blocks({}, { signal, onProgress }, ranges)) {
    const index = wanted[made];
    blocks.push(block);
    if (blocks.reduce((sum, { rows }) => sum + rows, 0) < rowsOf(index)) continue;
    const header = {
      run: manifest.id,
      index,
      rows: rowsOf(index),
      schema: job.schema,
      isotov_version: VERSION,
      adapters: job.provenance().adapters,
      shard: `${shard.index}/${shard.count}`,
    };
    await writePiece(piecePath(folder, index), header, blocks);
    blocks = [];
    made++;
  }
  return { made, kept, damaged };
}

function incomplete(
  folder: string,
  { invocation, request }: Manifest,
  lacking: ReadonlyMap<number, string>,
  present: readonly PieceHeader[],
): InputError {
  const list = (state: string): string[] => {
    const indices = [...lacking].filter(([, found]) => found === state).map(([index]) => index);
    return indices.length > 0
      ? [`${indices.length} ${state} (${indices.slice(0, 12).join(", ")}${indices.length > 12 ? ", ..." : ""})`]
      : [];
  };
  const count = Number(present.at(-1)?.shard.split("/")[1] ?? 1);
  const shards = [...new Set([...lacking.keys()].map((index) => index % count))].sort((a, b) => a - b);
  const commandFor = (...extra: string[]): string =>
    `\n  ${invocation?.cwd === workingFolder() ? "" : `cd ${shellWords([invocation?.cwd ?? "."])} && `}` +
    shellWords(["isotov", ...(invocation?.argv ?? []), "--run-dir", resolve(folder), ...extra]);
  const commands =
    count > 1 && shards.length <= 8
      ? shards.map((index) => commandFor("--shard", `${index}/${count}`))
      : [request.command === "infer" ? commandFor() : commandFor("--shard", "0/1")];
  return new InputError(
    `${folder} is not finished. Of its ${present.length + lacking.size} pieces, ${[...list("missing"), ...list("damaged")].join(" and ")}. ` +
      (invocation ? `To make them, run:${commands.join("")}` : "Run its job in this folder again."),
  );
}

/** A finished run, to stream to any output. Throws, naming them, if pieces are missing or damaged. */
export async function openRun(folder: string, options: OptionsOf<typeof WARNING_OPTIONS> = {}): Promise<Dataset> {
  const { onWarning = emitWarning } = settingsOfCall("openRun", WARNING_OPTIONS, options);
  const run = await finishedRun(folder);
  for (const fault of knownFaultsOf(run.provenance())) onWarning(`${folder}: ${fault}`);
  return run;
}

/** `openRun` for a caller that tells of a release's faults itself. */
export async function finishedRun(folder: string): Promise<Dataset> {
  const manifest = readManifest(folder);
  const headers: PieceHeader[] = [];
  const lacking = new Map<number, string>();
  for (let index = 0; index < pieceCount(manifest); index++) {
    const piece = await readPiece(folder, manifest, index);
    if (typeof piece === "string") lacking.set(index, piece);
    else headers.push(piece.header);
  }
  if (lacking.size > 0) throw incomplete(folder, manifest, lacking, headers);

  // Pieces from the CPU hold float64 where those from a GPU hold float32.
  const schema = headers[0].schema.map(
    (spec, i): ColumnSpec =>
      headers.some((header) => header.schema[i].type === "float64") ? { ...spec, type: "float64" } : spec,
  );
  const sources = headers.flatMap(({ adapters, shard, isotov_version }) =>
    adapters.map((adapter) => ({ ...adapter, shard, isotov_version })),
  );
  const adapters = [...new Map(sources.map((source) => [JSON.stringify(source), source])).values()];
  return {
    schema,
    rows: headers.reduce((sum, { rows }) => sum + rows, 0),
    provenance: () => ({
      format_version: FORMAT_VERSION,
      isotov_version: manifest.isotov_version,
      ...manifest.request,
      options: headers[0].options ?? manifest.request.options,
      adapters,
    }),
    async *batches({ signal, onProgress } = {}) {
      for (let index = 0; index < headers.length; index++) {
        signal?.throwIfAborted();
        const piece = await readPiece(folder, manifest, index);
        if (typeof piece === "string") throw incomplete(folder, manifest, new Map([[index, piece]]), headers.slice(1));
        const { rows, columns } = piece.batch();
        onProgress?.({ done: index * manifest.piece_rows + rows, total: Math.max(rows, manifest.rows) });
        yield {
          rows,
          columns: Object.fromEntries(schema.map((spec) => [spec.name, castColumn(spec, columns[spec.name])])),
        };
      }
    },
  };
}
