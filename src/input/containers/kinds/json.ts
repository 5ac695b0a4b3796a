// JSON in which columns are lists, at any depth, as bilby writes its results; or rows are objects, as isotov does.

import { InputError, messageOf } from "../../../base/errors.js";
import { checkMembers, MOST_TABLE_BYTES } from "../../../base/limits.js";
import type { Source } from "../../../base/source.js";
import { TextFile } from "../../text/decode.js";
import { type Contents, NESTED, type StoredArray, type Unread, type Values } from "../contents.js";
import { bytesIn } from "../unpack.js";

const MOST_DEPTH = 16;

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function arrayOf(path: string, list: readonly unknown[]): StoredArray[] {
  const width = Array.isArray(list[0]) ? list[0].length : undefined;
  if (width !== undefined && !list.every((row) => Array.isArray(row) && row.length === width)) return [];
  const flat = list.flat();
  const isNumber = (value: unknown): boolean => value === null || typeof value === "number";
  if (flat.length === 0 || flat.some((value) => value !== null && typeof value === "object")) return [];
  const values: Values = flat.every(isNumber)
    ? Float64Array.from(flat, (value) => (value as number | null) ?? Number.NaN)
    : flat.map(String);
  const field = { name: "", offset: 0, size: 8, kind: Array.isArray(values) ? "U" : "f", littleEndian: true } as const;
  const shape = width === undefined ? [list.length] : [list.length, width];
  return [{ path, shape, element: { size: 8, fields: [field] }, store: { kind: "values", values } }];
}

function parse(source: Source): unknown {
  const bytes = bytesIn({ source }, MOST_TABLE_BYTES);
  const text = new TextDecoder(new TextFile(source.name, bytes).encoding).decode(bytes);
  try {
    // Python writes these words, which JSON lacks.
    const words: Record<string, string> = { NaN: "null", Infinity: "1e999" };
    return JSON.parse(text.replace(/"(?:[^"\\]|\\.){0,999}"|NaN|Infinity/g, (word) => words[word] ?? word));
  } catch (error) {
    throw new InputError(
      `${source.name}: it begins as JSON, but is none (${messageOf(error).slice(0, 80)}). Fetch it again.`,
    );
  }
}

export function jsonContents(source: Source): Contents {
  const arrays: StoredArray[] = [];
  const unread: Unread[] = [];
  const visit = (value: unknown, path: string, depth: number): void => {
    const inside = (name: string): string => (path ? `${path}/${name}` : name);
    if (depth > MOST_DEPTH) return;
    if (isRecord(value)) for (const [name, inner] of Object.entries(value)) visit(inner, inside(name), depth + 1);
    else if (Array.isArray(value) && isRecord(value[0]))
      for (const name of Object.keys(value[0]))
        arrays.push(
          ...arrayOf(
            inside(name.replaceAll("/", "∕")),
            value.map((row) => row?.[name] ?? null),
          ),
        );
    else if (Array.isArray(value)) {
      const found = arrayOf(path, value);
      arrays.push(...found);
      // With no shape, it is missed only if it has the name of a column.
      if (found.length === 0 && Array.isArray(value[0])) unread.push({ path, shape: [], problem: NESTED });
    }
    checkMembers(source.name, arrays.length);
  };
  visit(parse(source), "", 0);
  return { files: [], arrays, unread };
}
