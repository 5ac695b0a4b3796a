// Solves many stars of two fluids. Most are solved once, at their bin's step. The rest are each searched for and checked.

import type { GpuEngine } from "../../gpu/gpu-engine.js";
import { LEAST_ENTHALPY } from "../../gpu/packing/cells.js";
import { LEVELS } from "../../physics/accuracy/levels.js";
import { CHECK_TOLERANCE } from "../../physics/accuracy/sample-check.js";
import { binEdge, runsInBins, UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { Eos } from "../../physics/eos/eos.js";
import { causalEnthalpy, innermost } from "../../physics/eos/layers.js";
import { STATUSES } from "../../physics/extras/quantities.js";
import { type Landmarks, landmarksOf } from "../../physics/search/stable-range.js";
import { type Accuracy, BEYOND_FLOAT32, MASS, OK } from "../../physics/star.js";
import { Calibrations } from "../calibrations.js";
import type { EnthalpyRange, SolvedStars, StarBatch, VariantSolver } from "../kind.js";
import { joinedStars } from "../solved-stars.js";
import { calibrateBins, type DarkCalibration, type DarkSequence, darkEnthalpyIn } from "./calibration.js";
import { enthalpyOfPressure, type Fluid, highestEnthalpyOf, pressureOf } from "./fluid.js";
import { packable, searchTwoFluids, solveTwoFluids, statusIn, type TwoFluidCentres } from "./kernel.js";
import { DARK_MASS, MASS_OF_BARYONS, TWO_FLUID_QUANTITIES } from "./reference.js";
import {
  BARYON_MAGNIFICATION,
  checkedDarkStar,
  DARK_MAGNIFICATION,
  type DarkTarget,
  darkStarOnCpu,
  excessAllowed,
  isResolved,
} from "./search.js";
import { excessOver } from "./share.js";
import { stableRanges } from "./stability.js";

/** The tolerance of the float64 reference, which then gives masses and radii to about 1e-7. */
const CPU_TOLERANCE = 1e-10;
/** A dark core moves the maximum mass to a higher central enthalpy, so a sequence of two fluids ends this many times higher. */
const FURTHER_FOR_TWO = 1.35;

export interface DarkSettings {
  readonly fluid: Fluid;
  /** Whether the variants are the dark fluid's central pressures, or else its shares of the mass. */
  readonly isByPressure: boolean;
}

/** A star whose bin has no step, or no dark central log-enthalpy that the fluid has, is not planned, and solves these in its place. */
const [HARMLESS_ENTHALPY, HARMLESS_STEP] = [0.05, 0.5];

function centresAtStepsOfBins(
  runs: readonly { end: number }[],
  bins: readonly (DarkCalibration | undefined)[],
  enthalpy: Float64Array,
  darkTarget: DarkTarget,
): TwoFluidCentres & { isPlanned: Uint8Array } {
  const [baryons, dark, steps] = [HARMLESS_ENTHALPY, 0, HARMLESS_STEP].map((value) =>
    new Float32Array(enthalpy.length).fill(value),
  );
  const isPlanned = new Uint8Array(enthalpy.length);
  for (const [i, bin] of bins.entries()) {
    if (!bin || !(bin.step > 0)) continue;
    const guessAt = "enthalpy" in darkTarget ? (): number => darkTarget.enthalpy : darkEnthalpyIn(bin);
    for (let star = runs[i - 1]?.end ?? 0; star < runs[i].end; star++) {
      const guess = guessAt(enthalpy[star]);
      if (guess >= 0 && guess <= darkTarget.highest)
        [isPlanned[star], baryons[star], dark[star], steps[star]] = [1, enthalpy[star], guess, bin.step];
    }
  }
  return { baryons, dark, steps, isPlanned };
}

/** Whether a star of the kernel's columns came out sound, and with the share that is wanted. */
function isSound({ darkTarget, accuracy }: DarkSequence, columns: readonly Float32Array[], i: number): boolean {
  const hasShare =
    "enthalpy" in darkTarget ||
    Math.abs(excessOver(darkTarget.fraction, columns[DARK_MASS][i], columns[MASS_OF_BARYONS][i])) <=
      excessAllowed(accuracy);
  return (
    statusIn(columns, i) === OK &&
    hasShare &&
    isResolved(darkTarget, columns[BARYON_MAGNIFICATION][i], columns[DARK_MAGNIFICATION][i], LEVELS[accuracy].structure)
  );
}

export class TwoFluidSolver implements VariantSolver {
  readonly quantities = TWO_FLUID_QUANTITIES;
  readonly derived: readonly string[];
  readonly declines = [STATUSES[BEYOND_FLOAT32], UNRESOLVED];
  /** A bin that float32 cannot reach gives undefined. */
  readonly calibrations = new Calibrations<DarkCalibration | undefined>(async (engine, [eos], bins) => {
    const reached = bins.map(({ bin }) => bin).filter((bin) => binEdge(bin) >= LEAST_ENTHALPY);
    const found = await calibrateBins(engine.device, this.sequenceOf(eos), reached);
    return bins.map(({ bin }) => found[reached.indexOf(bin)]);
  });
  private readonly darkTarget: DarkTarget;
  private readonly darkCausalUpTo: number;
  /** The latest, whose fluids stay packed. */
  private sequence?: DarkSequence;

  constructor(
    private readonly settings: DarkSettings,
    variant: number,
    private readonly accuracy: Accuracy,
  ) {
    const { fluid, isByPressure } = settings;
    const highest = highestEnthalpyOf(fluid);
    this.darkTarget =
      isByPressure || variant === 0
        ? { highest, enthalpy: enthalpyOfPressure(fluid, variant) }
        : { highest, fraction: variant };
    this.derived = [isByPressure ? "dark_fraction" : "dark_p_c_mev_fm3", "causal"];
    this.darkCausalUpTo = "layers" in fluid ? causalEnthalpy(fluid.layers) : Infinity;
  }

  async onGpu(engine: GpuEngine, { eosList, ends, enthalpy }: StarBatch): Promise<SolvedStars> {
    const parts: SolvedStars[] = [];
    for (const [i, eos] of eosList.entries())
      parts.push(await this.solveSequence(engine, this.sequenceOf(eos), enthalpy.subarray(ends[i - 1] ?? 0, ends[i])));
    return joinedStars(parts);
  }

  reference(eos: Eos, enthalpy: number, isCheck: boolean): { values: number[]; status: string } {
    const tolerance = isCheck ? CHECK_TOLERANCE / 10 : CPU_TOLERANCE;
    const star = darkStarOnCpu([eos, this.settings.fluid], enthalpy, this.darkTarget, tolerance);
    if (typeof star === "string") return { values: [], status: star };
    const { values } = star;
    const other = this.shareOrPressure(values[MASS], values[DARK_MASS], star.enthalpy);
    return {
      values: [...values.slice(0, MASS_OF_BARYONS), other, Number(star.enthalpy <= this.darkCausalUpTo)],
      status: "ok",
    };
  }

  landmarks(eos: Eos, cover?: EnthalpyRange): Landmarks {
    const { range, ...ofBaryons } = landmarksOf(eos, cover);
    return {
      ...ofBaryons,
      range: [range[0], Math.min(FURTHER_FOR_TWO * range[1], innermost(eos.layers).enthalpyHigh)],
    };
  }

  stableRanges(eos: Eos, scanned: EnthalpyRange, ofBaryons: readonly EnthalpyRange[]): readonly EnthalpyRange[] {
    const { darkTarget } = this;
    if ("enthalpy" in darkTarget && darkTarget.enthalpy === 0) return ofBaryons;
    return stableRanges([eos, this.settings.fluid], darkTarget, scanned, ofBaryons);
  }

  private sequenceOf(eos: Eos): DarkSequence {
    const { darkTarget, accuracy, settings } = this;
    if (this.sequence?.fluids[0] !== eos)
      this.sequence = { fluids: [eos, packable(settings.fluid)], dark: settings.fluid, darkTarget, accuracy };
    return this.sequence;
  }

  /** Whichever of the two was not given. */
  private shareOrPressure(mass: number, darkMass: number, darkEnthalpy: number): number {
    if (this.settings.isByPressure) return darkMass / mass;
    return darkEnthalpy >= 0 ? pressureOf(this.settings.fluid, darkEnthalpy) : Number.NaN;
  }

  private async solveSequence(engine: GpuEngine, sequence: DarkSequence, enthalpy: Float64Array): Promise<SolvedStars> {
    const { fluids, darkTarget, accuracy } = sequence;
    const count = enthalpy.length;
    const runs = runsInBins(enthalpy, [count]);
    const bins = await this.calibrations.of(engine, [fluids[0]], runs);
    const planned = centresAtStepsOfBins(runs, bins, enthalpy, darkTarget);
    const columns = await solveTwoFluids(engine.device, fluids, planned);
    const [values, darkEnthalpy] = [columns.slice(0, MASS_OF_BARYONS), Float64Array.from(planned.dark)];

    const left: number[] = [];
    for (let star = 0; star < count; star++)
      if (!planned.isPlanned[star] || !isSound(sequence, columns, star)) left.push(star);
    const centres = left.map((place) => enthalpy[place]);
    function* searchAt(h: number): ReturnType<typeof checkedDarkStar> {
      return h >= LEAST_ENTHALPY ? yield* checkedDarkStar(h, darkTarget, accuracy) : STATUSES[BEYOND_FLOAT32];
    }
    const failures = new Map<number, string>();
    for (const [i, star] of (await searchTwoFluids(engine.device, fluids, centres, centres.map(searchAt))).entries()) {
      if (typeof star === "string") failures.set(left[i], star);
      darkEnthalpy[left[i]] = typeof star === "string" ? Number.NaN : star.enthalpy;
      for (const [quantity, column] of values.entries())
        column[left[i]] = typeof star === "string" ? Number.NaN : star.values[quantity];
    }

    const [other, causal] = [new Float32Array(count), new Float32Array(count)];
    for (let i = 0; i < count; i++) {
      other[i] = this.shareOrPressure(values[MASS][i], values[DARK_MASS][i], darkEnthalpy[i]);
      causal[i] = Number(darkEnthalpy[i] <= this.darkCausalUpTo);
    }
    return { values: [...values, other, causal], failures };
  }
}
