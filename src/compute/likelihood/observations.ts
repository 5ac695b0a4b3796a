// Reads all the observations that the options name.

import type { Request } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import type { LikelihoodTerm } from "./term.js";
import { type BinaryOptions, binary } from "./terms/binary.js";
import { type MassRadiusOptions, massRadius } from "./terms/mass-radius.js";
import { type PulsarOptions, pulsar } from "./terms/pulsar.js";
import type { MassPrior } from "./track.js";

/** A missing end is open. */
type Range = readonly [low: number | null | undefined, high?: number | null];

export interface ObservationOptions extends PulsarOptions, MassRadiusOptions, BinaryOptions {
  /** For any column of numbers. A draw outside, or with no such number, has no likelihood. */
  readonly bounds?: Readonly<Record<string, Range>>;
  /** The uniform prior on a star's mass, in M☉. Default [1, "max"], up to each EOS's own maximum. */
  readonly massPrior?: readonly [number, number | "max"];
}

/** In the order of their columns. */
export const LIKELIHOOD_TERMS: readonly LikelihoodTerm<ObservationOptions, unknown>[] = [pulsar, massRadius, binary];

/** Get them from `loadObservations`. Only `notes` is part of the interface. */
export interface Observations {
  /** How each file was read: its columns, frame, weights and medians. */
  readonly notes: readonly string[];
  readonly terms: readonly {
    readonly kind: string;
    /** The option that named it. */
    readonly option: string;
    readonly column: string;
    readonly needsTides?: true;
    readonly data: unknown;
  }[];
  readonly bounds: readonly { readonly column: string; readonly low: number; readonly high: number }[];
  readonly massPrior: MassPrior;
  readonly request: Pick<Request, "inputs" | "options">;
}

/** Lighter stars than this are not promised their accuracy. */
const LIGHTEST_PRIOR = 0.15;

function boundsOf(given: ObservationOptions["bounds"] = {}): Observations["bounds"] {
  return Object.entries(given).map(([name, range]) => {
    const [low, high] = [range?.[0] ?? -Infinity, range?.[1] ?? Infinity];
    if (!(low <= high) || (low === -Infinity && high === Infinity))
      throw new InputError(`the bounds of ${name} must be LOW:HIGH, LOW: or :HIGH, with the lower first.`);
    // As a column spells its mass.
    return { column: name.replace(/(?<=_at_)[\d.]+$/, (mass) => String(Number(mass))), low, high };
  });
}

/** Reads the observers' files, and estimates each one's density, once for any number of draws. */
export async function loadObservations(options: ObservationOptions): Promise<Observations> {
  const [low, top] = options.massPrior ?? [1, "max"];
  if (!(low >= LIGHTEST_PRIOR && low < Infinity && (top === "max" || (top > low && top < Infinity))))
    throw new InputError(
      `the prior on a star's mass is LOW:HIGH or LOW:max, from ${LIGHTEST_PRIOR} Msun up, not ${low}:${top}.`,
    );
  const bounds = boundsOf(options.bounds);
  const found = [];
  for (const { name, needsTides, read } of LIKELIHOOD_TERMS)
    found.push(
      ...(await read(options)).map((one, i) => ({
        ...one,
        kind: name,
        needsTides,
        column: `log_likelihood_${name}_${i + 1}`,
      })),
    );
  if (found.length + bounds.length === 0)
    throw new InputError("no observation was given. Name --pulsar, --mass-radius, --binary or --bounds.");
  const observed = Object.fromEntries(found.map(({ column, given }) => [column, given]));
  const finite = (end: number): number | null => (Number.isFinite(end) ? end : null);
  const bounded = Object.fromEntries(bounds.map((bound) => [bound.column, [finite(bound.low), finite(bound.high)]]));
  return {
    notes: found.flatMap(({ notes }) => notes),
    terms: found.map(({ kind, column, needsTides, data }) => ({ kind, option: kind, column, needsTides, data })),
    bounds,
    massPrior: { low, high: top === "max" ? undefined : top },
    request: {
      inputs: found.flatMap(({ input }) => input ?? []),
      options: { observations: observed, bounds: bounded, massPrior: [low, top] },
    },
  };
}
