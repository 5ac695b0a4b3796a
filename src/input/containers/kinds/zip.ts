// The index of a zip file (PKWARE's APPNOTE, sections 4.3 and 4.5.3). The libraries unpack a whole archive from memory
// or from a stream; this gives each member's place, so that any thread can read one alone.

import { InputError } from "../../../base/errors.js";
import { checkMembers, checkPacking } from "../../../base/limits.js";
import { readSource } from "../../../base/platform/sources.js";
import { damaged, type Source, sliceOf, viewOf } from "../../../base/source.js";
import type { Member } from "../contents.js";

const [END, END_64, LOCATOR_64, ENTRY, LOCAL] = [0x06054b50, 0x06064b50, 0x07064b50, 0x02014b50, 0x04034b50];
const [END_BYTES, LOCATOR_BYTES, END_64_BYTES, ENTRY_BYTES, LOCAL_BYTES] = [22, 20, 56, 46, 30];
const [STORED, DEFLATED] = [0, 8];
const IN_EXTRA_FIELD = 0xffffffff;

export function isZip(head: Uint8Array): boolean {
  return head[0] === 0x50 && head[1] === 0x4b && head[2] < 8;
}

function long(view: DataView, at: number): number {
  return Number(view.getBigUint64(at, true));
}

function directoryOf(source: Source): { view: DataView; count: number } {
  const tail = viewOf(readSource(source, Math.max(0, source.size - 2 ** 16 - END_BYTES - LOCATOR_BYTES)));
  let at = tail.byteLength - END_BYTES;
  while (at >= 0 && tail.getUint32(at, true) !== END) at--;
  if (at < 0) throw damaged(source.name, "archive", "it has no index");
  let [count, size, start] = [
    tail.getUint16(at + 10, true),
    tail.getUint32(at + 12, true),
    tail.getUint32(at + 16, true),
  ];
  if (at >= LOCATOR_BYTES && tail.getUint32(at - LOCATOR_BYTES, true) === LOCATOR_64) {
    const place = long(tail, at - LOCATOR_BYTES + 8);
    const end = viewOf(readSource(source, place, place + END_64_BYTES));
    if (end.getUint32(0, true) !== END_64) throw damaged(source.name, "archive", "it has no index");
    [count, size, start] = [long(end, 32), long(end, 40), long(end, 48)];
  }
  checkMembers(source.name, count);
  return { view: viewOf(readSource(source, start, start + size)), count };
}

/** The unpacked size, the packed size and the place, of which those that need 64 bits are in an extra field. */
function sizesOf(view: DataView, entry: number, extras: number, end: number): number[] {
  let wide = extras;
  while (wide < end && view.getUint16(wide, true) !== 1) wide += 4 + view.getUint16(wide + 2, true);
  let widened = 0;
  return [24, 20, 42].map((field) => {
    const value = view.getUint32(entry + field, true);
    return value === IN_EXTRA_FIELD && wide < end ? long(view, wide + 4 + 8 * widened++) : value;
  });
}

export function zipMembers(source: Source): Member[] {
  const { view, count } = directoryOf(source);
  const members: Member[] = [];
  const decoder = new TextDecoder();
  let unpacked = 0;
  for (let index = 0, at = 0; index < count; index++) {
    if (view.getUint32(at, true) !== ENTRY) throw damaged(source.name, "archive", "its index is broken");
    const [flags, method, nameBytes, extraBytes, commentBytes] = [8, 10, 28, 30, 32].map((field) =>
      view.getUint16(at + field, true),
    );
    const extras = at + ENTRY_BYTES + nameBytes;
    const [size, packed, place] = sizesOf(view, at, extras, extras + extraBytes);
    const name = new Uint8Array(view.buffer, view.byteOffset + at + ENTRY_BYTES, nameBytes);
    const path = decoder.decode(name).replaceAll("\\", "/");
    const crc = view.getUint32(at + 16, true);
    at = extras + extraBytes + commentBytes;
    if (path.endsWith("/")) continue;
    if (flags & 1 || (method !== STORED && method !== DEFLATED))
      throw new InputError(
        `${source.name}: ${path} is ${flags & 1 ? "encrypted" : "packed otherwise than by deflate"}. Unpack it first.`,
      );
    unpacked += size;
    checkPacking(source.name, unpacked, source.size);
    const local = viewOf(readSource(source, place, place + LOCAL_BYTES));
    const start = place + LOCAL_BYTES + local.getUint16(26, true) + local.getUint16(28, true);
    if (local.getUint32(0, true) !== LOCAL || start + packed > source.size)
      throw damaged(source.name, "archive", `${path} is not where the index says`);
    const stored = { ...sliceOf(source, start, start + packed), name: `${source.name}/${path}` };
    members.push({ path, source: stored, crc, inflated: method === DEFLATED ? size : undefined });
  }
  return members;
}
