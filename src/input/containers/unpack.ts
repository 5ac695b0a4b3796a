// Packed bytes: gzip, and the members of archives.

import { InputError } from "../../base/errors.js";
import { checkNesting, MOST_STREAMED_BYTES, tooLarge } from "../../base/limits.js";
import { crc32 } from "../../base/platform/crc32.js";
import { inflate, inflateSource } from "../../base/platform/inflate.js";
import { chunksOf, readSource } from "../../base/platform/sources.js";
import { damaged, type Source, unlessDamaged } from "../../base/source.js";
import type { Member } from "./contents.js";
import { isTar, tarMembers } from "./kinds/tar.js";
import { isZip, zipMembers } from "./kinds/zip.js";

/** Enough to know any container by. */
export const HEAD_BYTES = 4096;

const OTHER_PACKERS = {
  bzip2: [0x42, 0x5a, 0x68, -1, 0x31, 0x41],
  xz: [0xfd, 0x37, 0x7a, 0x58, 0x5a],
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
  "7-Zip": [0x37, 0x7a, 0xbc, 0xaf],
  RAR: [0x52, 0x61, 0x72, 0x21, 0x1a],
};

/** −1 stands for any byte. */
export function startsWith(head: Uint8Array, magic: readonly number[], offset = 0): boolean {
  return magic.every((byte, at) => byte < 0 || head[offset + at] === byte);
}

function isGzip({ name }: Source, head: Uint8Array): boolean {
  for (const [packer, magic] of Object.entries(OTHER_PACKERS))
    if (startsWith(head, magic))
      throw new InputError(`${name}: it is packed by ${packer}. Unpack it, or pack it by gzip or zip.`);
  return startsWith(head, [0x1f, 0x8b]);
}

/** Null if it is no archive. */
export function membersOf(source: Source): Member[] | null {
  const head = readSource(source, 0, HEAD_BYTES);
  const list = isZip(head) ? zipMembers : isTar(head) ? tarMembers : null;
  return list && unlessDamaged(source.name, "archive", () => list(source));
}

export function bytesIn(
  { source, crc, inflated }: Pick<Member, "source" | "crc" | "inflated">,
  limit: number,
): Uint8Array {
  if (source.size > limit || (inflated ?? 0) > limit)
    throw tooLarge(source.name, limit, source.size > limit ? "is" : "unpacks to");
  const stored = readSource(source);
  const bytes = inflated === undefined ? stored : inflate("deflate", source.name, stored, limit);
  if (crc !== undefined && crc32(bytes) !== crc) throw damaged(source.name, "archive", "its checksum is wrong");
  return bytes;
}

/** A file's bytes, out of any gzip. */
export function heldBytes(member: Pick<Member, "source" | "crc" | "inflated">, limit: number): Uint8Array {
  let bytes = bytesIn(member, limit);
  for (let depth = 1; isGzip(member.source, bytes); depth++) {
    checkNesting(member.source.name, depth);
    bytes = inflate("gzip", member.source.name, bytes, limit);
  }
  return bytes;
}

/** Unpacks what may be too long to hold in memory, into a temporary file if need be. */
export async function unpacked({
  source,
  crc,
  inflated,
}: Pick<Member, "source" | "crc" | "inflated">): Promise<Source> {
  let content = inflated === undefined ? source : await inflateSource("deflate", source, MOST_STREAMED_BYTES);
  if (crc !== undefined) {
    let sum = 0;
    for (const chunk of chunksOf(content)) sum = crc32(chunk, sum);
    if (sum !== crc) throw damaged(source.name, "archive", "its checksum is wrong");
  }
  for (let depth = 1; isGzip(source, readSource(content, 0, 8)); depth++) {
    checkNesting(source.name, depth);
    content = await inflateSource("gzip", content, MOST_STREAMED_BYTES);
  }
  return content;
}
