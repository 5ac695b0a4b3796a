// From a table's file to its rows and its EOS, on any thread.

import { InputError } from "../../base/errors.js";
import { checkNesting, MOST_STREAMED_BYTES, MOST_TABLE_BYTES, MOST_TABLE_ROWS } from "../../base/limits.js";
import { basename, dirname, join, kindOf } from "../../base/platform/files.js";
import { sha256 } from "../../base/platform/hash.js";
import { displayName, fileSource, hashOfSource, listFolder, openSource } from "../../base/platform/sources.js";
import { type Source, sourceOf } from "../../base/source.js";
import type { Eos } from "../../physics/eos/eos.js";
import { type Contents, lastName, type Member, naturalOrder, parentOf } from "../containers/contents.js";
import { splitName } from "../containers/only-table.js";
import { archivedFiles, openContainer } from "../containers/open.js";
import { type Part, partsOf, readColumns } from "../containers/parts.js";
import { heldBytes } from "../containers/unpack.js";
import { TextFile } from "../text/decode.js";
import { readSheet } from "../text/sheet.js";
import { composeFiles, isOfComposition, readCompose } from "./formats/compose.js";
import { type Bundle, type RawTable, type ReadOptions, withFixedLayout } from "./formats/format.js";
import { TREE_FORMATS, tableInSheet } from "./formats/index.js";
import { hintIn } from "./formats/labels.js";
import { refuseOtherArrays } from "./formats/other-kinds.js";
import { ManyTables } from "./many-tables.js";
import { type CheckedOptions, tableEos } from "./table.js";

/** One table within a container: a part of it, or the files of a CompOSE table. */
export type TablePart = Part | { readonly path: string; readonly files: readonly Member[] };

function isColumn(label: string): boolean {
  return hintIn(label).role === "p" || hintIn(label).role === "eps";
}

/** In natural order. */
export function tablesIn(name: string, contents: Contents): TablePart[] {
  refuseOtherArrays(name, contents);
  const folders = new Map<string, Member[]>();
  for (const file of contents.files.filter(({ path }) => /^eos\.(nb|t|thermo)(\.ns)?$/.test(lastName(path))))
    folders.set(parentOf(file.path), [...(folders.get(parentOf(file.path)) ?? []), file]);
  const compose = [...folders].map(([path, own]): TablePart => {
    const files = [
      ...own,
      ...contents.files.filter((file) => isOfComposition(file.path) && parentOf(file.path) === path),
    ];
    const wanted = composeFiles(files.map((file) => file.path));
    return { path, files: files.filter((file) => wanted.includes(file.path)) };
  });
  const others = { ...contents, files: contents.files.filter(({ path }) => !folders.has(parentOf(path))) };
  const order = naturalOrder();
  const tables = [...compose, ...partsOf(name, others, isColumn)];
  if (tables.length > 0) return compose.length > 0 ? tables.sort((a, b) => order(a.path, b.path)) : tables;
  const held = [...contents.files, ...contents.arrays].slice(0, 8).map(({ path }) => path);
  throw new InputError(
    `${name}: it holds no table${held.length > 0 ? `, only ${held.join(", ")}` : ""}. Save the pressure and the energy density as p and eps.`,
  );
}

function bundleOf(files: readonly Member[]): Bundle {
  return new Map(files.map((file) => [file.path, heldBytes(file, MOST_TABLE_BYTES)]));
}

/** Out of gzip, and of an archive that holds one file or one CompOSE table. */
function bundleIn(file: Pick<Member, "source">, depth = 0): Bundle {
  const { name } = file.source;
  const bytes = heldBytes(file, MOST_TABLE_BYTES);
  const files = archivedFiles(sourceOf(name, bytes));
  if (files) checkNesting(name, depth + 1);
  if (files?.length === 1) return bundleIn({ ...files[0], source: { ...files[0].source, name } }, depth + 1);
  const wanted = composeFiles(files?.map(({ path }) => path) ?? []);
  // Any file outside the CompOSE table's folder may be a table too.
  const isOneTable = files && wanted.length > 0 && files.every(({ path }) => parentOf(path) === parentOf(wanted[0]));
  return isOneTable ? bundleOf(files.filter(({ path }) => wanted.includes(path))) : new Map([["", bytes]]);
}

