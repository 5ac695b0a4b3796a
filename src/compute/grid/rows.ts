// A batch of a grid's rows, on whichever thread is given it.

import { Arena } from "../../base/arena.js";
import { type ColumnSpec, castColumn, type Numbers } from "../../base/dataset.js";
import type { Task, WorkKind } from "../../base/pool/task.js";
import { appendRun, type TextRuns } from "../../base/text-runs.js";
import { deviceOf, onEngine } from "../../gpu/device-access.js";
import type { GpuEngine } from "../../gpu/gpu-engine.js";
import { digest } from "../../output/digests.js";
import { type CheckedRow, rowsToCheck } from "../../physics/accuracy/sample-check.js";
import { centreOf, fillCentres } from "../../physics/eos/central-values.js";
import type { Eos } from "../../physics/eos/eos.js";
import { matterExtrasOf } from "../../physics/extras/quantities.js";
import { type Accuracy, MASS, RADIUS } from "../../physics/star.js";
import { MEV_PER_FM3 } from "../../physics/units.js";
import type { EnthalpyRange, SolvedStars, VariantSolver } from "../../stars/kind.js";
import { INSIDE_JUMP, joinedStars, onCpu } from "../../stars/solved-stars.js";
import type { RowsSolved, RowTask } from "../job.js";
import { differencesOf } from "./compare-star.js";
import { flagRange, statusRuns } from "./flags.js";
import { type GridSettings, labelOfSequence, type Sequence, solversOf, valueAt } from "./plan.js";

export interface GridPlan {
  readonly sequences: readonly Sequence[];
  readonly settings: GridSettings;
  readonly accuracy: Accuracy;
  readonly schema: readonly ColumnSpec[];
}

/** A bin that the main thread has calibrated for all the workers. `sequence` is an index of the plan's. */
export interface KnownBin {
  readonly sequence: number;
  readonly bin: number;
  readonly calibration: unknown;
}

/** The rows of a batch that belong to one sequence. `firstStar` is the place of the first in that sequence. */
interface Part {
  readonly sequence: Sequence;
  readonly firstStar: number;
  readonly from: number;
  readonly to: number;
}

function partsOf({ sequences, settings: { stars } }: GridPlan, start: number, end: number): Part[] {
  const first = Math.floor(start / stars);
  return sequences.slice(first, Math.ceil(end / stars)).map((sequence, i) => {
    const origin = (first + i) * stars;
    const from = Math.max(start, origin);
    return { sequence, firstStar: from - origin, from: from - start, to: Math.min(end, origin + stars) - start };
  });
}

/** Neighbouring parts of one variant, which share their dispatches. */
function byVariant(parts: readonly Part[]): Part[][] {
  const groups: Part[][] = [];
  for (const [i, part] of parts.entries())
    if (part.sequence.variant === parts[i - 1]?.sequence.variant) groups[groups.length - 1].push(part);
    else groups.push([part]);
  return groups;
}

function remarksOn({ values }: SolvedStars, remarkOn: VariantSolver["remarkOn"], remarks: Map<string, number>): void {
  for (let star = 0; remarkOn && star < values[MASS].length; star++) {
    const remark = remarkOn(values[MASS][star], values[RADIUS][star]);
    if (remark) remarks.set(remark, (remarks.get(remark) ?? 0) + 1);
  }
}

export const GRID_ROWS: WorkKind<GridPlan, RowTask<KnownBin[]>, RowsSolved> = { name: "gridRows", open: openGrid };

