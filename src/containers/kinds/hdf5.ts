// HDF5, through h5wasm. Links are not followed, and data in other files is not read.

import { InputError, IsotovError, messageOf } from "../../errors.js";
import { type Hdf5, hdf5Path, loadHdf5 } from "../../platform/hdf5.js";
import type { Contents, Element, Field, StoredArray } from "../contents.js";
import { checkMembers } from "../limits.js";
import { damaged, type Source } from "../source.js";

type Metadata = ReturnType<Hdf5["module"]["get_dataset_metadata"]>;

const MOST_GROUP_DEPTH = 16;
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
async function withFile<T>(file: Source, read: (h5: Hdf5, id: bigint) => T): Promise<T> {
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

function fieldOf({ type, size, signed, littleEndian, vlen }: Metadata, name: string, offset: number): Field[] {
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

function attributesOf(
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

/** `file` must be a whole file. */
export function hdf5Contents(file: Source): Promise<Contents> {
  return withFile(file, (h5, id) => {
    const { module } = h5;
    const arrays: StoredArray[] = [];
    const attributes = new Map<string, Record<string, number | string>>();
    // Thousands of datasets share a few of these.
    const elements = new Map<string, Element>();
    const stores = [false, true].map((hasLooseText) => ({ kind: "hdf5", file, hasLooseText }) as const);
    let members = 0;
    const addArray = (path: string): void => {
      const metadata = module.get_dataset_metadata(id, `/${path}`);
      const found = elementOf(metadata);
      if (!metadata.shape || metadata.virtual_sources || found.fields.length === 0) return;
      const key = JSON.stringify(found);
      const element = elements.get(key) ?? found;
      elements.set(key, element);
      const [unit] = metadata.compound_type ? [] : Object.values(attributesOf(h5, id, `/${path}`, /^units?$/i));
      const store = stores[Number(metadata.type === STRING && metadata.vlen)];
      arrays.push({ path, shape: metadata.shape, element, store, unit: unit?.toString() });
    };
    const visit = (group: string, depth: number): void => {
      if (depth > MOST_GROUP_DEPTH)
        throw new InputError(
          `${file.name}: its groups are over ${MOST_GROUP_DEPTH} deep, the limit, or form a loop. Copy the data to a new file.`,
        );
      const own = attributesOf(h5, id, `/${group}`, /./);
      if (Object.keys(own).length > 0) attributes.set(group, own);
      for (const name of module.get_names(id, `/${group}`, false)) {
        checkMembers(file.name, ++members);
        const path = group ? `${group}/${name}` : name;
        const type = module.get_type(id, `/${path}`);
        if (type === module.H5G_GROUP) visit(path, depth + 1);
        else if (type === module.H5G_DATASET) addArray(path);
      }
    };
    visit("", 0);
    return { files: [], arrays, attributes };
  });
}

/** The elements of a box within an array, or the texts if they are of any length. */
export function readHdf5(
  { path, shape, element }: StoredArray,
  { file, hasLooseText }: { file: Source; hasLooseText: boolean },
  start: readonly number[],
  count: readonly number[],
): Promise<Uint8Array | string[]> {
  return withFile(file, ({ module, Dataset }, id) => {
    if (hasLooseText)
      return new Dataset(id, `/${path}`).slice(start.map((from, i) => [from, from + count[i]])) as string[];
    const size = count.reduce((product, side) => product * side, element.size);
    const pointer = module._malloc(size);
    if (!pointer) throw new InputError(`${file.name}: ${path} is too large to hold. Split the file.`);
    try {
      const isWhole = count.every((side, axis) => side === shape[axis]);
      const [sides, corner, strides] = [count, start, count.map(() => 1)].map((list) =>
        isWhole ? null : list.map(BigInt),
      );
      module.get_dataset_data(id, `/${path}`, sides, corner, strides, BigInt(pointer));
      return module.HEAPU8.slice(pointer, pointer + size);
    } finally {
      module._free(pointer);
    }
  });
}
