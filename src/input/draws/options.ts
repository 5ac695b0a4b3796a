// The options that say what an ensemble's draws are.

import { THREAD_OPTIONS, WARNING_OPTIONS } from "../../base/common-options.js";
import { InputError } from "../../base/errors.js";
import { inGroup, needsOneOf, type OptionsOf, type OptionTable, type OptionType } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import {
  callback,
  choice,
  distinctAssignmentsIn,
  entriesOf,
  finite,
  itemsOf,
  numberInText,
  path,
  text,
  whole,
  wrongValue,
} from "../../base/options/types.js";
import type { Distribution } from "../../physics/distribution.js";
import type { Eos } from "../../physics/eos/eos.js";
import { MODELS } from "../../physics/eos/models/index.js";
import type { Prior } from "../../physics/eos/prior.js";
import { TABLE_OPTIONS } from "../tables/options.js";
import type { Remarks } from "./draws.js";
import type { Parameters } from "./model-batch.js";
import { MOST_DRAWS } from "./model-draws.js";

const PRIOR_NAMES = MODELS.flatMap(({ namedPriors = {} }) => Object.keys(namedPriors));

const fileOrColumns: OptionType<string | Parameters> = {
  ...path(),
  name: "file or columns",
  read(value, option) {
    const form = "a file, or a list of values for each parameter";
    const isList = (values: unknown): boolean => typeof values === "object" && values !== null && "length" in values;
    if (typeof value !== "string" && !entriesOf(value, option, form).every(([, values]) => isList(values)))
      throw wrongValue(option, form, value);
    return value as string | Parameters;
  },
};

const renaming: OptionType<Readonly<Record<string, string>>> = {
  name: "renaming",
  placeholder: "column=name,...",
  repeats: true,
  read: (value, option) =>
    Object.fromEntries(
      entriesOf(value, option, "a new name for each column").map(([from, to]) => [from, text("name").read(to, option)]),
    ),
  parse: (texts, option) => Object.fromEntries(distinctAssignmentsIn(texts, option, "COLUMN=NAME")),
};

const FORMS = "LOW:HIGH, log:LOW:HIGH, or normal:MEAN:SIGMA with any :LOW:HIGH after it";

function distributionIn(value: unknown, option: string): Distribution {
  const parts = itemsOf(value, option, FORMS);
  const lengths = { log: [3], normal: [3, 5] }[String(parts[0])] ?? [2];
  if (!lengths.includes(parts.length)) throw wrongValue(option, FORMS, parts.join(":"));
  return parts.map((part, i) =>
    i === 0 && parts.length > 2 ? part : finite.read(part, option),
  ) as unknown as Distribution;
}

const rangesOrName: OptionType<Prior | string> = {
  name: "prior",
  placeholder: "name=low:high,...",
  repeats: true,
  read(value, option) {
    if (typeof value === "string") return choice(PRIOR_NAMES).read(value, option);
    const entries = entriesOf(value, option, "a range for each parameter");
    return Object.fromEntries(entries.map(([name, ends]) => [name, distributionIn(ends, option)]));
  },
  parse(texts, option) {
    const named = texts.map((one) => one.toLowerCase()).find((one) => PRIOR_NAMES.includes(one));
    if (named && texts.some((one) => one.toLowerCase() !== named))
      throw new InputError(
        `${spell(option, named)} is of all the parameters, so no other can be joined to it. Drop one.`,
      );
    if (named) return named;
    // One number holds a parameter at that value.
    const rangeIn = (ends: string): unknown =>
      (ends.includes(":") ? ends : `${ends}:${ends}`)
        .split(":")
        .map((part) => (/^[a-z]{3,}$/i.test(part.trim()) ? part.trim().toLowerCase() : numberInText(part, option)));
    return Object.fromEntries(
      distinctAssignmentsIn(texts, option, "name=low:high").map(([name, ends]) => [name, rangeIn(ends)]),
    );
  },
};

export const DRAW_OPTIONS = inGroup("Draws", {
  params: {
    type: fileOrColumns,
    help: "a table with a column for each of a model's parameters; other columns are carried through",
  },
  rename: { type: renaming, help: "new names for columns of the file of parameters", whyIdle: needsOneOf("params") },
  sample: { type: whole(1, MOST_DRAWS), help: "draw this many from a model's prior" },
  seed: { type: whole(0, 2 ** 32 - 1), help: "the seed of the draws from the prior", default: 0 },
  prior: {
    type: rangesOrName,
    help: `in place of those that "isotov eos list" shows, for each parameter ${FORMS}; or the name of a prior: ${PRIOR_NAMES.join(", ")}`,
  },
  idColumn: {
    type: text("name"),
    help: "the column that tells the EOSs of a long table apart, if its name is not a usual one",
  },
});

export function idleIdColumn(): string {
  return `${spell("idColumn")} has no effect, since the draws are not one long table`;
}

export const TABLE_LISTENERS = {
  onTable: {
    type: callback<(table: Eos | InputError) => void>(),
    help: "called with each table as it is read, or with why it could not be; that row then has the status `unreadable`",
  },
  onRemarks: {
    type: callback<(table: Remarks | InputError) => void>(),
    help: "as `onTable`, but with only the table's notes and warnings, which cost less to pass between threads",
  },
} as const satisfies OptionTable;

export const LOAD_DRAWS_OPTIONS = {
  ...DRAW_OPTIONS,
  ...TABLE_OPTIONS,
  ...TABLE_LISTENERS,
  ...THREAD_OPTIONS,
  ...WARNING_OPTIONS,
};
export type DrawOptions = OptionsOf<typeof LOAD_DRAWS_OPTIONS>;
export type Listeners = OptionsOf<typeof TABLE_LISTENERS>;
