// A density that is stored as a matrix beside its two axes: in O2scl's `table3d`, or as three arrays of one group.

import { InputError } from "../../base/errors.js";
import { MOST_HELD_ROWS } from "../../base/limits.js";
import { readArray } from "../containers/arrays.js";
import { type Contents, elementsIn, lastName, parentOf, type StoredArray } from "../containers/contents.js";
import type { ColumnTest } from "../containers/parts.js";
import { type Sheet, sheetOfColumns } from "../sheet.js";

/** The lists along a matrix's rows and along its columns, if there are such. */
function axesOf(name: string, matrix: StoredArray, lists: readonly StoredArray[], wanted: ColumnTest): StoredArray[] {
  const group = parentOf(matrix.path);
  const ofO2scl = ["xval", "yval"].flatMap((axis, d) =>
    lists.filter(({ path, shape }) => path === `${parentOf(group)}/${axis}` && shape[0] === matrix.shape[d]),
  );
  if (ofO2scl.length === 2) return ofO2scl;
  const named = lists.filter(({ path }) => parentOf(path) === group && wanted(lastName(path)));
  const [rows, columns] = matrix.shape.map((side) => named.filter(({ shape }) => shape[0] === side));
  if (rows.length === 2 && columns.length === 2)
    throw new InputError(
      `${name}: ${matrix.path} seems to be a density on a square grid, which does not tell along which axis its rows run. Save one row a node, in three columns.`,
    );
  return named.length === 2 && rows.length === 1 && columns.length === 1 ? [...rows, ...columns] : [];
}

/** The matrix at the path `chosen`, or the only one, with a row for each of its nodes. */
export async function storedGrid(
  name: string,
  { arrays }: Contents,
  wanted: ColumnTest,
  chosen?: string,
): Promise<Sheet | undefined> {
  const lists = arrays.filter(({ shape }) => shape.length === 1);
  const grids = arrays.flatMap((matrix) => {
    if (
      matrix.shape.length !== 2 ||
      elementsIn(matrix.shape) > MOST_HELD_ROWS ||
      (chosen ?? matrix.path) !== matrix.path
    )
      return [];
    const axes = axesOf(name, matrix, lists, wanted);
    return axes.length === 2 ? [[...axes, matrix]] : [];
  });
  if (grids.length !== 1) return undefined;
  const [x, y, values] = await Promise.all(
    grids[0].map(async (array) => (await readArray(name, array))[0] as Float64Array),
  );
  const labels = grids[0].map(({ path }) => lastName(path));
  return sheetOfColumns(name, labels[0] === "xval" ? labels.with(2, "density") : labels, [
    values.map((_, node) => x[Math.floor(node / y.length)]),
    values.map((_, node) => y[node % y.length]),
    values,
  ]);
}
