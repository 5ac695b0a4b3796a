// The list of models.

import { chiral } from "./chiral.js";
import { css } from "./css.js";
import { gaussianProcess } from "./gaussian-process.js";
import { metamodel } from "./metamodel.js";
import type { Model } from "./model.js";
import { piecewise } from "./piecewise.js";
import { polytrope } from "./polytrope.js";
import { polytropes } from "./polytropes.js";
import { rmf } from "./rmf.js";
import { bag, uniform } from "./self-bound.js";
import { soundSpeed } from "./sound-speed.js";
import { spectral } from "./spectral.js";

export const MODELS: readonly Model[] = [
  polytrope,
  piecewise,
  spectral,
  css,
  soundSpeed,
  bag,
  uniform,
  metamodel,
  gaussianProcess,
  rmf,
  polytropes,
  chiral,
];

export const DRAWN_BASES = MODELS.filter(({ isDrawnAsBase }) => isDrawnAsBase);

/** Those of these names that are a model's latent parameters, which mean nothing one by one. They count only if all of that model's are there. */
export function latentAmong(names: readonly string[]): string[] {
  return MODELS.flatMap(({ parameters }) => {
    const latent = parameters.filter(({ isLatent }) => isLatent).map(({ name }) => name);
    return latent.every((name) => names.includes(name)) ? latent : [];
  });
}
