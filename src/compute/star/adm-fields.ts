// The fields that an evolution starts from, in Cartesian coordinates: their values at a point, and their names and units in each layout.

import { G_PER_CM3, HERTZ, MEV_PER_FM3, SOLAR_MASS } from "../../physics/units.js";
import type { StarProfile } from "./profile.js";
import type { RotatingProfile, SectionPoint } from "./rotating-profile.js";

/** What a point has in common with the others of its circle about the axis. */
export interface AdmPoint {
  readonly matter: Pick<SectionPoint, "lapse" | "p_mev_fm3" | "eps_mev_fm3" | "rest_mass_density_g_cm3">;
  readonly speed: number;
  readonly conformalFactor: number;
  /** A² and B². */
  readonly aSquared: number;
  readonly bSquared: number;
  /** ω, and its derivatives away from the axis and from the equator's plane, with lengths in km. */
  readonly drag: number;
  readonly dragOutward: number;
  readonly dragUpward: number;
}

export function admPointOf(star: StarProfile | RotatingProfile, x: number, y: number, z: number): AdmPoint {
  if (!("numbers" in star)) {
    const matter = star.atPoint(x, y, z);
    const [conformalFactor, square] = [matter.conformal_factor, matter.conformal_factor ** 4];
    return {
      matter,
      conformalFactor,
      aSquared: square,
      bSquared: square,
      speed: 0,
      drag: 0,
      dragOutward: 0,
      dragUpward: 0,
    };
  }
  const point = star.atPoint(x, y, Math.abs(z));
  const theta = (point.theta_deg * Math.PI) / 180;
  const [along, across] = [point.drag_along_r_hz_km * HERTZ, point.drag_along_theta_hz_km * HERTZ];
  return {
    matter: point,
    conformalFactor: (point.metric_a ** 2 * point.metric_b) ** (1 / 6),
    aSquared: point.metric_a ** 2,
    bSquared: point.metric_b ** 2,
    speed: point.speed,
    drag: point.drag_hz * HERTZ,
    dragOutward: along * Math.sin(theta) + across * Math.cos(theta),
    dragUpward: along * Math.cos(theta) - across * Math.sin(theta),
  };
}

/** A point's distance from the axis, and the unit vectors along φ, away from the axis and away from the equator's plane. */
export interface Place {
  readonly distance: number;
  readonly around: readonly number[];
  readonly outward: readonly number[];
  readonly upward: readonly number[];
}

export function placeOf(x: number, y: number, z: number): Place {
  const distance = Math.hypot(x, y);
  const [cosine, sine] = distance > 0 ? [x / distance, y / distance] : [0, 0];
  return { distance, around: [-sine, cosine, 0], outward: [cosine, sine, 0], upward: [0, 0, Math.sign(z)] };
}

/** Each kind of quantity's unit, and that unit's size with G = c = M☉ = 1. */
export const UNITS = {
  number: ["1", 1],
  length: ["km", 1 / SOLAR_MASS],
  curvature: ["1/km", SOLAR_MASS],
  pressure: ["MeV/fm^3", MEV_PER_FM3 * SOLAR_MASS ** 2],
  density: ["g/cm^3", G_PER_CM3 * SOLAR_MASS ** 2],
} as const;

export interface AdmField {
  readonly name: string;
  /** In the Einstein Toolkit, if that has it. */
  readonly inToolkit?: string;
  readonly unit: keyof typeof UNITS;
  /** For a static star, whether it is 0, or the same as `gxx`. */
  readonly atRest?: "zero" | "gxx";
  /** For the component of a vector or a tensor, its axes. */
  readonly indices?: readonly number[];
  of(point: AdmPoint, place: Place): number;
}

/** The factor on a field at a point's mirror image along an axis. A mirror that holds the axis of rotation also reverses the spin. */
export function parityOf({ indices = [], name }: AdmField, axis: number): number {
  const goesWithSpin = indices.length > 0 && !name.startsWith("g");
  return (-1) ** (indices.filter((index) => index === axis).length + Number(goesWithSpin && axis < 2));
}

