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

/**
 * The Love number k₂, from the compactness C and y − 2 just outside the surface.
 *
 * Outside, the l = 2 perturbation is a sum of the Legendre functions P₂² and Q₂² of R/M − 1. With t = C²/(1 − C)²,
 * Q₂² is proportional to t^{3/2} G(t)/(1 − t), where G = ₂F₁(1/2, 1; 7/2; t) = Σ 15 tⁿ/((2n+1)(2n+3)(2n+5)). So
 *
 *     k₂ = (1 − C)(1 − 2C)² (y_P − y) / (2 G (y − y_Q)),
 *
 * with y_P and y_Q the logarithmic derivatives of the two. Unlike the closed formula, it does not cancel at small C.
 */
export function loveNumber(C: number, yMinus2: number): number {
  const t = (C / (1 - C)) ** 2;
  let G = 0;
  let tDG = 0;
  for (let n = 0, power = 1; power > 1e-15 && n < 200; n++, power *= t) {
    const term = (15 * power) / ((2 * n + 1) * (2 * n + 3) * (2 * n + 5));
    G += term;
    tDG += n * term;
  }
  const yPMinus2 = (2 * C) / (1 - 2 * C);
  const yQ = -(3 + (2 * tDG) / G + (2 * t) / (1 - t)) / (1 - C);
  return ((1 - C) * (1 - 2 * C) ** 2 * (yPMinus2 - yMinus2)) / (2 * G * (2 + yMinus2 - yQ));
}
