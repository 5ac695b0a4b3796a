// The tables in a container. Every reader goes through here: it lists the parts, and reads each as a sheet.

import { InputError } from "../../base/errors.js";
import { checkCells, checkMembers } from "../../base/limits.js";
import { type Sheet, sheetOfColumns } from "../sheet.js";
import { MOST_COLUMNS } from "../text/cells.js";
import { type Pick, readArray } from "./arrays.js";
import {
  type Contents,
  elementsIn,
  lastName,
  type Member,
  naturalOrder,
  parentOf,
  type StoredArray,
  type Unread,
  type Values,
} from "./contents.js";

/** Arrays of one length, or one array of two dimensions or of records. */
export interface ArrayPart {
  readonly path: string;
  readonly arrays: readonly StoredArray[];
  /** Where the arrays are a stack of tables: which one. Arrays of one dimension are shared by all. */
  readonly pick?: Pick;
}

/** A file, or columns. `path` tells it from the others in its container. */
export type Part = Member | ArrayPart;

/** Whether a column of this name is one that the reader looks for. */
export type ColumnTest = (label: string) => boolean;

function labelsOf({ path, element, unit }: StoredArray): string[] {
  return element.fields.map(({ name }) => name || `${lastName(path)}${unit ? ` [${unit}]` : ""}`);
}

function grouped<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) if (!groups.get(keyOf(item))?.push(item)) groups.set(keyOf(item), [item]);
  return [...groups.values()];
}

function stackOf(name: string, path: string, arrays: readonly StoredArray[], axis: number): ArrayPart[] {
  const { shape } = arrays.find((array) => array.shape.length > 1) as StoredArray;
  checkMembers(name, shape[axis]);
  return Array.from({ length: shape[axis] }, (_, index) => ({
    path: path ? `${path}/${index}` : String(index),
    arrays,
    pick: { axis, index },
  }));
}

/** Arrays that are named as columns: lists of one length are a table, and matrices of one shape have one in each row. */
function namedParts(name: string, group: readonly StoredArray[], wanted: ColumnTest): ArrayPart[] {
  const path = parentOf(group[0].path);
  const lists = group.filter(({ shape }) => shape.length === 1);
  const isWanted = (array: StoredArray): boolean => labelsOf(array).some(wanted);
  const matrix = group.find((array) => array.shape.length === 2 && isWanted(array));
  if (!matrix) return grouped(lists, ({ shape }) => String(shape)).map((arrays) => ({ path, arrays }));
  const sharedBy = (side: number): StoredArray[] =>
    lists.filter((list) => list.shape[0] === matrix.shape[side] && isWanted(list));
  const along = sharedBy(1).length === 0 && (sharedBy(0).length > 0 || matrix.shape[1] === 1) ? 0 : 1;
  const matrices = group.filter(({ shape }) => String(shape) === String(matrix.shape));
  return stackOf(name, path, [...matrices, ...sharedBy(along)], 1 - along);
}

/** Refuses a file in which a column or a table would be missed. Other data that cannot be had does no harm. */
function checkUnread(name: string, unread: readonly Unread[], parts: readonly ArrayPart[], wanted: ColumnTest): void {
  if (unread.length === 0) return;
  const used = [...parts.flatMap(({ arrays }) => arrays), ...(parts.length > 1 ? parts : [])];
  const groups = new Set(used.map(({ path }) => parentOf(path)));
  const beside = (path: string, shape: readonly number[]): string => `${parentOf(path)} ${shape}`;
  const lists = new Set(
    parts.flatMap(({ arrays, pick }) => (pick ? [] : arrays.map(({ path, shape }) => beside(path, shape)))),
  );
  const missed = unread.find(
    ({ path, shape }) =>
      (parts.length === 0 && shape?.length !== 0) ||
      wanted(lastName(path)) ||
      (shape ? lists.has(beside(path, shape)) : groups.has(parentOf(path))),
  );
  if (missed) throw new InputError(`${name}: ${missed.path} ${missed.problem}`);
}

/** One group may hold tables of several lengths. Each is then named for its first array, so that any can be asked for. */
function withOwnNames(parts: readonly ArrayPart[]): ArrayPart[] {
  return grouped(parts, ({ path }) => path).flatMap((alike) =>
    alike.length > 1
      ? alike.map((part) => ({ ...part, path: `${part.arrays[0].path}${part.pick ? `/${part.pick.index}` : ""}` }))
      : alike,
  );
}

