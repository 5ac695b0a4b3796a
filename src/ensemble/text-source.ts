// The one long text file that an ensemble may come in.

import { type Source, sourceOf, tooLarge } from "../containers/source.js";
import { TextFile } from "../containers/text/decode.js";
import { isGzip, isZip, unpack } from "../containers/unpack.js";
import { InputError } from "../errors.js";
import { sha256 } from "../platform/hash.js";
import { gunzipSource, openSource, readSource } from "../platform/sources.js";

/** A file that cannot be streamed is held, up to these. */
export const MOST_HELD_ROWS = 50_000_000;
const MOST_HELD_BYTES = 2000 * 2 ** 20;
/** What a pipe or a gzip file may put in the temporary folder. */
const MOST_STREAMED_BYTES = 2 ** 35;

export interface Reader {
  readonly threads: number;
  warn(message: string): void;
}

function heldBytes(source: Source): Uint8Array {
  if (source.size > MOST_HELD_BYTES) throw tooLarge(source.name, MOST_HELD_BYTES);
  return readSource(source);
}

export async function openText(path: string): Promise<Source> {
  const source = await openSource(path, MOST_STREAMED_BYTES);
  const head = readSource(source, 0, 4);
  if (isGzip(head)) return gunzipSource(source, MOST_STREAMED_BYTES);
  if (!isZip(head)) return source;
  const bytes = unpack(source.name, heldBytes(source), MOST_HELD_BYTES).get("");
  if (!bytes) throw new InputError(`${source.name}: the archive holds several files. Unpack it, and name the folder.`);
  return sourceOf(source.name, bytes);
}

export function wholeText(source: Source, { warn }: Reader): { file: TextFile; hash: string } {
  const bytes = heldBytes(source);
  const file = new TextFile(source.name, bytes);
  if (file.encoding === "windows-1252")
    warn(`${source.name} is not UTF-8, so its text is taken for Latin-1. If names come out wrong, save it as UTF-8`);
  return { file, hash: sha256(bytes) };
}
