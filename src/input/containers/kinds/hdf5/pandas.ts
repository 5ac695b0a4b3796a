// The frames that pandas's `to_hdf` writes. They keep their columns in blocks, and the columns' names apart.

import type { Hdf5 } from "../../../../base/platform/hdf5.js";
import { readSource } from "../../../../base/platform/sources.js";
import { elementsIn, type Field, type Hdf5Array, lastName, type Unread } from "../../contents.js";
import { decode } from "../../elements.js";
import { attributesOf, bytesFrom, fieldOf, valuesOf } from "./library.js";

/** What a frame's group holds, in place of its datasets. */
export interface Frame {
  readonly arrays: Hdf5Array[];
  readonly unread: Unread[];
}

const PICKLED = 'is pickled, and files are never unpickled. Save the frame with format="table".';
const LABELS = "are not labelled by one text each. Set frame.columns to such a list.";
const LEVELS = "has several levels. Save frame.reset_index().";
const CATEGORIES = "holds categories. Save it as .astype(str).";
/** None, as a pickle. */
const NO_NAME = "N.";

function attributeText(h5: Hdf5, id: bigint, path: string, name: string): string {
  const { module } = h5;
  if (!module.get_attribute_names(id, `/${path}`).includes(name)) return "";
  const { size, total_size } = module.get_attribute_metadata(id, `/${path}`, name);
  const bytes = bytesFrom(h5, size * total_size, (place) => module.get_attribute_data(id, `/${path}`, name, place));
  return Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
}

/** The texts in a pickle of protocol 0, which is only searched: each is a line that starts with V, in Latin-1. */
function textsIn(pickle: string): string[] {
  const unescaped = (text: string): string =>
    text.replace(/\\u([\da-f]{4})|\\U000([\da-f]{5})/g, (_, short, long) =>
      String.fromCodePoint(Number.parseInt(short ?? long, 16)),
    );
  return Array.from(pickle.matchAll(/^[as]*V(.*)$/gm), ([, text]) => unescaped(text));
}

function sideBySide(first: Field, names: readonly string[]): Field[] {
  return names.map((name, column) => ({ ...first, name, offset: first.offset + column * first.size }));
}

/** The default format: each block is a matrix, beside a list of its names. */
function fixedFrame(h5: Hdf5, id: bigint, frame: string, own: ReadonlyMap<string, Hdf5Array>): Frame {
  const found: Frame = { arrays: [], unread: [] };
  const index = own.get("axis1");
  if (!own.has("axis0")) found.unread.push({ path: `${frame}/columns`, problem: LABELS });
  if (own.has("axis1_level0")) found.unread.push({ path: `${frame}/index`, problem: LEVELS });
  const name = index?.store.name ?? (index && attributesOf(h5, id, `/${index.path}`, /^name$/).name) ?? NO_NAME;
  if (index && (name !== NO_NAME || index.element.fields[0].kind === "S")) {
    const fields = sideBySide(index.element.fields[0], [name === NO_NAME ? "index" : String(name)]);
    found.arrays.push({ ...index, element: { ...index.element, fields }, frame });
  }
  for (let block = 0; own.has(`block${block}_items`) || own.has(`block${block}_values`); block++) {
    const [items, values] = [own.get(`block${block}_items`), own.get(`block${block}_values`)];
    const names = items ? namesIn(h5, id, items) : [];
    if (values?.shape.length !== 2 || values.shape[1] !== names.length) {
      found.unread.push({ path: `${frame}/${names[0] ?? `block${block}`}`, problem: PICKLED });
      continue;
    }
    const element = { size: names.length * values.element.size, fields: sideBySide(values.element.fields[0], names) };
    found.arrays.push({ ...values, shape: [values.shape[0]], element, frame });
  }
  return found;
}

function namesIn(h5: Hdf5, id: bigint, items: Hdf5Array): string[] {
  const { path, shape, element, store } = items;
  const count = elementsIn(shape);
  const [names] =
    store.start === undefined
      ? valuesOf(h5, id, path, items, [], shape)
      : decode(path, readSource(store.file, store.start, store.start + count * element.size), element, count);
  return Array.from(names as ArrayLike<number | string>, String);
}

/** format="table": records, in which each block is one field that is an array, with its names in an attribute. */
function tableFrame(h5: Hdf5, id: bigint, frame: string, table: Hdf5Array): Frame {
  const unread: Unread[] = [];
  const info = textsIn(attributeText(h5, id, frame, "info"));
  const indexName = info.includes("index_name") ? info[info.indexOf("index_name") + 1] : undefined;
  const members = h5.module.get_dataset_metadata(id, `/${table.path}`).compound_type?.members ?? [];
  const fields = members.flatMap((member) => {
    const [first] = fieldOf(member.array_type ?? member, member.name, member.offset);
    if (!first) return [];
    if (member.name === "index")
      return indexName || first.kind === "S" ? sideBySide(first, [indexName ?? "index"]) : [];
    const names = member.array_type ? textsIn(attributeText(h5, id, table.path, `${member.name}_kind`)) : [member.name];
    const path = `${frame}/${names[0] ?? member.name}`;
    if (names.length * first.size !== member.size) unread.push({ path: `${frame}/columns`, problem: LABELS });
    else if (attributeText(h5, id, table.path, `${member.name}_meta`) === "category")
      unread.push({ path, problem: CATEGORIES });
    else return sideBySide(first, names);
    return [];
  });
  return { arrays: fields.length > 0 ? [{ ...table, element: { ...table.element, fields }, frame }] : [], unread };
}

/** `arrays` are the datasets of a group that pandas has marked. Nothing, if they are no frame. */
export function frameOf(h5: Hdf5, id: bigint, group: string, arrays: readonly Hdf5Array[]): Frame | undefined {
  const own = new Map(arrays.map((array) => [lastName(array.path), array]));
  const table = own.get("table");
  if (table) return tableFrame(h5, id, group, table);
  return own.has("block0_items") || own.has("block0_values") ? fixedFrame(h5, id, group, own) : undefined;
}
