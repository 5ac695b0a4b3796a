// HDF5, through h5wasm, with hdf5/objects.ts for speed. Data in other files is not read.

import { whileOpen } from "../../platform/sources.js";
import type { Contents, StoredArray, Values } from "../contents.js";
import { decode } from "../elements.js";
import type { Source } from "../source.js";
import { bytesFrom, takeTexts, withFile } from "./hdf5/library.js";
import { Objects } from "./hdf5/objects.js";
import { Walk } from "./hdf5/walk.js";

/** `file` must be a whole file, with its superblock at `base`. Without that, only the library is asked. */
export function hdf5Contents(file: Source, base?: number): Promise<Contents> {
  return withFile(file, (h5, id) =>
    whileOpen(file, (read) => {
      const objects = new Objects(read, base ?? 0, file.size);
      const walk = new Walk(file, h5, id, objects);
      walk.visit("", 0, base === undefined ? undefined : objects.root());
      return { files: [], arrays: walk.arrays, attributes: walk.attributes, unread: walk.unread };
    }),
  );
}

/** Each field's values, in a box within an array. */
export function readHdf5(
  name: string,
  { path, shape, element }: StoredArray,
  { file, isSwapped }: { file: Source; isSwapped: boolean },
  start: readonly number[],
  count: readonly number[],
): Promise<Values[]> {
  const total = count.reduce((product, side) => product * side, 1);
  const isWhole = count.every((side, axis) => side === shape[axis]);
  const [sides, corner, strides] = [count, start, count.map(() => 1)].map((list) =>
    isWhole ? null : list.map(BigInt),
  );
  return withFile(file, (h5, id) => {
    const write = (place: bigint): unknown => h5.module.get_dataset_data(id, `/${path}`, sides, corner, strides, place);
    const bytes = bytesFrom(h5, total * element.size, write);
    return element.fields.flatMap((field) =>
      field.kind === "pointer"
        ? [takeTexts(h5, bytes, element.size, field.offset)]
        : decode(
            name,
            bytes,
            { ...element, fields: [{ ...field, littleEndian: field.littleEndian || isSwapped }] },
            total,
          ),
    );
  });
}
