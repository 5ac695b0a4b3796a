// Whether a reading of two columns could be neutron-star matter. It decides what a file leaves unsaid.

import { SLY_CRUST } from "../../../physics/eos/crust.js";
import { energyAt } from "../../../physics/eos/layers.js";
import { median } from "../../../physics/numerics.js";
import { G_PER_CM3, MEV_PER_FM3 } from "../../../physics/units.js";
import type { Sheet } from "../../sheet.js";
import type { Reading } from "./format.js";
import { MEV } from "./units.js";

/** Up to 1000 rows where both columns are positive, in order of the first. */
function sampleRows(pressure: Float64Array, density: Float64Array): number[] {
  const stride = Math.ceil(pressure.length / 1000);
  const rows: number[] = [];
  let isRising = true;
  for (let row = 0, before = 0; row < pressure.length; row += stride) {
    if (!(pressure[row] > 0 && density[row] > 0)) continue;
    rows.push(row);
    isRising &&= pressure[row] > before;
    before = pressure[row];
  }
  if (isRising) return rows;
  return rows.sort((a, b) => pressure[a] - pressure[b] || density[a] - density[b]);
}

/** In MeV/fm³. Every published EOS reaches p = ε/10 well inside CORE_WINDOW. A table of a crust alone ends inside CRUST_WINDOW. */
const CORE_WINDOW = [130, 1600];
const CRUST_WINDOW = [25, 300];

/** In MeV: where a table of the baryons' chemical potential begins, from bound quark matter to a core of quarks. */
const POTENTIAL_WINDOW = [800, 1600];
/** A density of rest mass, taken for ε, misses the first law by 1. */
const NEARER_THAN_REST_MASS = 0.4;

/** The factor by which a table may lie outside those windows when its format or its header says what it holds. */
export const STATED_SLACK = 10;

/** Below this p/ε, ε and the rest-mass density grow too much alike for the first law to tell them apart. */
const TELLING_RATIO = 1e-3;
/** A crust's pressure is within this factor of SLy's, between these energy densities in km⁻². */
const CRUST_FACTOR = 1.6;
const CRUST_RANGE = [1e7 * G_PER_CM3, 1e13 * G_PER_CM3];

function scaleOf(units: Reading["units"]): number {
  return units[0].size / units[1].size;
}

/** A pressure and a density, to be tried in many units. */
export class ColumnPair {
  private readonly rows: number[];
  /** Of the two columns as they stand, along `rows`. */
  private readonly ratios: number[] = [];
  private readonly falls: number = 0;

  constructor(
    private readonly pressure: Float64Array,
    private readonly density: Float64Array,
  ) {
    this.rows = sampleRows(pressure, density);
    let before = 0;
    for (const row of this.rows) {
      this.ratios.push(pressure[row] / density[row]);
      if (density[row] < before) this.falls++;
      before = density[row];
    }
  }

  static of({ columns }: Sheet, reading: Pick<Reading, "pressure" | "density">): ColumnPair {
    return new ColumnPair(columns[reading.pressure], columns[reading.density]);
  }

  /** p/ε at the highest pressure. */
  topRatio(units: Reading["units"]): number {
    return (this.ratios.at(-1) ?? Number.NaN) * scaleOf(units);
  }

  /** Whether it is a crust alone, in which all models nearly agree. */
  isCrust(units: Reading["units"]): boolean {
    const misses = this.rows
      .map((row) => [this.pressure[row] * units[0].size, this.density[row] * units[1].size])
      .filter(([, energy]) => energy > CRUST_RANGE[0] && energy < CRUST_RANGE[1])
      .map(([p, energy]) => Math.abs(Math.log(energyAt(SLY_CRUST, Math.log(p)) / energy)));
    return (
      misses.length >= Math.max(3, this.rows.length / 10) &&
      this.topRatio(units) < 0.02 &&
      median(misses) < Math.log(CRUST_FACTOR) / 2
    );
  }

