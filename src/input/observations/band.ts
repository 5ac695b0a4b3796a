// A band of pressure against baryon density, from one file with both edges or from a file for each.

import { InputError, suggestion } from "../../base/errors.js";
import { kindOf } from "../../base/platform/files.js";
import { intervalOf } from "../../physics/numerics.js";
import { BARYON_PER_FM3 } from "../../physics/units.js";
import { columnNamed, headerOf } from "../names.js";
import { numbersOf, type Sheet } from "../sheet.js";
import { asStatedIn } from "../tables/formats/header.js";
import { hintIn } from "../tables/formats/labels.js";
import { NUMBER_DENSITIES, type Unit } from "../tables/formats/units.js";
import { readOneSheet } from "./samples.js";

export interface Band {
  readonly name: string;
  /** In fm⁻³. */
  readonly range: readonly [number, number];
  /** The hashes of its files. */
  readonly inputs: readonly string[];
  readonly notes: readonly string[];
  /** p₋ and p₊, in MeV/fm³. */
  edgesAt(density: number): [number, number];
}

const NAMES = {
  density: ["n", "nb", "n_b", "n_fm3", "n_b_fm3", "baryon_density", "number_density", "density", "rho", "ρ"],
  low: ["p_min", "p_low", "p_lower", "p_lo", "p_minus", "pressure_min", "pressure_low", "low", "lower"],
  high: ["p_max", "p_high", "p_upper", "p_up", "p_hi", "p_plus", "pressure_max", "pressure_high", "high", "upper"],
  edge: ["p", "p_mev_fm3", "pressure"],
};

/** Matter at the first density, in fm⁻³, has a pressure between the other two, in MeV/fm³, by any calculation. */
const [TESTED_DENSITY, LEAST_PRESSURE, MOST_PRESSURE] = [0.14, 0.2, 10];
/** In fm⁻³. Chiral EFT holds nowhere near this. */
const DENSEST = 0.8;

interface Edge {
  readonly densities: Float64Array;
  readonly pressures: Float64Array;
}

function pressureOn({ densities, pressures }: Edge, density: number): number {
  const i = intervalOf(densities, density);
  const [a, b] = [pressures[i], pressures[i + 1]];
  // A power law between rows, where there can be one.
  if (a > 0 && b > 0 && densities[i] > 0)
    return a * (b / a) ** (Math.log(density / densities[i]) / Math.log(densities[i + 1] / densities[i]));
  return a + ((b - a) * (density - densities[i])) / (densities[i + 1] - densities[i]);
}

/** In rising density. Of rows at one density, the last counts. */
function edgeOf(sheet: Sheet, densityColumn: number, pressureColumn: number, unit: Unit): Edge {
  const [n, p] = [
    numbersOf(sheet, densityColumn, "the baryon density").map((value) => value * (unit.size / BARYON_PER_FM3)),
    numbersOf(sheet, pressureColumn, "the pressure"),
  ];
  const rows = [...n.keys()].sort((a, b) => n[a] - n[b]).filter((row, i, all) => n[row] !== n[all[i + 1]]);
  const edge = {
    densities: Float64Array.from(rows, (row) => n[row]),
    pressures: Float64Array.from(rows, (row) => p[row]),
  };
  const [first, last] = [edge.densities[0], edge.densities[rows.length - 1]];
  if (rows.length < 3 || last > DENSEST || last < 0.05)
    throw new InputError(
      `${sheet.name}: the baryon density in column ${densityColumn + 1} runs from ${first} to ${last} in ${rows.length} rows, which is no band of chiral EFT in fm^-3. Convert it, or name the columns in a header.`,
    );
  const density = Math.min(last, Math.max(first, TESTED_DENSITY));
  const pressure = pressureOn(edge, density);
  const scale = (density / TESTED_DENSITY) ** 2.5;
  if (!(pressure > LEAST_PRESSURE * scale && pressure < MOST_PRESSURE * scale))
    throw new InputError(
      `${sheet.name}: the pressure in column ${pressureColumn + 1} is ${pressure.toPrecision(3)} at n = ${density} fm^-3, where it should be near ${(2 * scale).toPrecision(1)} MeV/fm^3. Convert it to MeV/fm^3, or name the columns in a header.`,
    );
  return edge;
}

/** Without a header, the columns are n and then the wanted ones. */
async function readEdges(
  path: string,
  roles: readonly ("low" | "high" | "edge")[],
): Promise<{ edges: Edge[]; hash: string; note: string }> {
  const { sheet, hash } = await readOneSheet(path, Object.values(NAMES).flat(), "a band of pressure");
  const names = headerOf(sheet, Object.values(NAMES).flat())?.names ?? [];
  const named = (["density", ...roles] as const).map((role) => {
    const spellings = role === "edge" ? [...NAMES.edge, ...NAMES.low, ...NAMES.high] : NAMES[role];
    const found = [...new Set(spellings.map((name) => columnNamed(names, name)))].filter((column) => column >= 0);
    return found.length === 1 || role === "density" ? (found[0] ?? -1) : -1;
  });
  const isNamed = named.every((column) => column >= 0);
  const isPlain =
    named.every((column) => column < 0) && (roles.length === 1 ? sheet.columns.length > 1 : sheet.columns.length === 3);
  if (!isNamed && !isPlain)
    throw new InputError(
      `${sheet.name}: it does not say which of its ${sheet.columns.length} columns are the band. Give them a header such as "n ${roles.length > 1 ? "p_min p_max" : "p"}"${roles.length > 1 ? ", or give a file for each edge, as LOW,HIGH" : ""}.`,
    );
  const [density, ...pressures] = isNamed ? named : named.map((_, column) => column);
  const stated = hintIn(names[density] ?? "").unit;
  const unit = stated?.ofNumber ? asStatedIn(sheet, stated) : NUMBER_DENSITIES[0];
  const note = `${path}: n in column ${density + 1}, in ${unit.label}; p in column ${pressures.map((column) => column + 1).join(" and ")}, in MeV/fm^3`;
  return { edges: pressures.map((column) => edgeOf(sheet, density, column, unit)), hash, note };
}

/** `given` is one file, or two with a comma between them. `known` are the bands that need no file. */
export async function readBand(given: string, known: readonly string[]): Promise<Band> {
  const paths = kindOf(given) ? [given] : given.split(",");
  if (paths.length > 2 || (paths.length === 1 && !kindOf(given) && !/[/\\.#]/.test(given)))
    throw new InputError(
      `"${given}" is no band of chiral EFT, and no file.${suggestion(given, known)} The bands are ${known.join(", ")}.`,
    );
  const files = [];
  for (const path of paths) files.push(await readEdges(path, paths.length > 1 ? ["edge"] : ["low", "high"]));
  const [low, high] = files.flatMap(({ edges }) => edges);
  return {
    name: given,
    range: [
      Math.max(low.densities[0], high.densities[0]),
      Math.min(...[low, high].map(({ densities }) => densities[densities.length - 1])),
    ],
    inputs: files.map(({ hash }) => hash),
    notes: files.map(({ note }) => note),
    edgesAt: (density) => [pressureOn(low, density), pressureOn(high, density)],
  };
}