function openGrid(plan: GridPlan): Task<RowTask<KnownBin[]>, RowsSolved> {
  const { settings, accuracy } = plan;
  const { stars, central, at, kind } = settings;
  const solverOf = solversOf(settings, accuracy);
  const stableRanges = new Map<Sequence, readonly EnthalpyRange[]>();
  function stableRangesOf(sequence: Sequence): readonly EnthalpyRange[] {
    const { eos, variant, scanned, stable } = sequence;
    const ranges = stableRanges.get(sequence) ?? solverOf(variant).stableRanges?.(eos, scanned, stable) ?? stable;
    stableRanges.set(sequence, ranges);
    return ranges;
  }

  // The engine packs a list once for as long as it is given the same array.
  let resident: readonly Eos[] = [];
  async function solve(
    group: readonly Part[],
    all: Float64Array,
    arena: Arena,
    engine?: GpuEngine,
  ): Promise<SolvedStars> {
    if (group.length !== resident.length || group.some(({ sequence }, i) => sequence.eos !== resident[i]))
      resident = group.map(({ sequence }) => sequence.eos);
    const [{ from, sequence }] = group;
    const ends = group.map(({ to }) => to - from);
    const batch = { eosList: resident, ends, enthalpy: all.subarray(from, from + ends[ends.length - 1]), arena };
    const solver = solverOf(sequence.variant);
    return engine ? solver.onGpu(engine, batch) : onCpu(solver, batch);
  }

  return async ({ start, end, sampled, digestOptions, input, memory }, service) => {
    for (const { sequence, bin, calibration } of input)
      solverOf(plan.sequences[sequence].variant).calibrations.learn(plan.sequences[sequence].eos, bin, calibration);
    const arena = new Arena(memory);
    const rows = end - start;
    const parts = partsOf(plan, start, end);
    const [pressure, energy, enthalpy] = [0, 1, 2].map(() => arena.take(Float64Array, rows));
    const [stable, causal] = [0, 1].map(() => arena.take(Uint8Array, rows).fill(0));
    const variants = new Float64Array(kind.variantColumn ? rows : 0);
    const ofMatter = matterExtrasOf(settings).map((extra) => ({ extra, values: new Float64Array(rows) }));
    const names: TextRuns = [];
    for (const { sequence, firstStar, from, to } of parts) {
      appendRun(names, sequence.eos.name, to - from);
      variants.fill(sequence.variant, from, to);
      if (sequence.status) {
        for (const column of [pressure, energy, enthalpy]) column.fill(Number.NaN, from, to);
        continue;
      }
      const centreAt = (star: number): number[] => centreOf(sequence.eos, central, valueAt(sequence, settings, star));
      fillCentres(centreAt, stars, firstStar, firstStar + to - from, [pressure, energy, enthalpy], from, !at);
      for (const { extra, values } of ofMatter) {
        const atCentre = extra.ofMatter(sequence.eos);
        for (let row = from; row < to; row++) values[row] = atCentre(Math.log(pressure[row] * MEV_PER_FM3));
      }
      const own = enthalpy.subarray(from, to);
      flagRange(own, !at, 0, sequence.causalUpTo, causal.subarray(from, to));
      for (const [low, high] of stableRangesOf(sequence)) flagRange(own, !at, low, high, stable.subarray(from, to));
    }

    const { values, failures, remarks, onGpu } = await onEngine(deviceOf(service), async (engine) => {
      const [solved, remarks] = [[] as SolvedStars[], new Map<string, number>()];
      for (const group of byVariant(parts)) {
        solved.push(await solve(group, enthalpy, arena, engine));
        remarksOn(solved[solved.length - 1], solverOf(group[0].sequence.variant).remarkOn, remarks);
      }
      return { ...joinedStars(solved), remarks, onGpu: Boolean(engine) };
    });
    for (const row of failures.keys()) {
      stable[row] = 0;
      for (const extra of ofMatter) extra.values[row] = Number.NaN;
      if (!Number.isNaN(enthalpy[row])) continue;
      causal[row] = 0;
      failures.set(row, parts.find(({ to }) => row < to)?.sequence.status ?? INSIDE_JUMP);
    }

    const { quantities, derived = [] } = solverOf(parts[0].sequence.variant);
    const checked = (onGpu ? rowsToCheck(sampled, rows, failures) : []).map((row): CheckedRow => {
      const { sequence } = parts.find(({ to }) => row < to) as Part;
      const solver = solverOf(sequence.variant);
      const expected = solver.reference(sequence.eos, enthalpy[row], true).values;
      const found = values.map((column) => column[row]);
      return {
        differences: differencesOf(solver, found, expected, accuracy, stable[row] === 1),
        where: `${labelOfSequence(sequence, settings)} at p_c = ${pressure[row].toPrecision(6)} MeV/fm^3`,
      };
    });

    const { causal: ofKind, ...solved } = Object.fromEntries(
      [...quantities, ...derived].map((name, i) => [name, values[i]]),
    );
    for (let row = 0; ofKind && row < rows; row++) if (ofKind[row] !== 1) causal[row] = 0;
    const columns: Record<string, Numbers> = {
      p_c_mev_fm3: pressure,
      eps_c_mev_fm3: energy,
      stable,
      causal,
      ...solved,
    };
    for (const { extra, values: column } of ofMatter) columns[extra.column] = column;
    if (kind.variantColumn) columns[kind.variantColumn] = variants;
    const numbers = Object.fromEntries(
      plan.schema
        .filter(({ type }) => type !== "text")
        .map((spec) => [spec.name, castColumn(spec, columns[spec.name])]),
    );
    const texts = { eos: names, status: statusRuns(failures, rows) };
    return { block: digest({ rows, numbers, texts }, digestOptions), checked, remarks };
  };
}
