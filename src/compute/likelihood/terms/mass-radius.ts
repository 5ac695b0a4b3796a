// Samples of one star's mass and radius, with the density q: L = ∫ q(M, R(M)) π(M) dM.

import type { OptionTable } from "../../../base/options/option.js";
import { forEachFile, words } from "../../../base/options/types.js";
import { intervalOf } from "../../../physics/numerics.js";
import type { Density } from "../density/density.js";
import { densityOnGrid, estimateDensity, orRefuse, POSITIVE } from "../density/estimate.js";
import type { LikelihoodTerm, ReadObservation } from "../term.js";
import { files, observationOfSamples, readEachFile } from "../term.js";
import { LogSum, valueAt } from "../track.js";

const OPTIONS = {
  massRadius: { type: files, help: "samples of a star's mass and radius" },
  massRadiusColumns: {
    type: forEachFile(words),
    help: "where a file does not say, for each column: mass, radius, weight, prior or _",
  },
} as const satisfies OptionTable;

export async function readMassRadius(path: string, columns?: readonly string[]): Promise<ReadObservation<Density>> {
  const { readStarSamples } = await import("../../../input/observations/star-samples.js");
  const samples = await readStarSamples(path, columns);
  const { name, mass, radius, weights, grid } = samples;
  return {
    ...observationOfSamples(path, samples, [mass]),
    data: orRefuse(
      name,
      grid
        ? densityOnGrid(grid, [mass, radius], weights)
        : estimateDensity([mass, radius], weights, [POSITIVE, POSITIVE]),
    ),
    given: { file: path, columns },
  };
}

export const massRadius: LikelihoodTerm<typeof OPTIONS, Density> = {
  name: "mass_radius",
  label: "M and R",
  options: OPTIONS,
  read: ({ massRadius: paths, massRadiusColumns }) =>
    readEachFile(paths, { massRadiusColumns }, (file, own) => readMassRadius(file, own.massRadiusColumns)),
  onDevice: (density) => ({ kind: "MASS_AND_RADIUS", densities: [density] }),
  massRadiusDensity: (density) => density,
  logLikelihood(density, intervals) {
    const sum = new LogSum();
    for (const { branch, low, high, logPrior } of intervals) {
      let from = [low, valueAt(branch, branch.radius, low)];
      for (let star = intervalOf(branch.mass, low) + 1; from[0] < high; star++) {
        const to =
          branch.mass[star] < high
            ? [branch.mass[star], branch.radius[star]]
            : [high, valueAt(branch, branch.radius, high)];
        sum.addLine(density, from, to, logPrior + Math.log(to[0] - from[0]));
        from = to;
      }
    }
    return sum.value;
  },
};
