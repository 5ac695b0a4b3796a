// The index of a tar file: POSIX ustar and pax, and GNU's long names. As for zip, it gives each member's place.

import { checkMembers } from "../../../base/limits.js";
import { readSource } from "../../../base/platform/sources.js";
import { damaged, type Source, sliceOf, textUpToZero } from "../../../base/source.js";
import type { Member } from "../contents.js";

const BLOCK = 512;
const MOST_NAME_BYTES = 2 ** 16;

function textAt(bytes: Uint8Array, start: number, length: number): string {
  return textUpToZero(bytes.subarray(start, start + length));
}

/** A header is known by its checksum, as the oldest kind has no magic number. */
export function isTar(head: Uint8Array): boolean {
  if (head.length < BLOCK || !head.subarray(0, BLOCK).includes(0)) return false;
  let sum = 0;
  for (let at = 0; at < BLOCK; at++) sum += at >= 148 && at < 156 ? 32 : head[at];
  return sum === Number.parseInt(textAt(head, 148, 8), 8);
}

function sizeIn(header: Uint8Array): number {
  if (header[124] < 128) return Number.parseInt(textAt(header, 124, 12), 8);
  return header.subarray(125, 136).reduce((sum, byte) => 256 * sum + byte, 0);
}

/** Its plain files. A hard link is a copy of its file; symbolic links and devices are left out. */
export function tarMembers(source: Source): Member[] {
  const members = new Map<string, Member>();
  const plain = (path: string): string => path.replace(/^(\.?\/)+/, "");
  let longName: string | undefined;
  for (let at = 0, count = 1; ; count++) {
    checkMembers(source.name, count / 2);
    const header = readSource(source, at, at + BLOCK);
    if (header.length === BLOCK && header.every((byte) => byte === 0)) return [...members.values()];
    const size = sizeIn(header);
    const start = at + BLOCK;
    if (!isTar(header) || !(size >= 0 && start + size <= source.size))
      throw damaged(source.name, "archive", `at byte ${at}`);
    at = start + BLOCK * Math.ceil(size / BLOCK);
    const type = textAt(header, 156, 1);
    if (type === "L" || type === "x") {
      const text = textAt(readSource(source, start, start + Math.min(size, MOST_NAME_BYTES)), 0, size);
      longName = type === "L" ? text : /^\d+ path=(.*)$/m.exec(text)?.[1];
      continue;
    }
    const prefix = textAt(header, 257, 6) === "ustar" ? textAt(header, 345, 155) : "";
    const path = plain(longName ?? `${prefix}/${textAt(header, 0, 100)}`);
    longName = undefined;
    const stored = /^[07]?$/.test(type)
      ? sliceOf(source, start, start + size)
      : type === "1" && members.get(plain(textAt(header, 157, 100)))?.source;
    if (stored && !path.endsWith("/"))
      members.set(path, { path, source: { ...stored, name: `${source.name}/${path}` } });
  }
}
