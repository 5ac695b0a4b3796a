// What the search finds of one draw, in one form for the GPU and the CPU.

import { heaviest } from "../../physics/search/branches.js";
import type { Probe } from "../../physics/search/probes.js";
import type { Summary } from "../../physics/search/summary.js";
import { ALONG_CURVE } from "../../physics/star.js";

/** What was found of one draw, by the kernels or by the host's search. A star that does not exist gives NaN. */
export interface Outcome {
  readonly status: string;
  readonly branches: number;
  readonly endsAtMaximum: boolean;
  /** The central log-enthalpy of the heaviest stable star, and any quantity of it. */
  readonly enthalpy: number;
  heaviest(quantity: number): number;
  atMass(mass: number, quantity: number): number;
  /** For each point, the quantities of ALONG_CURVE and then the number of its stable branch, or 0. */
  readonly curve: ArrayLike<number>;
  readonly track: ArrayLike<number>;
  /** ln L of each observation as the kernels found it, or 0 where they have left it to the host. */
  readonly logLikelihoods?: ArrayLike<number>;
}

export function outcomeOf({ status, branches, heaviest: top, atMasses, curve, track }: Summary): Outcome {
  const wordsOf = (star: Probe | null): number[] =>
    star?.status === 0
      ? [
          ...ALONG_CURVE.map((quantity) => (quantity < star.quantities.length ? star.value(quantity) : Number.NaN)),
          1 +
            branches.findIndex(
              (branch) => branch.samples[0].enthalpy <= star.enthalpy && star.enthalpy <= heaviest(branch).enthalpy,
            ),
        ]
      : [...ALONG_CURVE.map(() => Number.NaN), 0];
  return {
    status,
    branches: branches.length,
    endsAtMaximum: branches.at(-1)?.endsAtMaximum ?? false,
    enthalpy: top?.enthalpy ?? Number.NaN,
    heaviest: (quantity) => top?.value(quantity) ?? Number.NaN,
    atMass: (mass, quantity) => atMasses[mass]?.value(quantity) ?? Number.NaN,
    curve: curve.flatMap(wordsOf),
    track: track.flatMap(wordsOf),
  };
}
