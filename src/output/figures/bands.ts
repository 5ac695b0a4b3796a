// The bands of an ensemble: R and Λ at each mass, and the matter at each density, over draws that stream by.

import type { Column, Numbers } from "../../base/dataset.js";
import { intervalOf, logSpaced } from "../../physics/numerics.js";
import { ENDS_EARLY } from "../../physics/search/summary.js";
import { endsOfLevel } from "../levels.js";
import type { Series } from "./figure.js";
import { smoothEdge } from "./smooth-edge.js";
import { Spread, type SpreadRow } from "./spread.js";

const MASSES_PER_SUN = 40;
const MOST_MASS = 5;
/** In MeV/fm³: where the matter's bands against the energy density are taken. */
const ENERGIES = logSpaced(100, 4000, 60);

/** Each band, by its column, and whether its logarithm is what is smoothed. The last two are against the energy density. */
const BANDS = {
  radius_km: { isLog: true },
  lambda: { isLog: true },
  p_mev_fm3: { isLog: true },
  eps_mev_fm3: { isLog: true },
  cs2: { isLog: false },
  pressureByEnergy: { isLog: true },
  soundByEnergy: { isLog: false },
};
export type BandName = keyof typeof BANDS;

export const MEDIAN = "median";
/** From the widest band in. */
const [BLUES, GREYS] = [
  ["#d5e6f5", "#a9cbe8", "#5a9fd2"],
  ["#f3f3f3", "#e6e6e6", "#c8c8c8"],
];

/** As in "posterior, 95%", or with no label "95%". */
export function nameOfBand(label: string, level: number): string {
  return label ? `${label}, ${level}%` : `${level}%`;
}

/** The colours of a median, and of the bands with this label, and of the prior's. */
export function bandColours(levels: readonly number[], label: string): Record<string, string> {
  const shadesOf = (name: string, shades: readonly string[]): string[][] =>
    levels
      .toReversed()
      .map((level, i) => [nameOfBand(name, level), shades[i + (levels.length < shades.length ? 1 : 0)]]);
  return { [MEDIAN]: "#08306b", ...Object.fromEntries([...shadesOf("prior", GREYS), ...shadesOf(label, BLUES)]) };
}

export class Bands {
  /** Those that have a stable curve. */
  draws = 0;
  private weight = 0;
  private squaredWeight = 0;
  private readonly spreads = Object.fromEntries(Object.keys(BANDS).map((name) => [name, new Spread()])) as Record<
    BandName,
    Spread
  >;
  /** Each band's rows, until more draws are added. */
  private summed: Partial<Record<BandName, SpreadRow[]>> = {};

  /** Unless `isWhole`, a draw's matter counts only up to the centre of its heaviest star. */
  constructor(private readonly isWhole = false) {}

  /** The columns are an ensemble's, with its curves, its densities or both. */
  add(rows: number, all: Record<string, Column>, weights?: ArrayLike<number>): void {
    this.summed = {};
    const columns = all as Record<string, Numbers>;
    const densities = Object.keys(columns)
      .flatMap((name) => /^p_mev_fm3_at_n_(.+)$/.exec(name)?.[1] ?? [])
      .map(Number)
      .sort((a, b) => a - b);
    const matter = densities.map((density) =>
      ["p_mev_fm3", "eps_mev_fm3", "cs2"].map((name) => columns[`${name}_at_n_${density}`]),
    );
    for (let row = 0; row < rows; row++) {
      const weight = weights?.[row] ?? 1;
      if (weight === 0 || columns.branches[row] === 0) continue;
      [this.draws, this.weight] = [this.draws + 1, this.weight + weight];
      this.squaredWeight += weight ** 2;
      if (columns.curve_mass_msun) this.addCurve(columns, row, columns.curve_mass_msun.length / rows, weight);
      // An EOS that ends before its maximum counts to its end. Any other whose heaviest star is not known is left out.
      const countsWhole = this.isWhole || all.status?.[row] === ENDS_EARLY;
      const densest = countsWhole ? Infinity : columns.n_c_fm3_at_max?.[row] || 0;
      this.addMatter(
        densities.flatMap((density, i) =>
          density <= densest ? [[density, ...matter[i].map((values) => values[row])]] : [],
        ),
        weight,
      );
    }
  }

