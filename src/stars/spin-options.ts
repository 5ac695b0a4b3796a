// The options that say how fast stars turn. Slow and rapid spin share them, as do a grid and a single star.

import { inGroup, needsOneOf, type OptionsOf, settingsOf } from "../base/options/option.js";
import { choice, notNegative, numberFrom, oneOrList, positive } from "../base/options/types.js";

export const FREQUENCY_OPTIONS = inGroup("Spin", {
  spin: {
    type: oneOrList(notNegative),
    help: "the stars' frequency of rotation; masses and radii are then the spinning stars', and radii those of the equator; a grid takes several",
    unit: "Hz",
  },
});

export const ROTATION_OPTIONS = inGroup("Spin", {
  rotation: {
    type: choice(["slow", "rapid"]),
    help: "slow is of second order in the spin, and rapid is exact",
    otherwise: "slow, for a frequency",
    whyIdle: needsOneOf("spin", "keplerFraction", "axisRatio", "baryonMass"),
  },
  keplerFraction: {
    type: oneOrList(numberFrom(0, 1)),
    help: "in place of a frequency: the equator's speed over that of an orbit there; at 1 the star sheds mass",
  },
  axisRatio: {
    type: oneOrList(numberFrom(0.1, 1)),
    help: "in place of a frequency: the polar over the equatorial coordinate radius",
  },
  baryonMass: {
    type: positive,
    help: "in place of a central value: the stable star of this baryon mass; a grid has one for each spin",
    unit: "Msun",
  },
});

export const SPIN_OPTIONS = { ...FREQUENCY_OPTIONS, ...ROTATION_OPTIONS };
export type SpinOptions = OptionsOf<typeof SPIN_OPTIONS>;

export function asksForRapid(options: SpinOptions): boolean {
  const { rotation, spin, keplerFraction, axisRatio, baryonMass } = settingsOf(SPIN_OPTIONS, options);
  return (keplerFraction ?? axisRatio ?? baryonMass ?? (rotation === "rapid" ? spin : undefined)) !== undefined;
}
