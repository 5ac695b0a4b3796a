// Perturbative QCD's constraint, at one point of the EOS.

import { InputError } from "../../../base/errors.js";
import type { OptionTable } from "../../../base/options/option.js";
import { spell } from "../../../base/options/spelling.js";
import { numberOrMax } from "../../../base/options/types.js";
import { endsBefore } from "../../../physics/eos/at-density.js";
import { allowedShare, QUARK_MATTER } from "../../../physics/pqcd.js";
import type { LikelihoodTerm } from "../term.js";

const OPTIONS = {
  pqcd: {
    type: { ...numberOrMax, name: "number or max", placeholder: "density|max" },
    help: "require that a causal EOS can lead on to perturbative QCD: from this baryon density, or for max from the heaviest star's centre",
    unit: "fm^-3",
  },
} as const satisfies OptionTable;

/** In fm⁻³. Quark matter is known from about 6. */
const [LEAST_DENSITY, MOST_DENSITY] = [0.16, 5];

export const pqcd: LikelihoodTerm<typeof OPTIONS, number | "max"> = {
  name: "pqcd",
  label: "perturbative QCD",
  options: OPTIONS,
  async read({ pqcd: point }) {
    if (typeof point === "number" && !(point >= LEAST_DENSITY && point <= MOST_DENSITY))
      throw new InputError(
        `${spell("pqcd")} takes max, or a baryon density from ${LEAST_DENSITY} to ${MOST_DENSITY} fm^-3, not ${point}. Ten times saturation is ${spell("pqcd", 1.6)}.`,
      );
    return point === undefined ? [] : [{ data: point, given: point, notes: [] }];
  },
  onDevice: (point) => ({
    kind: "PQCD",
    numbers: [Number(point === "max")],
    table: Float32Array.from(QUARK_MATTER.flat()),
  }),
  ofMatter: {
    densities: (point) => (point === "max" ? [] : [point]),
    logLikelihood: (point, stateAt, heaviestCentre) =>
      Math.log(allowedShare(point === "max" ? heaviestCentre : stateAt(0))),
    remark: (point, stateAt) =>
      point !== "max" && endsBefore(stateAt(0), point)
        ? `the EOS ends below ${point} fm^-3, so perturbative QCD tests it at its end`
        : undefined,
  },
};
