// NumPy's .npy, and .npz, which is a zip of those (numpy.lib.format). An array of objects is a pickle, and is left alone.

import { InputError } from "../../../base/errors.js";
import { MOST_TABLE_BYTES } from "../../../base/limits.js";
import { readSource } from "../../../base/platform/sources.js";
import { damaged, type Source, sourceOf, unlessDamaged, viewOf } from "../../../base/source.js";
import {
  type Contents,
  type Element,
  elementsIn,
  type Field,
  type Member,
  NESTED,
  type StoredArray,
  type Unread,
} from "../contents.js";
import { bytesIn, unpacked } from "../unpack.js";

const MOST_HEADER_BYTES = 2 ** 20;
/** The arrays of a zip with no more than these may be long, and are unpacked once. Those of another are unpacked when read. */
const FEW_ARRAYS = 256;

const PICKLED =
  "holds Python objects, which are never unpickled. Save text as .astype(str), and many tables as a matrix padded with NaN.";

/** Null for a type that is no number and no text. */
function elementOf(description: string): Element | null {
  const typed = /^['"]/.test(description)
    ? [["", "", description.slice(1, -1), ""]]
    : [...description.matchAll(/\(\s*(?:'([^']*)'|"[^"]*"),\s*'([^']*)'(\s*,\s*[^\s)])?/g)];
  const fields: Field[] = [];
  let offset = 0;
  for (const [, name = "", type, inner] of typed) {
    const [, order, kind, count] = /^([<>|=])([fiubSUV])(\d+)$/.exec(type) ?? [];
    if (!kind || inner) return null;
    const size = Number(count) * (kind === "U" ? 4 : 1);
    if (kind !== "V")
      fields.push({
        name,
        offset,
        size,
        kind: kind === "b" ? "u" : (kind as Field["kind"]),
        littleEndian: order !== ">",
      });
    offset += size;
  }
  return fields.length > 0 ? { size: offset, fields } : null;
}

export function contentOf(member: Member): Source {
  return member.crc === undefined ? member.source : sourceOf(member.source.name, bytesIn(member, MOST_TABLE_BYTES));
}

function arrayIn(member: Member): StoredArray | Unread {
  const content = contentOf(member);
  const head = viewOf(readSource(content, 0, 12));
  const [from, length] = head.getUint8(6) === 1 ? [10, head.getUint16(8, true)] : [12, head.getUint32(8, true)];
  // Only version 3 is in UTF-8.
  const header = new TextDecoder(head.getUint8(6) < 3 ? "latin1" : "utf-8").decode(
    readSource(content, from, from + Math.min(length, MOST_HEADER_BYTES)),
  );
  const description = /'descr':\s*('[^']*'|\[.*\])/s.exec(header)?.[1];
  const order = /'fortran_order':\s*(True|False)/.exec(header)?.[1];
  const sides = /'shape':\s*\(([\d\s,L]*)\)/.exec(header)?.[1];
  if (!description || !order || sides === undefined) throw damaged(content.name, "array", "its header is broken");
  const element = elementOf(description);
  const shape = sides.match(/\d+/g)?.map(Number) ?? [];
  const path = member.path.replace(/\.npy$/, "");
  if (!element) return { path: path || "its array", shape, problem: description.includes("'|O'") ? PICKLED : NESTED };
  const start = from + length;
  if (start + elementsIn(shape) * element.size !== content.size)
    throw damaged(content.name, "array", "its size is not that of its shape");
  const store = { kind: "npy", member, start, columnMajor: order === "True" } as const;
  return { path, shape, element, store };
}

export async function npyContents(name: string, members: readonly Member[]): Promise<Contents> {
  const arrays: StoredArray[] = [];
  const unread: Unread[] = [];
  for (const packed of members) {
    const member = members.length > FEW_ARRAYS ? packed : { path: packed.path, source: await unpacked(packed) };
    const found = unlessDamaged(member.source.name, "array", () => arrayIn(member));
    if ("problem" in found) unread.push(found);
    else arrays.push(found);
  }
  if (![...arrays, ...unread].some(({ shape }) => shape?.length))
    throw new InputError(
      `${name}: it holds no array of numbers. Python objects are never unpickled: save plain arrays, as in np.savez(path, p=p, eps=eps).`,
    );
  return { files: [], arrays, unread };
}
