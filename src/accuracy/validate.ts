import { columnsFrom, type Result, type StreamOptions } from "../dataset.js";
import type { Engine } from "../engine.js";
import type { Eos } from "../eos/eos.js";
import { jumpsOf } from "../eos/layers.js";
import { checkCount, MachineError } from "../errors.js";
import { centralValueAt, centreOf } from "../grid/centres.js";
import { DenseSolver } from "../grid/dense.js";
import type { GridSettings, Sequence } from "../grid/plan.js";
import { type Context, provenanceOf } from "../jobs/job.js";
import { median, relativeError } from "../physics/numerics.js";
import { MASS, quantitiesOf } from "../physics/star.js";
import { MASS_RANGES, massRangeOf, tolerance } from "./levels.js";

/** One row for each EOS, range of mass and quantity. */
export interface ValidationColumns {
  eos: string[];
  mass_range_msun: string[];
  quantity: string[];
  stars: Float64Array;
  worst_error: Float64Array;
  median_error: Float64Array;
  limit: Float64Array;
  worst_at_p_c_mev_fm3: Float64Array;
  worst_at_mass_msun: Float64Array;
  pass: Uint8Array;
}

export interface Validation extends Result<ValidationColumns> {
  readonly passed: boolean;
}

/** The grid's stars, and those just above each jump within its range, where an integrator has most trouble. */
function enthalpiesOf({ eos, valueAt }: Sequence, { stars, central, at }: GridSettings): Float64Array {
  const grid = Array.from({ length: stars }, (_, i) => centreOf(eos, central, valueAt(i))[2]).filter((h) => h > 0);
  const aboveJumps = jumpsOf(eos.layers)
    .flatMap(({ enthalpy }) => [1.00001, 1.001, 1.01].map((factor) => enthalpy * factor))
    .filter((h) => !at && grid[0] < h && h < grid[grid.length - 1]);
  return Float64Array.from([...grid, ...aboveJumps]);
}

export async function validate(
  context: Context,
  reference: Engine,
  sequences: readonly Sequence[],
  settings: GridSettings,
  { signal, onProgress }: StreamOptions,
): Promise<Validation> {
  const { engine, accuracy } = context;
  const { observables } = settings;
  checkCount("the number of stars to validate", settings.stars, 1, 1e6);
  const dense = new DenseSolver(engine, accuracy, observables);
  const rows: object[] = [];
  for (const [done, sequence] of sequences.entries()) {
    signal?.throwIfAborted();
    const eosList: Eos[] = [sequence.eos];
    const enthalpy = enthalpiesOf(sequence, settings);
    const eosIndex = new Uint32Array(enthalpy.length);
    const found = await dense.solve(eosList, eosIndex, enthalpy);
    if (engine.adapter.kind === "cpu")
      throw new MachineError('there is no WebGPU adapter to validate. "isotov doctor" says what is missing.');
    const expected = await reference.stars({
      eosList,
      eosIndex,
      enthalpy,
      observables,
      step: new Float32Array(enthalpy.length),
    });
    const masses = expected.values[MASS];
    for (const range of MASS_RANGES) {
      // A star that the GPU declines counts against it only where accuracy is promised.
      const judged = (star: number): boolean =>
        found.status[star] === "ok" || (expected.status[star] === 0 && range.from > 0);
      const stars = [...enthalpy.keys()].filter((star) => massRangeOf(masses[star]) === range && judged(star));
      for (const [index, quantity] of stars.length > 0 ? quantitiesOf(observables).entries() : []) {
        const errors = stars.map((star) => relativeError(found.values[index][star], expected.values[index][star]));
        const worst = errors.reduce((at, error, i) => (error > errors[at] ? i : at), 0);
        const limit = tolerance(accuracy, index, range.from);
        rows.push({
          eos: sequence.eos.name,
          mass_range_msun: range.name,
          quantity,
          stars: stars.length,
          worst_error: Number(errors[worst].toPrecision(3)),
          median_error: Number(median(errors).toPrecision(3)),
          limit,
          worst_at_p_c_mev_fm3: Number(centralValueAt(sequence.eos, "pressure", enthalpy[stars[worst]]).toPrecision(6)),
          worst_at_mass_msun: Number(masses[stars[worst]].toPrecision(6)),
          pass: errors[worst] <= limit,
        });
      }
    }
    onProgress?.({ done: done + 1, total: sequences.length });
  }
  const columns = columnsFrom(rows) as unknown as ValidationColumns;
  const inputs = sequences.map(({ eos }) => ({ name: eos.name, hash: eos.hash }));
  return {
    rows: rows.length,
    columns,
    passed: rows.length > 0 && columns.pass.every(Boolean),
    provenance: provenanceOf(context, { command: "validate", inputs, options: { ...settings, accuracy } }),
  };
}
