// One star's metric and matter at any radius.

import { columnsFrom, type Provenance, type Result } from "../../base/dataset.js";
import { checkCount, InputError } from "../../base/errors.js";
import { inGroup, type OptionsOf, settingsOfCall } from "../../base/options/option.js";
import { positive, whole } from "../../base/options/types.js";
import type { Node } from "../../physics/cpu/formulations.js";
import { fractionColumns, fractionsAtPressure } from "../../physics/eos/composition.js";
import type { Eos } from "../../physics/eos/eos.js";
import { type Fractions, UNKNOWN_FRACTIONS } from "../../physics/eos/fractions.js";
import {
  energyAt,
  jumpsOf,
  type Layer,
  lawEnergy,
  layerAtEnthalpy,
  logPressureWithin,
} from "../../physics/eos/layers.js";
import { INTO_SIDE } from "../../physics/eos/rows.js";
import { exteriorPotentials, isotropicRadius } from "../../physics/exterior.js";
import { COMPOSITION_OPTIONS } from "../../physics/extras/composition.js";
import { FOUR_PI, hermite, intervalOf } from "../../physics/numerics.js";
import { G_PER_CM3, MEV_PER_FM3, SOLAR_MASS } from "../../physics/units.js";

/** The metric ds² = −e^{2ν} dt² + e^{2μ} (dr² + r² dΩ²), and the matter, at one radius. */
export interface ProfilePoint {
  readonly r_iso_km: number;
  readonly r_areal_km: number;
  /** The gravitational mass within. */
  readonly mass_msun: number;
  readonly p_mev_fm3: number;
  readonly eps_mev_fm3: number;
  /** e^ν */
  readonly lapse: number;
  /** ψ = e^{μ/2}. In Cartesian coordinates the spatial metric is ψ⁴ δ_ij. */
  readonly conformal_factor: number;
  readonly mu: number;
  readonly nu: number;
  readonly inside: boolean;
  readonly rest_mass_density_g_cm3: number;
}

export type ProfileColumns = { [Name in keyof ProfilePoint]: Name extends "inside" ? Uint8Array : Float64Array } & {
  [Species in keyof Fractions as `${Species}_fraction`]?: Float64Array;
};

export const PROFILE_OPTIONS = inGroup("Output", {
  points: {
    type: whole(2, 1e6),
    help: "rows from the centre to the surface, evenly spaced in the isotropic radius",
    default: 201,
  },
  extent: {
    type: positive,
    help: "the isotropic radius up to which rows go on",
    unit: "km",
    otherwise: "twice the star's",
  },
  ...COMPOSITION_OPTIONS,
});
export type ProfileTableOptions = OptionsOf<typeof PROFILE_OPTIONS>;

/** Moves nodes from the gauge μ(0) = ν(0) = 0 to that of the Schwarzschild exterior, and adds the centre. */
export function matchToExterior(nodes: readonly Node[]): Node[] {
  const surface = nodes[nodes.length - 1];
  const radiusIso = isotropicRadius(surface.mass, surface.r * Math.exp(surface.mu));
  const scale = radiusIso / surface.r;
  const nuShift = exteriorPotentials(surface.mass, radiusIso).nu - surface.nu;
  let outermost = 0;
  return [{ r: 0, mass: 0, mu: 0, nu: 0 }, ...nodes].map(({ r, mass, mu, nu }) => {
    // Rounding may put the last, tiny steps out of order.
    outermost = Math.min(radiusIso, Math.max(outermost, r * scale));
    return { r: outermost, mass, mu: mu - Math.log(scale), nu: nu + nuShift };
  });
}

/** One star, inside and out. Between the integrator's steps it follows the cubics that the equations give slopes for. */
export class StarProfile {
  readonly mass_msun: number;
  /** Areal. */
  readonly radius_km: number;
  readonly radius_iso_km: number;
  private readonly nodes: Node[];
  private readonly radii: number[];
  private readonly surface: Node;

  constructor(
    readonly eos: Eos,
    steps: readonly Node[],
    readonly provenance: Provenance,
    /** What the user should look at, such as a central value that seems to be in another unit. */
    readonly warnings: readonly string[] = [],
    private readonly restMassFactor = 1,
  ) {
    this.nodes = matchToExterior(steps);
    this.radii = this.nodes.map((node) => node.r);
    this.surface = this.nodes[steps.length];
    this.mass_msun = this.surface.mass / SOLAR_MASS;
    this.radius_iso_km = this.surface.r;
    this.radius_km = this.surface.r * Math.exp(this.surface.mu);
  }

