// A batch of the rows of a grid of two fluids, on whichever thread is given it. Each EOS has a sequence for each dark value.

import type { Numbers } from "../../base/dataset.js";
import { blockOf, newColumn } from "../../base/dataset.js";
import { spell } from "../../base/options/spelling.js";
import type { Task, WorkKind } from "../../base/pool/task.js";
import type { Device } from "../../gpu/commands.js";
import { deviceOf, onEngine } from "../../gpu/device-access.js";
import { LEAST_ENTHALPY } from "../../gpu/packing/cells.js";
import { searchTwoFluids } from "../../gpu/two-fluids.js";
import { digest } from "../../output/digests.js";
import { isPromised, tolerance } from "../../physics/accuracy/levels.js";
import type { CheckedRow, Difference } from "../../physics/accuracy/sample-check.js";
import { CHECK_TOLERANCE } from "../../physics/accuracy/sample-check.js";
import type { Fluid } from "../../physics/dark/fluid.js";
import { pressureOf } from "../../physics/dark/fluid.js";
import { DARK_MASS, TWO_FLUID_QUANTITIES } from "../../physics/dark/reference.js";
import type { DarkSearch, DarkStar, DarkTarget } from "../../physics/dark/search.js";
import { darkStar, darkStarOnCpu } from "../../physics/dark/search.js";
import { stableRanges } from "../../physics/dark/stability.js";
import { centreOf, fillCentres } from "../../physics/eos/central-values.js";
import type { Eos } from "../../physics/eos/eos.js";
import { causalEnthalpy } from "../../physics/eos/layers.js";
import { STATUSES } from "../../physics/extras/quantities.js";
import { relativeError } from "../../physics/numerics.js";
import type { Accuracy } from "../../physics/star.js";
import { BEYOND_FLOAT32, MASS, RADIUS } from "../../physics/star.js";
import type { Sequence } from "../grid/plan.js";
import { valueAt } from "../grid/plan.js";
import type { GridPlan } from "../grid/rows.js";
import type { RowsSolved, RowTask } from "../job.js";
import type { DarkSettings } from "./options.js";
import { targetOf } from "./options.js";

export interface DarkPlan extends GridPlan {
  readonly dark: DarkSettings;
}

/** The tolerance of the float64 reference, which then gives masses and radii to about 1e-7. */
export const DARK_TOLERANCE = 1e-10;

/** Each star, or its status where it has no numbers. `enthalpies` are the baryons' central ones. */
export function solveDarkStars(
  device: Device,
  fluids: readonly [Eos, Fluid],
  enthalpies: readonly number[],
  wanted: DarkTarget,
  accuracy: Accuracy,
): Promise<{ stars: (DarkStar | string)[]; onGpu: boolean }> {
  function* searchAt(enthalpy: number): DarkSearch<DarkStar | string> {
    if (!(enthalpy >= LEAST_ENTHALPY)) return enthalpy > 0 ? STATUSES[BEYOND_FLOAT32] : "inside_density_jump";
    return yield* darkStar(enthalpy, wanted, accuracy);
  }
  return onEngine(device, async ({ adapter }) =>
    adapter.kind === "cpu"
      ? {
          stars: enthalpies.map((h) =>
            h > 0 ? darkStarOnCpu(fluids, h, wanted, DARK_TOLERANCE) : "inside_density_jump",
          ),
          onGpu: false,
        }
      : { stars: await searchTwoFluids(device, fluids, enthalpies, enthalpies.map(searchAt)), onGpu: true },
  );
}

function checkStar(
  fluids: readonly [Eos, Fluid],
  enthalpy: number,
  wanted: DarkTarget,
  { values }: DarkStar,
  accuracy: Accuracy,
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

function openDark({ sequences, settings, accuracy, schema, dark }: DarkPlan): Task<RowTask, RowsSolved> {
  const { stars, central } = settings;
  const pairs = sequences.map(({ eos }) => [eos, dark.fluid] as const);
  const darkCausalUpTo = "layers" in dark.fluid ? causalEnthalpy(dark.fluid.layers) : Infinity;
  const stableOf = new Map<number, Sequence["stable"]>();
  return async ({ start, end, sampled, digestOptions }, service) => {
    const columns = Object.fromEntries(schema.map((spec) => [spec.name, newColumn(spec, end - start)]));
    const numbers = columns as Record<string, Numbers>;
    const results = TWO_FLUID_QUANTITIES.map((name): Numbers | undefined => numbers[name]);
    const checked: CheckedRow[] = [];
    for (let run = Math.floor(start / stars); run * stars < end; run++) {
      const [which, value] = [Math.floor(run / dark.values.length), dark.values[run % dark.values.length]];
      const [sequence, fluids, wanted] = [sequences[which], pairs[which], targetOf(dark, value)];
      const [from, to] = [Math.max(start, run * stars), Math.min(end, (run + 1) * stars)];
      const centres = [0, 1, 2].map(() => new Float64Array(to - from));
      const centreAt = (star: number): number[] => centreOf(sequence.eos, central, valueAt(sequence, settings, star));
      fillCentres(centreAt, stars, from - run * stars, to - run * stars, centres, 0, !settings.at);
      const enthalpies = Array.from(centres[2]);
      numbers.p_c_mev_fm3.set(centres[0], from - start);
      numbers.eps_c_mev_fm3.set(centres[1], from - start);
      numbers[dark.by === "darkAt" ? "dark_p_c_mev_fm3" : "dark_fraction"].fill(value, from - start, to - start);
      (columns.eos as string[]).fill(sequence.eos.name, from - start, to - start);

      const { stars: found, onGpu } = await solveDarkStars(deviceOf(service), fluids, enthalpies, wanted, accuracy);
      const stable =
        stableOf.get(run) ??
        (value === 0 ? sequence.stable : stableRanges(fluids, wanted, sequence.scanned, sequence.stable));
      stableOf.set(run, stable);
      for (const [i, star] of found.entries()) {
        const [row, enthalpy] = [from - start + i, enthalpies[i]];
        columns.status[row] = typeof star === "string" ? star : "ok";
        if (typeof star === "string") continue;
        for (let quantity = 0; quantity < results.length; quantity++) {
          const column = results[quantity];
          if (column) column[row] = star.values[quantity];
        }
        if (dark.by === "darkAt") numbers.dark_fraction[row] = star.values[DARK_MASS] / star.values[MASS];
        else numbers.dark_p_c_mev_fm3[row] = pressureOf(dark.fluid, star.enthalpy);
        numbers.stable[row] = Number(stable.some((range) => range[0] <= enthalpy && enthalpy <= range[1]));
        numbers.causal[row] = Number(enthalpy <= sequence.causalUpTo && star.enthalpy <= darkCausalUpTo);
        if (!onGpu || !sampled.includes(row)) continue;
        const where = `${sequence.eos.name} at p_c = ${centres[0][i].toPrecision(6)} MeV/fm^3 and ${spell(dark.by, value)}`;
        checked.push({ differences: checkStar(fluids, enthalpy, wanted, star, accuracy), where });
      }
    }
    return { block: digest(blockOf(schema, { rows: end - start, columns }), digestOptions), checked };
  };
}
