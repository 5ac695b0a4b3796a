// Sources on this machine: files, pipes, and what gzip unpacks to.

import { closeSync, createReadStream, mkdtempSync, openSync, readdirSync, readSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pipeline, Readable } from "node:stream";
import { createGunzip, gunzipSync } from "node:zlib";
import { damaged, type Source, sourceOf, tooLarge } from "../containers/source.js";
import { InputError, messageOf } from "../errors.js";
import { errorCode, fileError, writeAll } from "./files.js";

/** A longer stream goes to a temporary file. */
const MOST_HELD_BYTES = 4 * 2 ** 20;
const STREAM_CHUNK = 2 ** 18;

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

export function fileSource(path: string): Source {
  try {
    return { name: path, where: path, start: 0, size: statSync(path).size };
  } catch (error) {
    throw fileError("read", path, error);
  }
}

export function readSource({ name, where, start, size }: Source, from = 0, to = size): Uint8Array {
  const length = Math.max(0, Math.min(to, size) - from);
  if (typeof where !== "string") return where.subarray(start + from, start + from + length);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(where, "r");
    const bytes = new Uint8Array(Buffer.allocUnsafeSlow(length).buffer);
    for (let done = 0; done < length; ) {
      const read = readSync(descriptor, bytes, done, Math.min(length - done, 2 ** 30), start + from + done);
      if (read === 0) throw new InputError(`${name}: it changed while it was read. Run the command again.`);
      done += read;
    }
    return bytes;
  } catch (error) {
    throw fileError("read", name, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function* chunksOf(source: Source): Iterable<Uint8Array> {
  for (let at = 0; at < source.size; at += STREAM_CHUNK) yield readSource(source, at, at + STREAM_CHUNK);
}

let spoolFolder: string | undefined;
let spooled = 0;

function spoolPath(): string {
  if (!spoolFolder) {
    const folder = mkdtempSync(join(tmpdir(), "isotov-"));
    process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
    spoolFolder = folder;
  }
  return join(spoolFolder, String(spooled++));
}

async function spool(name: string, stream: AsyncIterable<Uint8Array>, limit: number, how: string): Promise<Source> {
  const held: Uint8Array[] = [];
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
        for (const bytes of held.splice(0)) writeAll(file.descriptor, bytes);
      } catch (error) {
        throw fileError("write", `a copy of ${name} in ${tmpdir()} (TMPDIR chooses another place)`, error);
      }
    }
  } catch (error) {
    if (file) rmSync(file.path, { force: true });
    throw error;
  } finally {
    if (file) closeSync(file.descriptor);
  }
  return file ? { name, where: file.path, start: 0, size } : sourceOf(name, new Uint8Array(Buffer.concat(held)));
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

function inflateError(name: string, limit: number, error: unknown): unknown {
  if (errorCode(error) === "ERR_BUFFER_TOO_LARGE") return tooLarge(name, limit, "unpacks to");
  return errorCode(error).startsWith("Z_") ? damaged(name, "archive", messageOf(error)) : error;
}

export function gunzip(name: string, bytes: Uint8Array, limit: number): Uint8Array {
  try {
    return gunzipSync(bytes, { maxOutputLength: limit });
  } catch (error) {
    throw inflateError(name, limit, error);
  }
}

/** The same, for what may be too long to hold. */
export async function gunzipSource(source: Source, limit: number): Promise<Source> {
  try {
    const stream = pipeline(Readable.from(chunksOf(source)), createGunzip({ chunkSize: STREAM_CHUNK }), () => {});
    return await spool(source.name, stream, limit, "unpacks to");
  } catch (error) {
    throw inflateError(source.name, limit, error);
  }
}
