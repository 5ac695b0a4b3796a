// Reads stored arrays as numbers or texts.

import { InputError } from "../errors.js";
import { readSource } from "../platform/sources.js";
import type { Element, Field, Store, StoredArray, Values } from "./contents.js";
import { MOST_HELD_BYTES, tooLarge } from "./limits.js";
import { type Source, viewOf } from "./source.js";

/** One place along one axis, which the result then lacks. */
export interface Pick {
  readonly axis: number;
  readonly index: number;
}

function halfFloat(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const size =
    exponent === 31
      ? fraction
        ? Number.NaN
        : Infinity
      : exponent
        ? (1024 + fraction) * 2 ** (exponent - 25)
        : fraction * 2 ** -24;
  return bits >> 15 ? -size : size;
}

const NUMBERS: Record<string, (view: DataView, at: number, littleEndian: boolean) => number> = {
  f8: (view, at, little) => view.getFloat64(at, little),
  f4: (view, at, little) => view.getFloat32(at, little),
  f2: (view, at, little) => halfFloat(view.getUint16(at, little)),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
  i4: (view, at, little) => view.getInt32(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  i1: (view, at) => view.getInt8(at),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  u4: (view, at, little) => view.getUint32(at, little),
  u2: (view, at, little) => view.getUint16(at, little),
  u1: (view, at) => view.getUint8(at),
};

function textAt(bytes: Uint8Array, at: number, { kind, size, littleEndian }: Field): string {
  const own = bytes.subarray(at, at + size);
  if (kind === "S") return new TextDecoder().decode(own).replace(/\0.*/s, "");
  const view = viewOf(own);
  let text = "";
  for (let i = 0; i < size && view.getUint32(i, littleEndian) > 0; i += 4)
    text += String.fromCodePoint(Math.min(view.getUint32(i, littleEndian), 0x10ffff));
  return text;
}

/** `places` are those of the elements within the bytes. */
function decode(name: string, bytes: Uint8Array, { size, fields }: Element, places: Uint32Array | number): Values[] {
  const view = viewOf(bytes);
  const count = typeof places === "number" ? places : places.length;
  return fields.map((field) => {
    const at = (i: number): number => field.offset + size * (typeof places === "number" ? i : places[i]);
    if (field.kind === "S" || field.kind === "U")
      return Array.from({ length: count }, (_, i) => textAt(bytes, at(i), field));
    const read = NUMBERS[field.kind + field.size];
    if (!read || field.offset + field.size > size)
      throw new InputError(`${name}: numbers of ${field.size} bytes cannot be read. Save them as float64.`);
    const values = new Float64Array(count);
    if (typeof places === "number" && field.kind === "f" && field.size === 8)
      for (let i = 0; i < count; i++) values[i] = view.getFloat64(field.offset + size * i, field.littleEndian);
    else for (let i = 0; i < count; i++) values[i] = read(view, at(i), field.littleEndian);
    return values;
  });
}

/** The places of a box's elements, in row-major order, counted from that of its first. */
function placesOf(count: readonly number[], strides: readonly number[]): Uint32Array {
  let places = new Uint32Array(1);
  count.forEach((side, axis) => {
    const outer = places;
    places = new Uint32Array(outer.length * side);
    for (let i = 0; i < places.length; i++) places[i] = outer[Math.floor(i / side)] + (i % side) * strides[axis];
  });
  return places;
}

/** An array whose tables lie across its order is read whole, once, and not once for each. */
const held = new Map<string, Uint8Array>();
const MOST_HELD_ARRAYS = 4;

function heldBytes(content: Source, start: number): Uint8Array {
  if (typeof content.where !== "string") return readSource(content, start);
  if (content.size > MOST_HELD_BYTES) throw tooLarge(content.name, MOST_HELD_BYTES);
  const key = `${content.where} ${content.start}`;
  const bytes = held.get(key) ?? readSource(content, start);
  if (held.size === 0) setTimeout(() => held.clear());
  if (held.size < MOST_HELD_ARRAYS) held.set(key, bytes);
  return bytes;
}

function stridesOf(shape: readonly number[], store: Store): number[] {
  const inner = (axis: number): readonly number[] =>
    store.kind === "npy" && store.columnMajor ? shape.slice(0, axis) : shape.slice(axis + 1);
  return shape.map((_, axis) => inner(axis).reduce((product, side) => product * side, 1));
}

/** The values of each field, in row-major order. `name` is for messages. */
export async function readArray(name: string, array: StoredArray, pick?: Pick): Promise<Values[]> {
  const { shape, element, store } = array;
  const start = shape.map((_, axis) => (axis === pick?.axis ? pick.index : 0));
  const count = shape.map((side, axis) => (axis === pick?.axis ? 1 : side));
  const total = count.reduce((product, side) => product * side, 1);
  if (total * Math.max(8, element.size) > MOST_HELD_BYTES) throw tooLarge(name, MOST_HELD_BYTES, "unpacks to");
  if (total === 0) return element.fields.map(() => new Float64Array());
  const strides = stridesOf(shape, store);
  const first = pick ? pick.index * strides[pick.axis] : 0;
  const isInOrder = count.every(
    (side, axis) => side === 1 || strides[axis] === count.slice(axis + 1).reduce((a, b) => a * b, 1),
  );
  const readInOrder = (content: Source, from: number): Values[] =>
    decode(
      name,
      readSource(content, from + first * element.size, from + (first + total) * element.size),
      element,
      total,
    );
  if (store.kind === "hdf5") {
    if (isInOrder && store.start !== undefined) return readInOrder(store.file, store.start);
    const read = await (await import("./kinds/hdf5.js")).readHdf5(array, store, start, count);
    const fields = element.fields.map((field) => (store.isSwapped ? { ...field, littleEndian: true } : field));
    return Array.isArray(read) ? [read] : decode(name, read, { ...element, fields }, total);
  }
  if (store.kind === "values") {
    const places = placesOf(count, strides);
    const { values } = store;
    const valueAt = (place: number): number | string => values[first + place];
    return [
      (Array.isArray(values)
        ? Array.from(places, valueAt)
        : Float64Array.from(places, valueAt as () => number)) as Values,
    ];
  }
  const content = (await import("./kinds/npy.js")).contentOf(store.member);
  if (isInOrder) return readInOrder(content, store.start);
  return decode(
    name,
    heldBytes(content, store.start).subarray(first * element.size),
    element,
    placesOf(count, strides),
  );
}
