// The one HDF5 file that a thread has open in h5wasm.

import { InputError, IsotovError, messageOf } from "../../../../base/errors.js";
import { type Hdf5, hdf5Path, loadHdf5 } from "../../../../base/platform/hdf5.js";
import { readSource } from "../../../../base/platform/sources.js";
import { damaged, type FileKey, fileKey, type Source } from "../../../../base/source.js";
import { Blocks, unlessUnusual } from "./blocks.js";
import { COLLECTION_SIGNATURE, collectionAt } from "./global-heap.js";

export const NO_ROOM = "no room";

interface Stream {
  readonly position: number;
}

/** What is used of Emscripten's file system. */
interface FileSystem {
  fstat(descriptor: number): { ino: number };
  getStream(descriptor: number): Stream | null;
  close(stream: Stream): void;
  read(stream: Stream, heap: Int8Array, at: number, size: number, position?: number): number;
  write(stream: Stream, heap: Int8Array, at: number, size: number): number;
}

let latest: { key: FileKey; id: bigint; close(): void } | undefined;
let openings = 0;

/** During `use`, the library calls `standIn` in place of one function of its file system. */
function replacing<Name extends keyof FileSystem, T>(
  system: FileSystem,
  name: Name,
  standIn: FileSystem[Name],
  use: () => T,
): T {
  const own = system[name];
  system[name] = standIn;
  try {
    return use();
  } finally {
    system[name] = own;
  }
}

function closeLatest(): void {
  latest?.close();
  latest = undefined;
}

/**
 * A failure outside `toItsEnd` leaves objects open, and with them their file. The library knows a file by its inode, and
 * would answer from its cache even after that was written again. So each opening has an inode of its own, and its
 * descriptor is closed here if the library has kept it.
 */
function openAfresh({ module }: Hdf5, file: Source): { id: bigint; close(): void } {
  const system = module.FS as unknown as FileSystem;
  const { fstat } = system;
  const path = hdf5Path(file);
  const streams = new Map<number, Stream | null>();
  const ino = ++openings;
  let id: bigint | undefined;
  const close = (): void => {
    try {
      if (id !== undefined) module.close_file(id);
    } catch {
      // What is wrong with the file has been said by whoever read it.
    }
    for (const [descriptor, stream] of streams)
      if (stream && system.getStream(descriptor) === stream) system.close(stream);
  };
  const renumbered: typeof fstat = (descriptor) => {
    streams.set(descriptor, system.getStream(descriptor));
    return Object.assign(fstat(descriptor), { ino });
  };
  try {
    id = replacing(system, "fstat", renumbered, () => module.open(path, module.H5F_ACC_RDONLY, false, -1, -1));
    return { id, close };
  } catch (error) {
    close();
    throw error;
  }
}

/**
 * The library loops for ever, deaf to Ctrl-C, on a damaged collection of the global heap. Only it knows which it will
 * need, so each is checked as the library reads it. To throw there would abort the library: a damaged one loses its
 * signature instead, and the library refuses it.
 */
function checkingHeaps<T>({ module }: Hdf5, file: Source, use: () => T): T {
  const system = module.FS as unknown as FileSystem;
  const { read } = system;
  const checked: typeof read = (stream, heap, at, size, position) => {
    const address = position ?? stream.position;
    const count = read(stream, heap, at, size, position);
    const head = heap.subarray(at, at + Math.min(count, COLLECTION_SIGNATURE.length));
    if (String.fromCharCode(...head) !== COLLECTION_SIGNATURE) return count;
    const blocks = new Blocks((from, to) => readSource(file, from, to), 0, file.size);
    if (!unlessUnusual(() => collectionAt(blocks, address))) heap[at] = 0;
    return count;
  };
  return replacing(system, "read", checked, use);
}

/**
 * The library throws from deep in its C, and so never frees what the call held: some 2,000 failures would fill its
 * memory. A call that is safe to run on after a failure does so here, and what it printed is thrown afterwards.
 */
export function toItsEnd({ module }: Hdf5, call: () => void): void {
  let printed = "";
  const collect: FileSystem["write"] = (_stream, heap, at, size) => {
    printed += new TextDecoder().decode(heap.subarray(at, at + size));
    return size;
  };
  module.deactivate_throwing_error_handler();
  try {
    replacing(module.FS as unknown as FileSystem, "write", collect, call);
  } catch (error) {
    if (!printed) throw error;
  } finally {
    module.activate_throwing_error_handler();
  }
  if (printed) throw new Error(printed);
}

/** The file stays open for the next call, until the event loop turns. `name` is for messages. */
export async function withFile<T>(name: string, file: Source, read: (h5: Hdf5, id: bigint) => T): Promise<T> {
  const h5 = await loadHdf5();
  try {
    if (latest?.key !== fileKey(file)) {
      closeLatest();
      latest = { key: fileKey(file), ...openAfresh(h5, file) };
      setTimeout(closeLatest);
    }
    const { id } = latest;
    return checkingHeaps(h5, file, () => read(h5, id));
  } catch (error) {
    if (error instanceof IsotovError) throw error;
    const message = messageOf(error);
    if (/filter.*not registered/.test(message))
      throw new InputError(
        `${name}: it is compressed by a plug-in, such as lzf or blosc. Save it with compression="gzip" in h5py, or complib="zlib" in pandas.`,
      );
    if (message === NO_ROOM) throw new InputError(`${name}: one of its arrays is too large to hold. Split the file.`);
    const cause = [...message.matchAll(/line \d+ in \w+\(\): (.*)/g)].at(-1)?.[1] ?? message.split("\n")[0];
    throw damaged(name, "HDF5 file", cause.slice(0, 100));
  }
}