const AXES = [0, 1, 2];
const PAIRS = AXES.flatMap((i) => AXES.slice(i).map((j) => [i, j, `${"xyz"[i]}${"xyz"[j]}`] as const));

/** γ_ij = A²δ_ij + (B² − A²) φ_i φ_j */
const METRIC = PAIRS.map(
  ([i, j, name]): AdmField => ({
    name: `g${name}`,
    inToolkit: `ADMBASE::g${name}`,
    unit: "number",
    indices: [i, j],
    atRest: i !== j ? "zero" : i > 0 ? "gxx" : undefined,
    of: ({ aSquared, bSquared }, { around }) =>
      (i === j ? aSquared : 0) + (bSquared - aSquared) * around[i] * around[j],
  }),
);

/** K_ij = −(B²ϖ/2N)(φ_i ∂_j ω + φ_j ∂_i ω) */
const CURVATURE = PAIRS.map(
  ([i, j, name]): AdmField => ({
    name: `k${name}`,
    inToolkit: `ADMBASE::k${name}`,
    unit: "curvature",
    indices: [i, j],
    atRest: "zero",
    of({ bSquared, matter: { lapse }, dragOutward, dragUpward }, { distance, around, outward, upward }) {
      const gradient = (k: number): number => dragOutward * outward[k] + dragUpward * upward[k];
      return (-bSquared * distance * (around[i] * gradient(j) + around[j] * gradient(i))) / (2 * lapse);
    },
  }),
);

/** β^φ = −ω */
const SHIFT = AXES.map(
  (i): AdmField => ({
    name: `beta${"xyz"[i]}`,
    inToolkit: `ADMBASE::beta${"xyz"[i]}`,
    unit: "number",
    indices: [i],
    atRest: "zero",
    of: ({ drag }, { distance, around }) => -drag * distance * around[i],
  }),
);

/** v^i, as the normal observer sees it, which is the Valencia formulation's. */
const VELOCITY = AXES.map(
  (i): AdmField => ({
    name: `vel${"xyz"[i]}`,
    inToolkit: `HYDROBASE::vel[${i}]`,
    unit: "number",
    indices: [i],
    atRest: "zero",
    of: ({ speed, bSquared }, { around }) => (speed / Math.sqrt(bSquared)) * around[i],
  }),
);

function internalEnergy({ matter: { eps_mev_fm3, rest_mass_density_g_cm3: density } }: AdmPoint): number {
  return density > 0 ? (eps_mev_fm3 * MEV_PER_FM3) / (density * G_PER_CM3) - 1 : 0;
}

export const ADM_FIELDS: readonly AdmField[] = [
  { name: "lapse", inToolkit: "ADMBASE::alp", unit: "number", of: ({ matter }) => matter.lapse },
  { name: "conformal_factor", unit: "number", of: (point) => point.conformalFactor },
  METRIC[0],
  { name: "pressure", inToolkit: "HYDROBASE::press", unit: "pressure", of: ({ matter }) => matter.p_mev_fm3 },
  { name: "energy_density", unit: "pressure", of: ({ matter }) => matter.eps_mev_fm3 },
  {
    name: "rest_mass_density",
    inToolkit: "HYDROBASE::rho",
    unit: "density",
    of: ({ matter }) => matter.rest_mass_density_g_cm3,
  },
  ...METRIC.slice(1),
  ...SHIFT,
  ...CURVATURE,
  ...VELOCITY,
  {
    name: "lorentz_factor",
    inToolkit: "HYDROBASE::w_lorentz",
    unit: "number",
    of: ({ speed }) => 1 / Math.sqrt(1 - speed * speed),
  },
  { name: "specific_internal_energy", inToolkit: "HYDROBASE::eps", unit: "number", of: internalEnergy },
];
