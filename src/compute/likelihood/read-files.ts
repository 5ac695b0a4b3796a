// Reads observers' files. To estimate a density takes far longer than to hash its file, so each is estimated once on a machine,
// and files that are new are shared among threads.

import { InputError } from "../../base/errors.js";
import { audience, spell } from "../../base/options/spelling.js";
import { readCached, trimCache, writeCached } from "../../base/platform/cache.js";
import { basename, kindOf } from "../../base/platform/files.js";
import { hashOfSource, shareSpoolFolder, spoolFolderName } from "../../base/platform/sources.js";
import { runTasks, workersFor } from "../../base/pool/pool.js";
import type { WorkKind } from "../../base/pool/task.js";
import { openNamed, splitName } from "../../input/containers/only-table.js";
import { pathsMatching } from "../../input/patterns.js";
import type { LikelihoodTerm, ReadObservation } from "./term.js";
import { termNamed } from "./terms/index.js";

type Read = ReadObservation<unknown>;

export interface ObservedFile {
  /** The name of its term. */
  readonly kind: string;
  readonly file: string;
  /** This file's values of the term's further options. */
  readonly own: Readonly<Record<string, unknown>>;
}

/** The files that a term's first option names. Its other options are given once for all or once for each, and a pattern's files share them. */
export async function filesOf({ name, options }: LikelihoodTerm, settings: object): Promise<ObservedFile[]> {
  const [[, patterns], ...describing] = Object.keys(options).map((option): [string, readonly unknown[]] => [
    option,
    (settings as Record<string, readonly unknown[] | undefined>)[option] ?? [],
  ]);
  const found: ObservedFile[] = [];
  for (const [index, pattern] of patterns.entries()) {
    const own = describing.map(([option, values]) => {
      if (values.length > 1 && values.length !== patterns.length)
        throw new InputError(
          `give ${spell(option)} once for all ${patterns.length} files, or once for each, with ${spell(option, [null], "auto")} for one that needs none.`,
        );
      return [option, values[values.length > 1 ? index : 0]];
    });
    for (const file of await pathsMatching(pattern as string))
      found.push({ kind: name, file, own: Object.fromEntries(own) });
  }
  return found;
}

function readNow({ kind, file, own }: ObservedFile): Promise<Read> {
  return termNamed(kind).readFile?.(file, own as never) as Promise<Read>;
}

/** The plan is the folder of the main thread's temporary files, which it removes at its end. */
export const OBSERVED_FILES: WorkKind<string, ObservedFile, Read> = {
  name: "observedFiles",
  open(spoolFolder) {
    shareSpoolFolder(spoolFolder);
    return readNow;
  },
};

/** All that a reading depends on, but for the file's place and stem. Undefined for a pipe, which can be read only once, and for what is no file. */
async function keyOf({ kind, file, own }: ObservedFile): Promise<string | undefined> {
  const [path, part] = splitName(file) ?? [file];
  if (kindOf(path) !== "file") return undefined;
  const ending = basename(path).replace(/^[^.]*/, "");
  return JSON.stringify(["observation", kind, hashOfSource(await openNamed(file)), ending, part, own, audience()]);
}

interface Entry {
  /** The name under which it was read. */
  readonly file: string;
  readonly read: Read;
}

/** As it would have been read under this name. Undefined if a message holds the old name elsewhere than at its start. */
function renamed({ file: old, read }: Entry, file: string): Read | undefined {
  if (old === file) return read;
  const { notes, warnings = [], input, given } = read;
  const oldPath = old.replace(/#.*/s, "");
  if ([...notes, ...warnings].some((text) => !text.startsWith(`${old}: `) || text.includes(oldPath, old.length)))
    return undefined;
  const withName = (text: string): string => file + text.slice(old.length);
  return {
    ...read,
    notes: notes.map(withName),
    warnings: warnings.map(withName),
    input: input && { ...input, name: file },
    given: { ...(given as object), file },
  };
}

const MOST_KEPT_FILES = 300;
/** This process's latest entries, the oldest first. They serve where there is no cache folder too. */
const kept = new Map<string, Entry>();

function keep(key: string, entry: Entry): void {
  kept.delete(key);
  kept.set(key, entry);
  if (kept.size > MOST_KEPT_FILES) kept.delete([...kept.keys()][0]);
}

function known(key: string, file: string): Read | undefined {
  const entry = kept.get(key) ?? (readCached(key) as Entry | undefined);
  if (entry) keep(key, entry);
  return entry && renamed(entry, file);
}

/** A worker costs about as much to start as this many files to read. More than the second would take gigabytes. */
const [FILES_PER_WORKER, MOST_WORKERS] = [2, 16];

export async function readFiles(files: readonly ObservedFile[], threads: number): Promise<Read[]> {
  const found: (Read | undefined)[] = [];
  const unread: { index: number; key: string }[] = [];
  for (const [index, one] of files.entries()) {
    const key = await keyOf(one);
    found.push(key ? known(key, one.file) : await readNow(one));
    if (key && !found[index]) unread.push({ index, key });
  }
  if (unread.length === 0) return found as Read[];
  const workers = workersFor(unread.length, FILES_PER_WORKER, Math.min(threads, MOST_WORKERS));
  const work = { kind: OBSERVED_FILES, plan: spoolFolderName() };
  const inputs = unread.map(({ index }) => files[index]);
  let done = 0;
  try {
    for await (const read of runTasks(work, inputs, { workers: workers > 1 ? workers : 0 })) {
      const { index, key } = unread[done++];
      const entry = { file: files[index].file, read };
      found[index] = read;
      // A file that was written to meanwhile would be kept under the hash of other content.
      if (key !== (await keyOf(files[index]))) continue;
      keep(key, entry);
      await writeCached(key, entry);
    }
  } finally {
    trimCache();
  }
  return found as Read[];
}