  /** At an isotropic radius, in km. On the surface and on a jump, the matter is that of the inner side. */
  at(radiusIso: number): ProfilePoint {
    if (!(radiusIso >= 0)) throw new InputError(`a radius must be a number, and not negative, not ${radiusIso}.`);
    const { nodes, surface } = this;
    if (radiusIso > surface.r)
      return this.point({ r: radiusIso, mass: surface.mass, ...exteriorPotentials(surface.mass, radiusIso) });
    let index = intervalOf(this.radii, radiusIso);
    while (index > 0 && nodes[index].r === radiusIso) index--;
    const [inner, outer] = [nodes[index], nodes[index + 1]];
    const layer = layerAtEnthalpy(this.eos.layers, surface.nu - (inner.nu + outer.nu) / 2);
    const [from, to] = [this.withSlopes(inner, layer), this.withSlopes(outer, layer)];
    const width = outer.r - inner.r;
    const [mean, mu, nu] = from.map(([value, slope], i) =>
      hermite((radiusIso - inner.r) / width, value, slope * width, to[i][0], to[i][1] * width),
    );
    return this.point(radiusIso === surface.r ? surface : { r: radiusIso, mass: mean * radiusIso ** 3, mu, nu }, layer);
  }

  /** At a Cartesian point, in km from the centre. */
  atPoint(x: number, y: number, z: number): ProfilePoint {
    return this.at(Math.hypot(x, y, z));
  }

  /** Evenly spaced rows, one of them on the surface, and one more on each density jump. */
  table(options: ProfileTableOptions = {}): Result<ProfileColumns> {
    const { points, extra = [], extent = 2 * this.radius_iso_km } = settingsOfCall("table", PROFILE_OPTIONS, options);
    const intervals = points - 1;
    const last = Math.max(intervals, Math.floor((extent / this.radius_iso_km) * intervals + 1e-9));
    const even = Array.from(
      { length: checkCount("the number of rows that this extent needs", last + 1, 2, 2e6) },
      (_, i) => this.radius_iso_km * (i / intervals),
    );
    const distance = (node: Node, enthalpy: number): number => Math.abs(this.surface.nu - node.nu - enthalpy);
    const onJumps = jumpsOf(this.eos.layers)
      .filter(({ enthalpy }) => enthalpy < this.surface.nu - this.nodes[0].nu)
      .map(
        ({ enthalpy }) =>
          this.nodes.reduce((best, node) => (distance(node, enthalpy) < distance(best, enthalpy) ? node : best)).r,
      );
    const rows = [...new Set([...even, ...onJumps])]
      .sort((a, b) => a - b)
      .map((r) => {
        const point = this.at(r);
        return extra.length > 0 ? { ...point, ...fractionColumns(this.fractionsOf(point)) } : point;
      });
    return { rows: rows.length, columns: columnsFrom(rows) as ProfileColumns, provenance: this.provenance };
  }

  /** ε tells on which side of a jump the point lies. */
  private fractionsOf({ inside, p_mev_fm3, eps_mev_fm3 }: ProfilePoint): Fractions {
    if (!inside) return UNKNOWN_FRACTIONS;
    const logP = Math.log(p_mev_fm3 * MEV_PER_FM3);
    const miss = (at: number): number => Math.abs(energyAt(this.eos.layers, at) / MEV_PER_FM3 - eps_mev_fm3);
    const [below, above] = [logP - INTO_SIDE, logP + INTO_SIDE];
    return fractionsAtPressure(
      this.eos,
      below > this.eos.layers[0].logPLow && miss(below) < miss(above) ? below : above,
    );
  }

  private matter(node: Node, layer: Layer): { p: number; energy: number; enthalpy: number } {
    const enthalpy = this.surface.nu - node.nu;
    const logP = logPressureWithin(layer, enthalpy);
    return { p: Math.exp(logP), energy: lawEnergy(layer.law, logP), enthalpy };
  }

  /** m/r³, μ and ν, each with its derivative in r. */
  private withSlopes(node: Node, layer: Layer): [number, number][] {
    const { r, mass, mu, nu } = node;
    const { p, energy } = this.matter(node, layer);
    const eMu = Math.exp(mu);
    const mean = r > 0 ? mass / r ** 3 : (FOUR_PI / 3) * energy * eMu ** 3;
    const S = Math.sqrt(1 - (2 * mean * r * r) / eMu);
    return [
      [mean, r > 0 ? (FOUR_PI * energy * eMu ** 3 * S - 3 * mean) / r : 0],
      [mu, (-2 * mean * r) / (eMu * (1 + S))],
      [nu, (r * (FOUR_PI * eMu * eMu * p + mean / eMu)) / S],
    ];
  }

  private point(node: Node, layer?: Layer): ProfilePoint {
    const { r, mass, mu, nu } = node;
    const { p, energy, enthalpy } = layer ? this.matter(node, layer) : { p: 0, energy: 0, enthalpy: 0 };
    return {
      r_iso_km: r,
      r_areal_km: r * Math.exp(mu),
      mass_msun: mass / SOLAR_MASS,
      p_mev_fm3: p / MEV_PER_FM3,
      eps_mev_fm3: energy / MEV_PER_FM3,
      lapse: Math.exp(nu),
      conformal_factor: Math.exp(mu / 2),
      mu,
      nu,
      inside: layer !== undefined,
      rest_mass_density_g_cm3:
        (this.restMassFactor * this.eos.restMassScale * (energy + p) * Math.exp(-enthalpy)) / G_PER_CM3,
    };
  }
}
