// Unpacks gzip and deflate in a browser, within the same limits as elsewhere.

import { Gunzip, Inflate } from "fflate";
import { joinBytes } from "../../bytes.js";
import { InputError, messageOf } from "../../errors.js";
import { checkPacking, MOST_HELD_BYTES, tooLarge } from "../../limits.js";
import { damaged, type Source, sourceOf, viewOf } from "../../source.js";
import { crc32 } from "./crc32.js";
import { readSource } from "./sources.js";

type Packing = "gzip" | "deflate";

/** So much unpacks to 16 MiB at most, which bounds how far a limit is overshot. */
const STEP = 2 ** 14;
const GZIP_TRAILER = 8;

export function inflate(packing: Packing, name: string, bytes: Uint8Array, limit: number): Uint8Array {
  const parts: Uint8Array[] = [];
  let [size, sum] = [0, 0];
  const take = (part: Uint8Array): void => {
    size += part.length;
    if (size > limit) throw tooLarge(name, limit, "unpacks to");
    checkPacking(name, size, bytes.length);
    parts.push(part);
    if (packing === "gzip") sum = crc32(part, sum);
  };
  // fflate leaves gzip's checksum to its caller.
  const endMember = (end: number): void => {
    if (viewOf(bytes).getUint32(end - GZIP_TRAILER, true) !== sum) throw new Error("its checksum is wrong");
    sum = 0;
  };
  const stream = packing === "gzip" ? Object.assign(new Gunzip(take), { onmember: endMember }) : new Inflate(take);
  try {
    for (let at = 0; at < bytes.length; at += STEP)
      stream.push(bytes.subarray(at, at + STEP), at + STEP >= bytes.length);
    if (packing === "gzip") endMember(bytes.length);
  } catch (error) {
    throw error instanceof InputError ? error : damaged(name, "archive", messageOf(error));
  }
  return joinBytes(parts);
}

export async function inflateSource(packing: Packing, source: Source, limit: number): Promise<Source> {
  return sourceOf(source.name, inflate(packing, source.name, readSource(source), Math.min(limit, MOST_HELD_BYTES)));
}