  rows(band: BandName): SpreadRow[] {
    this.summed[band] ??= this.spreads[band].rows(this.weight, this.weight ** 2 / this.squaredWeight || 1);
    return this.summed[band];
  }

  /**
   * The smooth band that holds this central percentage; or for 0, the median. The radius runs across its panel, and any other up it.
   * It is drawn where its axis can show both edges of the `widest` level. Self-bound matter has no pressure below its surface's density.
   */
  series(band: BandName, level: number, name: string, widest = level): Series {
    const { isLog } = BANDS[band];
    const [least, most] = endsOfLevel(widest);
    const rows = this.rows(band).filter(({ quantile }) => (!isLog || quantile(least) > 0) && quantile(most) < Infinity);
    const [low, high] = endsOfLevel(level).map((share) => smoothEdge(rows, share, isLog));
    return {
      name,
      style: level === 0 ? "line" : band === "radius_km" ? "band" : "ribbon",
      points: low.map(([at, value], i) => [
        ...(band === "radius_km" ? [value, at] : [at, value]),
        ...(level > 0 ? [high[i][1]] : []),
      ]),
    };
  }

  /** One band for each level, the widest first, and named as in "posterior, 95%". */
  nested(band: BandName, levels: readonly number[], label: string): Series[] {
    return levels.toReversed().map((level) => this.series(band, level, nameOfBand(label, level), Math.max(...levels)));
  }

  /** Each mass is counted once, on the first branch that reaches it, as in the table. */
  private addCurve(columns: Record<string, Numbers>, row: number, width: number, weight: number): void {
    const { curve_mass_msun: mass, curve_radius_km: radius, curve_lambda: lambda, curve_stable: stable } = columns;
    for (let at = row * width, bin = 0; at < (row + 1) * width - 1; at++) {
      if (!(stable[at] && stable[at + 1] && mass[at + 1] > mass[at])) continue;
      for (
        bin = Math.max(bin, Math.ceil(mass[at] * MASSES_PER_SUN));
        bin / MASSES_PER_SUN <= Math.min(MOST_MASS, mass[at + 1]);
        bin++
      ) {
        const share = (bin / MASSES_PER_SUN - mass[at]) / (mass[at + 1] - mass[at]);
        this.spreads.radius_km.add(bin / MASSES_PER_SUN, radius[at] + share * (radius[at + 1] - radius[at]), weight);
        if (lambda)
          this.spreads.lambda.add(bin / MASSES_PER_SUN, lambda[at] * (lambda[at + 1] / lambda[at]) ** share, weight);
      }
    }
  }

  /** Each point is n, p, ε and c_s². */
  private addMatter(points: readonly number[][], weight: number): void {
    const { spreads } = this;
    for (const [i, [density, pressure, energy, cs2]] of points.entries()) {
      spreads.p_mev_fm3.add(density, pressure, weight);
      spreads.eps_mev_fm3.add(density, energy, weight);
      spreads.cs2.add(density, cs2, weight);
      const [, lowPressure, lowEnergy, lowCs2] = points[i - 1] ?? [];
      for (let k = intervalOf(ENERGIES, lowEnergy); ENERGIES[k] <= energy; k++) {
        if (!(ENERGIES[k] > lowEnergy)) continue;
        const share = (ENERGIES[k] - lowEnergy) / (energy - lowEnergy);
        spreads.pressureByEnergy.add(ENERGIES[k], lowPressure + share * (pressure - lowPressure), weight);
        spreads.soundByEnergy.add(ENERGIES[k], lowCs2 + share * (cs2 - lowCs2), weight);
      }
    }
  }
}
