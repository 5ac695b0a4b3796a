// A few rows of a result, with the matter that a model makes of their parameters, so that the two can be compared.

import type { Column } from "../../base/dataset.js";
import { resampled } from "../../base/weighted-samples.js";
import type { ModelSpec } from "../../physics/eos/spec.js";
import type { StoredRows } from "./draws.js";
import { batchMaker, type Parameters } from "./model-batch.js";

/** So many rows are spread over the result, and so many are those of the densest centres, which depend on the most of the model. */
const [SPREAD_ROWS, DENSEST_ROWS] = [12, 4];

export function storedRowsOf(spec: ModelSpec, all: Parameters): StoredRows {
  const numbersIn = (name: string): Float64Array => Float64Array.from((all[name] ?? []) as ArrayLike<number>);
  const ofStars = Object.keys(all)
    .filter((name) => /^(max_mass_msun|radius_km_at_[\d.]+)$/.test(name))
    .map(numbersIn);
  const hasStar = (ofStars[0] ?? new Float64Array()).map((_, row) => Number(ofStars.some((values) => values[row] > 0)));
  const centres = numbersIn("p_c_mev_fm3_at_max");
  const densest = Array.from({ length: DENSEST_ROWS }, () => {
    const row = centres.reduce((best, value, at) => (value > (centres[best] || 0) ? at : best), 0);
    centres[row] = 0;
    return row;
  });
  const rows = [...new Set([...resampled(hasStar, SPREAD_ROWS), ...densest])].filter((row) => hasStar[row]);
  const columns = Object.fromEntries(
    Object.entries(all).map(([name, values]): [string, Column] => [
      name,
      Float64Array.from(rows, (row) => Number(values[row] ?? Number.NaN)),
    ]),
  );
  return { rows, columns, matterOf: batchMaker({ ...spec, model: spec.model.name })(columns).matterOf };
}
