// The index of a tar file: POSIX ustar and pax, and GNU's long names. As for zip, it gives each member's place.

import { InputError } from "../../../base/errors.js";
import { checkMembers } from "../../../base/limits.js";
import { readSource } from "../../../base/platform/sources.js";
import { damaged, type Source, sliceOf, textUpToZero } from "../../../base/source.js";
import { isBystander, type Member, parentOf } from "../contents.js";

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

/** The records of a pax header, each of which is "LENGTH key=value" and a line feed. */
function paxRecords(bytes: Uint8Array): Record<string, string> {
  const records: Record<string, string> = {};
  for (let at = 0; at < bytes.length; ) {
    const length = Number.parseInt(textAt(bytes, at, 20), 10);
    const [, key, value] = /^\d+ ([^=]*)=(.*)\n$/s.exec(textAt(bytes, at, length)) ?? [];
    if (!key) break;
    records[key] = value;
    at += length;
  }
  return records;
}

/** A path within the archive, with no empty parts, dots or steps back. */
function plainPath(path: string): string {
  const parts: string[] = [];
  for (const part of path.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return parts.join("/");
}

/** Links may lead to links, up to this many. */
const MOST_LINKS = 8;

/** Each link becomes a copy of its file. One that leads to no member is refused, since a table would be missed. */
function withLinks(name: string, files: ReadonlyMap<string, Source>, links: ReadonlyMap<string, string>): Member[] {
  const paths = [...files.keys()];
  const linked = [...links].flatMap(([path, first]): [string, Source][] => {
    let target = first;
    for (let step = 0; step < MOST_LINKS; step++) target = links.get(target) ?? target;
    const stored = files.get(target);
    if (stored) return [[path, stored]];
    // The files of a folder are members by their own names.
    if (isBystander(path) || paths.some((other) => other.startsWith(`${target}/`))) return [];
    throw new InputError(
      `${name}: ${path} is a link to ${first}, which is not in it. Pack it again with tar --dereference.`,
    );
  });
  return [...files, ...linked].map(([path, stored]) => ({ path, source: { ...stored, name: `${name}/${path}` } }));
}

/** Its files and links. Folders, devices and volume labels hold no data. */
export function tarMembers(source: Source): Member[] {
  const files = new Map<string, Source>();
  const links = new Map<string, string>();
  // What earlier headers have said of the next member.
  let extended: Record<string, string> = {};
  for (let at = 0, count = 1; ; count++) {
    checkMembers(source.name, count / 2);
    const header = readSource(source, at, at + BLOCK);
    if (header.length === BLOCK && header.every((byte) => byte === 0)) return withLinks(source.name, files, links);
    const type = textAt(header, 156, 1);
    const isExtension = /^[LKxX]$/.test(type);
    const size = /^[V125]$/.test(type) ? 0 : extended.size && !isExtension ? Number(extended.size) : sizeIn(header);
    const start = at + BLOCK;
    if (!isTar(header) || !(Number.isInteger(size) && size >= 0 && start + size <= source.size))
      throw damaged(source.name, "archive", `at byte ${at}`);
    at = start + BLOCK * Math.ceil(size / BLOCK);
    if (isExtension) {
      const bytes = readSource(source, start, start + Math.min(size, MOST_NAME_BYTES));
      Object.assign(
        extended,
        /x/i.test(type) ? paxRecords(bytes) : { [type === "L" ? "path" : "linkpath"]: textUpToZero(bytes) },
      );
      continue;
    }
    const prefix = textAt(header, 257, 6) === "ustar" ? textAt(header, 345, 155) : "";
    const written = extended.path ?? `${prefix}/${textAt(header, 0, 100)}`;
    const [path, target] = [plainPath(written), extended.linkpath ?? textAt(header, 157, 100)];
    if (/^[SM]$/.test(type) || Object.keys(extended).some((key) => key.startsWith("GNU.sparse")))
      throw new InputError(
        `${source.name}: ${path} is stored as a sparse file, or over several volumes. Unpack it first.`,
      );
    extended = {};
    if (!/^[0127]?$/.test(type) || written.endsWith("/")) continue;
    // A later member of the same name takes the place of the earlier, as when tar unpacks them.
    files.delete(path);
    links.delete(path);
    if (type === "1") links.set(path, plainPath(target));
    else if (type === "2") links.set(path, target.startsWith("/") ? target : plainPath(`${parentOf(path)}/${target}`));
    else files.set(path, sliceOf(source, start, start + size));
  }
}
