// The list of models.

import { css } from "./css.js";
import { metamodel } from "./metamodel.js";
import type { Model } from "./model.js";
import { piecewise } from "./piecewise.js";
import { polytrope } from "./polytrope.js";
import { bag, uniform } from "./self-bound.js";
import { soundSpeed } from "./sound-speed.js";
import { spectral } from "./spectral.js";

export const MODELS: readonly Model[] = [polytrope, piecewise, spectral, css, soundSpeed, bag, uniform, metamodel];

/** Those whose parameters are drawn with those of a model that has them for a base. */
export const DRAWN_BASES: readonly Model[] = [metamodel];
