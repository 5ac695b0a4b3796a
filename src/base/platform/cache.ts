// The user's cache folder, for values that are slow to compute. Whatever goes wrong with it, the value is only computed again.

import { mkdirSync, readFileSync, rmSync, statSync, utimesSync } from "node:fs";
import { homedir } from "node:os";
import { isAbsolute, join } from "node:path";
import { deserialize, serialize } from "node:v8";
import { VERSION } from "../version.js";
import { removeAbandoned, writeWhole } from "./files.js";
import { sha256 } from "./hash.js";
import { namesIn } from "./machine.js";
import { packagedFile, RUNTIME } from "./runtime.js";

/** An entry is the SHA-256 of its name and its value, in hexadecimal, and then the value as V8 serialises it. */
const CACHE_FORMAT_VERSION = 1;
const HASH_LENGTH = 64;
/** Only such files are ever removed, since the user may have named a folder that holds others. */
const ENTRY = /^[0-9a-f]{64}\.isotov$/;
/** The densities of about 1,500 binaries. */
const MOST_BYTES = 2 ** 29;

/** Undefined if ISOTOV_CACHE turns the cache off. */
function cacheFolder(): string | undefined {
  const { ISOTOV_CACHE, XDG_CACHE_HOME = "", LOCALAPPDATA } = process.env;
  if (ISOTOV_CACHE) return /^(off|0|no|none|false)$/i.test(ISOTOV_CACHE) ? undefined : ISOTOV_CACHE;
  if (isAbsolute(XDG_CACHE_HOME)) return join(XDG_CACHE_HOME, "isotov");
  if (process.platform === "win32" && LOCALAPPDATA) return join(LOCALAPPDATA, "isotov", "Cache");
  return join(homedir(), process.platform === "darwin" ? "Library/Caches" : ".cache", "isotov");
}

let program: string | undefined;

/** Two builds of one version may compute otherwise, and two runtimes or processors may round otherwise. */
function nameOf(key: string): string {
  program ??= [CACHE_FORMAT_VERSION, VERSION, statSync(packagedFile("#worker")).mtimeMs, RUNTIME, process.arch].join();
  return `${sha256(program, key)}.isotov`;
}

/** What was stored under this key, or undefined. The key must hold all that the value depends on. */
export function readCached(key: string): unknown {
  let value: unknown;
  try {
    const [folder, name] = [cacheFolder(), nameOf(key)];
    // To read a pipe would never end.
    if (!folder || !statSync(join(folder, name)).isFile()) return undefined;
    const bytes = readFileSync(join(folder, name));
    const stored = bytes.subarray(HASH_LENGTH);
    if (bytes.toString("latin1", 0, HASH_LENGTH) !== sha256(name, stored)) return undefined;
    value = deserialize(stored);
    utimesSync(join(folder, name), new Date(), new Date());
  } catch {
    // It is not there, or the folder is read-only.
  }
  return value;
}

/** `value` is plain data. Call `trimCache` after the last of these. */
export async function writeCached(key: string, value: unknown): Promise<void> {
  try {
    const [folder, name] = [cacheFolder(), nameOf(key)];
    if (!folder) return;
    const stored = serialize(value);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    // A link or a pipe of this name would be written through.
    rmSync(join(folder, name), { force: true });
    await writeWhole(join(folder, name), Buffer.concat([Buffer.from(sha256(name, stored)), stored]));
  } catch {
    // The disk is full, or the folder is read-only.
  }
}

/** Removes the entries that have gone unused for longest, until the rest fit. */
export function trimCache(mostBytes = MOST_BYTES): void {
  try {
    const folder = cacheFolder();
    if (!folder) return;
    removeAbandoned(folder);
    const entries = namesIn(folder)
      .filter((name) => ENTRY.test(name))
      .map((name) => join(folder, name))
      .map((path) => ({ path, size: 0, mtimeMs: 0, ...statSync(path, { throwIfNoEntry: false }) }))
      .sort((a, b) => b.mtimeMs - a.mtimeMs);
    let total = 0;
    for (const { path, size } of entries) {
      total += size;
      if (total > mostBytes) rmSync(path, { force: true, recursive: true });
    }
  } catch {
    // The folder is read-only.
  }
}
