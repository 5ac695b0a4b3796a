// AthenaK's tables (src/utils/tr_table.cpp there). A text header has four blocks: metadata, scalars, the length of each axis, and the
// names of the fields. Raw floats follow: each axis, and then each field over all the axes, in C's order.

import type { InputError } from "../../../base/errors.js";
import { parseNumber } from "../../../base/numbers.js";
import { readSource } from "../../../base/platform/sources.js";
import { damaged, type Source } from "../../../base/source.js";
import { type Contents, elementsIn, type StoredArray } from "../contents.js";

const MOST_HEADER_BYTES = 2 ** 16;

export function athtabContents(source: Source): Contents {
  const text = new TextDecoder("latin1").decode(readSource(source, 0, MOST_HEADER_BYTES));
  const broken = (cause: string): InputError => damaged(source.name, "AthenaK table", cause);
  const header = /^.*?<fieldsend>\r?\n/s.exec(text)?.[0];
  if (!header) throw broken("its header has no end");
  const linesOf = (block: string): string[] =>
    (new RegExp(`<${block}begin>(.*)<${block}end>`, "s").exec(header)?.[1] ?? "")
      .split("\n")
      .map((line) => line.trim())
      .filter(Boolean);
  const pairsOf = (block: string): string[][] => linesOf(block).map((line) => line.split(/\s*=\s*/));
  const { precision, endianness } = Object.fromEntries(pairsOf("metadata"));
  const size = precision === "single" ? 4 : 8;
  const element = {
    size,
    fields: [{ name: "", offset: 0, size, kind: "f", littleEndian: endianness !== "big" }],
  } as const;
  const axes = pairsOf("points").map(([path, length]) => ({ path, shape: [Number(length)] }));
  const fields = linesOf("fields").map((path) => ({ path, shape: axes.map(({ shape }) => shape[0]) }));
  let start = header.length;
  const stored = [...axes, ...fields].map(({ path, shape }): StoredArray => {
    const store = { kind: "npy", member: { path, source }, start, columnMajor: false } as const;
    start += size * elementsIn(shape);
    return { path, shape, element, store };
  });
  if (start !== source.size) throw broken("its size is not that of its header");
  const scalars = pairsOf("scalars").map(
    ([path, value = ""]): StoredArray => ({
      path,
      shape: [],
      element,
      store: { kind: "values", values: Float64Array.of(parseNumber(value)) },
    }),
  );
  return { files: [], arrays: [...stored, ...scalars] };
}
