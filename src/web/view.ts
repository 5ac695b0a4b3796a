// What the page shows, as its URL holds it. Every value is text until the library has checked it.

import { type EosOptions, TABLE_OPTIONS } from "../api/eos.js";
import { OBSERVATION_KINDS } from "../api/observations.js";
import { SOLVER_OPTIONS } from "../api/solver-options.js";
import { optionsOfFlags } from "../base/options/option.js";
import { flagOf } from "../base/options/spelling.js";

export const TABLE_FLAGS = ["columns", "units", "crust", "interpolation"] as const;

/** An EOS, as a command line gives it. */
export type EosChoice = { readonly eos: string } & { readonly [flag in (typeof TABLE_FLAGS)[number]]?: string };

/** A file of samples. `kind` is the flag that would name it, such as `mass-radius`. Any other key is a field of that kind. */
export type Observed = { readonly file: string; readonly kind: string } & Readonly<Record<string, string | undefined>>;

export const FILE_KINDS = OBSERVATION_KINDS.filter(({ takesFiles }) => takesFiles);
export const FILE_FLAGS = FILE_KINDS.map(({ option }) => flagOf(option));
/** The kinds of observation that are typed into a field, as a pulsar's mass is. */
export const TYPED_KINDS = OBSERVATION_KINDS.filter(({ takesFiles }) => !takesFiles);

/** The options that describe a file of this kind, by the names of their fields: `columns` for `--binary-columns`. */
export function fieldsOfKind(kind: string): Record<string, string> {
  const describing = FILE_KINDS.find(({ option }) => flagOf(option) === kind)?.describing ?? [];
  return Object.fromEntries(describing.map((option) => [flagOf(option).replace(`${kind}-`, ""), option]));
}

/** The flags that would give these observations to a command. */
export function observationFlags({ typed, observed }: Pick<View, "typed" | "observed">): Record<string, string[]> {
  const flags: Record<string, string[]> = {};
  for (const { option } of TYPED_KINDS) if (typed[flagOf(option)]) flags[option] = [typed[flagOf(option)]];
  for (const { option } of FILE_KINDS) {
    const own = observed.filter(({ kind }) => kind === flagOf(option));
    if (own.length > 0) flags[option] = own.map(({ file }) => file);
    for (const [field, name] of Object.entries(fieldsOfKind(flagOf(option))))
      if (own.some((one) => one[field])) flags[name] = own.map((one) => one[field] || "auto");
  }
  return flags;
}

export interface View {
  current: EosChoice;
  pins: EosChoice[];
  accuracy: string;
  /** The model whose prior is drawn, if one is. */
  band: string;
  /** The text of `--prior`, where the model's name does not say which parameters are drawn. */
  prior: string;
  /** Where each draw ends: `acausal` or `never`. If empty, as its model's prior is meant to. */
  end: string;
  draws: string;
  /** The text of each typed observation, by its flag. */
  typed: Record<string, string>;
  observed: Observed[];
  /** The central pressure of the star whose profile is shown, if one is. */
  star: string;
  /** The pinned curve that this star lies on, unless it lies on the current one. */
  starOf?: EosChoice;
  /** Not empty if the current curve's Kepler limit is drawn. */
  kepler: string;
}

/** An ensemble, with its observations. */
export interface BandWanted extends Pick<View, "prior" | "draws" | "typed" | "observed"> {
  readonly model: string;
  /** How the model's base is read, if that is a table. */
  readonly reading: Omit<EosChoice, "eos">;
  readonly endsAcausal: boolean;
}

const DEFAULTS = {
  accuracy: SOLVER_OPTIONS.accuracy.default,
  band: "",
  prior: "",
  end: "",
  draws: "2000",
  star: "",
  kepler: "",
};
export const MOST_PINS = 8;
export const [CURVE_STARS, BAND_STARS, BAND_SEED] = [200, 48, 1];
/** A rotating star costs as much as hundreds of static ones, so the Kepler curve has few. */
export const KEPLER_GRID = { keplerFraction: 1, stars: 16 };

/** The flags of tables that are set. */
export function tableFlagsOf(named: Omit<EosChoice, "eos">): Record<string, string[]> {
  return Object.fromEntries(TABLE_FLAGS.flatMap((flag) => (named[flag] ? [[flag, [named[flag]]]] : [])));
}

/** The flags of a band's `ensemble`, but for those of its observations. */
export function ensembleFlags({ draws, prior, reading, endsAcausal }: BandWanted): Record<string, string[]> {
  return {
    sample: [draws],
    seed: [String(BAND_SEED)],
    ...(prior && { prior: [prior] }),
    ...(endsAcausal && { end: ["acausal"] }),
    curve: [String(BAND_STARS)],
    ...tableFlagsOf(reading),
  };
}

function pick<T>(query: URLSearchParams, keys: readonly string[]): T {
  return Object.fromEntries(keys.flatMap((key) => (query.get(key) ? [[key, query.get(key)]] : []))) as T;
}

function queryOf(values: object): URLSearchParams {
  return new URLSearchParams(Object.entries(values).filter(([, value]) => value));
}

export function viewOf(hash: string): View {
  const query = new URLSearchParams(hash.slice(1));
  const namedIn = (one: URLSearchParams): EosChoice => ({ eos: "sly", ...pick<object>(one, ["eos", ...TABLE_FLAGS]) });
  const inner = (key: string): URLSearchParams[] => query.getAll(key).map((text) => new URLSearchParams(text));
  // By file, so that none counts twice.
  const observed = new Map(inner("observed").map((one) => [one.get("file") ?? "", one]));
  return {
    ...DEFAULTS,
    ...pick<object>(query, Object.keys(DEFAULTS)),
    current: namedIn(query),
    pins: inner("pin").slice(0, MOST_PINS).map(namedIn),
    starOf: inner("star-of").map(namedIn).at(0),
    typed: pick(
      query,
      TYPED_KINDS.map(({ option }) => flagOf(option)),
    ),
    observed: [...observed].map(([file, one]) => {
      const kind = FILE_FLAGS.find((flag) => flag === one.get("kind")) ?? FILE_FLAGS[0];
      return { file, kind, ...pick<object>(one, Object.keys(fieldsOfKind(kind))) };
    }),
  };
}

export function hashOf({ current, pins, observed, typed, starOf, ...rest }: View): string {
  const query = queryOf({ ...current, ...typed });
  for (const [key, value] of Object.entries(rest))
    if (value !== DEFAULTS[key as keyof typeof DEFAULTS]) query.set(key, value);
  for (const pin of pins) query.append("pin", String(queryOf(pin)));
  if (starOf) query.set("star-of", String(queryOf(starOf)));
  for (const one of observed) query.append("observed", String(queryOf(one)));
  return `#${query}`.replace(/%(3A|2C|3D|2F)/g, decodeURIComponent);
}

/** The same for the same EOS and flags. */
export function keyOf(named: EosChoice): string {
  return JSON.stringify([named.eos, ...TABLE_FLAGS.map((flag) => named[flag] || "")]);
}

/** The same for the same flags of tables, whatever the EOS. */
export function keyOfReading(named: EosChoice): string {
  return keyOf({ ...named, eos: "" });
}

export function eosOptionsOf(named: EosChoice): EosOptions {
  return optionsOfFlags(TABLE_OPTIONS, named);
}
