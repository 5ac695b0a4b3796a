// HDF5, through h5wasm, with hdf5/objects.ts for speed. Data in other files is not read.

import { InputError, IsotovError, messageOf } from "../../errors.js";
import { type Hdf5, hdf5Path, loadHdf5 } from "../../platform/hdf5.js";
import { whileOpen } from "../../platform/sources.js";
import type { Contents, Element, Field, StoredArray } from "../contents.js";
import { checkMembers } from "../limits.js";
import { damaged, type Source } from "../source.js";
import type { Link } from "./hdf5/links.js";
import { type Dataset, type Group, Objects, UNIT_ATTRIBUTE } from "./hdf5/objects.js";

type Metadata = ReturnType<Hdf5["module"]["get_dataset_metadata"]>;

const MOST_GROUP_DEPTH = 16;
/** More groups than these whose attributes have the same names are draws. No reader looks at the attributes of those. */
const MOST_GROUPS_ALIKE = 16;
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

function hasLittleEndian({ littleEndian, compound_type, array_type }: Metadata): boolean {
  return littleEndian || [...(compound_type?.members ?? []), ...(array_type ? [array_type] : [])].some(hasLittleEndian);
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

/** Datasets of one likeness share all but the shape. */
interface Described {
  readonly shape: number[];
  readonly isVirtual: boolean;
  readonly element: Element;
  readonly hasLooseText: boolean;
  readonly isSwapped: boolean;
  readonly unit?: string;
}

/** Null for a dataset of no numbers and no texts. */
function describe(h5: Hdf5, id: bigint, path: string): Described | null {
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

class Walk {
  readonly arrays: StoredArray[] = [];
  readonly elsewhere: string[] = [];
  readonly attributes = new Map<string, Record<string, number | string>>();
  private readonly described = new Map<string | undefined, Described | null>();
  /** By the names of their attributes. */
  private readonly groupsAlike = new Map<string, number>();
  private members = 0;

  constructor(
    private readonly file: Source,
    private readonly h5: Hdf5,
    private readonly id: bigint,
    private readonly objects: Objects,
  ) {}

  /** Without an address, only the library is asked. */
  visit(path: string, depth: number, address?: number): void {
    const { module } = this.h5;
    const found = address === undefined ? undefined : this.objects.at(address);
    if (!found && path && module.get_external_link(this.id, `/${path}`).filename) {
      this.elsewhere.push(path);
      return;
    }
    const type = found ? undefined : path ? module.get_type(this.id, `/${path}`) : module.H5G_GROUP;
    if (found && "shape" in found) this.addDataset(path, found);
    else if (type === module.H5G_DATASET) this.addArray(path, describe(this.h5, this.id, path));
    else if (found || type === module.H5G_GROUP) this.addGroup(path, depth, found);
  }

  private addGroup(path: string, depth: number, group?: Group): void {
    const { file, h5, id } = this;
    if (depth > MOST_GROUP_DEPTH)
      throw new InputError(
        `${file.name}: its groups are over ${MOST_GROUP_DEPTH} deep, the limit, or form a loop. Copy the data to a new file.`,
      );
    const own =
      !group?.attributeNames || this.isAmongFirst(group.attributeNames) ? attributesOf(h5, id, `/${path}`, /./) : {};
    if (Object.keys(own).length > 0) this.attributes.set(path, own);
    const links: readonly Link[] = group?.links ?? h5.module.get_names(id, `/${path}`, false).map((name) => ({ name }));
    for (const { name, address } of links) {
      checkMembers(file.name, ++this.members);
      this.visit(path ? `${path}/${name}` : name, depth + 1, address);
    }
  }

  private isAmongFirst(attributeNames: readonly string[]): boolean {
    const key = attributeNames.join("\0");
    const before = this.groupsAlike.get(key) ?? 0;
    this.groupsAlike.set(key, before + 1);
    return before < MOST_GROUPS_ALIKE;
  }

  private addDataset(path: string, { shape, likeness, stored, isExternal }: Dataset): void {
    if (isExternal) {
      this.elsewhere.push(path);
      return;
    }
    if (!likeness || !this.described.has(likeness)) this.described.set(likeness, describe(this.h5, this.id, path));
    const like = this.described.get(likeness);
    if (!like) return;
    // A type that holds pointers has another size in the file than the library gives it.
    const isPlain = !like.hasLooseText && stored?.size === shape.reduce((size, side) => size * side, like.element.size);
    this.addArray(path, { ...like, shape }, isPlain ? stored.start : undefined);
  }

  private addArray(path: string, described: Described | null, start?: number): void {
    if (!described) return;
    const { shape, element, hasLooseText, isSwapped, isVirtual, unit } = described;
    if (isVirtual) this.elsewhere.push(path);
    else
      this.arrays.push({
        path,
        shape,
        element,
        store: { kind: "hdf5", file: this.file, hasLooseText, isSwapped, start },
        unit,
      });
  }
}

/** `file` must be a whole file, with its superblock at `base`. Without that, only the library is asked. */
export function hdf5Contents(file: Source, base?: number): Promise<Contents> {
  return withFile(file, (h5, id) =>
    whileOpen(file, (read) => {
      const objects = new Objects(read, base ?? 0, file.size);
      const walk = new Walk(file, h5, id, objects);
      walk.visit("", 0, base === undefined ? undefined : objects.root());
      return { files: [], arrays: walk.arrays, attributes: walk.attributes, elsewhere: walk.elsewhere };
    }),
  );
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
