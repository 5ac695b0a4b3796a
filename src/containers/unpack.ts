import { unzipSync } from "fflate";
import { InputError, IsotovError, messageOf } from "../errors.js";
import { gunzip } from "../platform/sources.js";
import { damaged, tooLarge } from "./source.js";

/** Files by their path within a folder or an archive. A lone file has the path "". */
export type Bundle = ReadonlyMap<string, Uint8Array>;

function unzip(name: string, bytes: Uint8Array, limit: number, wanted: RegExp): Bundle {
  const paths: string[] = [];
  unzipSync(bytes, { filter: (file) => paths.push(file.name) < 0 });
  const files = paths.filter((path) => !/\/$|(^|\/)(\.|__MACOSX)/.test(path));
  if (files.includes("[Content_Types].xml")) throw new InputError(`${name}: this is a spreadsheet. Save it as CSV.`);
  let size = 0;
  const unpacked = unzipSync(bytes, {
    filter(file) {
      if (!files.includes(file.name) || (files.length > 1 && !wanted.test(file.name))) return false;
      size += file.originalSize;
      if (size > limit) throw tooLarge(name, limit, "unpacks to");
      return true;
    },
  });
  return new Map(Object.entries(unpacked).map(([path, content]) => [files.length > 1 ? path : "", content]));
}

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

export function isZip(head: Uint8Array): boolean {
  return head[0] === 0x50 && head[1] === 0x4b && head[2] < 8;
}

/** Opens a gzip or a zip file, known by its first bytes. Of a zip with several files, takes the `wanted` paths. */
export function unpack(name: string, bytes: Uint8Array, limit: number, wanted = /$^/): Bundle {
  try {
    if (isZip(bytes)) return unzip(name, bytes, limit, wanted);
    return new Map([["", isGzip(bytes) ? gunzip(name, bytes, limit) : bytes]]);
  } catch (error) {
    throw error instanceof IsotovError ? error : damaged(name, "archive", messageOf(error));
  }
}
