// Sources on this machine: files, and streams that are copied to one.

import { randomUUID } from "node:crypto";
import {
  closeSync,
  createReadStream,
  mkdirSync,
  openSync,
  readdirSync,
  readSync,
  rmSync,
  type Stats,
  statSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../errors.js";
import { tooLarge } from "../limits.js";
import { type FileKey, fileKey, type Source, sourceOf } from "../source.js";
import { errorCode, fileError, kindOf, writeAll } from "./files.js";
import { runningSha256 } from "./hash.js";
import { checkNotAnOutput } from "./protected-files.js";

/** A longer stream goes to a temporary file. */
const MOST_HELD_BYTES = 4 * 2 ** 20;
export const STREAM_CHUNK = 2 ** 18;

export function displayName(path: string): string {
  return path === "-" ? "stdin" : path;
}

export function listFolder(path: string): string[] {
  try {
    return readdirSync(path).sort();
  } catch (error) {
    throw fileError("read", path, error);
  }
}

function stampOf({ ino, size, mtimeMs }: Stats): string {
  return `${ino} ${size} ${mtimeMs}`;
}

export function fileSource(path: string): Source {
  checkNotAnOutput(path);
  try {
    const stats = statSync(path);
    // The stamp would not do as the id: some file systems count time in whole seconds.
    return { name: path, where: path, start: 0, size: stats.size, seen: { id: Math.random(), stamp: stampOf(stats) } };
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** Refuses a file whose index and hash no longer describe it. */
export function checkUnchanged({ name, where, seen }: Source): void {
  if (!seen) return;
  let stats: Stats;
  try {
    stats = statSync(where as string);
  } catch (error) {
    throw fileError("read", name, error);
  }
  if (stampOf(stats) !== seen.stamp)
    throw new InputError(`${name}: it was written to during the run. Start the run again, once the file is finished.`);
}

let latest: { key: FileKey; descriptor: number } | undefined;

function closeLatest(): void {
  const descriptor = latest?.descriptor;
  latest = undefined;
  if (descriptor !== undefined) closeSync(descriptor);
}

/** The file stays open for the next read, until the event loop turns. */
function descriptorOf(source: Source): number {
  const key = fileKey(source);
  if (latest?.key === key) return latest.descriptor;
  if (!latest) setTimeout(closeLatest);
  closeLatest();
  latest = { key, descriptor: openSync(source.where as string, "r") };
  return latest.descriptor;
}

export function readSource(source: Source, from = 0, to = source.size): Uint8Array {
  const { name, where, start, size } = source;
  const length = Math.max(0, Math.min(to, size) - from);
  if (typeof where !== "string") return where.subarray(start + from, start + from + length);
  try {
    const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
    for (let done = 0; done < length; ) {
      const got = readSync(descriptorOf(source), bytes, done, Math.min(length - done, 2 ** 30), start + from + done);
      if (got === 0) throw new InputError(`${name}: it changed while it was read. Run the command again.`);
      done += got;
    }
    return bytes;
  } catch (error) {
    throw fileError("read", name, error);
  }
}

export function* chunksOf(source: Source): Iterable<Uint8Array> {
  for (let at = 0; at < source.size; at += STREAM_CHUNK) yield readSource(source, at, at + STREAM_CHUNK);
}

let spoolFolder: string | undefined;
/** Of each stream's copy, by its path. It is taken while the stream's maker works on another thread. */
const spooledHashes = new Map<Source["where"], { size: number; hash: string }>();

/** The folder of this process's temporary files. It is made when the first is written. */
export function spoolFolderName(): string {
  if (!spoolFolder) {
    const folder = join(tmpdir(), `isotov-${randomUUID()}`);
    process.on("exit", () => {
      // NFS will not remove a folder in which a file is open.
      closeLatest();
      if (kindOf(folder)) rmSync(folder, { recursive: true, force: true });
    });
    spoolFolder = folder;
  }
  return spoolFolder;
}

/** A worker is not told when the process ends, so it keeps its temporary files in the main thread's folder. */
export function shareSpoolFolder(folder: string): void {
  spoolFolder = folder;
}

function spoolPath(): string {
  try {
    mkdirSync(spoolFolderName(), 0o700);
  } catch (error) {
    if (errorCode(error) !== "EEXIST") throw error;
  }
  return join(spoolFolderName(), randomUUID());
}

function copyError(name: string, error: unknown): unknown {
  return fileError("write", `a copy of ${name} in ${tmpdir()} (TMPDIR chooses another place)`, error);
}

export async function spool(
  name: string,
  stream: AsyncIterable<Uint8Array>,
  limit: number,
  how: string,
): Promise<Source> {
  const held: Uint8Array[] = [];
  const hash = runningSha256();
  let size = 0;
  let file: { path: string; descriptor: number } | undefined;
  try {
    for await (const part of stream) {
      size += part.length;
      if (size > limit) throw tooLarge(name, limit, how);
      held.push(part);
      if (size <= MOST_HELD_BYTES) continue;
      try {
        const path = file?.path ?? spoolPath();
        file ??= { path, descriptor: openSync(path, "wx") };
        for (const bytes of held.splice(0)) {
          hash.add(bytes);
          writeAll(file.descriptor, bytes);
        }
      } catch (error) {
        throw copyError(name, error);
      }
    }
  } catch (error) {
    if (file) rmSync(file.path, { force: true });
    throw error;
  } finally {
    if (file) closeSync(file.descriptor);
  }
  if (!file) return sourceOf(name, new Uint8Array(Buffer.concat(held)));
  spooledHashes.set(file.path, { size, hash: hash.end() });
  return { name, where: file.path, start: 0, size };
}

/** A file, a pipe, or standard input for "-". */
export async function openSource(path: string, limit: number): Promise<Source> {
  try {
    if (path !== "-" && statSync(path).isFile()) return fileSource(path);
    return await spool(displayName(path), path === "-" ? process.stdin : createReadStream(path), limit, "is");
  } catch (error) {
    throw fileError("read", path, error);
  }
}

/** A file that holds just these bytes, for a library that opens files itself. */
export function ownFile(source: Source): Source {
  const { name, where, start, size } = source;
  if (typeof where === "string" && start === 0 && statSync(where).size === size) return source;
  try {
    const path = spoolPath();
    const descriptor = openSync(path, "wx");
    try {
      for (const chunk of chunksOf(source)) writeAll(descriptor, chunk);
    } finally {
      closeSync(descriptor);
    }
    return { name, where: path, start: 0, size };
  } catch (error) {
    throw copyError(name, error);
  }
}

/** Removes what `ownFile` made of `original`, if it made anything. */
export function dropCopy(copy: Source, original: Source): void {
  if (copy !== original) rmSync(copy.where as string, { force: true });
}

export function hashOfSource(source: Source): string {
  const known = spooledHashes.get(source.where);
  if (known?.size === source.size) return known.hash;
  const hash = runningSha256();
  for (const chunk of chunksOf(source)) hash.add(chunk);
  return hash.end();
}
