// The list of extras.

import { centre } from "./centre.js";
import { COMPOSITION_AT_CENTRE, composition } from "./composition.js";
import type { SummaryExtra } from "./extra.js";
import { fMode } from "./f-mode.js";
import { loveExtra } from "./love.js";
import { quadrupole } from "./quadrupole.js";
import { radialMode } from "./radial-mode.js";
import { soundSpeed } from "./sound-speed.js";

/** In the order of their columns, except that those of the matter alone come last. */
export const EXTRAS = [
  loveExtra(3),
  loveExtra(4),
  quadrupole,
  radialMode,
  fMode,
  soundSpeed,
  centre,
  ...COMPOSITION_AT_CENTRE,
] as const;

export const SUMMARY_EXTRAS: readonly SummaryExtra[] = [composition];
