// Solves a sequence by each of the paper's formulations and on the GPU, for their agreement and cost.

import type { StreamOptions } from "../../base/common-options.js";
import { columnsFrom, type Result } from "../../base/dataset.js";
import { checkCount, InputError } from "../../base/errors.js";
import type { GpuEngine } from "../../gpu/gpu-engine.js";
import { FORMULATIONS, integrateFormulation } from "../../physics/cpu/formulations.js";
import { REFERENCE_TOLERANCE, referenceStar } from "../../physics/cpu/reference.js";
import { centreOf } from "../../physics/eos/central-values.js";
import { MASS, RADIUS } from "../../physics/star.js";
import { SOLAR_MASS } from "../../physics/units.js";
import { OneFluidSolver } from "../../stars/one-fluid.js";
import { type GridSettings, type Sequence, valueAt } from "../grid/plan.js";
import { type Context, provenanceOf } from "../job.js";
import { matchToExterior } from "./profile.js";

/** One row for each star and formulation. The differences are relative, from the reference solver at its tightest. */
export interface ComparisonColumns {
  formulation: string[];
  p_c_mev_fm3: Float64Array;
  eps_c_mev_fm3: Float64Array;
  mass_msun: Float64Array;
  radius_km: Float64Array;
  radius_iso_km: Float64Array;
  mass_difference: Float64Array;
  radius_difference: Float64Array;
  /** Of the right-hand side. */
  evaluations: Float64Array;
  /** Elapsed, for one star. The GPU's is a share of a batch. */
  seconds: Float64Array;
}

interface Outcome {
  readonly values: readonly number[];
  readonly evaluations: number;
  readonly seconds: number;
}

const GPU_COPIES = 4096;
const CPU_REPEATS = 3;

export async function compare(
  context: Context,
  engine: GpuEngine | undefined,
  sequence: Sequence,
  settings: GridSettings,
  { signal, onProgress }: StreamOptions,
): Promise<Result<ComparisonColumns>> {
  const { accuracy } = context;
  const { eos } = sequence;
  const eosList = [eos];
  const dense = new OneFluidSolver({ observables: "mr" }, accuracy);

  const onCpu = (formulation: (typeof FORMULATIONS)[number], enthalpy: number): Outcome => {
    // The quickest of a few runs, so that the first formulation does not pay for the compiler's warm-up.
    const runs = Array.from({ length: CPU_REPEATS }, () => {
      const began = performance.now();
      return {
        solution: integrateFormulation(eos.layers, enthalpy, formulation, REFERENCE_TOLERANCE),
        time: performance.now() - began,
      };
    });
    const { solution } = runs[0];
    const surface = solution && matchToExterior(solution.nodes)[solution.nodes.length];
    const values = surface ? [surface.mass / SOLAR_MASS, surface.r * Math.exp(surface.mu), surface.r] : [];
    return {
      values,
      evaluations: solution?.evaluations ?? Number.NaN,
      seconds: Math.min(...runs.map((run) => run.time)) / 1000,
    };
  };
  const onGpu = async (gpu: GpuEngine, centre: number): Promise<Outcome> => {
    const one = { eosList, ends: [1], enthalpy: Float64Array.of(centre) };
    const { runs } = await dense.runsFor(gpu, one);
    const traces = await gpu.traces({ ...one, runs, observables: "mr" });
    const began = performance.now();
    const { values } = await dense.onGpu(gpu, {
      eosList,
      ends: [GPU_COPIES],
      enthalpy: new Float64Array(GPU_COPIES).fill(centre),
    });
    const seconds = (performance.now() - began) / 1000 / GPU_COPIES;
    // A trace has four numbers a node. Each step evaluates four times, and a phase's first node repeats the one before.
    const enthalpies = new Set(traces[0].filter((_, i) => i % 4 === 3));
    return { values: values.map((column) => column[0]), evaluations: 4 * (enthalpies.size - 1), seconds };
  };

  const rows: object[] = [];
  const total = checkCount("the number of stars to compare", settings.stars, 1, 1e5);
  for (let star = 0; star < total; star++) {
    signal?.throwIfAborted();
    const [pressure, energy, enthalpy] = centreOf(eos, settings.central, valueAt(sequence, settings, star));
    if (Number.isNaN(enthalpy))
      throw new InputError(
        `${eos.name}: ${valueAt(sequence, settings, star)} lies inside a density jump. Compare by central pressure.`,
      );
    const reference = referenceStar(eos, enthalpy, "mr", 1e-12).values;
    const outcomes = FORMULATIONS.map((name): [string, Outcome] => [name, onCpu(name, enthalpy)]);
    if (engine) outcomes.push(["gpu", await onGpu(engine, enthalpy)]);
    for (const [formulation, { values, evaluations, seconds }] of outcomes) {
      rows.push({
        formulation,
        p_c_mev_fm3: pressure,
        eps_c_mev_fm3: energy,
        mass_msun: values[MASS],
        radius_km: values[RADIUS],
        radius_iso_km: values[2],
        mass_difference: Number((values[MASS] / reference[MASS] - 1).toPrecision(3)),
        radius_difference: Number((values[RADIUS] / reference[RADIUS] - 1).toPrecision(3)),
        evaluations,
        seconds: Number(seconds.toPrecision(3)),
      });
    }
    onProgress?.({ done: star + 1, total });
  }
  const request = {
    command: "compare",
    inputs: [{ name: eos.name, hash: eos.hash }],
    options: { ...settings, accuracy },
  };
  return {
    rows: rows.length,
    columns: columnsFrom(rows) as unknown as ComparisonColumns,
    provenance: provenanceOf(context.device.adapters, request),
  };
}
