// Weighted samples.

/** (Σw)²/Σw² */
export function effectiveCount(weights: Float64Array): number {
  const sum = weights.reduce((total, weight) => total + weight, 0);
  return sum > 0 ? sum ** 2 / weights.reduce((total, weight) => total + weight ** 2, 0) : 0;
}

/** Of the values that are there and have weight. Each stands at the middle of its own weight, and shares between two are interpolated. */
export function weightedQuantiles(
  values: ArrayLike<number>,
  weights: Float64Array,
  shares: readonly number[],
): number[] {
  const rows: number[] = [];
  let total = 0;
  for (let row = 0; row < weights.length; row++) {
    if (!(weights[row] > 0 && Number.isFinite(values[row]))) continue;
    rows.push(row);
    total += weights[row];
  }
  rows.sort((a, b) => values[a] - values[b]);
  return shares.map((share) => {
    for (let i = 0, reached = 0, before = 0; i < rows.length; reached += weights[rows[i++]]) {
      const middle = reached + weights[rows[i]] / 2;
      const value = values[rows[i]];
      if (middle >= share * total)
        return i === 0 ? value : value - ((value - values[rows[i - 1]]) * (middle - share * total)) / (middle - before);
      before = middle;
    }
    return values[rows[rows.length - 1]] ?? Number.NaN;
  });
}

export function weightedMedian(values: ArrayLike<number>, weights: Float64Array): number {
  return weightedQuantiles(values, weights, [0.5])[0];
}

/** `count` rows, each as often as its weight deserves, by systematic resampling. */
export function resampled(weights: Float64Array, count: number): number[] {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const rows: number[] = [];
  for (let row = 0, reached = 0; row < weights.length; row++) {
    reached += weights[row];
    while (rows.length < count && (rows.length + 0.5) * total < reached * count) rows.push(row);
  }
  return rows;
}

/** The share of the weight that is on the rows for which `holds` is true. */
export function shareOf(weights: Float64Array, holds: (row: number) => boolean): number {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.reduce((sum, weight, row) => (holds(row) ? sum + weight : sum), 0) / total;
}

/** Of the values that are not NaN. */
export function greatestOf(values: Float64Array): number {
  return values.reduce((most, value) => (Number.isNaN(value) ? most : Math.max(most, value)), -Infinity);
}

/** Weights of which the largest is 1. A logarithm that is NaN gives none. */
export function weightsOfLogs(logs: Float64Array): Float64Array {
  const best = greatestOf(logs);
  return logs.map((value) => Math.exp(value - best) || 0);
}

/** ln of the mean of some weights that are given by their logarithms, and its standard error. */
export function logMeanOf(logs: Float64Array): { value: number; error: number } {
  const weights = weightsOfLogs(logs);
  return {
    value: greatestOf(logs) + Math.log(weights.reduce((sum, weight) => sum + weight, 0) / logs.length),
    error: Math.sqrt(Math.max(0, 1 / effectiveCount(weights) - 1 / logs.length)),
  };
}