/** Where some parts have columns that are wanted, the others are left out. */
export function partsOf(name: string, { files, arrays, unread = [] }: Contents, wanted: ColumnTest): Part[] {
  const known = new Map<string, boolean>();
  const isWanted: ColumnTest = (label) => known.get(label) ?? (known.set(label, wanted(label)).get(label) as boolean);
  const isRecords = ({ element }: StoredArray): boolean => element.fields[0].name !== "";
  const alone = (array: StoredArray): ArrayPart[] =>
    array.shape.length === (isRecords(array) ? 2 : 3)
      ? stackOf(name, array.path, [array], 0)
      : [{ path: array.path, arrays: [array] }];
  const plain = arrays.filter((array) => !isRecords(array));
  const frames = grouped(
    arrays.filter(({ frame }) => frame !== undefined),
    ({ frame, shape }) => `${frame} ${shape}`,
  );
  const labelled = [
    ...arrays
      .filter((array) => isRecords(array) && array.frame === undefined && [1, 2].includes(array.shape.length))
      .flatMap(alone),
    ...frames.map((blocks) => ({ path: `${blocks[0].frame}`, arrays: blocks })),
    ...grouped(plain, ({ path }) => parentOf(path)).flatMap((group) => namedParts(name, group, isWanted)),
  ];
  const named = labelled.filter((part) => part.arrays.flatMap(labelsOf).some(isWanted));
  const bare = (): ArrayPart[] => [
    ...labelled.filter((part) => part.arrays.flatMap(labelsOf).length > 1),
    ...plain
      .filter(({ shape, element }) => [2, 3].includes(shape.length) && /^[fiu]$/.test(element.fields[0].kind))
      .flatMap(alone),
  ];
  const ofArrays = named.length > 0 ? named : bare();
  checkUnread(name, unread, ofArrays, isWanted);
  const parts = [...files, ...withOwnNames(ofArrays)];
  checkMembers(name, parts.length);
  const order = naturalOrder();
  return parts.sort((a, b) => order(a.path, b.path));
}

/** A matrix has its columns along its shorter side, and no names for them. */
function columnsOfMatrix(name: string, values: Values, [rows, width]: readonly number[]): Values[] {
  if (Math.min(rows, width) > MOST_COLUMNS)
    throw new InputError(
      `${name}: it has over ${MOST_COLUMNS} columns. Save each quantity as an array of its own, with its name.`,
    );
  if (width > rows) return Array.from({ length: rows }, (_, i) => values.slice(i * width, (i + 1) * width));
  return Array.from({ length: width }, (_, column) =>
    Float64Array.from({ length: rows }, (_, row) => values[row * width + column] as number),
  );
}

export async function readColumns(name: string, { arrays, pick }: ArrayPart, mostRows: number): Promise<Sheet> {
  const columns: Values[] = [];
  let labels = arrays.flatMap(labelsOf);
  const sidesOf = ({ shape }: StoredArray): number[] =>
    shape.filter((_, axis) => shape.length < 2 || axis !== pick?.axis);
  const length = Math.max(...sidesOf(arrays[0]));
  const cells = arrays.reduce((sum, array) => sum + elementsIn(sidesOf(array)) * array.element.fields.length, 0);
  if (length <= mostRows) checkCells(name, length, Math.ceil(cells / (length || 1)), mostRows);
  for (const array of arrays) {
    const own = array.shape.length > 1 ? pick : undefined;
    const shape = array.shape.filter((_, axis) => axis !== own?.axis);
    if (Math.max(...shape) > mostRows)
      throw new InputError(`${name}: there are over ${mostRows} rows, the limit. Thin the table out.`);
    const values = await readArray(name, array, own);
    if (shape.length === 2) labels = [];
    columns.push(...(shape.length === 2 ? columnsOfMatrix(name, values[0], shape) : values));
  }
  // In a stack, shorter tables are padded with NaN or zeros.
  const own = columns.filter((_, i) => labels.length !== arrays.length || arrays[i].shape.length > 1);
  let rows = columns[0]?.length ?? 0;
  while (pick && rows > 0 && own.every((values) => !values[rows - 1])) rows--;
  return sheetOfColumns(
    name,
    labels,
    columns.map((values) => (rows < values.length ? values.slice(0, rows) : values)),
  );
}
