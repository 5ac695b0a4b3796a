// Compares every star of a grid on the GPU with the float64 reference.

import type { AdapterDescription } from "../base/adapter.js";
import type { StreamOptions } from "../base/common-options.js";
import { columnsFrom, type Result } from "../base/dataset.js";
import { checkCount, MachineError } from "../base/errors.js";
import { runTasks, type Sharing, workersFor } from "../base/pool/pool.js";
import type { WorkKind } from "../base/pool/task.js";
import { onEngine } from "../gpu/device-access.js";
import { errorIn, MASS_RANGES, massRangeOf, tolerance } from "../physics/accuracy/levels.js";
import { UNRESOLVED } from "../physics/accuracy/steps.js";
import { referenceStars } from "../physics/cpu/reference.js";
import { TWO_FLUID_QUANTITIES } from "../physics/dark/reference.js";
import { centralValueAt, centreOf } from "../physics/eos/central-values.js";
import type { Eos } from "../physics/eos/eos.js";
import { jumpsOf } from "../physics/eos/layers.js";
import { type Quantities, quantityNames, requestedQuantities, STATUSES } from "../physics/extras/quantities.js";
import { median } from "../physics/numerics.js";
import { spinsTooFast } from "../physics/spin.js";
import type { Accuracy } from "../physics/star.js";
import { BEYOND_FLOAT32, LAPSE, MASS, type Stars } from "../physics/star.js";
import { DenseDarkSolver, darkStarsOnCpu } from "./dark/dense.js";
import type { DarkSettings } from "./dark/options.js";
import { requestOfDark, targetOf } from "./dark/options.js";
import { DenseSolver } from "./grid/dense.js";
import { type GridSettings, type Sequence, valueAt } from "./grid/plan.js";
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

export const REFERENCE_STARS: WorkKind<{ eos: Eos; observables: Quantities }, Float64Array, Stars> = {
  name: "referenceStars",
  open:
    ({ eos, observables }) =>
    (enthalpy) =>
      referenceStars([eos], new Uint8Array(enthalpy.length), enthalpy, observables),
};

async function solveOnCpu(eos: Eos, enthalpy: Float64Array, observables: Quantities, sharing: Sharing): Promise<Stars> {
  const stars = {
    values: quantityNames(observables).map(() => new Float64Array(enthalpy.length)),
    status: new Uint8Array(enthalpy.length),
  };
  const inputs = Array.from({ length: Math.ceil(enthalpy.length / STARS_PER_TASK) }, (_, i) =>
    enthalpy.slice(i * STARS_PER_TASK, (i + 1) * STARS_PER_TASK),
  );
  let start = 0;
  for await (const part of runTasks({ kind: REFERENCE_STARS, plan: { eos, observables } }, inputs, sharing)) {
    stars.status.set(part.status, start);
    for (const [i, column] of part.values.entries()) stars.values[i].set(column, start);
    start += STARS_PER_TASK;
  }
  return stars;
}

/** The same stars from both solvers. A star that has no numbers has NaN. */
interface Compared {
  readonly name: string;
  readonly quantities: readonly string[];
  readonly found: readonly ArrayLike<number>[];
  readonly expected: readonly ArrayLike<number>[];
  /** Whether the GPU's status for this star is one that it may rightly give. */
  isExcused(star: number): boolean;
}

function checkHasGpu({ kind }: AdapterDescription): void {
  if (kind === "cpu")
    throw new MachineError('there is no WebGPU adapter to validate. "isotov doctor" says what is missing.');
}

async function compareOneFluid(
  { device, accuracy, warn }: Context,
  eos: Eos,
  enthalpy: Float64Array,
  settings: GridSettings,
  workers: number,
): Promise<Compared> {
  const observables = requestedQuantities(settings);
  const onGpu = onEngine(device, (engine) => {
    checkHasGpu(engine.adapter);
    return new DenseSolver(accuracy, observables).solve(engine, { eosList: [eos], enthalpy, ends: [enthalpy.length] });
  });
  const [{ values, failures }, expected] = await Promise.all([
    onGpu,
    solveOnCpu(eos, enthalpy, observables, { workers, warn }),
  ]);
  return {
    name: eos.name,
    quantities: quantityNames(observables),
    found: values,
    expected: expected.values,
    isExcused: (star) =>
      failures.has(star) && (expected.status[star] !== 0 || spinsTooFast(expected.values[LAPSE][star])),
  };
}

