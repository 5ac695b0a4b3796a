import { heaviest } from "../search/branches.js";
import { ALONG_CURVE } from "./columns.js";
import type { Summary } from "./summary.js";

/** What was found of one draw, by the kernels or by the host's search. A star that does not exist gives NaN. */
export interface Outcome {
  readonly status: string;
  readonly branches: number;
  readonly endsAtMaximum: boolean;
  /** The central log-enthalpy of the heaviest stable star, and any quantity of it. */
  readonly enthalpy: number;
  heaviest(quantity: number): number;
  atMass(mass: number, quantity: number): number;
  /** For each point, the quantities of ALONG_CURVE and then its stability. */
  readonly curve: ArrayLike<number>;
}

export const CURVE_WORDS = ALONG_CURVE.length + 1;

export function outcomeOf({ status, branches, heaviest: top, atMasses, curve }: Summary): Outcome {
  const isStable = (enthalpy: number): boolean =>
    branches.some((branch) => branch.samples[0].enthalpy <= enthalpy && enthalpy <= heaviest(branch).enthalpy);
  return {
    status,
    branches: branches.length,
    endsAtMaximum: branches.at(-1)?.endsAtMaximum ?? false,
    enthalpy: top?.enthalpy ?? Number.NaN,
    heaviest: (quantity) => top?.value(quantity) ?? Number.NaN,
    atMass: (mass, quantity) => atMasses[mass]?.value(quantity) ?? Number.NaN,
    curve: curve.flatMap((star) => [
      ...ALONG_CURVE.map((quantity) =>
        star?.status === 0 && quantity < star.quantities.length ? star.value(quantity) : Number.NaN,
      ),
      Number(star?.status === 0 && isStable(star.enthalpy)),
    ]),
  };
}
