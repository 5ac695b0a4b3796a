// Reading and writing files, with errors that a user can act on.

import {
  accessSync,
  closeSync,
  constants,
  fsync,
  linkSync,
  mkdirSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  write,
  writeSync,
} from "node:fs";
import { readFile } from "node:fs/promises";
import { basename, dirname, extname, join, resolve } from "node:path";
import { promisify } from "node:util";
import { InputError, IsotovError, MachineError, messageOf } from "../errors.js";
import { namesIn } from "./machine.js";

export { basename, dirname, extname, join, resolve };

const USER_CAUSES: Record<string, string> = {
  ENOENT: "there is no such file or folder. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EEXIST: "a file is in the way. Choose another path",
  EISDIR: "it is a folder. Name a file",
  EACCES: "permission is denied. Check its permissions",
  EPERM: "permission is denied. Check its permissions",
  EROFS: "the file system is read-only. Choose another path",
  ENAMETOOLONG: "the name is too long. Check the path",
  ELOOP: "its links form a loop. Check the path",
};

export function errorCode(error: unknown): string {
  return (error as NodeJS.ErrnoException | undefined)?.code ?? "";
}

/** A system error as an error of ours. Any other is returned as it is. */
export function fileError(action: "read" | "write", path: string, error: unknown): unknown {
  const code = errorCode(error);
  if (error instanceof IsotovError || !/^E[A-Z]+$/.test(code)) return error;
  if (USER_CAUSES[code]) return new InputError(`cannot ${action} ${path}: ${USER_CAUSES[code]}.`);
  const full = ["ENOSPC", "EDQUOT", "EFBIG"].includes(code);
  return new MachineError(
    `cannot ${action} ${path}: ${full ? `the disk or the quota is full (${code}). Make room, and run the command again` : messageOf(error)}.`,
  );
}

export function kindOf(path: string): "file" | "folder" | "other" | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? "file" : stats.isDirectory() ? "folder" : "other";
  } catch {
    return undefined;
  }
}

/** Undefined if there is no such file. */
export async function readIfThere(path: string): Promise<Uint8Array | undefined> {
  try {
    return await readFile(path);
  } catch (error) {
    if (errorCode(error) === "ENOENT") return undefined;
    throw fileError("read", path, error);
  }
}

/** Where a symbolic link points. Undefined if it is none, or cannot be read. */
export function linkTarget(path: string): string | undefined {
  try {
    return readlinkSync(path);
  } catch {
    return undefined;
  }
}

/** A control group bars a device only when it is opened. */
export function mayOpen(path: string): boolean {
  try {
    closeSync(openSync(path, "r+"));
    return true;
  } catch {
    return false;
  }
}

export function checkWritable(path: string): void {
  try {
    if (kindOf(path) === "folder") throw new InputError(`cannot write ${path}: it is a folder. Name a file.`);
    accessSync(kindOf(path) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Makes `inner`, and any folders above it, within the folder that the user named. */
export function makeFolder(folder: string, inner: string): void {
  try {
    mkdirSync(join(folder, inner), { recursive: true });
  } catch (error) {
    throw fileError("write", folder, error);
  }
}

export function writeAll(descriptor: number, bytes: Uint8Array, position: number | null = null): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === null ? null : position + done);
  }
}

/** `writeAll`, off this thread. */
export async function writeAside(descriptor: number, bytes: Uint8Array, position: number | null = null): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    done += (
      await promisify(write)(descriptor, bytes, done, bytes.length - done, position === null ? null : position + done)
    ).bytesWritten;
  }
}

const PARTIAL = ".partial";
/** No live process spends this long on writing one file of a run. */
const ABANDONED_MILLISECONDS = 3_600_000;
const partialFiles = new Set<string>();

/** A hidden name beside `path` that no other process, on any node, will choose. */
function partialPathOf(path: string): string {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  return join(dirname(path), `.${basename(path).slice(0, 60)}.${unique}${PARTIAL}`);
}

