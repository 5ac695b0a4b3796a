// The options of run folders.

import { STREAM_OPTIONS } from "../../base/common-options.js";
import { checkCount } from "../../base/errors.js";
import { inGroup, type OptionsOf, type OptionType } from "../../base/options/option.js";
import { entriesOf, objectWith, outputPath, wrongValue } from "../../base/options/types.js";
import type { Invocation } from "./manifest.js";

export const MOST_SHARDS = 1e6;

const share: OptionType<{ readonly index: number; readonly count: number }> = {
  name: "shard",
  placeholder: "I/N",
  read(value, option) {
    const { index, count } = Object.fromEntries(entriesOf(value, option, "an index and a count"));
    const total = checkCount("the number of shards", count as number, 1, MOST_SHARDS);
    return { index: checkCount("the shard's index", index as number, 0, total - 1), count: total };
  },
  parse([written], option) {
    const [, index, count] = (/^(\d+)\/(\d+)$/.exec(written) ?? []).map(Number);
    if (!(index < count)) throw wrongValue(option, "I/N, with I from 0 to N - 1", written);
    return { index, count };
  },
};

export const RUN_FOLDER_OPTIONS = inGroup("Long runs", {
  runDir: {
    type: outputPath("folder"),
    help: "keep finished pieces here, so that the same job resumes",
    keepsResult: "to the byte",
  },
});

export const RUN_OPTIONS = inGroup("Long runs", {
  shard: { type: share, help: 'do only share I of N, counted from 0, in the run folder; then "isotov merge"' },
  invocation: {
    type: objectWith<Invocation>("argv", "a working folder and a command line"),
    help: "the `grid` or `ensemble` command line of the same job, by which missing pieces can be made",
  },
  ...STREAM_OPTIONS,
});
export type RunOptions = OptionsOf<typeof RUN_OPTIONS>;
