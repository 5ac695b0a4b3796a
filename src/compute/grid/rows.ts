// A batch of a grid's rows, on whichever thread is given it.

import { Arena } from "../../base/arena.js";
import { type ColumnSpec, castColumn, type Numbers } from "../../base/dataset.js";
import type { Task, WorkKind } from "../../base/pool/task.js";
import { appendRun, type TextRuns } from "../../base/text-runs.js";
import { deviceOf, onEngine } from "../../gpu/device-access.js";
import { digest } from "../../output/digests.js";
import { errorIn, isPromised, tolerance } from "../../physics/accuracy/levels.js";
import { CHECK_TOLERANCE, type CheckedRow, rowsToCheck } from "../../physics/accuracy/sample-check.js";
import { referenceStar } from "../../physics/cpu/reference.js";
import { centreOf, fillCentres } from "../../physics/eos/central-values.js";
import type { Eos } from "../../physics/eos/eos.js";
import { matterExtrasOf, quantityNames, requestedQuantities } from "../../physics/extras/quantities.js";
import { RADIUS_FALLS_SHORT, spinsNotablyFast } from "../../physics/spin.js";
import type { Accuracy } from "../../physics/star.js";
import { type Floats, LAPSE, MASS, RADIUS } from "../../physics/star.js";
import { MEV_PER_FM3 } from "../../physics/units.js";
import type { RowsSolved, RowTask } from "../job.js";
import { DenseSolver } from "./dense.js";
import { flagRange, statusRuns } from "./flags.js";
import { type GridSettings, type Sequence, valueAt } from "./plan.js";

export interface GridPlan {
  readonly sequences: readonly Sequence[];
  readonly settings: GridSettings;
  readonly accuracy: Accuracy;
  readonly schema: readonly ColumnSpec[];
}

function checkStar(
  { settings, accuracy }: GridPlan,
  eos: Eos,
  enthalpy: number,
  pressure: number,
  isStable: boolean,
  found: readonly number[],
): CheckedRow {
  const result = referenceStar(eos, enthalpy, settings, CHECK_TOLERANCE);
  // A star that float32 puts just within the fastest spin may lie just beyond it in float64.
  const expected = typeof result === "number" ? [] : result.with(LAPSE, Math.abs(result[LAPSE]));
  const differences = quantityNames(settings).map((column, i) => ({
    column,
    error: errorIn(column, found[i], expected[i]),
    limit: tolerance(accuracy, column, expected[MASS]),
    isPromised: isPromised(expected[MASS], expected[RADIUS], isStable),
  }));
  return { differences, where: `${eos.name} at p_c = ${pressure.toPrecision(6)} MeV/fm^3` };
}

/** A step that the main thread has calibrated for all the workers. `sequence` is an index of the plan's. */
export interface KnownStep {
  readonly sequence: number;
  readonly band: number;
  readonly step: number;
}

export const GRID_ROWS: WorkKind<GridPlan, RowTask<KnownStep[]>, RowsSolved> = { name: "gridRows", open: openGrid };

function openGrid(plan: GridPlan): Task<RowTask<KnownStep[]>, RowsSolved> {
  const { settings } = plan;
  const { stars, central, at } = settings;
  const observables = requestedQuantities(settings);
  const dense = new DenseSolver(plan.accuracy, observables);
  // The engine packs a list once for as long as it is given the same array.
  let resident: readonly Eos[] = [];

  return async ({ start, end, sampled, digestOptions, input, memory }, service) => {
    for (const { sequence, band, step } of input) dense.learn(plan.sequences[sequence].eos, band, step);
    const arena = new Arena(memory);
    const rows = end - start;
    const first = Math.floor(start / stars);
    const sequences = plan.sequences.slice(first, Math.ceil(end / stars));
    if (sequences.length !== resident.length || sequences.some(({ eos }, i) => eos !== resident[i]))
      resident = sequences.map(({ eos }) => eos);
    const eosList = resident;
    const [pressure, energy, enthalpy] = [0, 1, 2].map(() => arena.take(Float64Array, rows));
    const ends: number[] = [];
    const names: TextRuns = [];
    const [stable, causal] = [0, 1].map(() => arena.take(Uint8Array, rows).fill(0));
    const ofMatter = matterExtrasOf(settings).map((extra) => ({ extra, values: new Float64Array(rows) }));
    sequences.forEach((sequence, index) => {
      const origin = (first + index) * stars;
      const from = Math.max(start, origin) - start;
      const to = Math.min(end, origin + stars) - start;
      const centreAt = (star: number): number[] => centreOf(sequence.eos, central, valueAt(sequence, settings, star));
      fillCentres(centreAt, stars, start + from - origin, start + to - origin, [pressure, energy, enthalpy], from, !at);
      ends.push(to);
      appendRun(names, sequence.eos.name, to - from);
      for (const { extra, values } of ofMatter) {
        const atCentre = extra.ofMatter(sequence.eos);
        for (let row = from; row < to; row++) values[row] = atCentre(Math.log(pressure[row] * MEV_PER_FM3));
      }
      const own = enthalpy.subarray(from, to);
      flagRange(own, !at, 0, sequence.causalUpTo, causal.subarray(from, to));
      for (const [low, high] of sequence.stable) flagRange(own, !at, low, high, stable.subarray(from, to));
    });

    const { values, failures, onGpu } = await onEngine(deviceOf(service), async (engine) => ({
      ...(await dense.solve(engine, { eosList, ends, enthalpy, arena })),
      onGpu: engine.adapter.kind !== "cpu",
    }));
    for (const row of failures.keys()) {
      stable[row] = 0;
      for (const extra of ofMatter) extra.values[row] = Number.NaN;
      if (!Number.isNaN(enthalpy[row])) continue;
      causal[row] = 0;
      failures.set(row, "inside_density_jump");
    }
    const checked = (onGpu ? rowsToCheck(sampled, rows, failures) : []).map((row) =>
      checkStar(
        plan,
        eosList[ends.findIndex((last) => row < last)],
        enthalpy[row],
        pressure[row],
        stable[row] === 1,
        values.map((column: Floats) => column[row]),
      ),
    );
    const numbers: Record<string, Numbers> = { p_c_mev_fm3: pressure, eps_c_mev_fm3: energy, stable, causal };
    for (const [i, name] of quantityNames(observables).entries()) numbers[name] = values[i];
    for (const { extra, values: column } of ofMatter) numbers[extra.column] = column;
    for (const spec of plan.schema) if (spec.type !== "text") numbers[spec.name] = castColumn(spec, numbers[spec.name]);
    const { spin } = settings;
    const fast = spin
      ? (values[MASS] as Float32Array).reduce(
          (sum, mass, row) => sum + Number(spinsNotablyFast(spin, mass, values[RADIUS][row])),
          0,
        )
      : 0;
    return {
      remarks: new Map(fast > 0 ? [[RADIUS_FALLS_SHORT, fast]] : []),
      block: digest({ rows, numbers, texts: { eos: names, status: statusRuns(failures, rows) } }, digestOptions),
      checked,
    };
  };
}
