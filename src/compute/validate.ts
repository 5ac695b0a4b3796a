// Compares every star of a grid on the GPU with the float64 reference.

import type { StreamOptions } from "../base/common-options.js";
import { columnsFrom, type Result } from "../base/dataset.js";
import { checkCount, MachineError } from "../base/errors.js";
import { runTasks, type Sharing, workersFor } from "../base/pool/pool.js";
import type { WorkKind } from "../base/pool/task.js";
import { onEngine } from "../gpu/device-access.js";
import { MASS_RANGES, massRangeOf } from "../physics/accuracy/levels.js";
import { centralValueAt, centreOf } from "../physics/eos/central-values.js";
import { jumpsOf } from "../physics/eos/layers.js";
import { median } from "../physics/numerics.js";
import { MASS } from "../physics/star.js";
import type { SolvedStars, StarBatch } from "../stars/kind.js";
import { joinedStars, onCpu } from "../stars/solved-stars.js";
import { differencesOf } from "./grid/compare-star.js";
import { type GridSettings, labelOfSequence, requestOfGrid, type Sequence, solversOf, valueAt } from "./grid/plan.js";
import type { GridPlan } from "./grid/rows.js";
import { type Context, provenanceOf } from "./job.js";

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

/** The row whose worst error is the largest share of its limit. */
export function worstRowOf({ worst_error: errors, limit }: ValidationColumns): number {
  return errors.reduce((worst, error, row) => (error / limit[row] > errors[worst] / limit[worst] ? row : worst), 0);
}

/** The grid's stars, and those just above each jump within its range, where an integrator has most trouble. */
function enthalpiesOf(sequence: Sequence, settings: GridSettings): Float64Array {
  const { eos } = sequence;
  const { stars, central, at } = settings;
  if (sequence.status) return new Float64Array();
  const grid = Array.from(
    { length: stars },
    (_, i) => centreOf(eos, central, valueAt(sequence, settings, i))[2],
  ).filter((h) => h > 0);
  const aboveJumps = jumpsOf(eos.layers)
    .flatMap(({ enthalpy }) => [1.00001, 1.001, 1.01].map((factor) => enthalpy * factor))
    .filter((h) => !at && grid[0] < h && h < grid[grid.length - 1]);
  return Float64Array.from([...grid, ...aboveJumps]);
}

const STARS_PER_TASK = 64;
const TASKS_PER_WORKER = 6;

type ReferencePlan = Pick<GridPlan, "settings" | "accuracy"> & { readonly sequence: Sequence };

function batchOf({ eos }: Sequence, enthalpy: Float64Array): StarBatch {
  return { eosList: [eos], ends: [enthalpy.length], enthalpy };
}

export const REFERENCE_STARS: WorkKind<ReferencePlan, Float64Array, SolvedStars> = {
  name: "referenceStars",
  open({ settings, accuracy, sequence }) {
    const solver = solversOf(settings, accuracy)(sequence.variant);
    return (enthalpy) => onCpu(solver, batchOf(sequence, enthalpy));
  },
};

async function solveOnCpu(plan: ReferencePlan, enthalpy: Float64Array, sharing: Sharing): Promise<SolvedStars> {
  const inputs = Array.from({ length: Math.ceil(enthalpy.length / STARS_PER_TASK) }, (_, i) =>
    enthalpy.slice(i * STARS_PER_TASK, (i + 1) * STARS_PER_TASK),
  );
  const parts: SolvedStars[] = [];
  for await (const part of runTasks({ kind: REFERENCE_STARS, plan }, inputs, sharing)) parts.push(part);
  return joinedStars(parts);
}

async function rowsOfSequence({ device, warn }: Context, plan: ReferencePlan, workers: number): Promise<object[]> {
  const { settings, accuracy, sequence } = plan;
  const [name, enthalpy] = [labelOfSequence(sequence, settings), enthalpiesOf(sequence, settings)];
  const solver = solversOf(settings, accuracy)(sequence.variant);
  const onGpu = onEngine(device, (engine) => {
    if (engine) return solver.onGpu(engine, batchOf(sequence, enthalpy));
    const cause =
      device.fallbacks.length > 0 ? "the GPU cannot solve these stars" : "there is no WebGPU adapter to validate";
    throw new MachineError(`${cause}. "isotov doctor" says what is missing.`);
  });
  if (enthalpy.length === 0) return onGpu.then(() => []);
  const [found, expected] = await Promise.all([onGpu, solveOnCpu(plan, enthalpy, { workers, warn })]);
  const isDeclined = (star: number): boolean => solver.declines?.includes(found.failures.get(star) ?? "") ?? false;
  const declined = [...found.failures.keys()].filter(isDeclined).length;
  if (declined > 0)
    warn(
      `${name}: float32 cannot resolve ${declined} of the ${enthalpy.length} stars, which have a status and are not compared`,
    );

  const masses = expected.values[MASS];
  return MASS_RANGES.flatMap((range) => {
    // A star that the GPU fails counts against it only where accuracy is promised.
    const isJudged = (star: number): boolean => !found.failures.has(star) || (!isDeclined(star) && range.from > 0);
    const stars = [...enthalpy.keys()].filter((star) => massRangeOf(masses[star]) === range && isJudged(star));
    const differences = stars.map((star) => {
      const [own, reference] = [found, expected].map(({ values }) => values.map((column) => column[star]));
      return differencesOf(solver, own, reference, accuracy);
    });
    return (differences[0] ?? []).map(({ column, limit }, index) => {
      const errors = differences.map((ofStar) => ofStar[index].error);
      const worst = errors.reduce((at, error, i) => (error > errors[at] ? i : at), 0);
      return {
        eos: name,
        mass_range_msun: range.name,
        quantity: column,
        stars: stars.length,
        worst_error: Number(errors[worst].toPrecision(3)),
        median_error: Number(median(errors).toPrecision(3)),
        limit,
        worst_at_p_c_mev_fm3: Number(centralValueAt(sequence.eos, "pressure", enthalpy[stars[worst]]).toPrecision(6)),
        worst_at_mass_msun: Number(masses[stars[worst]].toPrecision(6)),
        pass: errors[worst] <= limit,
      };
    });
  });
}

export async function validate(
  context: Context,
  sequences: readonly Sequence[],
  settings: GridSettings,
  { signal, onProgress }: StreamOptions,
): Promise<Validation> {
  const { device, accuracy, threads } = context;
  checkCount("the number of stars to validate", settings.stars, 1, 1e6);
  const workers = workersFor((sequences.length * settings.stars) / STARS_PER_TASK, TASKS_PER_WORKER, threads);
  const rows: object[] = [];
  for (const [done, sequence] of sequences.entries()) {
    signal?.throwIfAborted();
    rows.push(...(await rowsOfSequence(context, { settings, accuracy, sequence }, workers)));
    onProgress?.({ done: done + 1, total: sequences.length });
  }
  const columns = columnsFrom(rows) as unknown as ValidationColumns;
  return {
    rows: rows.length,
    columns,
    passed: rows.length > 0 && columns.pass.every(Boolean),
    provenance: provenanceOf(device.adapters, requestOfGrid("validate", sequences, settings, accuracy)),
  };
}
