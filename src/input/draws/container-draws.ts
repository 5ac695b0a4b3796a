// One file of many tables: a container of them, or one long table.

import { MOST_HELD_ROWS, MOST_STREAMED_BYTES } from "../../base/limits.js";
import { sha256 } from "../../base/platform/hash.js";
import { hashOfSource, openSource } from "../../base/platform/sources.js";
import { openContainer } from "../containers/open.js";
import { readColumns } from "../containers/parts.js";
import { TREE_FORMATS } from "../tables/formats/index.js";
import { tablesIn } from "../tables/read-table.js";
import type { CheckedOptions } from "../tables/table.js";
import { type Draws, whileUnchanged } from "./draws.js";
import { hasIdColumn, heldTableDraws, longTableDraws } from "./long-table.js";
import { idleIdColumn, type Listeners } from "./options.js";
import { type TableLocation, tableDraws } from "./table-draws.js";
import type { Reader } from "./text-source.js";

export async function containerDraws(
  path: string,
  idColumn: string | undefined,
  options: CheckedOptions,
  reader: Reader & Listeners,
): Promise<Draws> {
  const { source, contents } = await openContainer(await openSource(path, MOST_STREAMED_BYTES));
  if (!contents) return longTableDraws(source, idColumn, options, reader);
  const { name } = source;
  const isOneTree = TREE_FORMATS.some(({ fits }) => fits(contents));
  const tables = isOneTree ? [{ path: "", source }] : tablesIn(name, contents);
  const [first] = tables;
  const hash = hashOfSource(source);
  if (tables.length === 1 && "arrays" in first) {
    const sheet = await readColumns(name, first, MOST_HELD_ROWS);
    if (idColumn || hasIdColumn(sheet)) return heldTableDraws(sheet, hash, idColumn, options, reader);
  } else if (tables.length === 1 && "source" in first && !isOneTree) {
    return longTableDraws({ ...first.source, name }, idColumn, options, reader);
  }
  if (idColumn) reader.warn(idleIdColumn());
  // The folder or group that all are in tells none apart.
  const folder = /^(.*\/)?/.exec(first.path)?.[0] ?? "";
  const shared = tables.every((table) => table.path.startsWith(folder)) ? folder.length : 0;
  const ids = tables.map((table) => table.path.slice(shared) || name);
  const request = { command: "ensemble", inputs: [{ name, hash: sha256(hash, options.key) }], options: {} };
  const placeOf = (index: number): TableLocation => {
    const part = tables[index];
    return { name: part.path ? `${name}#${part.path}` : name, hash, part };
  };
  return whileUnchanged(source, tableDraws(request, ids, placeOf, options, reader));
}
