// What the lines above a table's rows say of its columns and units.

import { labelsIn, type Sheet } from "../../sheet.js";
import { withoutTrailingEmpties } from "../../text/cells.js";
import { type ColumnHint, compact, hintIn, unitSpelt } from "./labels.js";
import { saturationOf, type Unit, type UnitSystem } from "./units.js";

export interface Header {
  readonly columns: readonly ColumnHint[];
  /** The unit systems that are named anywhere above the rows. */
  readonly systems: readonly UnitSystem[];
}

/** As in "n_0 = 0.15 fm^-3". */
const STATED_SATURATION = /(?:\bn|rho|ρ)_?\{?(?:0|₀|s|sat)\}?\s*[=:]\s*(0\.1\d*)/i;

/** The unit, unless it is the density of saturation and the file says what that is. */
export function asStatedIn({ preamble }: Sheet, unit: Unit): Unit {
  const stated = unit.isSaturation && STATED_SATURATION.exec(preamble.map(({ text }) => text).join("\n"));
  return stated ? saturationOf(Number(stated[1])) : unit;
}

function systemsIn(text: string): UnitSystem[] {
  const words = text
    .normalize("NFKC")
    .split(/[\s,;()[\]]+/)
    .slice(0, 200);
  const systems: UnitSystem[] = [];
  for (let i = 0; i < words.length; i++) {
    const word = compact(words[i]);
    const pair = unitSpelt(word + compact(words[i + 1] ?? ""));
    // Short spellings are also ordinary words and names, and a mass in M☉ says nothing of the table's units.
    const unit = pair ?? (/[\d]/.test(word) && !/^m2$/i.test(words[i]) ? unitSpelt(word) : undefined);
    if (word === "cgs" || /^SI$/.test(words[i])) systems.push(word as UnitSystem);
    else if (
      unit &&
      /[/^=-]|\d/.test(words[i] + (pair ? words[i + 1] : "")) &&
      (unit.system !== "msun" || /=|-2/.test(words[i]))
    )
      systems.push(unit.system);
    if (pair) i++;
  }
  return systems;
}

/** Whether a column counts the rows. */
export function isIndex(values: Float64Array): boolean {
  const head = values.subarray(0, 200);
  if (!head.every(Number.isInteger)) return false;
  return head.filter((value, i) => Math.abs(value - head[i - 1]) <= 1).length > 0.5 * (head.length - 1);
}

/** The tables of an ensemble mostly have one header, which takes longer to read than all their rows. */
let latest: { key: string; header: Header } | undefined;

export function readHeader(sheet: Sheet): Header {
  const filled = sheet.columns.findLastIndex((column) => !Number.isNaN(column[0])) + 1;
  const numbered = isIndex(sheet.columns[0]);
  const key = JSON.stringify([sheet.preamble, sheet.delimiter, sheet.columns.length, filled, numbered]);
  if (latest?.key !== key) latest = { key, header: headerOf(sheet, filled, numbered) };
  // A column N that counts the rows is no density of baryons.
  const columns = latest.header.columns.map((hint, i) =>
    hint.role === "n" && !hint.unit && isIndex(sheet.columns[i]) ? {} : hint,
  );
  return { ...latest.header, columns };
}

function headerOf(sheet: Sheet, filled: number, numbered: boolean): Header {
  const width = sheet.columns.length;
  const columns: ColumnHint[] = sheet.columns.map(() => ({}));
  // The line nearest the rows has the last word.
  for (const above of sheet.preamble.slice(-40).reverse()) {
    const readings = labelsIn(sheet, above).flatMap((cells) => {
      const labels = withoutTrailingEmpties(cells);
      // A header often leaves out a first column of row numbers. Split at spaces, a label of two words may hide that.
      const [first, ...later] = labels.map((label) => hintIn(label).role);
      const namesIndex = first === "n" && (labels[0] === "N" || later.includes("n"));
      const skipsIndex = cells.length < width || (sheet.delimiter !== "," && width > 3 && first && !namesIndex);
      if (numbered && skipsIndex && labels.length >= width - 1) return [["", ...labels].slice(0, width)];
      return labels.length >= filled && labels.length <= width ? [labels] : [];
    });
    const said = (hints: readonly ColumnHint[]): number =>
      hints.filter((hint) => hint.role).length + hints.filter((hint) => hint.unit).length;
    const best =
      readings.map((labels) => labels.map((label) => hintIn(label, above.line))).sort((a, b) => said(b) - said(a))[0] ??
      [];
    // A title such as "P versus density" may have as many words as there are columns; it cannot overrule a header.
    if (best.some((hint, i) => hint.role && columns.some((known, j) => known.role === hint.role && j !== i))) continue;
    best.forEach((hint, i) => {
      columns[i] = {
        ...hint,
        ...Object.fromEntries(Object.entries(columns[i]).filter(([, value]) => value !== undefined)),
      };
    });
  }
  for (const hint of columns) hint.unit &&= asStatedIn(sheet, hint.unit);
  // A unit on a line of its own may show what a name left open.
  for (const hint of columns) {
    if (hint.unit?.ofNumber && hint.role !== "p" && hint.role !== "eps") hint.role = "n";
    else if (hint.unit?.ofNumber) hint.unit = undefined;
    else if (hint.unit && hint.role === "n") hint.role = "rho";
    else if (hint.inMev && hint.role === "eps" && !hint.unit) hint.role = "internal";
  }
  return { columns, systems: [...new Set(sheet.preamble.slice(-40).flatMap(({ text }) => systemsIn(text)))] };
}
