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

/** The z below which this share lies. One step of Halley's method mends the fit of Abramowitz and Stegun, 26.2.23, to 1e-9. */
export function normalQuantile(share: number): number {
  if (share > 0.5) return -normalQuantile(1 - share);
  const logShare = Math.log(Math.max(share, 1e-300));
  const t = Math.sqrt(-2 * logShare);
  const z = t - (2.515517 + t * (0.802853 + t * 0.010328)) / (1 + t * (1.432788 + t * (0.189269 + t * 0.001308)));
  const tail = logTail(z);
  const step = -Math.expm1(logShare - tail) * Math.exp(tail - logNormal(z));
  return -(z + step / (1 - (z * step) / 2));
}

/** P(Z < z) */
export function normalShare(z: number): number {
  return Math.abs(z) > 38 ? Number(z > 0) : Math.exp(logTail(-z));
}
