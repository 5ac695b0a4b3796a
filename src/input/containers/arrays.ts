// Reads stored arrays as numbers or texts.

import { MOST_HELD_BYTES, tooLarge } from "../../base/limits.js";
import { readSource } from "../../base/platform/sources.js";
import { fileKey, type Source } from "../../base/source.js";
import { elementsIn, type Store, type StoredArray, type Values } from "./contents.js";
import { decode } from "./elements.js";

/** One place along one axis, which the result then lacks. */
export interface Pick {
  readonly axis: number;
  readonly index: number;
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
  const key = `${fileKey(content)} ${content.start}`;
  const bytes = held.get(key) ?? readSource(content, start);
  if (held.size === 0) setTimeout(() => held.clear());
  if (held.size < MOST_HELD_ARRAYS) held.set(key, bytes);
  return bytes;
}

function stridesOf(shape: readonly number[], store: Store): number[] {
  const inner = (axis: number): readonly number[] =>
    store.kind === "npy" && store.columnMajor ? shape.slice(0, axis) : shape.slice(axis + 1);
  return shape.map((_, axis) => elementsIn(inner(axis)));
}

/** The values of each field, in row-major order. `name` is for messages. */
export async function readArray(name: string, array: StoredArray, pick?: Pick): Promise<Values[]> {
  const fields = await storedValues(name, array, pick);
  if (!array.packing) return fields;
  const { scale, offset, missing } = array.packing;
  return fields.map((values) =>
    Array.isArray(values)
      ? values
      : values.map((value) => (missing.includes(value) ? Number.NaN : value * scale + offset)),
  );
}

async function storedValues(name: string, array: StoredArray, pick?: Pick): Promise<Values[]> {
  const { shape, element, store } = array;
  const start = shape.map((_, axis) => (axis === pick?.axis ? pick.index : 0));
  const count = shape.map((side, axis) => (axis === pick?.axis ? 1 : side));
  const total = elementsIn(count);
  if (total * Math.max(8, element.size) > MOST_HELD_BYTES) throw tooLarge(name, MOST_HELD_BYTES, "unpacks to");
  if (total === 0) return element.fields.map(() => new Float64Array());
  const strides = stridesOf(shape, store);
  const first = pick ? pick.index * strides[pick.axis] : 0;
  const isInOrder = count.every((side, axis) => side === 1 || strides[axis] === elementsIn(count.slice(axis + 1)));
  const readInOrder = (content: Source, from: number): Values[] =>
    decode(
      name,
      readSource(content, from + first * element.size, from + (first + total) * element.size),
      element,
      total,
    );
  if (store.kind === "hdf5") {
    if (isInOrder && store.start !== undefined) return readInOrder(store.file, store.start);
    return (await import("./kinds/hdf5.js")).readHdf5(name, { ...array, store }, start, count);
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
