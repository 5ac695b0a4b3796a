// What a container holds: files, or arrays. All of it is plain data, so that any thread can read any member.
// A member's path is only ever shown and compared. It never reaches the file system.

import type { Source } from "../../base/source.js";

export interface Member {
  readonly path: string;
  /** Its bytes as they are stored. */
  readonly source: Source;
  /** Of its content, in a zip. */
  readonly crc?: number;
  /** The size of its content, if it is deflated. */
  readonly inflated?: number;
}

/** One field of an array's elements. Unless they are records, it is the only one, and has no name. */
export interface Field {
  readonly name: string;
  readonly offset: number;
  readonly size: number;
  /** As in NumPy: a float, a signed or an unsigned integer, bytes, or UTF-32; or, in HDF5, a pointer to a text. */
  readonly kind: "f" | "i" | "u" | "S" | "U" | "pointer";
  readonly littleEndian: boolean;
}

export interface Element {
  readonly size: number;
  readonly fields: readonly Field[];
}

interface Hdf5Store {
  readonly kind: "hdf5";
  readonly file: Source;
  /** The library gives a type that is wholly big-endian as little-endian, and a mixed one as it is. */
  readonly isSwapped: boolean;
  /** Where the elements follow one another in the file, if they do. */
  readonly start?: number;
  /** The dataset's attribute `name`, where the file's index gave it. */
  readonly name?: string;
}

/** Where an array's elements are. */
export type Store =
  | { readonly kind: "npy"; readonly member: Member; readonly start: number; readonly columnMajor: boolean }
  | Hdf5Store
  | { readonly kind: "values"; readonly values: Values };

/** How stored numbers stand for true ones, by the conventions of netCDF: stored × scale + offset, unless they are marked as missing. */
export interface Packing {
  readonly scale: number;
  readonly offset: number;
  readonly missing: readonly number[];
}

export interface StoredArray {
  readonly path: string;
  readonly shape: readonly number[];
  readonly element: Element;
  readonly store: Store;
  readonly unit?: string;
  readonly packing?: Packing;
  /** The path of the table that these records are some columns of. */
  readonly frame?: string;
}

export interface Hdf5Array extends StoredArray {
  readonly store: Hdf5Store;
}

/** Data that cannot be had. `problem` follows its path in a message, and ends with the remedy. */
export interface Unread {
  readonly path: string;
  readonly problem: string;
  /** Where this is known, it is missed only beside columns of that shape, or by its name. */
  readonly shape?: readonly number[];
}

export type Values = Float64Array | string[];

export const NESTED =
  "holds neither plain numbers nor text. Save each column as such, and many tables as a matrix padded with NaN.";

export interface Contents {
  readonly files: readonly Member[];
  readonly arrays: readonly StoredArray[];
  /** Numbers and texts, by the path of the group that has them. */
  readonly attributes?: ReadonlyMap<string, Readonly<Record<string, number | string>>>;
  readonly unread?: readonly Unread[];
}

export function elementsIn(shape: readonly number[]): number {
  return shape.reduce((product, side) => product * side, 1);
}

export function lastName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function parentOf(path: string): string {
  return path.slice(0, Math.max(0, path.lastIndexOf("/")));
}

/** Whether a file is one of those that lie beside data, and hold none. */
export function isBystander(path: string): boolean {
  return (
    /(^|\/)(\.[^./]|__MACOSX)/.test(path) || /^(readme|licen[cs]e|thumbs\.db$|desktop\.ini$)/i.test(lastName(path))
  );
}

/** Numbers within names count as numbers, so that draw 10 follows draw 9. */
export function naturalOrder(): (a: string, b: string) => number {
  return new Intl.Collator("en", { numeric: true }).compare;
}
