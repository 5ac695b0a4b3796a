// Whether some columns give all that a model needs, and nothing that would change its EOSs if it were understood.

import type { ColumnSpec } from "../../base/dataset.js";
import { InputError, suggestion } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { type ModelSpec, parametersOf } from "../../physics/eos/spec.js";
import { extraOfColumn } from "../../physics/extras/quantities.js";
import {
  earlierColumnOf,
  GIVEN_LIKELIHOOD,
  isOwnLikelihood,
  kindOfTerm,
  kindsOfEarlier,
  LOG_LIKELIHOOD,
} from "../likelihood-columns.js";
import { isAmong, isSamplersColumn, SAMPLED_LOG_LIKELIHOOD, SAMPLER_COLUMNS } from "../sampler-columns.js";
import { numberedName } from "./parameter-names.js";

/** Where columns of parameters come from. */
export interface ParameterSource {
  readonly name: string;
  readonly hash: string;
  warn?(message: string): void;
}

/** The results of an ensemble begin with these columns. */
const FIRST_RESULTS = ["max_mass_msun", "radius_km_at_max", "p_c_mev_fm3_at_max"];

/**
 * The name that each column of a file keeps. Where the file is itself an ensemble, or samples of one, its results are left out, but
 * for the likelihood that weighed its rows. `likelihoods` are the values of `log_likelihood`, or the first of them.
 */
export function keptColumns(
  { name, warn }: ParameterSource,
  names: readonly string[],
  likelihoods?: ArrayLike<unknown>,
): Map<string, string> {
  const isResult = (column: string): boolean =>
    [...FIRST_RESULTS, ...SAMPLER_COLUMNS, GIVEN_LIKELIHOOD].includes(column) ||
    /^(branches|causal|status|curve_\w+)$|_at_((n_)?[\d.]+|max)$/.test(column) ||
    kindOfTerm(column) !== undefined ||
    extraOfColumn(column) !== undefined;
  if (![...FIRST_RESULTS, "status"].every((column) => names.includes(column)))
    return new Map(names.map((column) => [column, column]));
  warn?.(`${name}: it holds the results of an earlier ensemble, which are left out and solved again`);
  if (names.includes(GIVEN_LIKELIHOOD))
    warn?.(`${name}: the observations that counted as its prior no longer do, so an evidence will include theirs`);
  const kept = new Map(names.filter((column) => !isResult(column)).map((column) => [column, column]));
  if (likelihoods && isOwnLikelihood(names, likelihoods)) kept.set(LOG_LIKELIHOOD, earlierColumnOf(names));
  return kept;
}

export function checkParameters(
  { model, fixed }: ModelSpec,
  source: ParameterSource,
  schema: readonly ColumnSpec[],
): void {
  const names = schema.map(({ name }) => name);
  const isParameter = (name: string): boolean => model.parameters.some((parameter) => parameter.name === name);
  const unused = schema.flatMap(({ name, type }) =>
    type === "text" ||
    isParameter(name) ||
    isSamplersColumn(name) ||
    name === SAMPLED_LOG_LIKELIHOOD ||
    kindsOfEarlier(name)
      ? []
      : name,
  );
  const foreign = unused.filter((name) => isAmong(name, model.foreignColumns?.names ?? []));
  if (foreign.length > 0)
    throw new InputError(`${source.name}: by its columns ${foreign.join(", ")}, ${model.foreignColumns?.reason}.`);

  // Such as gamma4 beside gamma3. It is a further term, or the file counts otherwise; it is no misspelling.
  const stems = model.parameters.flatMap(({ name }) => numberedName(name)?.[0] ?? []);
  const ofFamily = unused.filter((name) => stems.includes(numberedName(name)?.[0] ?? ""));
  const absent = parametersOf({ model, fixed }, names).filter(
    ({ name, isUnused }) => !isUnused && !names.includes(name) && !(name in fixed),
  );
  for (const name of names.filter((column) => isParameter(column) && column in fixed))
    throw new InputError(`${source.name}: ${name} is a column, and is fixed in the model's name too. Drop one.`);
  for (const { name } of absent.filter(({ fallback }) => fallback === undefined)) {
    const problem = `${source.name}: there is no column "${name}", which ${model.name} needs; the columns are ${names.join(", ")}.`;
    if (ofFamily.length > 0)
      throw new InputError(`${problem} Name them as in ${model.example}, after checking which is which.`);
    throw new InputError(
      `${problem}${suggestion(
        name,
        names.filter((other) => !isParameter(other)),
        (near) => ` Is "${near}" misspelt?`,
      )} Add it, name it by ${spell("rename", { COLUMN: name }, `COLUMN=${name}`)}, ` +
        `or fix it as in ${model.name}${model.name.includes(":") ? "," : ":"}${name}=VALUE.`,
    );
  }
  if (ofFamily.length > 0)
    source.warn?.(
      `${source.name}: ${model.name} has no ${ofFamily.join(" or ")}, so its EOSs are made without that column`,
    );
  if (absent.length > 0 && unused.length > 0)
    source.warn?.(
      `${source.name}: ${absent.map(({ name, fallback }) => `${name} = ${fallback}`).join(", ")} by default, while the columns ${unused.slice(0, 12).join(", ")} are only carried through. ` +
        "If one of them is a parameter, give it that parameter's name",
    );
}
