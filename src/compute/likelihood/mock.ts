// Made-up observations, about as wide as GW170817 and NICER's three stars, so that a likelihood can be timed with no file.

import { heavierOverChirp } from "../../physics/binaries.js";
import { normalDraw } from "../../physics/random.js";
import { estimateBinaryDensity } from "./density/binary-density.js";
import { estimateDensity, POSITIVE } from "./density/estimate.js";
import type { Observations } from "./observations.js";
import { binary } from "./terms/binary.js";
import { massRadius } from "./terms/mass-radius.js";

const [SAMPLES, CHIRP_MASS] = [4000, 1.187];
/** The mean and the deviation of each star's mass, and of its radius. */
const STARS = [
  [1.34, 0.15, 12.7, 1.1],
  [2.07, 0.07, 12.5, 1],
  [1.42, 0.04, 11.4, 0.8],
];

function normals(seed: number, mean: number, deviation: number): Float64Array {
  return Float64Array.from({ length: SAMPLES }, (_, row) => mean + deviation * normalDraw(seed, row, 0));
}

export function mockObservations(): Observations {
  const weights = new Float64Array(SAMPLES).fill(1);
  const stars = STARS.map(([mass, massError, radius, radiusError], i) => ({
    kind: massRadius.name,
    option: "massRadius",
    column: `log_likelihood_${massRadius.name}_${i + 1}`,
    data: estimateDensity([normals(2 * i, mass, massError), normals(2 * i + 1, radius, radiusError)], weights, [
      POSITIVE,
      POSITIVE,
    ]),
  }));
  const ratios = normals(6, 0, 0.13).map((fall) => 1 - Math.abs(fall));
  const m1 = ratios.map((q) => CHIRP_MASS * heavierOverChirp(q));
  const [lambda1, lambda2] = [normals(7, 0, 400), normals(8, 0, 650)].map((values) => values.map(Math.abs));
  const data = estimateBinaryDensity({ m1, m2: m1.map((mass, row) => mass * ratios[row]), lambda1, lambda2, weights });
  return {
    notes: [],
    warnings: [],
    terms: [
      ...stars,
      { kind: binary.name, option: "binary", column: `log_likelihood_${binary.name}_1`, needsTides: true, data },
    ],
    bounds: [],
    massPrior: { low: 1 },
    request: { inputs: [], options: {} },
  };
}
