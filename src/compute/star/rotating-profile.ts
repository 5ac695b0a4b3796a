// One rotating star's metric and matter at any point.

import { columnsFrom, type Provenance, type Result } from "../../base/dataset.js";
import { checkCount } from "../../base/errors.js";
import { settingsOfCall } from "../../base/options/option.js";
import { fractionColumns, fractionsAtPressure } from "../../physics/eos/composition.js";
import type { Eos } from "../../physics/eos/eos.js";
import { UNKNOWN_FRACTIONS } from "../../physics/eos/fractions.js";
import { lawEnergy, layerAtEnthalpy, logPressureWithin } from "../../physics/eos/layers.js";
import { G_PER_CM3, HERTZ, MEV_PER_FM3 } from "../../physics/units.js";
import { B, DRAG, FIELDS, modesAt, NU, sumModes, ZETA } from "../../stars/rapid-spin/reference/grid.js";
import type { ReferenceSolution } from "../../stars/rapid-spin/reference/solve.js";
import { type Quantity, USUAL_QUANTITIES } from "../../stars/rapid-spin/star.js";
import { PROFILE_OPTIONS, type ProfileTableOptions } from "./profile.js";

/** The metric ds² = −N²dt² + A²(dr² + r²dθ²) + B²r² sin²θ (dφ − ω dt)², and the matter, at one point. */
export interface SectionPoint {
  /** From the axis. */
  readonly theta_deg: number;
  /** The quasi-isotropic r. */
  readonly r_iso_km: number;
  readonly p_mev_fm3: number;
  readonly eps_mev_fm3: number;
  readonly rest_mass_density_g_cm3: number;
  /** Of the fluid, as a share of c, for the observer without angular momentum. */
  readonly speed: number;
  /** N */
  readonly lapse: number;
  readonly metric_a: number;
  readonly metric_b: number;
  /** ω/2π, and its derivatives in r and, over r, in θ. */
  readonly drag_hz: number;
  readonly drag_along_r_hz_km: number;
  readonly drag_along_theta_hz_km: number;
  readonly inside: boolean;
}

export type SectionColumns = { [Name in keyof SectionPoint]: Name extends "inside" ? Uint8Array : Float64Array };

/** A table's rays, from the axis to the equator, lie so many degrees apart. */
const RAY_SPACING = 3;
/** Rounding leaves the surface's h this far from 0, as a share of the central one. */
const ON_SURFACE = 1e-7;

/** One rotating star, inside and out. */
export class RotatingProfile {
  /** What a grid's row would have. */
  readonly numbers: Readonly<Record<Exclude<Quantity, "quadrupole" | "isco_km">, number>>;
  readonly mass_msun: number;
  /** The equator's circumferential and coordinate radii. */
  readonly radius_km: number;
  readonly radius_iso_km: number;

  constructor(
    readonly eos: Eos,
    private readonly solved: ReferenceSolution,
    readonly provenance: Provenance,
    /** What the user should look at. */
    readonly warnings: readonly string[],
    private readonly restMassFactor: number,
  ) {
    const { star } = solved;
    const own = Object.fromEntries(USUAL_QUANTITIES.map((name) => [name, star[name]])) as Record<Quantity, number>;
    this.numbers = { ...own, baryon_mass_msun: restMassFactor * star.baryon_mass_msun };
    [this.mass_msun, this.radius_km, this.radius_iso_km] = [star.mass_msun, star.radius_km, star.radius_iso_km];
  }

  /** At a Cartesian point, in km from the centre. The star turns about z. */
  atPoint(x: number, y: number, z: number): SectionPoint {
    return this.at(Math.hypot(x, y, z), (Math.atan2(Math.hypot(x, y), z) * 180) / Math.PI);
  }

  /** At a quasi-isotropic radius in km, and an angle from the axis in degrees. */
  at(radiusIso: number, degrees: number): SectionPoint {
    const { grid, fields, spin, centralEnthalpy } = this.solved.solution;
    const size = this.radius_iso_km;
    const [r, theta] = [radiusIso / size, (degrees * Math.PI) / 180];
    const [values, slopes] = [0, 1].map(() => new Float64Array(grid.width));
    grid.interpolate(fields, r <= 1 ? r : 2 - 1 / r, values, slopes);
    const ray = modesAt(theta, grid.width / FIELDS);
    const [u, along, across] = [
      [values, ray.values],
      [slopes, ray.values],
      [values, ray.turns],
    ].map(([modes, onRay]) => sumModes(modes, onRay, new Float64Array(FIELDS)));
    const lapse = Math.exp(u[NU]);
    const speed = (spin * (1 - u[DRAG]) * (1 + u[B]) * r * Math.sin(theta)) / lapse ** 2;
    // Beyond the equator's radius, the first integral would give matter that is not bound.
    const enthalpy = r > 1 ? -1 : centralEnthalpy + fields[NU] - u[NU] - Math.log1p(-speed * speed) / 2;
    const inside = enthalpy > -ON_SURFACE * centralEnthalpy;
    const layer = layerAtEnthalpy(this.eos.layers, enthalpy);
    const logP = logPressureWithin(layer, enthalpy);
    const [p, energy] = inside ? [Math.exp(logP), lawEnergy(layer.law, logP)] : [0, 0];
    const hertz = spin / size / HERTZ;
    return {
      theta_deg: degrees,
      r_iso_km: radiusIso,
      p_mev_fm3: p / MEV_PER_FM3,
      eps_mev_fm3: energy / MEV_PER_FM3,
      rest_mass_density_g_cm3: inside
        ? (this.restMassFactor * this.eos.restMassScale * (energy + p) * Math.exp(-enthalpy)) / G_PER_CM3
        : 0,
      speed: inside ? speed : 0,
      lapse,
      metric_a: Math.exp(u[ZETA]) / lapse,
      metric_b: (1 + u[B]) / lapse,
      drag_hz: hertz * u[DRAG],
      drag_along_r_hz_km: (hertz * along[DRAG]) / Math.max(1, r * r) / size,
      drag_along_theta_hz_km: r > 0 ? (hertz * across[DRAG]) / radiusIso : 0,
      inside,
    };
  }

  /** A meridional section: ray by ray from the axis to the equator, each with evenly spaced rows. `points` of them reach the equator's radius. */
  table(options: ProfileTableOptions = {}): Result<SectionColumns> {
    const { points, extra = [], extent = 2 * this.radius_iso_km } = settingsOfCall("table", PROFILE_OPTIONS, options);
    const along = 1 + Math.max(points - 1, Math.floor((extent / this.radius_iso_km) * (points - 1) + 1e-9));
    const count = checkCount("the number of rows that this section needs", along * (90 / RAY_SPACING + 1), 2, 2e6);
    const rows = Array.from({ length: count }, (_, row) => {
      const point = this.at(this.radius_iso_km * ((row % along) / (points - 1)), RAY_SPACING * Math.floor(row / along));
      if (extra.length === 0) return point;
      const logP = Math.log(point.p_mev_fm3 * MEV_PER_FM3);
      return { ...point, ...fractionColumns(point.inside ? fractionsAtPressure(this.eos, logP) : UNKNOWN_FRACTIONS) };
    });
    return { rows: count, columns: columnsFrom(rows) as SectionColumns, provenance: this.provenance };
  }
}