function removePartialFiles(): void {
  for (const path of partialFiles) rmSync(path, { force: true, recursive: true });
}

/** Runs `write`, and removes whatever it leaves at `path`, even if the process is stopped. */
async function withPartial(path: string, write: () => Promise<void>): Promise<void> {
  if (partialFiles.size === 0) process.on("exit", removePartialFiles);
  partialFiles.add(path);
  try {
    await write();
  } finally {
    rmSync(path, { force: true, recursive: true });
    partialFiles.delete(path);
    if (partialFiles.size === 0) process.off("exit", removePartialFiles);
  }
}

/**
 * Has `fill` write a hidden file beside `path`, which takes that name only once it is whole. A device or a pipe is
 * written directly. `durable` also forces the bytes to the disk first.
 */
export async function writeAtomically(
  path: string,
  fill: (descriptor: number, temporaryPath: string) => void | Promise<void>,
  durable = false,
): Promise<void> {
  const kind = kindOf(path);
  const direct = kind === "other" || kind === "folder";
  const target = kind === "file" ? realpathSync(path) : path;
  const fillAt = async (place: string): Promise<void> => {
    const descriptor = openSync(place, direct ? "w" : "wx", kind === "file" ? statSync(target).mode : 0o666);
    try {
      await fill(descriptor, place);
      if (durable) await promisify(fsync)(descriptor);
    } finally {
      closeSync(descriptor);
    }
  };
  try {
    if (direct) return await fillAt(path);
    const partial = partialPathOf(target);
    await withPartial(partial, async () => {
      await fillAt(partial);
      renameSync(partial, target);
    });
  } catch (error) {
    throw fileError("write", path, error);
  }
}

/** Has `fill` write files to a hidden folder. They reach `folder` only once all are whole, so a failed run can be repeated. */
export async function writeFolder(folder: string, fill: (partialFolder: string) => Promise<void>): Promise<void> {
  const isThere = kindOf(folder) === "folder";
  // A folder that is there may be a mount point, or the working folder, so it is filled and not replaced.
  const partial = partialPathOf(isThere ? join(folder, "files") : resolve(folder));
  try {
    await withPartial(partial, async () => {
      mkdirSync(partial, { recursive: true });
      await fill(partial);
      if (!isThere) renameSync(partial, folder);
      else for (const name of namesIn(partial)) renameSync(join(partial, name), join(folder, name));
    });
  } catch (error) {
    if (error instanceof IsotovError) error.message = error.message.replace(partial, folder);
    throw fileError("write", folder, error);
  }
}

export function writeWhole(path: string, content: string | Uint8Array, durable = false): Promise<void> {
  return writeAtomically(
    path,
    (descriptor) => writeAll(descriptor, typeof content === "string" ? Buffer.from(content) : content),
    durable,
  );
}

/** Writes a file, unless another process, on any node, does so first. */
export async function writeIfFirst(path: string, content: string): Promise<void> {
  const draft = partialPathOf(path);
  await writeWhole(draft, content, true);
  try {
    // A link fails if the file is there, which a rename would not.
    linkSync(draft, path);
  } catch (error) {
    if (errorCode(error) !== "EEXIST") renameSync(draft, path);
  }
  rmSync(draft, { force: true });
}

/** Removes the partial files that killed processes have left in a folder. */
export function removeAbandoned(folder: string): void {
  for (const name of namesIn(folder).filter((file) => file.endsWith(PARTIAL))) {
    const written = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - written > ABANDONED_MILLISECONDS) rmSync(join(folder, name), { force: true });
  }
}

/** Only the parts of the path from its first wildcard on are a pattern, so that a folder's name may hold any brackets. */
export async function filesMatching(pattern: string): Promise<string[]> {
  const folder = /^[^*?]*[/\\]/.exec(pattern)?.[0] ?? "";
  const { glob } = await import("tinyglobby");
  const names = await glob(pattern.slice(folder.length), { cwd: folder || ".", expandDirectories: false });
  return names.map((name) => folder + name);
}
