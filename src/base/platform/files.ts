// Reading and writing files, with errors that a user can act on.

import { closeSync, fsync, openSync, realpathSync, renameSync, rmSync, statSync, write, writeSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { promisify } from "node:util";
import { InputError, IsotovError, MachineError, messageOf } from "../errors.js";

export { basename, dirname, join };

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

export function writeAll(descriptor: number, bytes: Uint8Array, position: number | null = null): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === null ? null : position + done);
  }
}

/** The same, off this thread. */
export async function writeAside(descriptor: number, bytes: Uint8Array, position: number | null = null): Promise<void> {
  for (let done = 0; done < bytes.length; ) {
    done += (
      await promisify(write)(descriptor, bytes, done, bytes.length - done, position === null ? null : position + done)
    ).bytesWritten;
  }
}

export const PARTIAL = ".partial";
const partialFiles = new Set<string>();

/** A hidden name beside `path` that no other process, on any node, will choose. */
export function partialPathOf(path: string): string {
  const unique = `${process.pid}-${Math.random().toString(36).slice(2)}`;
  return join(dirname(path), `.${basename(path).slice(0, 60)}.${unique}${PARTIAL}`);
}

function removePartialFiles(): void {
  for (const path of partialFiles) rmSync(path, { force: true });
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
  const temporary = direct ? path : partialPathOf(target);
  if (partialFiles.size === 0) process.on("exit", removePartialFiles);
  if (!direct) partialFiles.add(temporary);
  try {
    const descriptor = openSync(temporary, direct ? "w" : "wx", kind === "file" ? statSync(target).mode : 0o666);
    try {
      await fill(descriptor, temporary);
      if (durable) await promisify(fsync)(descriptor);
    } catch (error) {
      if (!direct) rmSync(temporary, { force: true });
      throw error;
    } finally {
      closeSync(descriptor);
    }
    if (!direct) renameSync(temporary, target);
  } catch (error) {
    throw fileError("write", path, error);
  } finally {
    partialFiles.delete(temporary);
    if (partialFiles.size === 0) process.off("exit", removePartialFiles);
  }
}

export function writeWhole(path: string, content: string | Uint8Array, durable = false): Promise<void> {
  return writeAtomically(
    path,
    (descriptor) => writeAll(descriptor, typeof content === "string" ? Buffer.from(content) : content),
    durable,
  );
}
