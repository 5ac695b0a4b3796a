// What is asked of h5wasm: the types, attributes and values of a file's objects.

import type { Hdf5 } from "../../../../base/platform/hdf5.js";
import { textUpToZero, viewOf } from "../../../../base/source.js";
import { type Element, elementsIn, type Field, type Hdf5Array, type Packing, type Values } from "../../contents.js";
import { decode } from "../../elements.js";
import { NO_ROOM, toItsEnd } from "./file.js";
import { MEANING_ATTRIBUTE } from "./objects.js";

type Metadata = ReturnType<Hdf5["module"]["get_dataset_metadata"]>;

/** HDF5's classes of type. */
const [INTEGER, FLOAT, STRING, ENUM] = [0, 1, 3, 8];

export function fieldOf({ type, size, signed, littleEndian, vlen }: Metadata, name: string, offset: number): Field[] {
  const text = vlen ? "pointer" : "S";
  const kind =
    type === FLOAT ? "f" : type === INTEGER || type === ENUM ? (signed ? "i" : "u") : type === STRING && text;
  return kind ? [{ name, offset, size, kind, littleEndian: littleEndian || size === 1 }] : [];
}

function elementOf(metadata: Metadata): Element {
  const members = metadata.compound_type?.members;
  const fields = members?.flatMap((member) => fieldOf(member, member.name, member.offset));
  return { size: metadata.size, fields: fields ?? fieldOf(metadata, "", 0) };
}

function hasLittleEndian({ littleEndian, compound_type, array_type }: Metadata): boolean {
  return littleEndian || [...(compound_type?.members ?? []), ...(array_type ? [array_type] : [])].some(hasLittleEndian);
}

/** What the library writes, given a place for `size` bytes. */
export function bytesFrom({ module }: Hdf5, size: number, write: (place: bigint) => void): Uint8Array {
  const place = module._malloc(size);
  if (!place) throw new Error(NO_ROOM);
  try {
    module.HEAPU8.fill(0, place, place + size);
    write(BigInt(place));
    return module.HEAPU8.slice(place, place + size);
  } finally {
    module._free(place);
  }
}

/** The texts that one field of these elements points to. h5wasm's own readers spoil its memory where a read fails. */
function takeTexts({ module }: Hdf5, elements: Uint8Array, size: number, offset = 0): string[] {
  const view = viewOf(elements);
  return Array.from({ length: elements.length / size }, (_, i) => {
    const place = view.getUint32(offset + i * size, true);
    const text = place ? textUpToZero(module.HEAPU8.subarray(place)) : "";
    module._free(place);
    return text;
  });
}

/** Each field's values, in a box within an array. `name` is for messages. */
export function valuesOf(
  h5: Hdf5,
  id: bigint,
  name: string,
  { path, shape, element, store: { isSwapped } }: Hdf5Array,
  start: readonly number[],
  count: readonly number[],
): Values[] {
  const total = elementsIn(count);
  const isWhole = count.every((side, axis) => side === shape[axis]);
  const [sides, corner, strides] = [count, start, count.map(() => 1)].map((list) =>
    isWhole ? null : list.map(BigInt),
  );
  const bytes = bytesFrom(h5, total * element.size, (place) =>
    toItsEnd(h5, () => h5.module.get_dataset_data(id, `/${path}`, sides, corner, strides, place)),
  );
  return element.fields.map((field) => {
    if (field.kind === "pointer") return takeTexts(h5, bytes, element.size, field.offset);
    const given = { ...field, littleEndian: field.littleEndian || isSwapped };
    return decode(name, bytes, { ...element, fields: [given] }, total)[0];
  });
}

/** Those that are one number or one text, alone or in a list. */
export function attributesOf(h5: Hdf5, id: bigint, path: string, wanted: RegExp): Record<string, number | string> {
  const { module, Attribute } = h5;
  const entries = module.get_attribute_names(id, path).flatMap((name) => {
    const attribute = wanted.test(name) ? new Attribute(id, path, name) : undefined;
    if (!attribute?.shape || elementsIn(attribute.shape) !== 1) return [];
    const { type, vlen, size } = attribute.metadata;
    const write = (place: bigint): unknown => module.get_attribute_data(id, path, name, place);
    if (vlen) return [[name, takeTexts(h5, bytesFrom(h5, size, write), size)[0]]];
    const given = [INTEGER, FLOAT, STRING, ENUM].includes(type) ? attribute.value : null;
    const only = typeof given === "object" ? (given as ArrayLike<unknown> | null)?.[0] : given;
    const value = typeof only === "bigint" ? Number(only) : only;
    return typeof value === "string" || typeof value === "number" ? [[name, value]] : [];
  });
  return Object.fromEntries(entries);
}

/** What the library says of a dataset. Datasets with the same `likeness` share all of it but the shape. */
export interface Described {
  readonly shape: number[];
  readonly isVirtual: boolean;
  readonly element: Element;
  readonly isSwapped: boolean;
  readonly unit?: string;
  readonly packing?: Packing;
}

function packingOf(attributes: Record<string, number | string>): Packing | undefined {
  const { scale_factor: scale = 1, add_offset: offset = 0, _FillValue: fill, missing_value: gap } = attributes;
  const missing = [fill, gap].filter((value) => typeof value === "number");
  return scale === 1 && offset === 0 && missing.length === 0
    ? undefined
    : { scale: Number(scale), offset: Number(offset), missing };
}

/** Null for a dataset that is empty. */
export function describe(h5: Hdf5, id: bigint, path: string): Described | null {
  const metadata = h5.module.get_dataset_metadata(id, `/${path}`);
  if (!metadata.shape) return null;
  const attributes = metadata.compound_type ? {} : attributesOf(h5, id, `/${path}`, MEANING_ATTRIBUTE);
  const [, unit] = Object.entries(attributes).find(([name]) => /^unit/i.test(name)) ?? [];
  return {
    shape: metadata.shape,
    element: elementOf(metadata),
    isSwapped: !hasLittleEndian(metadata),
    isVirtual: Boolean(metadata.virtual_sources),
    unit: unit?.toString(),
    packing: packingOf(attributes),
  };
}
