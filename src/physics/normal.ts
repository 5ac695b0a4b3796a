// The standard normal distribution.

export function logNormal(z: number): number {
  return -(z * z + Math.log(2 * Math.PI)) / 2;
}

/** ln P(Z > z), by the series of the normal distribution near its middle and Laplace's continued fraction beyond. */
export function logTail(z: number): number {
  if (z < -3) return Math.log1p(-Math.exp(logTail(-z)));
  let sum = z;
  if (z > 3) {
    for (let n = 30; n > 0; n--) sum = z + n / sum;
    return logNormal(z) - Math.log(sum);
  }
  for (let n = 3, term = z; Math.abs(term) > 1e-12; n += 2) {
    term *= (z * z) / n;
    sum += term;
  }
  return Math.log(0.5 - Math.exp(logNormal(z)) * sum);
}

/** ln P(low < Z < high) */
export function logBetween(low: number, high: number): number {
  if (low + high < 0) return logBetween(-high, -low);
  const outer = logTail(low);
  return outer + Math.log1p(-Math.exp(Math.min(0, logTail(high) - outer)));
}
