// What is asked of h5wasm: an open file, and the types and attributes of its objects.

import { InputError, IsotovError, messageOf } from "../../../errors.js";
import { type Hdf5, hdf5Path, loadHdf5 } from "../../../platform/hdf5.js";
import type { Element, Field } from "../../contents.js";
import { damaged, type Source } from "../../source.js";
import { UNIT_ATTRIBUTE } from "./objects.js";

export type Metadata = ReturnType<Hdf5["module"]["get_dataset_metadata"]>;

/** HDF5's classes of type. */
const [INTEGER, FLOAT, STRING, ENUM] = [0, 1, 3, 8];

let latest: { where: Source["where"]; id: bigint } | undefined;

/** Lets go of the file that this thread has open. */
async function closeHdf5(): Promise<void> {
  const { module } = await loadHdf5();
  const id = latest?.id;
  latest = undefined;
  try {
    if (id !== undefined) module.close_file(id);
  } catch {
    // What is wrong with the file has been said by whoever read it.
  }
}

/** The file stays open for the next call, until the event loop turns. */
export async function withFile<T>(file: Source, read: (h5: Hdf5, id: bigint) => T): Promise<T> {
  const h5 = await loadHdf5();
  try {
    if (latest?.where !== file.where) {
      if (latest) h5.module.close_file(latest.id);
      latest = undefined;
      latest = { where: file.where, id: h5.module.open(hdf5Path(file), h5.module.H5F_ACC_RDONLY, false, -1, -1) };
      setTimeout(closeHdf5);
    }
    return read(h5, latest.id);
  } catch (error) {
    if (error instanceof IsotovError) throw error;
    const message = messageOf(error);
    if (/filter.*not registered/.test(message))
      throw new InputError(`${file.name}: it is compressed by a plug-in. Run h5repack -f GZIP=4 on it.`);
    const cause = [...message.matchAll(/line \d+ in \w+\(\): (.*)/g)].at(-1)?.[1] ?? message.split("\n")[0];
    throw damaged(file.name, "HDF5 file", cause.slice(0, 100));
  }
}

export function fieldOf({ type, size, signed, littleEndian, vlen }: Metadata, name: string, offset: number): Field[] {
  const kind = type === FLOAT ? "f" : type === INTEGER || type === ENUM ? (signed ? "i" : "u") : "S";
  return kind === "S" && (type !== STRING || vlen)
    ? []
    : [{ name, offset, size, kind, littleEndian: littleEndian || size === 1 }];
}

function elementOf(metadata: Metadata): Element {
  const members = metadata.compound_type?.members;
  const fields = members?.flatMap((member) => fieldOf(member, member.name, member.offset));
  return { size: metadata.size, fields: fields ?? fieldOf({ ...metadata, vlen: false }, "", 0) };
}

function hasLittleEndian({ littleEndian, compound_type, array_type }: Metadata): boolean {
  return littleEndian || [...(compound_type?.members ?? []), ...(array_type ? [array_type] : [])].some(hasLittleEndian);
}

export function attributesOf(
  { module, Attribute }: Hdf5,
  id: bigint,
  path: string,
  wanted: RegExp,
): Record<string, number | string> {
  const entries = module.get_attribute_names(id, path).flatMap((name) => {
    const value = wanted.test(name) ? new Attribute(id, path, name).value : null;
    return typeof value === "string" || typeof value === "number" ? [[name, value]] : [];
  });
  return Object.fromEntries(entries);
}

/** Datasets of one likeness share all but the shape. */
export interface Described {
  readonly shape: number[];
  readonly isVirtual: boolean;
  readonly element: Element;
  readonly hasLooseText: boolean;
  readonly isSwapped: boolean;
  readonly unit?: string;
}

/** Null for a dataset of no numbers and no texts. */
export function describe(h5: Hdf5, id: bigint, path: string): Described | null {
  const metadata = h5.module.get_dataset_metadata(id, `/${path}`);
  const element = elementOf(metadata);
  if (!metadata.shape || element.fields.length === 0) return null;
  const [unit] = metadata.compound_type ? [] : Object.values(attributesOf(h5, id, `/${path}`, UNIT_ATTRIBUTE));
  const hasLooseText = metadata.type === STRING && metadata.vlen;
  return {
    shape: metadata.shape,
    element,
    hasLooseText,
    isSwapped: !hasLittleEndian(metadata),
    isVirtual: Boolean(metadata.virtual_sources),
    unit: unit?.toString(),
  };
}
