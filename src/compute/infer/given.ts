// The option `given`: observations that count as a part of the prior, so that the evidence is that of the others, given these.

import type { Batch, Numbers } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import type { OptionTable, OptionType } from "../../base/options/option.js";
import { flagOf, spell } from "../../base/options/spelling.js";
import { choice, listOf, text } from "../../base/options/types.js";
import { LIKELIHOOD_TERMS, mainOptionOf, type Observations } from "../likelihood/observations.js";

const BOUNDS = "bounds";
const KINDS = [...LIKELIHOOD_TERMS.map((term) => flagOf(mainOptionOf(term))), BOUNDS];

/** Also as Python and TypeScript spell the option of those observations. */
const kindName: OptionType<string> = {
  ...choice(KINDS),
  read: (value, option) =>
    choice(KINDS).read(
      text("name")
        .read(value, option)
        .replace(/_|(?<=[a-z])(?=[A-Z])/g, "-")
        .toLowerCase(),
      option,
    ),
};

export const GIVEN_OPTIONS = {
  given: {
    type: listOf(kindName),
    help: "these kinds of observation count as prior: the evidence is divided by theirs, and the prior's band lies under them",
    group: "Observations",
  },
} as const satisfies OptionTable;

/** In one order. Refuses a kind of which there is no observation. */
export function checkedGiven(given: readonly string[], observations?: Observations): string[] {
  const present = [
    ...(observations?.terms.map(({ option }) => flagOf(option)) ?? []),
    ...(observations?.bounds.length ? [BOUNDS] : []),
  ];
  const absent = given.find((kind) => !present.includes(kind));
  if (absent)
    throw new InputError(
      `${spell("given")} names ${absent}, but no such observation was given. Add one, or drop the name.`,
    );
  return KINDS.filter((kind) => given.includes(kind));
}

/** ln L of the given observations alone, for each of some solved draws. It is −∞ for a draw that is no EOS. */
export function logLikelihoodsGiven(
  given: readonly string[],
  observations: Observations,
  { rows, columns }: Batch,
): Float64Array {
  const numbers = columns as Record<string, Numbers>;
  const terms = observations.terms.filter(({ option }) => given.includes(flagOf(option)));
  const bounds = given.includes(BOUNDS) ? observations.bounds : [];
  return Float64Array.from({ length: rows }, (_, row) => {
    const sum = terms.reduce((total, { column }) => total + numbers[column][row], 0);
    const isInside = bounds.every(
      ({ column, low, high }) => low <= numbers[column][row] && numbers[column][row] <= high,
    );
    return isInside && !Number.isNaN(sum) && !String(columns.status[row]).startsWith("unphysical") ? sum : -Infinity;
  });
}
