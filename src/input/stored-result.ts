// Reads back a result that isotov wrote, in any of its formats.

import { type Column, FORMAT_VERSION, type Provenance, type Result } from "../base/dataset.js";
import { InputError, messageOf } from "../base/errors.js";
import { MOST_HELD_BYTES, MOST_HELD_ROWS } from "../base/limits.js";
import { readSource } from "../base/platform/sources.js";
import { damaged, type Source } from "../base/source.js";
import { readArray } from "./containers/arrays.js";
import { type Contents, lastName } from "./containers/contents.js";
import { openNamed } from "./containers/only-table.js";
import { openContainer } from "./containers/open.js";
import { bytesIn } from "./containers/unpack.js";
import { headerOf } from "./names.js";
import { isWord } from "./sheet.js";
import { TextFile } from "./text/decode.js";
import { readSheet } from "./text/sheet.js";

/** CSV keeps no provenance. */
export type StoredResult = Omit<Result, "provenance"> & { readonly provenance?: Provenance };

/** CSV has a column for each star of a curve. */
function withCurvesJoined(rows: number, columns: ReadonlyMap<string, Column>): Record<string, Column> {
  const joined = [...columns].flatMap(([name, values]): [string, Column][] => {
    const [, curve, star] = /^(curve_\w+)_(\d+)$/.exec(name) ?? [];
    if (star !== "0") return curve ? [] : [[name, values]];
    const parts: Column[] = [];
    while (columns.has(`${curve}_${parts.length}`)) parts.push(columns.get(`${curve}_${parts.length}`) as Column);
    return [
      [
        curve,
        Float64Array.from(
          { length: rows * parts.length },
          (_, at) => parts[at % parts.length][Math.floor(at / parts.length)] as number,
        ),
      ],
    ];
  });
  return Object.fromEntries(joined);
}

function fromText(source: Source): StoredResult {
  const sheet = readSheet(new TextFile(source.name, bytesIn({ source }, MOST_HELD_BYTES)), MOST_HELD_ROWS);
  const columns = (headerOf(sheet, ["max_mass_msun", "status", "log_likelihood"])?.names ?? []).map(
    (name, column): [string, Column] => {
      const values = sheet.columns[column];
      if ((values.every(Number.isFinite) && name !== "eos") || name.startsWith("curve_")) return [name, values];
      const cells = sheet.text(column);
      return [
        name,
        name === "eos" || cells.some(isWord)
          ? cells
          : values.map((value, row) => (/^-inf/i.test(cells[row]) ? -Infinity : value)),
      ];
    },
  );
  return { rows: sheet.lines.length, columns: withCurvesJoined(sheet.lines.length, new Map(columns)) };
}

async function provenanceIn(source: Source, { arrays, attributes }: Contents): Promise<Provenance | undefined> {
  const stored = arrays.find(({ path }) => path === "provenance");
  const text = stored ? (await readArray(source.name, stored))[0][0] : attributes?.get("")?.provenance;
  try {
    if (text !== undefined) return JSON.parse(String(text));
    return arrays[0]?.store.kind === "values"
      ? JSON.parse(new TextDecoder().decode(readSource(source))).provenance
      : undefined;
  } catch (error) {
    throw damaged(source.name, "provenance", messageOf(error));
  }
}

export async function readStoredResult(path: string): Promise<StoredResult> {
  const { source, contents } = await openContainer(await openNamed(path));
  if (!contents) return fromText(source);
  const provenance = await provenanceIn(source, contents);
  if (provenance && provenance.format_version > FORMAT_VERSION)
    throw new InputError(
      `${path}: it has format version ${provenance.format_version}, from a later isotov. Upgrade to open it.`,
    );
  const arrays = contents.arrays.filter((array) => array.shape.length > 0 && !array.path.startsWith("provenance"));
  const rows = arrays[0]?.shape[0] ?? 0;
  const columns: [string, Column][] = [];
  for (const array of arrays.filter(({ shape }) => shape[0] === rows))
    columns.push([lastName(array.path), (await readArray(source.name, array))[0]]);
  return { rows, columns: Object.fromEntries(columns), provenance };
}
