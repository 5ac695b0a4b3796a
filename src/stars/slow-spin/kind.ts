// Slowly spinning stars. Only their mass and radius differ from those of the static star of the same central pressure.

import { settingsOf } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { staticStar } from "../../physics/cpu/reference.js";
import { QUANTITY_OPTIONS, quantityNames } from "../../physics/extras/quantities.js";
import type { Modification } from "../../physics/modification.js";
import { LAPSE } from "../../physics/star.js";
import type { StarKind } from "../kind.js";
import { OneFluidSolver } from "../one-fluid.js";
import { asksForRapid, FREQUENCY_OPTIONS } from "../spin-options.js";
import { angularVelocity, FASTEST_SPIN, SHEDDING_SPIN, spinningStar, spinsFasterThan } from "./reference.js";

/** Of Ω/√(M/R³). Against RNS, the radius is short by 0.1% here, and by 2% at FASTEST_SPIN. */
const NOTABLE_SPIN = 0.23;
const radiusFallsShort = (): string =>
  `a star spins so fast that the second order leaves its radius short, by 0.1 to 2%. A grid with ${spell("rotation", "rapid")} is exact`;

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
    remarkOn: (mass, radius) => (spinsFasterThan(NOTABLE_SPIN, hertz, mass, radius) ? radiusFallsShort() : undefined),
  };
}

export const slowSpin = {
  name: "slow spin",
  examples: [{ spin: 300 }],
  options: FREQUENCY_OPTIONS,
  plan(options) {
    const { spin = 0 } = settingsOf(FREQUENCY_OPTIONS, options);
    const variants = [...new Set([spin].flat())];
    if (!variants.some(Boolean) || asksForRapid(options)) return undefined;
    const others = quantityNames(settingsOf(QUANTITY_OPTIONS, options)).slice(LAPSE + 1);
    const ofStatic = `${spell("spin")} changes only masses and radii. ${others.join(", ")} are those of the static star of the same central pressure, which is lighter. A grid with ${spell("rotation", "rapid")} has the spinning star's baryon mass and inertia, but no tides`;
    return {
      settings: undefined,
      variants,
      ...(variants.length > 1 && { columns: ["spin_hz"], variantColumn: "spin_hz" }),
      request: { inputs: [], options: { spin: variants.length > 1 ? variants : variants[0] } },
      warnings: others.length > 0 ? [ofStatic] : [],
    };
  },
  open: (_, hertz, wanted, accuracy) => new OneFluidSolver(wanted, accuracy, spinningAt(hertz)),
  legend(columns, { spin }) {
    if (columns.includes("t_over_w") || !(spin || (columns.includes("spin_hz") && columns.includes("stable"))))
      return undefined;
    return { column: "spin_hz", label: (hertz = Number(spin)) => (hertz ? `${hertz} Hz, second order` : "static") };
  },
  inEnsembles: spinningAt,
} satisfies StarKind<typeof FREQUENCY_OPTIONS>;