  /**
   * Whether the density is more like a baryon's chemical potential in MeV: it begins near a nucleon's mass, where only the densest
   * quark matter has its surface, and as ε it would make sound outrun light, or stiffen as quark matter does not.
   */
  isLikePotential(units: Reading["units"]): boolean {
    const { rows, pressure, density } = this;
    const [first, last] = [density[rows[0]], density[rows[rows.length - 1]]];
    if (units[1] !== MEV || !(first > POTENTIAL_WINDOW[0] && first < POTENTIAL_WINDOW[1])) return false;
    // dp/dμ is the baryon density, which grows many times over. The sound speed of quark matter hardly changes.
    const slopeAt = (i: number): number =>
      (pressure[rows[i + 1]] - pressure[rows[i]]) / (density[rows[i + 1]] - density[rows[i]]);
    return last < 4 * first && (slopeAt(rows.length - 2) > 1.01 || slopeAt(rows.length - 2) > 3 * slopeAt(0));
  }

  /** Whether another column rises with these, as a density of baryons does. */
  risesWith(values: Float64Array): boolean {
    const { rows } = this;
    return (
      rows.filter((row, i) => values[row] > values[rows[i - 1]] && values[row] > 0).length > 0.8 * (rows.length - 1)
    );
  }

  /** Whether p/ε is of the order that matter has. Of the units of one system, only one pair can pass. */
  hasMatterRatio(units: Reading["units"]): boolean {
    const ratios = this.ratios.map((ratio) => ratio * scaleOf(units)).sort((a, b) => a - b);
    return ratios[0] < 1 && ratios[ratios.length - 1] > 1e-9 && ratios[Math.floor(0.9 * (ratios.length - 1))] < 100;
  }

  /**
   * Whether the columns rise together, and p/ε climbs at the densities where that of nuclear matter does, give or take
   * a factor of `slack`. Over a density of rest mass, p may climb much further than over ε.
   */
  isNuclear(units: Reading["units"], slack = 1, ofRestMass = false): boolean {
    const { rows, density, ratios } = this;
    const [bottom, top, tenth] = [ratios[0] * scaleOf(units), this.topRatio(units), 0.1 / scaleOf(units)];
    const climbs = bottom < 0.1 && top > 1.5 * bottom && top > 1e-3 / slack && top < (ofRestMass ? 100 : 10) * slack;
    if (this.falls > 0.2 * slack * rows.length || !climbs) return false;
    let above = 0;
    while (ratios[above] < tenth) above++;
    const densityAt = (i: number): number => (density[rows[i]] * units[1].size) / MEV_PER_FM3;
    const share = Math.log(tenth / ratios[above - 1]) / Math.log(ratios[above] / ratios[above - 1]);
    const reached =
      above === rows.length
        ? densityAt(rows.length - 1)
        : densityAt(above - 1) * (densityAt(above) / densityAt(above - 1)) ** share;
    const [low, high] = top < 0.02 ? CRUST_WINDOW : CORE_WINDOW;
    return low / slack < reached && reached < high * slack;
  }

  /**
   * How far another column is from growing as the baryon density must, d ln n = dε/(ε + p): at the last row, and at the
   * worst. Each is a share of how much faster ε grows. NaN where the table cannot tell.
   */
  firstLawMiss(units: Reading["units"], baryons: Float64Array): { last: number; worst: number } {
    const { density, ratios } = this;
    const scale = scaleOf(units);
    let [logEnergy, expected, found, worst] = [0, 0, 0, 0];
    for (let i = 1; i < this.rows.length; i++) {
      if (scale * ratios[i] < TELLING_RATIO) continue;
      const [before, row] = [this.rows[i - 1], this.rows[i]];
      const rise = Math.log(density[row] / density[before]);
      logEnergy += rise;
      expected += rise / (1 + scale * Math.sqrt(ratios[i - 1] * ratios[i]));
      found += Math.log(baryons[row] / baryons[before]);
      worst = Math.max(worst, Math.abs(found - expected));
    }
    const lead = logEnergy > expected ? logEnergy - expected : Number.NaN;
    return { last: Math.abs(found - expected) / lead, worst: worst / lead };
  }

  /** That proves the density to be ε. */
  obeysFirstLaw(units: Reading["units"], baryons: Float64Array): boolean {
    return this.firstLawMiss(units, baryons).last < NEARER_THAN_REST_MASS;
  }
}
