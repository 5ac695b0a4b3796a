// Slowly spinning stars. Only their mass and radius differ from those of the static star of the same central pressure.

import { inGroup, settingsOf } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { notNegative } from "../../base/options/types.js";
import { staticStar } from "../../physics/cpu/reference.js";
import { QUANTITY_OPTIONS, quantityNames } from "../../physics/extras/quantities.js";
import type { Modification } from "../../physics/modification.js";
import { LAPSE } from "../../physics/star.js";
import type { StarKind } from "../kind.js";
import { OneFluidSolver } from "../one-fluid.js";
import { angularVelocity, FASTEST_SPIN, SHEDDING_SPIN, spinningStar, spinsFasterThan } from "./reference.js";

const OPTIONS = inGroup("Results", {
  spin: {
    type: notNegative,
    help: "the stars' frequency of rotation; masses and radii are then the spinning stars', to second order, and radii those of the equator",
    unit: "Hz",
  },
});

/** Of Ω/√(M/R³). Against RNS, the radius is short by 0.1% here, and by 2% at FASTEST_SPIN. */
const NOTABLE_SPIN = 0.23;
const RADIUS_FALLS_SHORT = "a star spins so fast that the second order leaves its radius short, by 0.1 to 2%";

function spinningAt(hertz: number): Modification {
  return {
    shader: "stars/slow-spin",
    follows: ["extras/quadrupole"],
    constants: {
      SPIN: angularVelocity(hertz),
      FASTEST_SQUARED: FASTEST_SPIN ** 2,
      SHEDDING_SQUARED: SHEDDING_SPIN ** 2,
    },
    work: 2,
    reference: (...star) => spinningStar(staticStar(...star), hertz),
    statusBeyondLimit: "spins_too_fast",
    remarkOn: (mass, radius) => (spinsFasterThan(NOTABLE_SPIN, hertz, mass, radius) ? RADIUS_FALLS_SHORT : undefined),
  };
}

export const slowSpin = {
  name: "slow spin",
  options: OPTIONS,
  examples: [{ spin: 300 }],
  plan(options) {
    const { spin } = settingsOf(OPTIONS, options);
    if (!spin) return undefined;
    const others = quantityNames(settingsOf(QUANTITY_OPTIONS, options)).slice(LAPSE + 1);
    const ofStatic = `${spell("spin")} changes only masses and radii. ${others.join(", ")} are those of the static star of the same central pressure, which is lighter`;
    const request = { inputs: [], options: { spin } };
    return { settings: undefined, variants: [spin], request, warnings: others.length > 0 ? [ofStatic] : [] };
  },
  open: (_, hertz, wanted, accuracy) => new OneFluidSolver(wanted, accuracy, spinningAt(hertz)),
  inEnsembles: spinningAt,
} satisfies StarKind<typeof OPTIONS>;
