// The columns in which isotov's own results hold their likelihood. Only their names and values tell what they are, and never their order.

export const LOG_LIKELIHOOD = "log_likelihood";
/** The term of a user's own function. */
export const EXTRA_TERM = "log_likelihood_extra_1";
/** The likelihood that weighed some draws before they were solved again. The kinds of its observations may follow. */
export const EARLIER_LIKELIHOOD = "log_likelihood_earlier";
/** The part of `log_likelihood` that counts as prior, in the draws of `infer` with the option `given`. */
export const GIVEN_LIKELIHOOD = "log_likelihood_given";
/** Stands for a kind of observation, where there were only bounds. */
export const BOUNDS_ALONE = "bounds";

/** For a column such as `log_likelihood_pulsar_2`, the kind of its observation. */
export function kindOfTerm(column: string): string | undefined {
  return /^log_likelihood_(\w+)_\d+$/.exec(column)?.[1];
}

/** Whether `log_likelihood` is isotov's, and not a sampler's. It then has a column for each term, or comes from bounds, which give 0 or −∞. */
export function isOwnLikelihood(names: readonly string[], values: ArrayLike<unknown>): boolean {
  if (names.some(kindOfTerm)) return true;
  return Array.from(values).every((value) => value === 0 || (typeof value === "number" && !Number.isFinite(value)));
}

/** The name that the `log_likelihood` of a result with these columns takes, when its draws are solved again. */
export function earlierColumnOf(names: readonly string[]): string {
  const kinds = [...new Set(names.flatMap((name) => kindOfTerm(name) ?? []))].sort();
  return `${EARLIER_LIKELIHOOD}_${kinds.join("_and_") || BOUNDS_ALONE}`;
}

/** The kinds of observation in an earlier likelihood. Undefined for any other column. */
export function kindsOfEarlier(column: string): string[] | undefined {
  if (column === EARLIER_LIKELIHOOD) return [];
  return column.startsWith(`${EARLIER_LIKELIHOOD}_`)
    ? column
        .slice(EARLIER_LIKELIHOOD.length + 1)
        .split("_and_")
        .filter((kind) => !/^\d+$/.test(kind))
    : undefined;
}
