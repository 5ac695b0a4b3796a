// The spread of R at each mass, over curves that stream by.

import type { Column, Numbers } from "../../base/dataset.js";
import { intervalOf } from "../../physics/numerics.js";
import type { Series } from "./figure.js";

const MASS_STEP = 0.025;
const MASS_BINS = 200;
/** Radii are counted in bins of this width in ln R, from 1 km. */
const RADIUS_STEP = 0.001;
const RADIUS_BINS = 6000;
/** The bands stop at the mass that less than this share of the weight reaches. */
const LEAST_SHARE = 0.05;

export class Bands {
  /** Those that have a stable curve. */
  draws = 0;
  private weight = 0;
  private readonly counts: Float64Array[] = [];

  /** The columns are an ensemble's, with its curves. */
  add(rows: number, columns: Record<string, Column>, weights?: ArrayLike<number>): void {
    const { curve_mass_msun: mass, curve_radius_km: radius, curve_stable: stable } = columns as Record<string, Numbers>;
    const width = mass.length / rows;
    for (let row = 0; row < rows; row++) {
      const weight = weights?.[row] ?? 1;
      // Each mass is counted once, on the first branch that reaches it, as in the table.
      let bin = 0;
      for (let at = row * width; at < (row + 1) * width - 1; at++) {
        if (!(stable[at] && stable[at + 1] && mass[at + 1] > mass[at])) continue;
        if (bin === 0) [this.draws, this.weight] = [this.draws + 1, this.weight + weight];
        for (
          bin = Math.max(bin, Math.ceil(mass[at] / MASS_STEP));
          bin < MASS_BINS && bin * MASS_STEP <= mass[at + 1];
          bin++
        ) {
          const value =
            radius[at] + ((radius[at + 1] - radius[at]) * (bin * MASS_STEP - mass[at])) / (mass[at + 1] - mass[at]);
          this.counts[bin] ??= new Float64Array(RADIUS_BINS);
          this.counts[bin][Math.min(RADIUS_BINS - 1, Math.max(0, Math.round(Math.log(value) / RADIUS_STEP)))] += weight;
        }
      }
    }
  }

  /** For each name, the band that holds this central share at each mass; or for 0, the median. */
  series(shares: Readonly<Record<string, number>>): Series[] {
    const rows = this.counts.flatMap((counts, bin) => {
      const below = new Float64Array(RADIUS_BINS + 1);
      for (let i = 0; i < RADIUS_BINS; i++) below[i + 1] = below[i] + counts[i];
      const total = below[RADIUS_BINS];
      const quantile = (share: number): number =>
        Math.exp(intervalOf(below, share * total * (1 - 1e-12)) * RADIUS_STEP);
      return total > LEAST_SHARE * this.weight ? [{ mass: bin * MASS_STEP, total, quantile }] : [];
    });
    // Curves begin at different masses; the bands begin where nearly all have.
    const fullest = Math.max(...rows.map(({ total }) => total));
    const shown = rows.slice(rows.findIndex(({ total }) => total >= 0.99 * fullest));
    return Object.entries(shares).map(([name, share]) => ({
      name,
      style: share > 0 ? "band" : "line",
      points: shown.map(({ mass, quantile }) => [quantile((1 - share) / 2), mass, quantile((1 + share) / 2)]),
    }));
  }
}
