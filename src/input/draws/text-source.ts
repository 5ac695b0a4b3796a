// The one long text file that an ensemble may come in.

import { MOST_HELD_BYTES } from "../../base/limits.js";
import { sha256 } from "../../base/platform/hash.js";
import type { Source } from "../../base/source.js";
import { bytesIn } from "../containers/unpack.js";
import { TextFile } from "../text/decode.js";

export interface Reader {
  readonly threads: number;
  warn(message: string): void;
}

export function wholeText(source: Source, { warn }: Reader): { file: TextFile; hash: string } {
  const bytes = bytesIn({ source }, MOST_HELD_BYTES);
  const file = new TextFile(source.name, bytes);
  if (file.encoding === "windows-1252")
    warn(`${source.name} is not UTF-8, so its text is taken for Latin-1. If names come out wrong, save it as UTF-8`);
  return { file, hash: sha256(bytes) };
}
