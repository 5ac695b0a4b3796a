// For the readers that want one table of a file, whatever else it holds.

import type { Provenance } from "../../base/dataset.js";
import { InputError, unlessRefused } from "../../base/errors.js";
import { MOST_HELD_ROWS, MOST_STREAMED_BYTES } from "../../base/limits.js";
import { kindOf } from "../../base/platform/files.js";
import { openSource, readSource } from "../../base/platform/sources.js";
import type { Source } from "../../base/source.js";
import { isPlainlyWeight } from "../sampler-columns.js";
import type { Sheet } from "../sheet.js";
import { TextFile } from "../text/decode.js";
import { type Contents, lastName, type StoredArray } from "./contents.js";
import { openContainer } from "./open.js";
import { type ArrayPart, type ColumnTest, type Part, partsOf, readColumns } from "./parts.js";
import { isOfProvenance, provenanceIn } from "./provenance.js";

const LISTED_PARTS = 6;
const HEADER_BYTES = 2 ** 14;

/** A file, and the part of it that the user chose, if any. */
export interface NamedSource extends Source {
  readonly part?: string;
}

/** A file, a pipe or "-"; or `FILE#PART`, where no file has that whole name. */
export async function openNamed(path: string): Promise<NamedSource> {
  const [file, part] = splitName(path) ?? [path];
  return { ...(await openSource(file, MOST_STREAMED_BYTES)), part };
}

export function splitName(path: string): [file: string, part: string] | undefined {
  for (let at = path.indexOf("#"); at > 0 && !kindOf(path); at = path.indexOf("#", at + 1))
    if (kindOf(path.slice(0, at)) === "file") return [path.slice(0, at), path.slice(at + 1)];
  return undefined;
}

/** Whether a workbook's sheet, or a file in an archive, names a wanted column near its top. */
function mentions(part: Part, wanted: ColumnTest): boolean {
  if ("arrays" in part || part.inflated !== undefined) return true;
  let found = false;
  unlessRefused(() =>
    new TextFile(part.path, readSource(part.source, 0, HEADER_BYTES)).eachLine((text) => {
      found ||= [/[,;\t]/, /[\s#]+/].some((separator) => text.split(separator).some(wanted));
      return !found;
    }),
  );
  return found;
}

/**
 * A sampler may keep its weights in a group of their own. They join the table if they have its length, and if no other table of
 * that length lies as near to them.
 */
function withWeightsBeside(part: ArrayPart, all: readonly Part[], { arrays }: Contents): ArrayPart {
  const [rows] = part.arrays[0].shape;
  const hasName = ({ path, element }: StoredArray): boolean =>
    element.fields.some(({ name }) => isPlainlyWeight(name || lastName(path)));
  if (part.pick || part.arrays.some((array) => array.shape.length > 1 || hasName(array))) return part;
  const sharedDepth = (a: string, b: string): number => a.split("/").findIndex((group, i) => group !== b.split("/")[i]);
  const rivals = all.filter((other) => other !== part && "arrays" in other && other.arrays[0].shape[0] === rows);
  const weights = arrays.filter(
    (array) =>
      `${array.shape}` === `${rows}` &&
      array.element.fields.length === 1 &&
      hasName(array) &&
      rivals.every(({ path }) => sharedDepth(array.path, path) < sharedDepth(array.path, part.path)),
  );
  return { ...part, arrays: [...part.arrays, ...weights] };
}

/** Text is left to the caller, who may stream it. `what` says what the table should hold. `ownLayout` may find it first. */
export async function onlyTable(
  file: NamedSource,
  wanted: ColumnTest,
  what: string,
  ownLayout?: (name: string, contents: Contents, wanted: ColumnTest, chosen?: string) => Promise<Sheet | undefined>,
): Promise<{ text: Source } | { sheet: Sheet; source: Source; provenance?(): Promise<Provenance | undefined> }> {
  let opened = await openContainer(file);
  let chosen = file.part;
  for (let depth = 1; opened.contents; depth++) {
    const own = await ownLayout?.(file.name, opened.contents, wanted, chosen);
    if (own) return { sheet: own, source: opened.source };
    const all = partsOf(file.name, opened.contents, wanted).filter(({ path }) => !isOfProvenance(path));
    const likely = all.length > 1 ? all.filter((part) => mentions(part, wanted)) : all;
    const parts = chosen === undefined ? likely : all.filter(({ path }) => path === chosen);
    if (parts.length !== 1) {
      const paths = (parts.length > 0 ? parts : all).slice(0, LISTED_PARTS).map(({ path }) => `${file.name}#${path}`);
      const names = paths.map((path) => `"${path}"`);
      const problem =
        parts.length > 0
          ? `${parts.length} tables that may be ${what}`
          : chosen === undefined
            ? `no table that names ${what}`
            : `no table "${chosen}"`;
      throw new InputError(
        `${file.name}: it holds ${problem}. ${names.length > 0 ? `Name one, as in ${names.join(" or ")}` : "Save each column as an array with its name"}.`,
        { isOtherKind: parts.length === 0 && chosen === undefined },
      );
    }
    const [part] = parts;
    const { source, contents } = opened;
    if ("arrays" in part) {
      const sheet = await readColumns(file.name, withWeightsBeside(part, all, contents), MOST_HELD_ROWS);
      // Another program may use the same word for something else.
      return { sheet, source, provenance: () => provenanceIn(source, contents).catch(() => undefined) };
    }
    opened = await openContainer(part, depth);
    chosen = undefined;
  }
  if (chosen !== undefined)
    throw new InputError(`${file.name}: it is one table, with no part "${chosen}". Name the file alone.`);
  return { text: opened.source };
}
