// CompOSE tables, as the reader of PyCompOSE (compose/eos.py) takes them. The manual is arXiv:2203.03209.
//
// eos.nb and eos.t hold the least and the greatest index of their grid, then its values, in fm⁻³ and MeV.
// eos.thermo begins with m_n and m_p in MeV, and a flag that is 1 if leptons are included. Each row after that is
// i_T, i_nb, i_Yq, Q1 … Q7, a count of further values, and those. p = n Q1 and ε = n m_n (Q7 + 1).
//
// Each row of eos.compo is the three indices, a phase, a count of particles, the index and the number per baryon of each, a count of kinds
// of nuclei, and the index, A, Z and number per baryon of each.
//
// eos.nb.ns and eos.thermo.ns, the cold slice of a larger table in β-equilibrium, are laid out alike.

import { InputError, lineError } from "../../../base/errors.js";
import { MOST_TABLE_ROWS } from "../../../base/limits.js";
import { parseNumber } from "../../../base/numbers.js";
import { type ListedSpecies, SPECIES, type TableComposition } from "../../../physics/eos/fractions.js";
import { MEV_PER_FM3 } from "../../../physics/units.js";
import { isBlank, isComment } from "../../text/cells.js";
import { TextFile } from "../../text/decode.js";
import type { Bundle, RawTable } from "./format.js";

/** In MeV. Tables of cold matter are at 0, or at the 0.1 where a general-purpose table begins. */
export const COLD = 0.2;

/** The files of a folder that make its table: the cold slice, if there is one and `wanted` is not of the whole. */
export function composeFiles(paths: readonly string[], wanted = ".ns"): string[] {
  const slice = paths.filter((path) => /(^|\/)eos\.(nb|thermo)\.ns$/.test(path));
  const whole = paths.filter((path) => /(^|\/)eos\.(nb|t|thermo)$/.test(path));
  const isSlice = whole.length === 0 || (slice.length > 1 && wanted.endsWith(".ns"));
  const files = isSlice ? slice : whole;
  const ofComposition = paths.filter((path) => isOfComposition(path) && path.endsWith(".ns") === isSlice);
  return files.length > 0 ? [...files, ...ofComposition] : [];
}

export function isOfComposition(path: string): boolean {
  return /(^|\/)eos\.compo(\.ns)?$/.test(path);
}

function eachRow(file: TextFile, visit: (numbers: number[], line: number) => void): void {
  file.eachLine((text, line) => {
    if (isBlank(text) || isComment(text)) return;
    if (line > MOST_TABLE_ROWS)
      throw lineError(
        file.name,
        line,
        `there are over ${MOST_TABLE_ROWS} rows, the limit. Use a cold, one-dimensional table.`,
      );
    visit(text.trim().split(/\s+/).map(parseNumber), line);
    return true;
  });
}

function readGrid(file: TextFile): { first: number; values: number[] } {
  const numbers: number[] = [];
  let lastLine = 1;
  eachRow(file, (row, line) => {
    if (!row.every(Number.isFinite))
      throw lineError(file.name, line, "this is not a number. Mend it, or fetch the table again.");
    numbers.push(...row);
    lastLine = line;
  });
  if (!Number.isInteger(numbers[0]) && file.name.endsWith(".ns")) return { first: 1, values: numbers };
  const values = numbers.slice(2);
  if (values.length !== numbers[1] - numbers[0] + 1) {
    throw lineError(
      file.name,
      lastLine,
      `the indices ${numbers[0]} to ${numbers[1]} are announced, but ${values.length} values follow. Fetch the table again.`,
    );
  }
  return { first: numbers[0], values };
}

/** By their indices. Hyperons have those from 100 to 199, and a light nucleus has 1000 A + Z. */
const PARTICLES: Readonly<Record<number, ListedSpecies>> = { 0: "electron", 1: "muon", 10: "neutron", 11: "proton" };

/** For the rows of eos.thermo, which have these indices of density. Nucleons count whether free or bound. */
function readComposition(file: TextFile, indices: readonly number[]): TableComposition {
  const places = new Map(indices.map((index, row) => [index, row]));
  const columns = Object.fromEntries(
    SPECIES.map((species) => [species, new Float64Array(indices.length).fill(Number.NaN)]),
  );
  let hasLeptons = false;
  eachRow(file, (numbers, line) => {
    const endOfPairs = 5 + 2 * numbers[4];
    const end = endOfPairs + 1 + 4 * numbers[endOfPairs];
    const row = places.get(numbers[1]);
    if (end !== numbers.length || !numbers.every(Number.isFinite))
      throw lineError(file.name, line, "this row does not hold the numbers that it counts. Fetch the table again.");
    if (row === undefined || !Number.isNaN(columns.proton[row]))
      throw lineError(file.name, line, "eos.thermo has no such row. Check that both files are of one table.");
    const addNuclei = (A: number, Z: number, share: number): void => {
      columns.proton[row] += Z * share;
      columns.neutron[row] += (A - Z) * share;
    };
    for (const species of SPECIES) columns[species][row] = 0;
    for (let at = 5; at < endOfPairs; at += 2) {
      const [index, share] = [numbers[at], numbers[at + 1]];
      const species = index >= 100 && index < 200 ? "hyperon" : PARTICLES[index];
      if (species) columns[species][row] += share;
      else if (index > 2000) addNuclei(Math.floor(index / 1000), index % 1000, share);
      hasLeptons ||= species === "electron";
    }
    for (let at = endOfPairs + 1; at < numbers.length; at += 4)
      addNuclei(numbers[at + 1], numbers[at + 2], numbers[at + 3]);
  });
  const { neutron, proton, hyperon } = columns;
  if (Number.isNaN(proton.at(-1)))
    throw new InputError(`${file.name}: it lacks the last row of eos.thermo. Fetch the table again.`);
  return { listed: hasLeptons ? columns : { neutron, proton, hyperon } };
}

