// A batch of the rows of a grid of two fluids, on whichever thread is given it. Each EOS has a sequence for each dark value.

import type { Numbers } from "../../base/dataset.js";
import { newColumn } from "../../base/dataset.js";
import { spell } from "../../base/options/spelling.js";
import type { Task, WorkKind } from "../../base/pool/task.js";
import type { TextRuns } from "../../base/text-runs.js";
import { appendRun } from "../../base/text-runs.js";
import { deviceOf } from "../../gpu/device-access.js";
import { digest } from "../../output/digests.js";
import { isPromised, tolerance } from "../../physics/accuracy/levels.js";
import type { CheckedRow, Difference } from "../../physics/accuracy/sample-check.js";
import { CHECK_TOLERANCE, rowsToCheck } from "../../physics/accuracy/sample-check.js";
import { pressureOf } from "../../physics/dark/fluid.js";
import { DARK_MASS, TWO_FLUID_QUANTITIES } from "../../physics/dark/reference.js";
import { darkStarOnCpu } from "../../physics/dark/search.js";
import { stableRanges } from "../../physics/dark/stability.js";
import { centreOf, fillCentres } from "../../physics/eos/central-values.js";
import { causalEnthalpy } from "../../physics/eos/layers.js";
import { relativeError } from "../../physics/numerics.js";
import { MASS, RADIUS } from "../../physics/star.js";
import { flagRange, statusRuns } from "../grid/flags.js";
import type { Sequence } from "../grid/plan.js";
import { valueAt } from "../grid/plan.js";
import type { GridPlan } from "../grid/rows.js";
import type { RowsSolved, RowTask } from "../job.js";
import type { DarkSequence } from "./bands.js";
import type { DarkStars } from "./dense.js";
import { DenseDarkSolver } from "./dense.js";
import type { DarkSettings } from "./options.js";
import { targetOf } from "./options.js";

export interface DarkPlan extends GridPlan {
  readonly dark: DarkSettings;
}

/** How many sequences' calibrations a thread keeps. */
const KEPT_SEQUENCES = 16;

function checkStar(
  { fluids, wanted, accuracy }: DarkSequence,
  enthalpy: number,
  values: readonly number[],
): Difference[] {
  const reference = darkStarOnCpu(fluids, enthalpy, wanted, CHECK_TOLERANCE / 10);
  const expected = typeof reference === "string" ? [] : reference.values;
  return TWO_FLUID_QUANTITIES.map((column, i) => ({
    column,
    error: relativeError(values[i], expected[i]),
    limit: tolerance(accuracy, column, values[MASS]),
    isPromised: isPromised(values[MASS], values[RADIUS]),
  }));
}

export const DARK_ROWS: WorkKind<DarkPlan, RowTask, RowsSolved> = { name: "darkRows", open: openDark };

/** What a thread keeps of the sequence that it is solving. */
interface Prepared {
  readonly solver: DenseDarkSolver;
  readonly stable: Sequence["stable"];
}

/** Fills `column` with the dark share of the mass if the dark central pressure was given, and with that pressure if the share was. */
function fillShareOrPressure(dark: DarkSettings, { values, darkEnthalpy }: DarkStars, column: Numbers): void {
  const [darkMass, mass] = [values[DARK_MASS], values[MASS]];
  if (dark.by === "darkAt") for (let i = 0; i < column.length; i++) column[i] = darkMass[i] / mass[i];
  else
    for (let i = 0; i < column.length; i++)
      column[i] = darkEnthalpy[i] >= 0 ? pressureOf(dark.fluid, darkEnthalpy[i]) : Number.NaN;
}

function openDark({ sequences, settings, accuracy, schema, dark }: DarkPlan): Task<RowTask, RowsSolved> {
  const { stars, central, at } = settings;
  const pairs = sequences.map(({ eos }) => [eos, dark.fluid] as const);
  const darkCausalUpTo = "layers" in dark.fluid ? causalEnthalpy(dark.fluid.layers) : Infinity;
  const measures = ["dark_p_c_mev_fm3", "dark_fraction"];
  const [given, other] = dark.by === "darkAt" ? measures : measures.reverse();
  const prepared = new Map<number, Prepared>();

  function prepare(run: number, which: number, value: number): Prepared {
    const known = prepared.get(run);
    if (known) return known;
    const [{ scanned, stable }, fluids, wanted] = [sequences[which], pairs[which], targetOf(dark, value)];
    const made = {
      solver: new DenseDarkSolver({ fluids, wanted, accuracy }),
      stable: value === 0 ? stable : stableRanges(fluids, wanted, scanned, stable),
    };
    prepared.set(run, made);
    // Batches come in the order of their rows, so a sequence this far back is finished.
    prepared.delete(run - KEPT_SEQUENCES);
    return made;
  }

  return async ({ start, end, sampled, digestOptions }, service) => {
    const rows = end - start;
    const numbers = Object.fromEntries(
      schema.filter(({ type }) => type !== "text").map((spec) => [spec.name, newColumn(spec, rows) as Numbers]),
    );
    const names: TextRuns = [];
    const failures = new Map<number, string>();
    const checked: CheckedRow[] = [];
    for (let run = Math.floor(start / stars); run * stars < end; run++) {
      const [which, value] = [Math.floor(run / dark.values.length), dark.values[run % dark.values.length]];
      const sequence = sequences[which];
      const [from, to] = [Math.max(start, run * stars), Math.min(end, (run + 1) * stars)];
      const part = <Column extends Numbers>(name: string): Column =>
        numbers[name].subarray(from - start, to - start) as Column;
      const [pressure, enthalpy] = [part<Float64Array>("p_c_mev_fm3"), new Float64Array(to - from)];
      const centreAt = (star: number): number[] => centreOf(sequence.eos, central, valueAt(sequence, settings, star));
      fillCentres(
        centreAt,
        stars,
        from - run * stars,
        to - run * stars,
        [pressure, part("eps_c_mev_fm3"), enthalpy],
        0,
        !at,
      );
      appendRun(names, sequence.eos.name, to - from);

      const { solver, stable } = prepare(run, which, value);
      const found = await solver.solve(deviceOf(service), enthalpy);
      for (const [quantity, name] of TWO_FLUID_QUANTITIES.entries())
        numbers[name]?.set(found.values[quantity], from - start);
      part(given).fill(value);
      fillShareOrPressure(dark, found, part(other));
      const [isStable, isCausal] = [part<Uint8Array>("stable"), part<Uint8Array>("causal")];
      for (const [low, high] of stable) flagRange(enthalpy, !at, low, high, isStable);
      for (let i = 0; i < enthalpy.length; i++)
        isCausal[i] = enthalpy[i] <= sequence.causalUpTo && found.darkEnthalpy[i] <= darkCausalUpTo ? 1 : 0;
      for (const [star, status] of found.failures) {
        failures.set(from - start + star, status);
        isStable[star] = 0;
      }
      const sampledStars = sampled
        .filter((row) => from <= start + row && start + row < to)
        .map((row) => start + row - from);
      for (const star of found.onGpu ? rowsToCheck(sampledStars, to - from, found.failures) : []) {
        const values = found.values.map((column) => column[star]);
        const where = `${sequence.eos.name} at p_c = ${pressure[star].toPrecision(6)} MeV/fm^3 and ${spell(dark.by, value)}`;
        checked.push({ differences: checkStar(solver.sequence, enthalpy[star], values), where });
      }
    }
    const texts = { eos: names, status: statusRuns(failures, rows) };
    return { block: digest({ rows, numbers, texts }, digestOptions), checked };
  };
}
