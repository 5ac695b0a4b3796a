// Whether a reading of two columns could be neutron-star matter. It decides what a file leaves unsaid.

import type { Sheet } from "../../containers/sheet.js";
import { MEV_PER_FM3 } from "../../physics/units.js";
import type { Reading } from "./format.js";

/** Up to 1000 rows where both columns are positive, in order of the first. */
function sampleRows(pressure: Float64Array, density: Float64Array): number[] {
  const stride = Math.ceil(pressure.length / 1000);
  const rows: number[] = [];
  for (let row = 0; row < pressure.length; row += stride) if (pressure[row] > 0 && density[row] > 0) rows.push(row);
  if (rows.every((row, i) => i === 0 || pressure[row] > pressure[rows[i - 1]])) return rows;
  return rows.sort((a, b) => pressure[a] - pressure[b] || density[a] - density[b]);
}

/** In MeV/fm³. Every published EOS has p = ε/10 well inside the first; a crust alone ends inside the second. */
const CORE_WINDOW = [130, 1600];
const CRUST_WINDOW = [25, 300];

/** How far outside those a table may be when its format or its header says what it holds. */
export const STATED_SLACK = 10;

/** Two columns of a sheet, to be tried in many units. */
export class ColumnPair {
  private readonly pressure: Float64Array;
  private readonly density: Float64Array;
  private readonly rows: number[];

  constructor(
    private readonly sheet: Sheet,
    pressure: number,
    density: number,
  ) {
    this.pressure = sheet.columns[pressure];
    this.density = sheet.columns[density];
    this.rows = sampleRows(this.pressure, this.density);
  }

  static of(sheet: Sheet, reading: Reading): ColumnPair {
    return new ColumnPair(sheet, reading.pressure, reading.density);
  }

  private ratios(units: Reading["units"]): number[] {
    return this.rows.map((row) => (this.pressure[row] * units[0].size) / (this.density[row] * units[1].size));
  }

  /** Whether p/ε is of the order that matter has. Of the units of one system, only one pair can pass. */
  hasMatterRatio(units: Reading["units"]): boolean {
    const ratios = this.ratios(units).sort((a, b) => a - b);
    return ratios[0] < 1 && ratios[ratios.length - 1] > 1e-9 && ratios[Math.floor(0.9 * (ratios.length - 1))] < 100;
  }

  /**
   * Whether the columns rise together, and p/ε climbs at the densities where that of nuclear matter does, give or take
   * a factor of `slack`.
   */
  isNuclear(units: Reading["units"], slack = 1): boolean {
    const { rows, density } = this;
    const ratios = this.ratios(units);
    const top = ratios[ratios.length - 1];
    const falls = rows.filter((row, i) => density[row] < density[rows[i - 1]]).length;
    const climbs = ratios[0] < 0.1 && top > 1.5 * ratios[0] && top > 1e-3 / slack && top < 10 * slack;
    if (falls > 0.2 * slack * rows.length || !climbs) return false;
    const above = ratios.findIndex((ratio) => ratio >= 0.1);
    const densityAt = (i: number): number => (density[rows[i]] * units[1].size) / MEV_PER_FM3;
    const share = Math.log(0.1 / ratios[above - 1]) / Math.log(ratios[above] / ratios[above - 1]);
    const reached =
      above < 0
        ? densityAt(rows.length - 1)
        : densityAt(above - 1) * (densityAt(above) / densityAt(above - 1)) ** share;
    const [low, high] = top < 0.02 ? CRUST_WINDOW : CORE_WINDOW;
    return low / slack < reached && reached < high * slack;
  }

  /** Whether another column grows as the baryon density must, d ln n = dε/(ε + p). That proves the density to be ε. */
  obeysFirstLaw(units: Reading["units"], column: number): boolean {
    const { density } = this;
    const baryons = this.sheet.columns[column];
    const ratios = this.ratios(units);
    let logEnergy = 0;
    let expected = 0;
    let found = 0;
    for (let i = 1; i < this.rows.length; i++) {
      if (ratios[i] < 1e-3) continue;
      const [before, row] = [this.rows[i - 1], this.rows[i]];
      const rise = Math.log(density[row] / density[before]);
      logEnergy += rise;
      expected += rise / (1 + Math.sqrt(ratios[i - 1] * ratios[i]));
      found += Math.log(baryons[row] / baryons[before]);
    }
    return Math.abs(found - expected) < 0.4 * (logEnergy - expected);
  }
}
