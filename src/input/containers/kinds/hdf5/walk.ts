// Lists a file's datasets, by its index where that is plain, and else by the library.

import { InputError } from "../../../../base/errors.js";
import { checkMembers } from "../../../../base/limits.js";
import type { Hdf5 } from "../../../../base/platform/hdf5.js";
import type { Source } from "../../../../base/source.js";
import { elementsIn, type Hdf5Array, NESTED, parentOf, type Unread } from "../../contents.js";
import { attributesOf, type Described, describe } from "./library.js";
import type { Link } from "./links.js";
import type { Dataset, Group, Objects } from "./objects.js";
import { frameOf } from "./pandas.js";

const MOST_GROUP_DEPTH = 16;
/** More groups than these whose attributes have the same names are draws. No reader looks at the attributes of those. */
const MOST_GROUPS_ALIKE = 16;

/** A frame's search indices, and its categories. */
const BESIDE_FRAME = ["_i_table", "meta"];
const ELSEWHERE =
  "has its data in another file, which is not opened. Gather it all with h5repack --merge -l CONTI IN OUT.";

const ODD_FLOATS = "holds floats whose layout is not IEEE's. Read it with h5py, and save it as float64.";

export class Walk {
  readonly arrays: Hdf5Array[] = [];
  readonly unread: Unread[] = [];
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
      this.unread.push({ path, problem: ELSEWHERE });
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
    const isOfPandas = (group?.attributeNames ?? Object.keys(own)).includes("pandas_type");
    const first = this.arrays.length;
    for (const { name, address } of links) {
      checkMembers(file.name, ++this.members);
      if (!(isOfPandas && BESIDE_FRAME.includes(name))) this.visit(path ? `${path}/${name}` : name, depth + 1, address);
    }
    if (isOfPandas) this.takeAsFrame(path, this.arrays.splice(first));
  }

  private takeAsFrame(group: string, below: readonly Hdf5Array[]): void {
    const isOwn = ({ path }: Hdf5Array): boolean => parentOf(path) === group;
    const frame = frameOf(this.h5, this.id, group, below.filter(isOwn));
    for (const array of frame ? [...frame.arrays, ...below.filter((array) => !isOwn(array))] : below)
      this.arrays.push(array);
    this.unread.push(...(frame?.unread ?? []));
  }

  private isAmongFirst(attributeNames: readonly string[]): boolean {
    const key = attributeNames.join("\0");
    const before = this.groupsAlike.get(key) ?? 0;
    this.groupsAlike.set(key, before + 1);
    return before < MOST_GROUPS_ALIKE;
  }

  private addDataset(path: string, { shape, likeness, stored, isExternal, hasOddFloats, name }: Dataset): void {
    if (isExternal || hasOddFloats) {
      this.unread.push({ path, problem: isExternal ? ELSEWHERE : ODD_FLOATS });
      return;
    }
    if (!likeness || !this.described.has(likeness)) this.described.set(likeness, describe(this.h5, this.id, path));
    const like = this.described.get(likeness);
    if (!like) return;
    // A type that holds pointers has another size in the file than the library gives it.
    const isPlain =
      like.element.fields.every(({ kind }) => kind !== "pointer") &&
      stored?.size === elementsIn(shape) * like.element.size;
    this.addArray(path, { ...like, shape }, isPlain ? stored.start : undefined, name);
  }

  private addArray(path: string, described: Described | null, start?: number, name?: string): void {
    if (!described) return;
    const { shape, element, isSwapped, isVirtual, unit, packing } = described;
    if (isVirtual) this.unread.push({ path, problem: ELSEWHERE });
    else if (element.fields.length === 0) this.unread.push({ path, shape, problem: NESTED });
    else
      this.arrays.push({
        path,
        shape,
        element,
        store: { kind: "hdf5", file: this.file, isSwapped, start, name },
        unit,
        packing,
      });
  }
}
