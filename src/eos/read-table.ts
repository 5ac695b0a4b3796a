// From a table's file to its EOS. Nothing here waits, so it serves any thread.

import { type Source, tooLarge } from "../containers/source.js";
import { type Bundle, unpack } from "../containers/unpack.js";
import { basename, dirname, join, kindOf } from "../platform/files.js";
import { sha256 } from "../platform/hash.js";
import { fileSource, listFolder, openSource, readSource } from "../platform/sources.js";
import type { Eos } from "./eos.js";
import { readRawTable } from "./formats/index.js";
import type { CheckedOptions } from "./load.js";
import { tableEos } from "./table.js";

/** Far above any real table: the largest are a few megabytes. */
const MOST_TABLE_BYTES = 256 * 2 ** 20;
const COMPOSE_FILES = /(^|\/)eos\.(nb|t|thermo)$/;

function bytesIn(source: Source): Uint8Array {
  if (source.size > MOST_TABLE_BYTES) throw tooLarge(source.name, MOST_TABLE_BYTES);
  return readSource(source);
}

function bundleIn(source: Source): Bundle {
  return unpack(source.name, bytesIn(source), MOST_TABLE_BYTES, COMPOSE_FILES);
}

/** The bytes of a table: a file, an archive, or the files of a CompOSE folder. */
export function readBundle(path: string): Bundle {
  const folder =
    kindOf(path) === "folder" ? path : /^eos\.(thermo|nb)$/.test(basename(path)) ? dirname(path) : undefined;
  if (!folder) return bundleIn(fileSource(path));
  const names = listFolder(folder).filter((file) => COMPOSE_FILES.test(file));
  return new Map(names.map((name) => [name, bytesIn(fileSource(join(folder, name)))]));
}

/** The same, also from a pipe. */
export async function openBundle(path: string): Promise<Bundle> {
  return path === "-" || kindOf(path) === "other"
    ? bundleIn(await openSource(path, MOST_TABLE_BYTES))
    : readBundle(path);
}

export function hashOf(bundle: Bundle, { key }: CheckedOptions): string {
  return sha256(...bundle.values(), key);
}

export function eosIn(name: string, bundle: Bundle, options: CheckedOptions, hash = hashOf(bundle, options)): Eos {
  return tableEos(name, hash, readRawTable(name, bundle, options), options);
}
