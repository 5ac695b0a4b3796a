// The vacuum outside a star of gravitational mass M.

/** r = (a/2)(1 − M/a + √(1 − 2M/a)), for an areal radius a on or outside the surface. */
export function isotropicRadius(mass: number, arealRadius: number): number {
  const compactness = mass / arealRadius;
  return (arealRadius / 2) * (1 - compactness + Math.sqrt(1 - 2 * compactness));
}

/** Schwarzschild in isotropic coordinates: e^{μ/2} = 1 + M/2r, e^ν = (1 − M/2r)/(1 + M/2r). */
export function exteriorPotentials(mass: number, radiusIso: number): { mu: number; nu: number } {
  const half = mass / (2 * radiusIso);
  return { mu: 2 * Math.log1p(half), nu: Math.log1p(-half) - Math.log1p(half) };
}

/** ₂F₁(a, b; c; t), and t times its derivative. */
export function hypergeometric(a: number, b: number, c: number, t: number): [number, number] {
  let [sum, slope] = [1, 0];
  for (let n = 0, term = 1; Math.abs(term) > 1e-17 && n < 200; n++) {
    term *= (t * (a + n) * (b + n)) / ((c + n) * (n + 1));
    sum += term;
    slope += (n + 1) * term;
  }
  return [sum, slope];
}

/**
 * The Love number k_l, from the compactness C and y − l just outside the surface (Damour and Nagar 2009).
 *
 * Outside, the perturbation is a sum of the Legendre functions P_l² and Q_l² of x = R/M − 1. With t = 1/x², they go as
 * x^l (1 − t) F and x^{−l−1} G/(1 − t), where F = ₂F₁(1 − l/2, (3 − l)/2; 1/2 − l; t) and G = ₂F₁(l/2, (l − 1)/2; l + 3/2; t). So
 *
 *     k_l = (1 − C)^{2l+1} (1 − t)² F (y_P − y) / (2 G (y − y_Q)),
 *
 * with y_P and y_Q the logarithmic derivatives of the two. Unlike the closed formula, it does not cancel at small C.
 */
export function loveNumber(C: number, excess: number, l = 2): number {
  const t = (C / (1 - C)) ** 2;
  const [F, dF] = hypergeometric(1 - l / 2, (3 - l) / 2, 0.5 - l, t);
  const [G, dG] = hypergeometric(l / 2, (l - 1) / 2, l + 1.5, t);
  const excessOfP = (l * C + (2 * t) / (1 - t) - (2 * dF) / F) / (1 - C);
  const yQ = -(l + 1 + (2 * t) / (1 - t) + (2 * dG) / G) / (1 - C);
  return ((1 - C) ** (2 * l + 1) * (1 - t) ** 2 * F * (excessOfP - excess)) / (2 * G * (l + excess - yQ));
}
