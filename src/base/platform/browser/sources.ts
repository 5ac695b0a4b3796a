// Sources of bytes in a browser: the files that the page was given.

import { InputError } from "../../errors.js";
import { tooLarge } from "../../limits.js";
import { type Source, sourceOf } from "../../source.js";
import { heldFile, namesIn } from "./files.js";
import { sha256 } from "./hash.js";

export function displayName(path: string): string {
  return path;
}

export function listFolder(path: string): string[] {
  return namesIn(path).sort();
}

export function fileSource(path: string): Source {
  const bytes = heldFile(path);
  if (!bytes) throw new InputError(`${path}: this page has not been given that file. Drop it here.`);
  return sourceOf(path, bytes);
}

export function readSource({ where, start, size }: Source, from = 0, to = size): Uint8Array {
  return (where as Uint8Array).subarray(start + from, start + Math.min(to, size));
}

export function chunksOf(source: Source): Iterable<Uint8Array> {
  return [readSource(source)];
}

export async function openSource(path: string, limit: number): Promise<Source> {
  const source = fileSource(path);
  if (source.size > limit) throw tooLarge(path, limit);
  return source;
}

/** With a `where` of its own, by which HDF5 tells its files apart. */
export function ownFile(source: Source): Source {
  return sourceOf(source.name, readSource(source));
}

export function dropCopy(): void {}

export function hashOfSource(source: Source): string {
  return sha256(readSource(source));
}

export function checkUnchanged(): void {}

/** A page has no temporary files. */
export function spoolFolderName(): string {
  return "";
}

export function shareSpoolFolder(): void {}
