// What the lines above a table's rows say of its columns and units.

import { labelsIn, type Sheet } from "../../containers/sheet.js";
import { withoutTrailingEmpties } from "../../containers/text/cells.js";
import { NUMBER_DENSITY_SPELLING, UNITS, type Unit, type UnitSystem } from "./units.js";

/** `density` is a name such as rho, which some use for the energy density and others for the rest-mass density. */
export type Role = "p" | "eps" | "n" | "rho" | "density";

const NAMES: Record<Role, string> = {
  p: "(?:total)?(?:p|pr|prs|pres|press|pressure)(?:tot|total)?",
  eps: "(?:total)?(?:e|ε|eps|epsilon|varepsilon|ed|en|ene|ener|eden|edens|edensity|rhoe|(?:mass)?energy(?:dens|density)?)(?:tot|total)?",
  n: "n|nb|nbar|nbaryon|(?:baryon(?:ic)?|number|baryon(?:ic)?number)density",
  rho: "(?:rho|ρ)(?:0|b|rest|bar)|(?:restmass|baryon(?:ic)?mass|rest)density",
  density: "rho|ρ|dens|(?:mass)?density",
};

const ANY_UNIT = [...UNITS.map((unit) => unit.spelling), NUMBER_DENSITY_SPELLING, "cgs", "si"].join("|");
const LABELS = Object.entries(NAMES).map(([role, names]) => ({
  role: role as Role,
  pattern: new RegExp(`^(?:${names})(?:${names})?(?:c2)?(?:in)?(${ANY_UNIT})?$`),
}));

const SPELLINGS = UNITS.map((unit) => ({ unit, pattern: new RegExp(`^(?:${unit.spelling})$`) }));

export interface ColumnHint {
  role?: Role;
  unit?: Unit;
  /** What stands in brackets after a known name, if it is no known unit. */
  strangeUnit?: { readonly text: string; readonly line: number };
}

export interface Header {
  readonly columns: readonly ColumnHint[];
  /** The unit systems that are named anywhere above the rows. */
  readonly systems: readonly UnitSystem[];
}

function compact(text: string): string {
  return text
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\\(?:mathrm|rm|text|,)/g, "")
    .replace(/[\s_^{}\\$*·⋅.,:=/()[\]<>"'−–-]/g, "");
}

function unitSpelt(text: string | undefined): Unit | undefined {
  return text ? SPELLINGS.find(({ pattern }) => pattern.test(text))?.unit : undefined;
}

function hintIn(label: string, line: number): ColumnHint {
  // Columns are sometimes numbered, as in "2: P" or "[2] P".
  const cell = label.replace(/^[[(]?\d+[\]):.]\s*/, "");
  const text = compact(cell);
  const alone = unitSpelt(text);
  if (alone) return { unit: alone };
  // A ratio such as E/n or p/e is not a density.
  if (/^\s*\w+\s*\/\s*(?!c\^?2)\w+\s*($|[([])/.test(cell) && !/_\w*\//.test(cell)) return {};
  for (const { role, pattern } of LABELS) {
    const match = pattern.exec(text);
    if (!match) continue;
    const unit = unitSpelt(match[1]);
    if (match[1] && new RegExp(`^${NUMBER_DENSITY_SPELLING}$`).test(match[1]))
      return role === "p" || role === "eps" ? {} : { role: "n" };
    return { role: role === "n" && unit ? "rho" : role, unit };
  }
  const [, name, bracketed] = /^([^([]+)[([](.*)[)\]]$/.exec(cell) ?? [];
  const role = name ? LABELS.find(({ pattern }) => pattern.test(compact(name)))?.role : undefined;
  // An energy in MeV is one per baryon.
  if (!role || compact(bracketed) === "mev") return {};
  return role === "n" ? { role } : { role, strangeUnit: { text: bracketed, line } };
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
  return latest.header;
}

function headerOf(sheet: Sheet, filled: number, numbered: boolean): Header {
  const width = sheet.columns.length;
  const columns: ColumnHint[] = sheet.columns.map(() => ({}));
  // The line nearest the rows has the last word.
  for (const above of sheet.preamble.slice(-40).reverse()) {
    const readings = labelsIn(sheet, above).flatMap((cells) => {
      const labels = withoutTrailingEmpties(cells);
      // A header often leaves out a first column of row numbers. Split at spaces, a label of two words may hide that.
      const skipsIndex =
        cells.length < width || (sheet.delimiter !== "," && width > 3 && hintIn(labels[0] ?? "", 0).role);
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
      columns[i].role ??= hint.role;
      columns[i].unit ??= hint.unit;
      columns[i].strangeUnit ??= hint.strangeUnit;
    });
  }
  return { columns, systems: [...new Set(sheet.preamble.slice(-40).flatMap(({ text }) => systemsIn(text)))] };
}
