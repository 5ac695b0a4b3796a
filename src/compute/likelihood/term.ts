// What each kind of observation must provide.

import { InputError } from "../../base/errors.js";
import type { OptionTable, SettingsOf } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { path, repeated } from "../../base/options/types.js";
import { kindOf } from "../../base/platform/files.js";
import { hashOfSource } from "../../base/platform/sources.js";
import { shareOf } from "../../base/weighted-samples.js";
import type { Weighted } from "../../input/observations/weights.js";
import type { MatterState } from "../../physics/eos/at-density.js";
import { logTail } from "../../physics/normal.js";
import type { ChirpSpread } from "./density/binary-density.js";
import type { Density } from "./density/density.js";
import type { MassInterval } from "./track.js";

/** One observation, as it was read. `data` is plain, so that any thread can take it. */
export interface ReadObservation<Data> {
  readonly data: Data;
  /** What was understood from the input. */
  readonly notes: readonly string[];
  readonly warnings?: readonly string[];
  /** The share of the observation that has a star's mass outside this range, in M☉. */
  shareOutside?(low: number, high: number): number;
  /** For the request: what was given, and the file. */
  readonly given: unknown;
  readonly input?: { readonly name: string; readonly hash: string };
}

/** An observation as the struct `Term` of shaders/likelihood/weigh.wgsl has it. `kind` and `variables` name constants there. */
export interface DeviceTerm {
  readonly kind: string;
  readonly numbers?: readonly number[];
  readonly densities?: readonly Density[];
  /** Numbers that the kernel reads as it does a density's corrections. */
  readonly table?: Float32Array;
  readonly binary?: Omit<ChirpSpread, "remainder"> & { readonly variables: string; readonly chirps: readonly number[] };
}

/**
 * A kind of observation, which adds one term to ln L for each observation of that kind. It reads its options once into plain data,
 * which goes to every thread, and then gives ln L of any EOS: from its stable stars, from its matter, or from one of its columns.
 */
export interface LikelihoodTerm<Table extends OptionTable = OptionTable, Data = unknown> {
  /** As in the column `log_likelihood_NAME_1`. */
  readonly name: string;
  /** What the page calls it. */
  readonly label: string;
  /** The first names the observations. Any other says more about each of their files. */
  readonly options: Table;
  readonly needsTides?: true;
  /** The observations of this kind that the options name. */
  read(settings: SettingsOf<Table>): Promise<ReadObservation<Data>[]>;
  /** A term has one of these three. */
  logLikelihood?(data: Data, intervals: readonly MassInterval[]): number;
  readonly ofMatter?: {
    /** In fm⁻³. `stateAt` takes an index of these. */
    densities(data: Data): readonly number[];
    logLikelihood(
      data: Data,
      stateAt: (index: number) => MatterState,
      heaviestCentre: Omit<MatterState, "cs2">,
    ): number;
    /** What the user should know of this draw. */
    remark?(data: Data, stateAt: (index: number) => MatterState): string | undefined;
  };
  readonly ofColumn?: { column(data: Data): string; logLikelihood(data: Data, value: number): number };
  /** About the ln L of an EOS that meets the observation well, where that is not near 0. */
  usualBest?(data: Data): number;
  /** For an observation that shaders/likelihood can weigh by. Any other is weighed on the host. */
  onDevice?(data: Data): DeviceTerm | undefined;
  /** For an observation that can be drawn as contours in mass and radius. */
  massRadiusDensity?(data: Data): Density;
}

/** What any file of samples gives an observation. `masses` are those of its neutron stars. */
export function observationOfSamples(
  path: string,
  { notes, warnings, weights, hash }: Weighted & { readonly hash: string },
  masses: readonly Float64Array[],
): Omit<ReadObservation<never>, "data" | "given"> {
  return {
    notes: [`${path}: ${notes.join("; ")}`],
    warnings,
    input: { name: path, hash },
    shareOutside: (low, high) =>
      shareOf(weights, (row) => masses.some((values) => values[row] < low || values[row] > high)),
  };
}

export const files = { ...repeated(path()), note: "a file, or a pattern such as events/*.h5" };

const MOST_KEPT_FILES = 300;
/** The observations of the latest files, the oldest first. To estimate a density takes far longer than to hash its file. */
const kept = new Map<string, unknown>();

/** `how` is all that the reading depends on, beside the file. */
async function readOnce<Data>(file: string, how: unknown, read: () => Promise<Data>): Promise<Data> {
  const { openNamed, splitName } = await import("../../input/containers/only-table.js");
  // A pipe can be read only once.
  if (kindOf(splitName(file)?.[0] ?? file) !== "file") return read();
  const key = JSON.stringify([file, hashOfSource(await openNamed(file)), how]);
  const data = (kept.get(key) as Data | undefined) ?? (await read());
  kept.delete(key);
  kept.set(key, data);
  if (kept.size > MOST_KEPT_FILES) kept.delete([...kept.keys()][0]);
  return data;
}

/**
 * Reads each file that an option names, in turn. `describing` has the options that are given once for all the files or once
 * for each, and `read` gets one file's values of those. The files of one pattern share them. An unchanged file with the same
 * `describing` options is read only once, so no two kinds of observation may give those options the same names.
 */
export async function readEachFile<Describing extends Record<string, readonly unknown[] | undefined>, Data>(
  patterns: readonly string[] = [],
  describing: Describing,
  read: (path: string, own: { [Name in keyof Describing]?: NonNullable<Describing[Name]>[number] }) => Promise<Data>,
): Promise<Data[]> {
  const found: Data[] = [];
  for (const [index, pattern] of patterns.entries()) {
    const own = Object.entries(describing).map(([option, values = []]) => {
      if (values.length > 1 && values.length !== patterns.length)
        throw new InputError(
          `give ${spell(option)} once for all ${patterns.length} files, or once for each, with ${spell(option, [null], "auto")} for one that needs none.`,
        );
      return [option, values[values.length > 1 ? index : 0]];
    });
    const { pathsMatching } = await import("../../input/patterns.js");
    for (const file of await pathsMatching(pattern))
      found.push(await readOnce(file, own, () => read(file, Object.fromEntries(own))));
  }
  return found;
}

/** `shareOutside` for a mass that is known as a Gaussian. */
export function normalShareOutside(mass: number, error: number): (low: number, high: number) => number {
  return (low, high) =>
    Math.exp(logTail((mass - low) / error)) + (high < Infinity ? Math.exp(logTail((high - mass) / error)) : 0);
}
