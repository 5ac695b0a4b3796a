// Draws that an earlier run has weighed keep that weight when they are solved again, unless it would count an observation twice.

import type { ColumnSpec } from "../../base/dataset.js";
import { spell } from "../../base/options/spelling.js";
import { BOUNDS_ALONE, EARLIER_LIKELIHOOD, kindsOfEarlier, LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import type { Observations } from "../likelihood/observations.js";

/** Those of the draws' columns that hold an earlier likelihood and are kept. The user is told of each, kept or not. */
export function earlierWeightsKept(
  schema: readonly ColumnSpec[],
  observations: Observations | undefined,
  warn: (message: string) => void,
): ColumnSpec[] {
  const given = [
    ...(observations?.terms.map(({ kind }) => kind) ?? []),
    ...(observations?.bounds.length ? [BOUNDS_ALONE] : []),
  ];
  return schema.filter(({ name }) => {
    const kinds = kindsOfEarlier(name);
    if (!kinds) return false;
    const weighed = `the draws were weighed before${kinds.length > 0 ? `, by ${kinds.join(" and ")}` : ""}`;
    const repeated = kinds.find((kind) => given.includes(kind));
    const renaming = spell(
      "rename",
      { [LOG_LIKELIHOOD]: EARLIER_LIKELIHOOD },
      `${LOG_LIKELIHOOD}=${EARLIER_LIKELIHOOD}`,
    );
    warn(
      repeated
        ? `${weighed}. Since ${repeated} is given again, all of that weight is dropped, and only the observations that are given now count. If these are further ones, give ${renaming} to keep it`
        : `${weighed}. That weight is kept in the column ${name}, and the posterior counts it${observations ? `. To count only the new observations, give the posterior ${spell("logWeights", LOG_LIKELIHOOD)}` : ""}`,
    );
    return !repeated;
  });
}
