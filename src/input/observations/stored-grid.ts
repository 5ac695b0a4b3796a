// A density that is stored as a matrix beside its two axes, as O2scl's `table3d` is.

import { MOST_HELD_ROWS } from "../../base/limits.js";
import { readArray } from "../containers/arrays.js";
import { type Contents, elementsIn, parentOf } from "../containers/contents.js";
import { type Sheet, sheetOfColumns } from "../sheet.js";

/** The matrix at the path `chosen`, or the only one, with a row for each of its nodes. */
export async function storedGrid(name: string, { arrays }: Contents, chosen?: string): Promise<Sheet | undefined> {
  const grids = arrays.flatMap((matrix) => {
    if (matrix.shape.length !== 2 || (chosen ?? matrix.path) !== matrix.path) return [];
    const table = parentOf(parentOf(matrix.path));
    const axes = ["xval", "yval"].flatMap((axis, d) =>
      arrays.filter(({ path, shape }) => path === `${table}/${axis}` && String(shape) === String(matrix.shape[d])),
    );
    return axes.length === 2 && elementsIn(matrix.shape) <= MOST_HELD_ROWS ? [[...axes, matrix]] : [];
  });
  if (grids.length !== 1) return undefined;
  const [x, y, values] = await Promise.all(
    grids[0].map(async (array) => (await readArray(name, array))[0] as Float64Array),
  );
  return sheetOfColumns(
    name,
    ["xval", "yval", "density"],
    [values.map((_, node) => x[Math.floor(node / y.length)]), values.map((_, node) => y[node % y.length]), values],
  );
}
