// What the page shows, as its URL holds it. Every value is text until the library has checked it.

import type { EosOptions } from "../input/tables/load.js";

export const TABLE_FLAGS = ["columns", "units", "crust", "interpolation"] as const;

/** An EOS, as a command line gives it. */
export type EosChoice = { readonly eos: string } & { readonly [flag in (typeof TABLE_FLAGS)[number]]?: string };

export interface Observed {
  readonly file: string;
  /** `mass-radius` or `binary`, as the flag. */
  readonly kind: string;
  readonly columns?: string;
  readonly redshift?: string;
}

export interface View {
  current: EosChoice;
  pins: EosChoice[];
  accuracy: string;
  /** The model whose prior is drawn, if one is. */
  band: string;
  draws: string;
  pulsar: string;
  observed: Observed[];
  /** The central pressure of the star whose profile is shown, if one is. */
  star: string;
}

const DEFAULTS = { accuracy: "standard", band: "", draws: "2000", pulsar: "", star: "" };
export const MOST_PINS = 8;
export const [CURVE_STARS, BAND_STARS, BAND_SEED] = [200, 48, 1];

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
  return {
    ...DEFAULTS,
    ...pick<object>(query, Object.keys(DEFAULTS)),
    current: namedIn(query),
    pins: inner("pin").slice(0, MOST_PINS).map(namedIn),
    observed: inner("observed").map((one) => ({
      file: "",
      kind: "",
      ...pick<object>(one, ["file", "kind", "columns", "redshift"]),
    })),
  };
}

export function hashOf({ current, pins, observed, ...rest }: View): string {
  const query = queryOf(current);
  for (const [key, value] of Object.entries(rest))
    if (value !== DEFAULTS[key as keyof typeof DEFAULTS]) query.set(key, value);
  for (const pin of pins) query.append("pin", String(queryOf(pin)));
  for (const one of observed) query.append("observed", String(queryOf(one)));
  return `#${query}`.replace(/%(3A|2C|3D|2F)/g, decodeURIComponent);
}

/** The same for the same EOS and flags. */
export function keyOf(named: EosChoice): string {
  return JSON.stringify([named.eos, ...TABLE_FLAGS.map((flag) => named[flag] || "")]);
}

export function eosOptionsOf({ columns, units, crust, interpolation }: EosChoice): EosOptions {
  return { columns: columns?.split(","), units, crust, interpolation } as EosOptions;
}