/** The bytes of a table: a file, an archive, or the files of a CompOSE folder. */
export function readBundle(path: string): Bundle {
  const isOfCompose = /^eos\.(thermo|nb)(\.ns)?$/.test(basename(path));
  const folder = kindOf(path) === "folder" ? path : isOfCompose ? dirname(path) : undefined;
  if (!folder) return bundleIn({ source: fileSource(path) });
  const names = composeFiles(listFolder(folder), isOfCompose ? path : undefined);
  return bundleOf(names.map((name) => ({ path: name, source: fileSource(join(folder, name)) })));
}

/** CompOSE's eos.compo changes no star, and is left out, so that a table has the hash that stored results know it by. */
export function hashOf(bundle: Bundle, { key }: CheckedOptions): string {
  return sha256(...[...bundle].flatMap(([path, bytes]) => (isOfComposition(path) ? [] : [bytes])), key);
}

export async function readPart(name: string, part: TablePart, options: ReadOptions, depth = 1): Promise<RawTable> {
  if ("arrays" in part) return tableInSheet(await readColumns(name, part, MOST_TABLE_ROWS), options);
  return readRawTable(name, "files" in part ? bundleOf(part.files) : bundleIn(part, depth), options, depth);
}

export async function readRawTable(name: string, bundle: Bundle, options: ReadOptions, depth = 0): Promise<RawTable> {
  const bytes = bundle.get("");
  if (!bytes) return withFixedLayout(readCompose(name, bundle), options);
  const { contents, release } = await openContainer(sourceOf(name, bytes), depth);
  if (!contents) return tableInSheet(readSheet(new TextFile(name, bytes), MOST_TABLE_ROWS), options);
  try {
    const format = TREE_FORMATS.find(({ fits }) => fits(contents));
    if (format) return withFixedLayout(await format.read(name, contents), options);
    const tables = tablesIn(name, contents);
    if (tables.length > 1)
      throw new ManyTables(
        name,
        tables.map(({ path }) => path),
      );
    return await readPart(name, tables[0], options, depth + 1);
  } finally {
    release?.();
  }
}

/** Gives the table's EOS under any options, however often: standard input can be read only once. */
export type OpenTable = (options: CheckedOptions) => Promise<Eos>;

/** The container that was last named, as a command may name many of its tables. */
let latest: { key: string; hash: string; tables: TablePart[] } | undefined;

async function openPart(path: string, source: Source, wanted: string): Promise<OpenTable> {
  const hash = hashOfSource(source);
  if (latest?.key !== source.name || latest.hash !== hash) {
    const { contents } = await openContainer(source);
    latest = { key: source.name, hash, tables: contents ? tablesIn(source.name, contents) : [] };
  }
  const part = latest.tables.find((table) => table.path === wanted);
  if (!part) {
    const known = latest.tables.slice(0, 5).map((table) => table.path);
    throw new InputError(
      `${source.name}: it has no table "${wanted}". ${known.length > 0 ? `Name one as it does, as in ${known.join(", ")}` : "Name the file alone"}.`,
    );
  }
  return async (options) =>
    tableEos(path, sha256(hash, wanted, options.key), await readPart(path, part, options), options);
}

/** `path` may be a pipe, or "-". */
export async function openTable(path: string): Promise<OpenTable> {
  const [file, part = ""] = splitName(path) ?? [];
  if (file) return openPart(path, await openSource(file, MOST_STREAMED_BYTES), part);
  const isStream = path === "-" || kindOf(path) === "other";
  const bundle = isStream ? bundleIn({ source: await openSource(path, MOST_TABLE_BYTES) }) : readBundle(path);
  const name = displayName(path);
  return async (options) => tableEos(name, hashOf(bundle, options), await readRawTable(name, bundle, options), options);
}
