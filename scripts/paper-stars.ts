// The paper's figures of single stars.

import type { ProfilePoint, StarProfile } from "../src/index.js";
import type { Figure, Series } from "../src/output/figures/figure.js";
import { MEV_PER_FM3, SOLAR_MASS } from "../src/physics/units.js";

/** A point of a star, with its radii in units of the star's mass, and S = 1 + rμ′ = √(1 − 2m/a). */
interface Place extends ProfilePoint {
  readonly r: number;
  readonly a: number;
  readonly S: number;
}

function label(star: StarProfile): string {
  return `${star.mass_msun.toFixed(2)} M☉`;
}

function curves(stars: readonly StarProfile[], at: (place: Place) => number[], style: Partial<Series> = {}): Series[] {
  return stars.map((star) => {
    const M = star.mass_msun * SOLAR_MASS;
    const points = Array.from({ length: 300 }, (_, i) => {
      const point = star.at(star.radius_iso_km * ((i + 1) / 300) ** 1.3);
      return at({
        ...point,
        r: point.r_iso_km / M,
        a: point.r_areal_km / M,
        S: Math.sqrt(1 - (2 * point.mass_msun * SOLAR_MASS) / point.r_areal_km),
      });
    });
    return { name: label(star), points, ...style };
  });
}

/** The Schwarzschild exterior, as a function of r/M. */
function vacuum(at: (r: number) => number[], from = 1.5): Series {
  return { style: "dashed", points: Array.from({ length: 200 }, (_, i) => at(from * (80 / from) ** (i / 199))) };
}

const areal = (r: number): number => r * (1 + 1 / (2 * r)) ** 2;
const AREAL = { label: "Areal radius / M", log: true, domain: [0.1, 80] as const };
const ISOTROPIC = { ...AREAL, label: "Isotropic radius / M" };
const PALE = { opacity: 0.4 };

/**
 * Appendix B's cubic, u³ + 4u² + u + d = 0 with u = rμ′ and d = 1 − 8πε e^{2μ} r². With B = e^{2μ}, B′ = 2Bu/r, so the
 * discriminant of the cubic in B′ is (2B/r)⁶ times that in u.
 */
function cubic({ r, S, mu, eps_mev_fm3, r_areal_km }: Place): {
  discriminant: number;
  root: number;
  trueSlope: number;
  residual: number;
} {
  const d = 1 - 8 * Math.PI * eps_mev_fm3 * MEV_PER_FM3 * r_areal_km ** 2;
  const [p, q] = [1 - 16 / 3, 128 / 27 - 4 / 3 + d];
  const discriminant = (q / 2) ** 2 + (p / 3) ** 3;
  const root = Math.cbrt(-q / 2 + Math.sqrt(discriminant)) + Math.cbrt(-q / 2 - Math.sqrt(discriminant)) - 4 / 3;
  const [u, scale] = [S - 1, (2 * Math.exp(2 * mu)) / r];
  return {
    discriminant: scale ** 6 * discriminant,
    root: scale * root,
    trueSlope: scale * u,
    residual: u ** 3 + 4 * u ** 2 + u + d,
  };
}

export function starFigures(stars: readonly StarProfile[], title: string): Record<string, Figure> {
  return {
    "1-radii": {
      title,
      note: "Dashed: the exterior",
      panels: [
        {
          x: AREAL,
          y: { ...ISOTROPIC, domain: [0.03, 80] },
          series: [...curves(stars, ({ a, r }) => [a, r]), vacuum((r) => [areal(r), r], 0.5)],
        },
      ],
    },
    "2-curvature-potentials": {
      title,
      note: "Dark: exp(2ν). Pale: exp(−2λ). Dashed: the exterior",
      panels: [
        {
          x: AREAL,
          y: { label: "Metric potentials", domain: [0, 1.02] },
          series: [
            ...curves(stars, ({ a, lapse }) => [a, lapse ** 2]),
            ...curves(stars, ({ a, S }) => [a, S ** 2], PALE),
            vacuum((r) => [areal(r), 1 - 2 / areal(r)], 0.5),
          ],
        },
      ],
    },
    "3-isotropic-potentials": {
      title,
      note: "Dark: exp(ν). Pale: exp(μ/2) − 1. Dashed: the exterior",
      panels: [
        {
          x: ISOTROPIC,
          y: { label: "Metric potentials", domain: [0, 1.02] },
          series: [
            ...curves(stars, ({ r, lapse }) => [r, lapse]),
            ...curves(stars, ({ r, conformal_factor }) => [r, conformal_factor - 1], PALE),
            vacuum((r) => [r, (2 * r - 1) / (2 * r + 1)]),
            vacuum((r) => [r, 1 / (2 * r)]),
          ],
        },
      ],
    },
    "6-appendix-b": {
      title,
      note: "Middle: the cubic's real root (dark) is not the star's B′ (pale). Right: the residual would be 0 if the cubic held",
      panels: [
        {
          x: ISOTROPIC,
          y: { label: "Discriminant × M⁶", log: true },
          series: curves(stars, (place) => [place.r, cubic(place).discriminant]),
        },
        {
          x: ISOTROPIC,
          y: { label: "−B′ × M", log: true, domain: [1e-6, 1e3] },
          series: [
            ...curves(stars, (place) => [place.r, -cubic(place).root]),
            ...curves(stars, (place) => [place.r, -cubic(place).trueSlope], PALE),
          ],
        },
        {
          x: ISOTROPIC,
          y: { label: "Residual of the cubic" },
          series: [...curves(stars, (place) => [place.r, cubic(place).residual]), vacuum((r) => [r, 0], 0.1)],
        },
      ],
    },
  };
}
