// The model `gp`, in the manner of Gorda, Komoltsev and Kurkela 2023. Above the baryon density n₀, φ = ln(c_s²/(1 − c_s²)) is a
// Gaussian process of mean m and covariance σ² exp(−(n − n′)²/2ℓ²), conditioned on the base's sound speed at n₀.
//
// White noise, smoothed by exp(−(n/ℓ)²), has that covariance. So with standard normal z_j at evenly spaced densities n_j,
//
//     f(n) = A Σ z_j exp(−((n − n_j)/ℓ)²)        φ(n) = m + f(n) + exp(−(n − n₀)²/2ℓ²) (φ₀ − m − f(n₀))

import { MEV_PER_FM3 } from "../../units.js";
import { type MatterState, stateAtDensity } from "../at-density.js";
import { tableLaw } from "../laws/table.js";
import { addLayer, layersBelow } from "../layers.js";
import { joinAtDensity, type Model, type Parameter } from "./model.js";

const NORMALS = 48;
/** In units of ℓ, between the n_j. The covariance is then right to 1e-3 of σ². */
const SPACING = 0.8;
/** So many of the n_j lie beyond each end of the process. */
const MARGIN = 2;
/** A/σ */
const AMPLITUDE = Math.sqrt(SPACING / Math.sqrt(Math.PI / 2));
/** In fm⁻³. */
const END = 2.1;
/** The z_j on either side of a density that add anything there. */
const NEAR = 5;
/** Between two rows: in n, as a share of ℓ; and in ln p. */
const [DENSITY_STEP, PRESSURE_STEP] = [1 / 30, 0.03];

/** c_s² as a function of n, from its value at n₀. */
export function soundSpeedOfProcess(values: ArrayLike<number>, cs2AtStart: number): (density: number) => number {
  const [length, variance, cs2Mean, start, ...normals] = Array.from(values);
  const logit = (cs2: number): number => Math.log(cs2 / (1 - cs2));
  const noise = (density: number): number => {
    const place = (density - start) / (SPACING * length) + MARGIN;
    let sum = 0;
    for (let j = Math.max(0, Math.ceil(place) - NEAR - 1); j < Math.min(NORMALS, place + NEAR + 1); j++)
      sum += normals[j] * Math.exp(-((SPACING * (place - j)) ** 2));
    return AMPLITUDE * Math.sqrt(variance) * sum;
  };
  const mean = logit(cs2Mean);
  const miss = logit(cs2AtStart) - mean - noise(start);
  return (density) =>
    1 / (1 + Math.exp(-mean - noise(density) - miss * Math.exp(-0.5 * ((density - start) / length) ** 2)));
}

/** dp/dn = c_s² μ and dμ/dn = c_s² μ/n, by RK4; and ε = μn − p. */
function rowsFrom(first: MatterState, length: number, cs2At: (density: number) => number): MatterState[] {
  const rows = [first];
  let { density, pressure, cs2 } = first;
  let potential = (first.energy + pressure) / density;
  while (density < END) {
    const longest = Math.min(DENSITY_STEP * Math.min(length, density), (PRESSURE_STEP * pressure) / (cs2 * potential));
    const step = (END - density) / Math.ceil((END - density) / longest);
    const [middle, end] = [cs2At(density + step / 2), cs2At(density + step)];
    const k1 = cs2 * potential;
    const k2 = middle * (potential + ((step / 2) * k1) / density);
    const k3 = middle * (potential + ((step / 2) * k2) / (density + step / 2));
    const k4 = end * (potential + (step * k3) / (density + step / 2));
    pressure += (step / 6) * (k1 + 2 * (k2 + k3) + k4);
    potential += (step / 6) * (k1 / density + (2 * (k2 + k3)) / (density + step / 2) + k4 / (density + step));
    [density, cs2] = [END - density - step < 1e-9 ? END : density + step, end];
    rows.push({ density, pressure, energy: potential * density - pressure, cs2 });
  }
  return rows;
}

export const gaussianProcess: Model = {
  name: "gp",
  description:
    "the base up to n_0, then a Gaussian process for the sound speed, made of 48 standard normal parameters; fm^-3",
  example: "gp:length=0.16,variance=1.25,cs2_mean=0.5,n_0=0.176",
  parameters: [
    { name: "length", unit: "fm^-3", fallback: 0.16, prior: ["normal", 0.16, 0.04, 0.06, 0.4] },
    { name: "variance", fallback: 1.25, prior: ["normal", 1.25, 0.2, 0, 2.5] },
    { name: "cs2_mean", fallback: 0.5, prior: ["normal", 0.5, 0.25, 0.001, 0.999] },
    { name: "n_0", unit: "fm^-3", fallback: 0.176 },
    ...Array.from(
      { length: NORMALS },
      (_, j): Parameter => ({ name: `z_${j + 1}`, fallback: 0, prior: ["normal", 0, 1], isLatent: true }),
    ),
  ],
  hasBase: true,
  reach: (values) => ({ density: values[3] }),
  shader: {
    files: ["gaussian-process"],
    constants: {
      GP_NORMALS: NORMALS,
      GP_SPACING: SPACING,
      GP_MARGIN: MARGIN,
      GP_AMPLITUDE: AMPLITUDE,
      GP_END: END,
      GP_NEAR: NEAR,
    },
    cells: 1000,
    foundation: (base) => ({ layers: base.layers, join: joinAtDensity(base, 3, 1) }),
  },
  builder(base) {
    const join = joinAtDensity(base, 3, 1);
    return (values) => {
      const [length, variance, cs2Mean, start] = Array.from(values);
      if (!(variance >= 0 && cs2Mean > 0 && cs2Mean < 1))
        return "variance must not be negative, and cs2_mean must lie between 0 and 1";
      if (!(start > 0.01 && start < 1)) return "n_0 must lie between 0.01 and 1";
      if (!(length * SPACING * (NORMALS - 1 - 2 * MARGIN) >= END - start))
        return `length is too short for ${NORMALS} parameters to carry the process to ${END} fm^-3`;
      const logP = join(values);
      if (Number.isNaN(logP)) return "the base has no matter of density n_0 with a sound speed between 0 and 1";
      const first = stateAtDensity(base, start);
      const rows = rowsFrom(first, length, soundSpeedOfProcess(values, first.cs2));
      if (rows.some(({ cs2 }) => !(cs2 > 1e-7))) return "the sound speed falls to zero";
      const [pressure, energy] = (["pressure", "energy"] as const).map((part) =>
        Float64Array.from(rows, (row) => row[part] * MEV_PER_FM3),
      );
      const law = tableLaw(pressure, energy, "pchip", {
        slopes: rows.map((row) => row.pressure / (row.energy * row.cs2)),
        isWavy: true,
      });
      const layers = layersBelow(base.layers, logP);
      addLayer(layers, law, law.logP[rows.length - 1]);
      return layers;
    };
  },
};
