// The spread of one quantity at each of some places, such as masses, over weighted values that stream by.

import { intervalOf } from "../../physics/numerics.js";

/** The width of a bin in the natural logarithm of its values. That is 0.08%, which is finer than a figure shows. */
const BIN_WIDTH = 8e-4;
/** A band stops where less than this share of the weight has a value. */
const LEAST_SHARE = 0.05;

export interface SpreadRow {
  readonly at: number;
  /** The share of all the weight that has a value there. */
  readonly share: number;
  /** About how many independent draws have one. */
  readonly effective: number;
  quantile(share: number): number;
}

/** A weighted histogram of values that are not negative. Its range grows to hold any value, since a fixed range would silently cap the quantiles. */
class Histogram {
  private zeros = 0;
  private infinities = 0;
  private firstBin = 0;
  private counts = new Float64Array(0);

  add(value: number, weight: number): void {
    if (value <= 0) this.zeros += weight;
    else if (value === Infinity) this.infinities += weight;
    else {
      const bin = Math.floor(Math.log(value) / BIN_WIDTH);
      if (bin < this.firstBin || bin >= this.firstBin + this.counts.length) this.growTo(bin);
      this.counts[bin - this.firstBin] += weight;
    }
  }

  /** The weight of all the values so far, and their quantiles. */
  summed(): { weight: number; quantile: SpreadRow["quantile"] } {
    const { zeros, firstBin, counts } = this;
    const below = new Float64Array(counts.length + 1).fill(zeros, 0, 1);
    for (let i = 0; i < counts.length; i++) below[i + 1] = below[i] + counts[i];
    const weight = below[counts.length] + this.infinities;
    const quantile = (share: number): number => {
      const wanted = share * weight * (1 - 1e-12);
      if (wanted < zeros) return 0;
      if (wanted >= below[counts.length]) return Infinity;
      const bin = intervalOf(below, wanted);
      return Math.exp(BIN_WIDTH * (firstBin + bin + (wanted - below[bin]) / (below[bin + 1] - below[bin])));
    };
    return { weight, quantile };
  }

  /** Widens the range to hold this bin, with room to spare beyond it. */
  private growTo(bin: number): void {
    const { counts } = this;
    const first = counts.length > 0 ? this.firstBin : bin;
    const [end, spare] = [first + counts.length, counts.length >> 1];
    this.firstBin = bin < first ? bin - spare : first;
    this.counts = new Float64Array((bin < end ? end : bin + 1 + spare) - this.firstBin);
    this.counts.set(counts, first - this.firstBin);
  }
}

export class Spread {
  private readonly histograms = new Map<number, Histogram>();

  add(at: number, value: number, weight: number): void {
    if (Number.isNaN(value)) return;
    let histogram = this.histograms.get(at);
    if (!histogram) {
      histogram = new Histogram();
      this.histograms.set(at, histogram);
    }
    histogram.add(value, weight);
  }

  /** In rising order. `weight` is that of all the draws, and `effective` their effective number. */
  rows(weight: number, effective: number): SpreadRow[] {
    const rows = [...this.histograms]
      .sort(([a], [b]) => a - b)
      .map(([at, histogram]): SpreadRow => {
        const { weight: own, quantile } = histogram.summed();
        return { at, share: own / weight, effective: (effective * own) / weight, quantile };
      });
    // Curves begin at different masses. A band begins where nearly all have.
    const fullest = Math.max(...rows.map(({ share }) => share));
    return rows
      .slice(rows.findIndex(({ share }) => share >= 0.99 * fullest))
      .filter(({ share }) => share > LEAST_SHARE);
  }
}
