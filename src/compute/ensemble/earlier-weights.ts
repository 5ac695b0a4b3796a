// Draws that an earlier run has weighed keep that weight when they are solved again, unless it is of other stars or would count twice.

import type { ColumnSpec } from "../../base/dataset.js";
import { pick } from "../../base/options/option.js";
import { spell, spellList } from "../../base/options/spelling.js";
import type { Draws } from "../../input/draws/draws.js";
import { BOUNDS_ALONE, EARLIER_LIKELIHOOD, kindsOfEarlier, LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { isSamplersColumn } from "../../input/sampler-columns.js";
import { END_OPTIONS } from "../../physics/eos/ending.js";
import { ENSEMBLE_KIND_OPTIONS } from "../../stars/index.js";
import type { SummaryOptions } from "./columns.js";
import { differenceFromStored } from "./stored-stars.js";

/** Those of the draws' columns that hold an earlier likelihood and are kept. The user is told of each, kept or not. */
export function earlierWeightsKept(
  { schema, earlier }: Draws,
  options: SummaryOptions,
  warn: (message: string) => void,
): ColumnSpec[] {
  const { observations } = options;
  const weights = schema.filter(({ name }) => kindsOfEarlier(name));
  const difference =
    earlier &&
    differenceFromStored(earlier.stored, pick({ ...ENSEMBLE_KIND_OPTIONS, ...END_OPTIONS }, options))("fast");
  if (difference) {
    warn(
      `the earlier result was of other stars: ${difference}. Whatever weighed or sampled its draws does not hold for these${weights.length > 0 ? ", so its weights are dropped" : ""}. ` +
        `To go on with it, name the model as that run did, with its base and its fixed parameters, and give any ${spellList(["crust", ...Object.keys({ ...ENSEMBLE_KIND_OPTIONS, ...END_OPTIONS })], "or")} that it had`,
    );
    return [];
  }
  const given = [
    ...(observations?.terms.map(({ kind }) => kind) ?? []),
    ...(observations?.bounds.length ? [BOUNDS_ALONE] : []),
  ];
  const isChain = schema.some(({ name }) => isSamplersColumn(name));
  const renamed = weights.filter(({ name }) => kindsOfEarlier(name)?.length === 0).length;
  return weights.filter(({ name }, i) => {
    const kinds = kindsOfEarlier(name) ?? [];
    const bounds = kinds.includes(BOUNDS_ALONE) ? "" : " and any bounds of that run";
    const weighed = `the draws were weighed before${kinds.length > 0 ? `, by ${kinds.join(" and ")}${bounds}` : ""}`;
    const repeated = kinds.find((kind) => given.includes(kind));
    const from = name === earlier?.likelihoodColumn ? LOG_LIKELIHOOD : name;
    const to = weights.length === 1 ? EARLIER_LIKELIHOOD : `${EARLIER_LIKELIHOOD}_${renamed + i + 1}`;
    const toIgnore = `. To count only the new observations, give the posterior ${spell("logWeights", LOG_LIKELIHOOD)}`;
    warn(
      repeated
        ? `${weighed}. Since ${repeated} is given again, all of that weight is dropped. If the new ones are further observations, give ${spell("rename", { [from]: to }, `${from}=${to}`)} to keep it`
        : `${weighed}. That weight is kept in the column ${name}, and the posterior counts it${observations && !isChain ? toIgnore : ""}`,
    );
    return !repeated;
  });
}
