// HDF5, through h5wasm, with hdf5/objects.ts for speed. Data in other files is not read.

import { readSource } from "../../../base/platform/sources.js";
import type { Source } from "../../../base/source.js";
import type { Contents, Hdf5Array, Values } from "../contents.js";
import { withFile } from "./hdf5/file.js";
import { valuesOf } from "./hdf5/library.js";
import { Objects } from "./hdf5/objects.js";
import { Walk } from "./hdf5/walk.js";

/** `file` must be a whole file, with its superblock at `base`. Without that, only the library is asked. */
export function hdf5Contents(file: Source, base?: number): Promise<Contents> {
  return withFile(file.name, file, (h5, id) => {
    const objects = new Objects((from, to) => readSource(file, from, to), base ?? 0, file.size);
    const walk = new Walk(file, h5, id, objects);
    walk.visit("", 0, base === undefined ? undefined : objects.root());
    return { files: [], arrays: walk.arrays, attributes: walk.attributes, unread: walk.unread };
  });
}

/** Each field's values, in a box within an array. */
export function readHdf5(
  name: string,
  array: Hdf5Array,
  start: readonly number[],
  count: readonly number[],
): Promise<Values[]> {
  return withFile(name, array.store.file, (h5, id) => valuesOf(h5, id, name, array, start, count));
}