/** A damaged eos.compo keeps no star from being solved. */
function compositionUnlessDamaged(
  file: () => TextFile | undefined,
  indices: readonly number[],
): TableComposition | undefined {
  try {
    const opened = file();
    return opened && readComposition(opened, indices);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return { fault: `eos.compo cannot be read: ${error.message.replace(/\.$/, "")}` };
  }
}

export function readCompose(name: string, bundle: Bundle): RawTable {
  const open = (wanted: string): TextFile | undefined => {
    const found = [...bundle].filter(([path]) => path.split("/").at(-1)?.replace(/\.ns$/, "") === wanted);
    if (found.length > 1)
      throw new InputError(
        `${name}: it holds ${found.length} files named ${wanted}. Unpack it, and name one table's folder.`,
      );
    return found[0] && new TextFile(`${name}/${found[0][0]}`, found[0][1]);
  };
  const [densities, thermo, temperatures] = ["eos.nb", "eos.thermo", "eos.t"].map(open);
  if (!densities || !thermo) {
    throw new InputError(
      `${name}: there is no ${densities ? "eos.thermo" : "eos.nb"} in it, so it is no CompOSE table. Name one table's file, or give a folder of tables to "isotov ensemble".`,
    );
  }
  const grid = readGrid(densities);
  const rows: { line: number; n: number; q: number[] }[] = [];
  let head: number[] | undefined;
  let lastLine = 1;
  eachRow(thermo, (q, line) => {
    lastLine = line;
    if (!head) {
      head = q;
      if (!(q[0] > 800 && q[0] < 1100))
        throw lineError(
          thermo.name,
          line,
          "this should be the neutron and proton masses in MeV. Fetch the table again.",
        );
      return;
    }
    if (q.length < 11 || ![q[0], q[1], q[2], q[3], q[9]].every(Number.isFinite)) {
      throw lineError(
        thermo.name,
        line,
        "a row needs three indices, Q1 to Q7 and a count, all numbers. Mend it, or fetch the table again.",
      );
    }
    if (rows.length > 0 && (q[0] !== rows[0].q[0] || (q[2] !== rows[0].q[2] && !thermo.name.endsWith(".ns")))) {
      throw lineError(
        thermo.name,
        line,
        "the table has more than one temperature or charge fraction. Use a cold, one-dimensional table in beta equilibrium.",
      );
    }
    const n = grid.values[q[1] - grid.first];
    if (n === undefined)
      throw lineError(
        thermo.name,
        line,
        `eos.nb has no density of index ${q[1]}. Check that both files are of one table.`,
      );
    rows.push({ line, n, q });
  });
  if (!head || rows.length < grid.values.length) {
    throw lineError(
      thermo.name,
      lastLine,
      `it ends after ${rows.length} of the ${grid.values.length} densities in eos.nb. Fetch the table again.`,
    );
  }
  const warmest = temperatures ? Math.max(0, ...readGrid(temperatures).values.slice(0, 1000)) : 0;
  if (warmest > COLD) throw new InputError(`${name}: eos.t gives a temperature of ${warmest} MeV. Use a cold table.`);
  const neutronMass = head[0];
  return {
    lines: Uint32Array.from(rows, (row) => row.line),
    pressure: Float64Array.from(rows, ({ n, q }) => n * q[3] * MEV_PER_FM3),
    density: Float64Array.from(rows, ({ n, q }) => n * neutronMass * (q[9] + 1) * MEV_PER_FM3),
    baryons: Float64Array.from(rows, (row) => row.n),
    composition: compositionUnlessDamaged(
      () => open("eos.compo"),
      rows.map(({ q }) => q[1]),
    ),
    baryonMass: neutronMass,
    note: "read as a CompOSE table: p = n Q1 and eps = n m_n (Q7 + 1); line numbers are those of eos.thermo",
    warnings:
      head[2] === 1
        ? []
        : [{ kind: "odd", text: "eos.thermo says that leptons are not included, and a star's matter needs them" }],
  };
}
