// The kinds of warning about a table.

/** The kinds of warning about a table, by their effect on its stars, the largest first; and what each says of many tables. */
export const WARNING_KINDS = {
  noCrust: "no crust, which makes the stars too small",
  cutSurface: "matter that seems self-bound, but stops above p = 0",
  join: "a join to the crust that moves the radius by over 1%",
  odd: "matter unlike that of neutron stars",
  assumed: "something that the file does not say, and that was assumed",
  ignoredFlag: "something that contradicts an option, which is not used",
  thinCrust: "a crust that stops early",
  jumped: "a falling pressure, taken as a jump",
  dropped: "rows that were left out",
  sorted: "rows out of order",
  baryons: "a baryon density that is not used",
} as const;

export interface Warning {
  readonly kind: keyof typeof WARNING_KINDS;
  readonly text: string;
}

const ORDER = Object.keys(WARNING_KINDS);

export function byEffect(a: Pick<Warning, "kind">, b: Pick<Warning, "kind">): number {
  return ORDER.indexOf(a.kind) - ORDER.indexOf(b.kind);
}
