// The options of `infer`.

import { STREAM_OPTIONS, WARNING_OPTIONS } from "../../base/common-options.js";
import type { Result } from "../../base/dataset.js";
import { inGroup, type OptionsOf, type OptionTable } from "../../base/options/option.js";
import { callback, whole } from "../../base/options/types.js";
import { DRAW_OPTIONS, TABLE_LISTENERS } from "../../input/draws/options.js";
import type { TableArrays } from "../../input/tables/arrays.js";
import { TABLE_OPTIONS } from "../../input/tables/options.js";
import { ENSEMBLE_KIND_OPTIONS } from "../../stars/index.js";
import { SUMMARY_OPTIONS } from "../ensemble/columns.js";
import { RUN_FOLDER_OPTIONS, RUN_OPTIONS } from "../runs/options.js";
import { GIVEN_OPTIONS } from "./given.js";

type Tables = readonly (TableArrays | null)[];

/** A user's own parametrisation. For each row of the parameters that `prior` names, it gives a table, or null for no EOS. */
export type TablesOfParameters = (parameters: Record<string, Float64Array>) => Tables | Promise<Tables>;

/** The `command` in the provenance of the made-up rows by which `extraTerm` is told from other functions. */
export const PROBE = "probe";

const OF_STATIC_STARS = Object.fromEntries(
  Object.entries(SUMMARY_OPTIONS).filter(([name]) => !(name in ENSEMBLE_KIND_OPTIONS)),
) as Omit<typeof SUMMARY_OPTIONS, keyof typeof ENSEMBLE_KIND_OPTIONS>;

export const INFER_OPTIONS = {
  ...inGroup("Draws", {
    samples: { type: whole(100, 1e6), help: "stop at this many effective samples", default: 2000 },
    seed: { ...DRAW_OPTIONS.seed, help: "the seed of the run" },
    prior: DRAW_OPTIONS.prior,
  }),
  ...GIVEN_OPTIONS,
  extraTerm: {
    type: callback<(draws: Result) => ArrayLike<number> | Promise<ArrayLike<number>>>(),
    help: "a further term of ln L, for each of a batch of solved draws",
  },
  ...OF_STATIC_STARS,
  ...TABLE_OPTIONS,
  ...TABLE_LISTENERS,
  ...RUN_FOLDER_OPTIONS,
  invocation: RUN_OPTIONS.invocation,
  ...STREAM_OPTIONS,
  ...WARNING_OPTIONS,
} as const satisfies OptionTable;

export type InferOptions = OptionsOf<typeof INFER_OPTIONS>;
