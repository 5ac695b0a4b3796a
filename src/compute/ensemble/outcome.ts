// What the search finds of one draw, in one form for the GPU and the CPU.

import type { MatterState } from "../../physics/eos/at-density.js";
import { heaviest } from "../../physics/search/branches.js";
import type { Probe } from "../../physics/search/probes.js";
import { ENDS_EARLY, type Summary } from "../../physics/search/summary.js";
import { ALONG_CURVE, CURVE_WORDS, MASS } from "../../physics/star.js";

/** A star that a draw reports is known by the index of its mass, or by this. */
export const HEAVIEST = -1;

/** What a row tells of its draw's matter. Pressures and densities are in MeV and fm. */
export interface FoundMatter {
  /** Up to the centre of the heaviest stable star. Undefined where only the host's layers can tell. */
  readonly isCausal: boolean | undefined;
  centre(star: number): Omit<MatterState, "cs2">;
  /** At one of the densities that the settings list as `probed`. */
  probed(place: number): MatterState;
}

/** What was found of one draw, by the kernels or by the host's search. A star that does not exist gives NaN. */
export interface Outcome {
  readonly status: string;
  readonly branches: number;
  readonly endsAtMaximum: boolean;
  /** A star's central log-enthalpy, and any quantity of it. */
  enthalpy(star: number): number;
  value(star: number, quantity: number): number;
  /** Whether a star lies where its modified equations do not hold. */
  isBeyondLimit(star: number): boolean;
  /** Whether the status is that of such stars, which have been left out. */
  readonly lacksStars?: boolean;
  /** For a draw that the device built. */
  readonly matter?: FoundMatter;
  /** For such a draw: whether the option `end` has cut it. */
  readonly isCutAtCausality?: boolean;
  /** For each point, the quantities of ALONG_CURVE and then the number of its stable branch, or 0. */
  readonly curve: ArrayLike<number>;
  readonly track: ArrayLike<number>;
  /** ln L of an observation as the kernels found it, unless they left it to the host. */
  logLikelihood?(term: number): number | undefined;
}

export function outcomeOf({ status, branches, heaviest: top, atMasses, curve, track }: Summary): Outcome {
  const wordsOf = (star: Probe | null): number[] =>
    star?.status === 0 && !star.isBeyondLimit
      ? [
          ...ALONG_CURVE.map((quantity) => star.values[quantity] ?? Number.NaN),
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
    enthalpy: (star) => (star === HEAVIEST ? top : atMasses[star])?.enthalpy ?? Number.NaN,
    value: (star, quantity) => (star === HEAVIEST ? top : atMasses[star])?.values[quantity] ?? Number.NaN,
    isBeyondLimit: (star) => (star === HEAVIEST ? top : atMasses[star])?.isBeyondLimit ?? false,
    curve: curve.flatMap(wordsOf),
    track: track.flatMap(wordsOf),
  };
}

/** Whether the draw's row gives stars. Where its light ones are beyond a limit, it still gives the heavy ones. */
export function hasStars(outcome: Outcome): boolean {
  const { status } = outcome;
  return status === "ok" || status === ENDS_EARLY || (Boolean(outcome.lacksStars) && outcome.value(HEAVIEST, MASS) > 0);
}

/** The same outcome, in which the star at the EOS's end counts as a maximum. */
export function endingOnLastStar(outcome: Outcome): Outcome {
  return Object.create(outcome, { status: { value: "ok" }, endsAtMaximum: { value: true } });
}

/** The outcome without its stars that are beyond a limit, and with `status` if it had any. `masses` is the number of those asked for. */
export function withinLimit(outcome: Outcome, masses: number, status: string): Outcome {
  const isBeyondLimit = (star: number): boolean => outcome.isBeyondLimit(star);
  const lacksStars = Array.from({ length: masses + 1 }, (_, i) => HEAVIEST + i).some(isBeyondLimit);
  const { curve } = outcome;
  return {
    status: lacksStars ? status : outcome.status,
    lacksStars,
    isBeyondLimit,
    branches: outcome.branches,
    endsAtMaximum: outcome.endsAtMaximum && !isBeyondLimit(HEAVIEST),
    enthalpy: (star) => outcome.enthalpy(star),
    value: (star, quantity) => (isBeyondLimit(star) ? Number.NaN : outcome.value(star, quantity)),
    matter: outcome.matter,
    curve: Array.from(curve, (word, at) =>
      curve[at - (at % CURVE_WORDS)] === 0 && at % CURVE_WORDS < ALONG_CURVE.length ? Number.NaN : word,
    ),
    track: [],
  };
}
