// Reads back a result that isotov wrote, in any of its formats.

import { type Column, FORMAT_VERSION, type Provenance, type Result } from "../base/dataset.js";
import { InputError } from "../base/errors.js";
import { MOST_HELD_BYTES, MOST_HELD_ROWS } from "../base/limits.js";
import { parseLocalNumber } from "../base/numbers.js";
import type { Source } from "../base/source.js";
import { readArray } from "./containers/arrays.js";
import { lastName } from "./containers/contents.js";
import { openNamed } from "./containers/only-table.js";
import { openContainer } from "./containers/open.js";
import { isOfProvenance, provenanceIn } from "./containers/provenance.js";
import { bytesIn } from "./containers/unpack.js";
import { headerOf } from "./names.js";
import { contentOf, isWord, unguarded, withInfinities } from "./sheet.js";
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

/** How pandas, R, databases and spreadsheets write a missing number. */
const GAP = /^(#?n\/?a|<na>|null|none|missing|[-–—?.]|--)$/i;

/** A column of numbers stays one, though some of its cells are such marks. */
function withGaps(name: string, column: Column): Column {
  if (!Array.isArray(column) || name === "eos") return column;
  const words = column.filter(isWord);
  if (words.length === 0 || words.length === column.length || !words.every((word) => GAP.test(word))) return column;
  return Float64Array.from(column, (cell) => (/^-inf/i.test(cell) ? -Infinity : parseLocalNumber(cell).value));
}

function fromText(source: Source): StoredResult {
  const sheet = readSheet(new TextFile(source.name, bytesIn({ source }, MOST_HELD_BYTES)), MOST_HELD_ROWS);
  const columns = (headerOf(sheet, ["max_mass_msun", "status", "log_likelihood"])?.names ?? []).map(
    (name, column): [string, Column] => {
      const values = sheet.columns[column];
      if ((values.every(Number.isFinite) && name !== "eos") || name.startsWith("curve_")) return [name, values];
      return [
        name,
        name === "eos" || contentOf(sheet, column).words
          ? withGaps(name, unguarded(sheet, sheet.text(column)))
          : withInfinities(sheet, column),
      ];
    },
  );
  return { rows: sheet.lines.length, columns: withCurvesJoined(sheet.lines.length, new Map(columns)) };
}

export async function readStoredResult(path: string): Promise<StoredResult> {
  const { source, contents } = await openContainer(await openNamed(path));
  if (!contents) return fromText(source);
  const provenance = await provenanceIn(source, contents);
  if (provenance && provenance.format_version > FORMAT_VERSION)
    throw new InputError(
      `${path}: it has format version ${provenance.format_version}, from a later isotov. Upgrade to open it.`,
    );
  const arrays = contents.arrays.filter(({ shape, path }) => shape.length > 0 && !isOfProvenance(path));
  if (arrays.length === 0)
    throw new InputError(
      `${path}: it holds no column of a result. Give a file that isotov wrote, or a table with a header.`,
    );
  const rows = arrays[0].shape[0];
  const odd = arrays.find(({ shape }) => shape[0] !== rows);
  if (odd)
    throw new InputError(
      `${path}: ${odd.path} has ${odd.shape[0]} rows, but ${arrays[0].path} has ${rows}, so it is not one table. Save only the columns of the result.`,
    );
  const columns: [string, Column][] = [];
  for (const array of arrays) {
    const fields = await readArray(source.name, array);
    // NumPy keeps a slash in a name, and our HDF5 has another sign in its place.
    const own = (array.store.kind === "npy" ? array.path : lastName(array.path)).replaceAll("∕", "/");
    for (const [i, { name }] of array.element.fields.entries())
      columns.push([name || own, withGaps(name || own, fields[i])]);
  }
  const twice = columns.find(([name], i) => columns.findIndex((other) => other[0] === name) < i);
  if (twice) throw new InputError(`${path}: two of its columns are named "${twice[0]}". Rename one.`);
  return { rows, columns: Object.fromEntries(columns), provenance };
}
