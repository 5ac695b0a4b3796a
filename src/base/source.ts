// Names a range of bytes in memory or in a file, so that any thread can read it.

import { InputError } from "./errors.js";

/** The state of a user's file when it was opened. The file may later be written again under the same name. */
interface FileStamp {
  readonly id: number;
  /** Its inode, size and time of last writing. */
  readonly stamp: string;
}

/** Bytes in memory, or a range of a file. It is plain data, so any thread can read it, with `readSource`. */
export interface Source {
  /** For messages only. */
  readonly name: string;
  readonly where: Uint8Array | string;
  readonly start: number;
  readonly size: number;
  readonly seen?: FileStamp;
}

/** Identifies a file in a thread's caches. It changes whenever the file is opened anew. */
export type FileKey = FileStamp["id"] | Source["where"];

export function fileKey({ where, seen }: Source): FileKey {
  return seen?.id ?? where;
}

export function sourceOf(name: string, bytes: Uint8Array): Source {
  return { name, where: bytes, start: 0, size: bytes.length };
}

/** Bytes in memory are copied, so that no more than these are sent to a thread. */
export function sliceOf({ name, where, start, size, seen }: Source, from: number, to: number): Source {
  const end = Math.min(to, size);
  if (typeof where === "string") return { name, where, start: start + from, size: Math.max(0, end - from), seen };
  return sourceOf(name, new Uint8Array(where.subarray(start + from, start + end)));
}

export function damaged(name: string, what: string, cause: string): InputError {
  return new InputError(`${name}: the ${what} is damaged or cut short (${cause}). Fetch it again.`);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

const decoder = new TextDecoder();

/** UTF-8, up to its first zero byte. */
export function textUpToZero(bytes: Uint8Array): string {
  const end = bytes.indexOf(0);
  return decoder.decode(end < 0 ? bytes : bytes.subarray(0, end));
}

/** Reading past the end of a header or an index is what a cut or altered file leads to. */
export function unlessDamaged<T>(name: string, what: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof RangeError ? damaged(name, what, "it ends too early") : error;
  }
}

/** The bytes of one source between two places, or as many as there are. */
export type ReadBytes = (from: number, to: number) => Uint8Array;
