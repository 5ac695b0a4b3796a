// The list of extras.

import { centre } from "./centre.js";
import { loveExtra } from "./love.js";
import { quadrupole } from "./quadrupole.js";
import { radialMode } from "./radial-mode.js";
import { soundSpeed } from "./sound-speed.js";

/** In the order of their columns, except that those of the matter alone come last. */
export const EXTRAS = [loveExtra(3), loveExtra(4), quadrupole, radialMode, soundSpeed, centre] as const;