async function compareTwoFluids(
  { device, accuracy, warn }: Context,
  eos: Eos,
  enthalpy: Float64Array,
  dark: DarkSettings,
  value: number,
): Promise<Compared> {
  const sequence = { fluids: [eos, dark.fluid] as const, wanted: targetOf(dark, value), accuracy };
  const name = `${eos.name} with ${dark.by === "darkAt" ? "dark_p_c_mev_fm3" : "dark_fraction"} = ${value}`;
  const { values, failures } = await new DenseDarkSolver(sequence).solve(device, enthalpy);
  checkHasGpu(device.adapter);
  const reference = darkStarsOnCpu(sequence, enthalpy);
  const isDeclined = (star: number): boolean =>
    [STATUSES[BEYOND_FLOAT32], UNRESOLVED].includes(failures.get(star) ?? "");
  const declined = [...failures.keys()].filter(isDeclined).length;
  if (declined > 0)
    warn(
      `${name}: float32 cannot resolve ${declined} of the ${enthalpy.length} stars, which have a status and are not compared`,
    );
  return {
    name,
    quantities: TWO_FLUID_QUANTITIES,
    found: values,
    expected: reference.values,
    isExcused: (star) => isDeclined(star) || (failures.has(star) && reference.failures.has(star)),
  };
}

function rowsOfComparison(
  { name, quantities, found, expected, isExcused }: Compared,
  eos: Eos,
  enthalpy: Float64Array,
  accuracy: Accuracy,
): object[] {
  const masses = expected[MASS];
  return MASS_RANGES.flatMap((range) => {
    // A star that the GPU declines counts against it only where accuracy is promised.
    const judged = (star: number): boolean => !Number.isNaN(found[MASS][star]) || (!isExcused(star) && range.from > 0);
    const stars = [...enthalpy.keys()].filter((star) => massRangeOf(masses[star]) === range && judged(star));
    return (stars.length > 0 ? quantities : []).map((quantity, index) => {
      const errors = stars.map((star) =>
        found[index][star] === expected[index][star] ? 0 : errorIn(quantity, found[index][star], expected[index][star]),
      );
      const worst = errors.reduce((at, error, i) => (error > errors[at] ? i : at), 0);
      const limit = tolerance(accuracy, quantity, range.from);
      return {
        eos: name,
        mass_range_msun: range.name,
        quantity,
        stars: stars.length,
        worst_error: Number(errors[worst].toPrecision(3)),
        median_error: Number(median(errors).toPrecision(3)),
        limit,
        worst_at_p_c_mev_fm3: Number(centralValueAt(eos, "pressure", enthalpy[stars[worst]]).toPrecision(6)),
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
  dark?: DarkSettings,
): Promise<Validation> {
  const { device, accuracy, threads } = context;
  checkCount("the number of stars to validate", settings.stars, 1, 1e6);
  const workers = workersFor((sequences.length * settings.stars) / STARS_PER_TASK, TASKS_PER_WORKER, threads);
  const rows: object[] = [];
  for (const [done, sequence] of sequences.entries()) {
    const { eos } = sequence;
    const enthalpy = enthalpiesOf(sequence, settings);
    for (const value of dark?.values ?? [0]) {
      signal?.throwIfAborted();
      const compared = await (dark
        ? compareTwoFluids(context, eos, enthalpy, dark, value)
        : compareOneFluid(context, eos, enthalpy, settings, workers));
      rows.push(...rowsOfComparison(compared, eos, enthalpy, accuracy));
    }
    onProgress?.({ done: done + 1, total: sequences.length });
  }
  const columns = columnsFrom(rows) as unknown as ValidationColumns;
  const ofDark = dark && requestOfDark(dark);
  const inputs = [...sequences.map(({ eos }) => ({ name: eos.name, hash: eos.hash })), ...(ofDark?.inputs ?? [])];
  const options = { ...settings, accuracy, ...ofDark?.options };
  return {
    rows: rows.length,
    columns,
    passed: rows.length > 0 && columns.pass.every(Boolean),
    provenance: provenanceOf(device.adapters, { command: "validate", inputs, options }),
  };
}
