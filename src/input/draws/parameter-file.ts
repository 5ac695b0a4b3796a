// A file of a model's parameters: one row a draw.

import { InputError, lineError } from "../../base/errors.js";
import { MOST_HELD_ROWS } from "../../base/limits.js";
import { hashOfSource } from "../../base/platform/sources.js";
import type { Source } from "../../base/source.js";
import type { ModelSpec } from "../../physics/eos/spec.js";
import { intervalOf } from "../../physics/numerics.js";
import { type NamedSource, onlyTable } from "../containers/only-table.js";
import { knownFaultsOf } from "../known-faults.js";
import { LOG_LIKELIHOOD } from "../likelihood-columns.js";
import { headerOf } from "../names.js";
import { type Content, contentOf, isWord, notANumber, type Sheet } from "../sheet.js";
import { isComment } from "../text/cells.js";
import type { TextFile } from "../text/decode.js";
import { excerptOf, headOf, indexSheet, type LongSheet } from "../text/long-sheet.js";
import { type Marks, readSheet, type TextSheet } from "../text/sheet.js";
import { type Draws, whileUnchanged } from "./draws.js";
import { columnDraws, givenDraws, withEarlier } from "./model-draws.js";
import { keptColumns } from "./parameter-checks.js";
import { columnsIn, type FileColumn } from "./parameter-columns.js";
import { ParameterNames, type Renaming } from "./parameter-names.js";
import { type Reader, wholeText } from "./text-source.js";

function sheetOf(file: TextFile, parameters: readonly string[]): TextSheet {
  const sheet = readSheet(file, MOST_HELD_ROWS);
  // Under a header of one name, a comma is a decimal mark.
  const isOneColumn = sheet.columns.length === 2 && sheet.delimiter === "," && !headerOf(sheet, parameters);
  return isOneColumn ? readSheet(file, MOST_HELD_ROWS, [";"]) : sheet;
}

/** In the file's order. Parameters are numbers. */
function layoutOf(sheet: Sheet, parameters: ParameterNames, contents: readonly Content[]): FileColumn[] {
  const header = headerOf(sheet, parameters.wanted);
  if (!header) {
    throw new InputError(
      `${sheet.name}: no line above the rows names their ${sheet.columns.length} columns. ${sheet.counts ? "Save each as an array with its name" : "Add a header"}, such as ${parameters.model.parameters.map(({ name }) => name)}.`,
    );
  }
  const stray = sheet.preamble.find(
    ({ line, text }) => line > header.line && !isComment(text) && (sheet.columns.length === 1 || /\d[.,]\d/.test(text)),
  );
  if (stray)
    throw lineError(
      sheet.name,
      stray.line,
      `"${stray.text.slice(0, 60)}" is below the header, but is no row of numbers. Mend it, or start it with # to skip it.`,
    );
  const layout: FileColumn[] = [];
  const resolved = parameters.resolve(sheet.name, header.names);
  contents.forEach(({ words, labels, anything }, index) => {
    const { name: written = "", isParameter, offset } = resolved[index] ?? {};
    const name = written || `column_${index + 1}`;
    if (layout.some((column) => column.name === name))
      throw lineError(sheet.name, header.line, `two columns are named "${name}". Rename one.`);
    if (name === "__proto__") throw lineError(sheet.name, header.line, `"${name}" cannot name a column. Rename it.`);
    // A gap or a NaN among numbers costs only its own row. A word makes the column text.
    if (written || anything)
      layout.push({ name, index, offset, type: !isParameter && (words || labels) ? "text" : "exact" });
  });
  return layout;
}

function wordyParameter(layout: readonly FileColumn[], contents: readonly Content[]): FileColumn | undefined {
  return layout.find(({ index, type }) => type !== "text" && contents[index].words);
}

function streamedDraws(
  spec: ModelSpec,
  head: Sheet,
  long: LongSheet,
  all: readonly FileColumn[],
  { warn }: Reader,
): Draws {
  const source = { name: long.layout.source.name, hash: long.hash, warn };
  const ofHead = columnsIn(head, all);
  const kept = keptColumns(
    source,
    all.map(({ name }) => name),
    ofHead[LOG_LIKELIHOOD],
  );
  const layout = all.flatMap((column) =>
    kept.has(column.name) ? { ...column, name: kept.get(column.name) as string } : [],
  );
  const firstRows = [0];
  for (const { rows } of long.rowRanges) firstRows.push(firstRows[firstRows.length - 1] + rows);
  const schema = layout.map(({ name, type }) => ({ name, type }));
  const draws = columnDraws(spec, source, schema, firstRows[long.rowRanges.length], (start, end) => {
    const first = intervalOf(firstRows, start);
    const excerpt = excerptOf(long, first, intervalOf(firstRows, end - 1) + 1);
    return { excerpt, layout, start: start - firstRows[first], end: end - firstRows[first] };
  });
  return withEarlier(draws, spec, ofHead, kept);
}

function heldDraws(spec: ModelSpec, sheet: Sheet, hash: string, parameters: ParameterNames, { warn }: Reader): Draws {
  const contents = sheet.columns.map((_, column) => contentOf(sheet, column));
  const layout = layoutOf(sheet, parameters, contents);
  const wordy = wordyParameter(layout, contents);
  if (wordy) throw notANumber(sheet, wordy.index, sheet.text(wordy.index).findIndex(isWord), wordy.name);
  return givenDraws(spec, { name: sheet.name, hash, warn }, columnsIn(sheet, layout));
}

async function textDraws(spec: ModelSpec, source: Source, reader: Reader, parameters: ParameterNames): Promise<Draws> {
  const tellOf = ({ total }: Marks): void =>
    total && reader.warn(`${source.name}: the row "${total.text.slice(0, 40)}" is a total, and is left out`);
  const head = headOf(source, (file) => sheetOf(file, parameters.wanted));
  const long = head && (await indexSheet(source, head, reader.threads));
  const layout = long && layoutOf(head, parameters, long.contents);
  if (long && layout && !wordyParameter(layout, long.contents)) {
    tellOf(long.marks);
    return whileUnchanged(source, streamedDraws(spec, head, long, layout, reader));
  }
  const { file, hash } = wholeText(source, reader);
  const sheet = sheetOf(file, parameters.wanted);
  tellOf(sheet.marks);
  return heldDraws(spec, sheet, hash, parameters, reader);
}

export async function fileDraws(
  spec: ModelSpec,
  packed: NamedSource,
  reader: Reader,
  renaming?: Renaming,
): Promise<Draws> {
  const parameters = new ParameterNames(spec.model, reader.warn, renaming);
  const found = await onlyTable(packed, (label) => parameters.has(label), "parameters");
  if ("text" in found) return textDraws(spec, found.text, reader, parameters);
  for (const fault of knownFaultsOf(await found.provenance?.())) reader.warn(`${packed.name}: ${fault}`);
  return heldDraws(spec, found.sheet, hashOfSource(found.source), parameters, reader);
}
