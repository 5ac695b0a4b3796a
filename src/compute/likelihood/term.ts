// What each kind of observation must provide.

import { InputError } from "../../base/errors.js";
import type { MassInterval } from "./track.js";

/** One observation, as it was read. `data` is plain, so that any thread can take it. */
export interface ReadObservation<Data> {
  readonly data: Data;
  /** What was understood from the input. */
  readonly notes: readonly string[];
  /** For the request: what was given, and the file. */
  readonly given: unknown;
  readonly input?: { readonly name: string; readonly hash: string };
}

/** A kind of observation. */
export interface LikelihoodTerm<Options, Data> {
  /** As in the column `log_likelihood_NAME_1`. */
  readonly name: string;
  readonly needsTides?: true;
  /** Those of this kind that the options name. */
  read(options: Options): Promise<ReadObservation<Data>[]>;
  logLikelihood(data: Data, intervals: readonly MassInterval[]): number;
}

/** One file's value of an option that is given once for all the files, or once for each. */
export function forFile<T>(flag: string, values: readonly T[] | undefined, file: number, files: number): T | undefined {
  if (values && values.length > 1 && values.length !== files)
    throw new InputError(
      `give ${flag} once for all ${files} files, or once for each, with "auto" for one that needs none.`,
    );
  return values?.[values.length > 1 ? file : 0] ?? undefined;
}
