// A run folder's manifest, which says what calculation its pieces belong to.

import type { Request } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { spellList } from "../../base/options/spelling.js";
import { fileError, join, kindOf, makeFolder, writeIfFirst } from "../../base/platform/files.js";
import { sha256 } from "../../base/platform/hash.js";
import { fileSource, readSource } from "../../base/platform/sources.js";
import { VERSION } from "../../base/version.js";
import { knownFaultsOf } from "../../input/known-faults.js";
import type { Job } from "../job.js";

/** The version of a run folder's layout: the manifest and the pieces. */
const RUN_FORMAT_VERSION = 1;

/** The command line that makes a run, without --run-dir and --shard, and where it is run. */
export interface Invocation {
  readonly cwd: string;
  readonly argv: readonly string[];
}

export interface Manifest {
  readonly format_version: number;
  readonly isotov_version: string;
  /** The hash of the three fields that follow. */
  readonly id: string;
  readonly request: Request;
  readonly rows: number;
  readonly piece_rows: number;
  readonly invocation?: Invocation;
}

/** What a folder must know of its job. */
export interface RunIdentity extends Pick<Job, "request" | "rows" | "identify" | "warn"> {
  /** Shown the request that the folder holds, so that it can go on as the release that began it would have. */
  resume?(stored: Request): void;
}

/** Pieces depend on the number of rows alone, so any number of shards can share them out. */
function pieceRowsOf({ rows, request }: RunIdentity): number {
  const [least, most] = request.command === "grid" ? [16, 2 ** 18] : [4, 2 ** 13];
  return Math.min(most, Math.max(least, 2 ** Math.ceil(Math.log2(rows / 128))));
}

function idOf({ request, rows, piece_rows }: Pick<Manifest, "request" | "rows" | "piece_rows">): string {
  return sha256(JSON.stringify([request, rows, piece_rows]));
}

export function pieceCount({ rows, piece_rows }: Manifest): number {
  return Math.ceil(rows / piece_rows);
}

export function readManifest(folder: string): Manifest {
  const path = join(folder, "manifest.json");
  if (!kindOf(path))
    throw new InputError(
      `${folder} is not a run folder: it has no manifest.json. Name the folder in which the run was kept.`,
    );
  let manifest: Manifest | undefined;
  try {
    manifest = JSON.parse(new TextDecoder().decode(readSource(fileSource(path))));
  } catch (error) {
    if (!(error instanceof SyntaxError)) throw error;
  }
  if (manifest && manifest.format_version > RUN_FORMAT_VERSION) {
    throw new InputError(
      `${path}: it has format version ${manifest.format_version}, from a later isotov. Upgrade to open it.`,
    );
  }
  if (!manifest || manifest.id !== idOf(manifest)) {
    throw new InputError(
      `${path} is damaged. Delete it, and run the original command again: the finished pieces are kept.`,
    );
  }
  return manifest;
}

function differences(stored: Request, asked: Request): string[] {
  const show = (value: unknown): string => JSON.stringify(value)?.slice(0, 200) ?? "not given";
  const changed = (what: string, was: unknown, now: unknown): string[] =>
    JSON.stringify(was) === JSON.stringify(now) ? [] : [`${what} was ${show(was)}, and is now ${show(now)}`];
  if (stored.command !== asked.command) return changed("the command", stored.command, asked.command);
  const options = [...new Set([...Object.keys(stored.options), ...Object.keys(asked.options)])];
  const inputs = Array.from({ length: Math.max(stored.inputs.length, asked.inputs.length) }, (_, i) => {
    const [was, now] = [stored.inputs[i], asked.inputs[i]];
    if (was?.name !== now?.name) return changed(`input ${i + 1}`, was?.name, now?.name);
    return was.hash === now.hash
      ? []
      : [
          `${was.name} has changed, or is read with another ${spellList(["interpolation", "crust", "columns", "units"], "or")}`,
        ];
  });
  return [...options.flatMap((name) => changed(name, stored.options[name], asked.options[name])), ...inputs.flat()];
}

/** The folder's manifest, made if there is none. A folder that holds another calculation is refused. */
export async function claimFolder(folder: string, job: RunIdentity, invocation?: Invocation): Promise<Manifest> {
  await job.identify();
  const path = join(folder, "manifest.json");
  makeFolder(folder, "pieces");
  try {
    if (!kindOf(path)) {
      const run = { request: job.request, rows: job.rows, piece_rows: pieceRowsOf(job) };
      const manifest: Manifest = {
        format_version: RUN_FORMAT_VERSION,
        isotov_version: VERSION,
        id: idOf(run),
        ...run,
        invocation,
      };
      await writeIfFirst(path, `${JSON.stringify(manifest, null, 2)}\n`);
    }
  } catch (error) {
    throw fileError("write", folder, error);
  }
  const manifest = readManifest(folder);
  job.resume?.(manifest.request);
  const found = differences(manifest.request, job.request);
  if (found.length > 0)
    throw new InputError(
      `${folder} holds a different run: ${found.slice(0, 5).join("; ")}. Repeat its command, or use another folder.`,
    );
  for (const fault of knownFaultsOf({ ...manifest.request, isotov_version: manifest.isotov_version }))
    job.warn(`${folder}: ${fault}`);
  return manifest;
}
