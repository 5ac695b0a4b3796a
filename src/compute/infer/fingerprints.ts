// Tells one of a user's functions from another by what it computes at fixed points, since a name says nothing of that.

import type { Column, Result } from "../../base/dataset.js";
import { unlessRefused } from "../../base/errors.js";
import { sha256 } from "../../base/platform/hash.js";
import { hashedPartsOf, splitArrays, type TableArrays } from "../../input/tables/arrays.js";
import { quantilesOf } from "../../physics/distribution.js";
import { type DrawnParameter, type Prior, sampleColumns } from "../../physics/eos/prior.js";
import { uniformDraw } from "../../physics/random.js";
import { type InferOptions, PROBE, type TablesOfParameters } from "./options.js";

const [TABLE_PROBES, TERM_PROBES] = [256, 4096];
/** The usual range of a column of stars, by the start of its name. Any other column takes the last. */
const RANGES: readonly (readonly [start: RegExp, low: number, high: number])[] = [
  [/mass/, 1, 3.5],
  [/radius/, 8, 18],
  [/lambda/, 1, 1e4],
  [/cs2/, 0.01, 2],
  [/^/, 1e-3, 1e4],
];

/** Of the tables that a parametrisation gives for some fixed draws of its prior. */
export async function parametrisationHash(
  tablesOf: TablesOfParameters,
  drawn: readonly DrawnParameter[],
): Promise<string> {
  const tables = await tablesOf(sampleColumns(drawn, 0, 0, TABLE_PROBES));
  const partsOf = (table: TableArrays | null): (string | Uint8Array)[] =>
    (table && unlessRefused(() => splitArrays(table).tables.flatMap(hashedPartsOf))) ?? ["no table"];
  return sha256(tables.flatMap(partsOf));
}

/**
 * Of a further term of ln L, at made-up rows with the columns of `example`. A column's values depend on its name alone, and a
 * parameter's on its prior too, so that one term has one hash under every model. Undefined if the term fails on such rows.
 */
export async function termHash(
  term: NonNullable<InferOptions["extraTerm"]>,
  example: Result,
  prior: Prior,
): Promise<string | undefined> {
  const madeUp = (name: string, values: Column): Column => {
    const length = (TERM_PROBES * values.length) / example.rows;
    if (Array.isArray(values)) return new Array<string>(length).fill("ok");
    if (values instanceof Uint8Array) return new Uint8Array(length).fill(1);
    const [, low, high] = RANGES.find(([start]) => start.test(name)) as (typeof RANGES)[number];
    const [valueAt, seed] = [
      quantilesOf(prior[name] ?? ["log", low, high]),
      Number.parseInt(sha256(name).slice(0, 8), 16),
    ];
    return Float64Array.from({ length }, (_, row) => valueAt(uniformDraw(seed, row, 0)));
  };
  const columns = Object.fromEntries(
    Object.entries(example.columns).map(([name, values]) => [name, madeUp(name, values)]),
  );
  try {
    const values = Array.from(
      await term({ rows: TERM_PROBES, columns, provenance: { ...example.provenance, command: PROBE } }),
    );
    // Libraries of mathematics differ in the last digits.
    return values.length === TERM_PROBES ? sha256(values.map((value) => value.toPrecision(7)).join()) : undefined;
  } catch {
    return undefined;
  }
}
