// A rotating star's numbers, from its converged fields.

import { bisect } from "../../../physics/numerics.js";
import { HERTZ, INERTIA_UNIT, SOLAR_MASS } from "../../../physics/units.js";
import { innermostOrbit } from "../orbits.js";
import type { RotatingStar } from "../star.js";
import { B, DRAG, FIELDS, NU, radiusOf, SOURCE_POINTS } from "./grid.js";
import { nuOnAxis, onEquator, type Relaxed } from "./relax.js";

/**
 * ∫ S r^power dr, for one mode of one field's source. In the cell that reaches infinity, that power would magnify the error of the
 * fields' cubics, so its share is extrapolated from the three cells before it.
 */
function moment({ grid: { nodes, width, cells }, sources }: Relaxed, mode: number, power: number): number {
  const shares = Array.from({ length: cells - 1 }, (_, cell) => {
    const step = nodes[cell + 1] - nodes[cell];
    return SOURCE_POINTS.reduce((sum, t, g) => {
      const r = radiusOf(nodes[cell] + step * t);
      return sum + (sources[(2 * cell + g) * width + mode] * r ** power * Math.max(1, r) ** 2 * step) / 2;
    }, 0);
  });
  const [far, middle, near] = shares.slice(-3);
  return shares.reduce((sum, share) => sum + share, far - 3 * middle + 3 * near);
}

/** In units of r_e. */
function innermostOrbitOf(star: Relaxed): number {
  const { grid, spin } = star;
  const [radii, momenta]: number[][] = [[], []];
  for (let node = grid.inner; node < grid.cells; node++) {
    const r = radiusOf(grid.nodes[node]);
    // r d/dr is d/ds over r.
    const [u, slope] = onEquator(star, node);
    const c = 1 + (slope[B] / (1 + u[B]) - slope[NU]) / r;
    const g = spin * slope[DRAG] * (1 + u[B]) * Math.exp(-2 * u[NU]);
    const speed = (g + Math.sqrt(g * g + (4 * c * slope[NU]) / r)) / (2 * c);
    radii.push(r * (1 + u[B]) * Math.exp(-u[NU]));
    momenta.push((radii[radii.length - 1] * speed) / Math.sqrt(1 - speed * speed));
  }
  return innermostOrbit(radii, momenta);
}

export function measure(star: Relaxed, restMassScale: number): RotatingStar {
  const { grid, fields, spin, centralEnthalpy } = star;
  const { mass, inertia, restMass, properMass } = star.integrals;
  const size = Math.exp(fields[fields.length - 1] / 2);
  const [edge] = onEquator(star, grid.inner);
  const kinetic = (inertia * spin * spin) / 2;
  // Far away, ν → −M/r + (b₀M/3 + ν₂P₂)/r³ and b → b₀/r².
  const [nu2, b0] = [-moment(star, FIELDS + NU, 4) / 5, -moment(star, B, 3) / 2];
  const quadrupole = -nu2 - mass ** 3 / 3 - (4 * b0 * mass) / 3;
  return {
    mass_msun: (mass * size) / SOLAR_MASS,
    radius_km: size * (1 + edge[B]) * Math.exp(-edge[NU]),
    radius_iso_km: size,
    lapse_c: Math.exp(fields[NU]),
    spin_hz: spin / size / HERTZ,
    axis_ratio: spin > 0 ? bisect((s) => nuOnAxis(star, s) < centralEnthalpy + fields[NU], 0, 1, 1e-10) : 1,
    baryon_mass_msun: (restMassScale * restMass * size) / SOLAR_MASS,
    dimensionless_spin: (inertia * spin) / mass ** 2,
    inertia_1e45_g_cm2: (inertia * size ** 3) / INERTIA_UNIT,
    t_over_w: kinetic / (properMass + kinetic - mass),
    quadrupole: (-quadrupole * mass) / (inertia * spin) ** 2,
    isco_km: size * innermostOrbitOf(star),
    kepler_fraction: star.fraction,
    sheds: star.sheds,
  };
}
