// From the bytes of an array's elements to numbers or texts.

import { InputError } from "../../base/errors.js";
import { textUpToZero, viewOf } from "../../base/source.js";
import type { Element, Field, Values } from "./contents.js";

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
  if (kind === "S") return textUpToZero(own);
  const view = viewOf(own);
  let text = "";
  for (let i = 0; i < size && view.getUint32(i, littleEndian) > 0; i += 4)
    text += String.fromCodePoint(Math.min(view.getUint32(i, littleEndian), 0x10ffff));
  return text;
}

/** `places` are those of the elements within the bytes. */
export function decode(
  name: string,
  bytes: Uint8Array,
  { size, fields }: Element,
  places: Uint32Array | number,
): Values[] {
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
