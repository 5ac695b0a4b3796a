// HDF5, through h5wasm, with hdf5/objects.ts for speed. Data in other files is not read.

import { InputError } from "../../errors.js";
import { whileOpen } from "../../platform/sources.js";
import type { Contents, StoredArray } from "../contents.js";
import type { Source } from "../source.js";
import { withFile } from "./hdf5/library.js";
import { Objects } from "./hdf5/objects.js";
import { Walk } from "./hdf5/walk.js";

/** `file` must be a whole file, with its superblock at `base`. Without that, only the library is asked. */
export function hdf5Contents(file: Source, base?: number): Promise<Contents> {
  return withFile(file, (h5, id) =>
    whileOpen(file, (read) => {
      const objects = new Objects(read, base ?? 0, file.size);
      const walk = new Walk(file, h5, id, objects);
      walk.visit("", 0, base === undefined ? undefined : objects.root());
      return { files: [], arrays: walk.arrays, attributes: walk.attributes, elsewhere: walk.elsewhere };
    }),
  );
}

/** The elements of a box within an array, or the texts if they are of any length. */
export function readHdf5(
  { path, shape, element }: StoredArray,
  { file, hasLooseText }: { file: Source; hasLooseText: boolean },
  start: readonly number[],
  count: readonly number[],
): Promise<Uint8Array | string[]> {
  return withFile(file, ({ module, Dataset }, id) => {
    if (hasLooseText)
      return new Dataset(id, `/${path}`).slice(start.map((from, i) => [from, from + count[i]])) as string[];
    const size = count.reduce((product, side) => product * side, element.size);
    const pointer = module._malloc(size);
    if (!pointer) throw new InputError(`${file.name}: ${path} is too large to hold. Split the file.`);
    try {
      const isWhole = count.every((side, axis) => side === shape[axis]);
      const [sides, corner, strides] = [count, start, count.map(() => 1)].map((list) =>
        isWhole ? null : list.map(BigInt),
      );
      module.get_dataset_data(id, `/${path}`, sides, corner, strides, BigInt(pointer));
      return module.HEAPU8.slice(pointer, pointer + size);
    } finally {
      module._free(pointer);
    }
  });
}
