// Solves many rotating stars of one spin. Most are solved once, on their bin's grid. The rest are each refined until two grids agree.

import type { GpuEngine } from "../../gpu/gpu-engine.js";
import { runsInBins, UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { Eos } from "../../physics/eos/eos.js";
import type { Landmarks } from "../../physics/search/stable-range.js";
import { type Accuracy, MASS } from "../../physics/star.js";
import { Calibrations } from "../calibrations.js";
import type { EnthalpyRange, SolvedStars, StarBatch, VariantSolver } from "../kind.js";
import { OneFluidSolver } from "../one-fluid.js";
import { centresOfMass } from "./at-mass.js";
import type { WantedStar } from "./kernel.js";
import { rotatingStar } from "./reference/solve.js";
import { type BinCalibration, GRIDS, Refiner } from "./refine.js";
import { landmarksOfRotating, stableRangesOf } from "./stability.js";
import { errorOf, HARTLE, isSlow, limitOf, type Quantity, type RotatingStar, SHEDS_MASS, type Spin } from "./star.js";

export class RotatingSolver implements VariantSolver {
  readonly declines = [UNRESOLVED];
  readonly calibrations = new Calibrations<BinCalibration | undefined>((...what) => this.refiner.calibrate(...what));
  readonly landmarks: (eos: Eos, cover?: EnthalpyRange) => Landmarks = landmarksOfRotating;
  private readonly refiner: Refiner;
  private readonly hartle: OneFluidSolver;

  constructor(
    private readonly spin: Spin,
    readonly quantities: readonly Quantity[],
    private readonly accuracy: Accuracy,
    private readonly baryonMass?: number,
  ) {
    this.refiner = new Refiner(spin, accuracy, quantities);
    this.hartle = new OneFluidSolver(HARTLE, accuracy);
  }

  async onGpu(engine: GpuEngine, batch: StarBatch): Promise<SolvedStars> {
    const { eosList, enthalpy, ends } = batch;
    const runs = runsInBins(enthalpy, ends);
    const bins = await this.calibrations.of(engine, eosList, runs);
    const wanted = runs.flatMap(({ end, eos }, run) =>
      Array.from(enthalpy.subarray(runs[run - 1]?.end ?? 0, end), (h) => ({ eos, enthalpy: h, bin: bins[run] })),
    );
    const stars = new Map<WantedStar, RotatingStar | string>();
    for (const level of GRIDS.keys()) {
      const own = wanted.filter(({ bin }) => bin?.level === level);
      for (const [i, star] of (await this.refiner.onGrid(engine, eosList, own, level)).entries())
        if (typeof star !== "string" && star.sheds === own[i].bin?.sheds) stars.set(own[i], star);
    }
    const left = wanted.filter((star) => !stars.has(star));
    for (const [i, grids] of (await this.refiner.refined(engine, eosList, left)).entries())
      stars.set(left[i], grids[grids.length - 1]);
    return this.columnsOf(
      engine,
      batch,
      wanted.map((star) => stars.get(star) as RotatingStar | string),
    );
  }

  reference(eos: Eos, enthalpy: number, isCheck: boolean): { values: readonly number[]; status: string } {
    const found = rotatingStar(eos, enthalpy, this.spin, isCheck ? "check" : "full", this.quantities);
    if (typeof found === "string") return { values: [], status: found };
    const { star, isResolved } = found;
    return {
      values: this.quantities.map((name) => star[name]),
      status: !isResolved ? UNRESOLVED : star.sheds ? SHEDS_MASS : "ok",
    };
  }

  judge(index: number, found: readonly number[], expected: readonly number[]): { error: number; limit: number } {
    const [own, reference] = [found, expected].map(
      (values) => Object.fromEntries(this.quantities.map((name, i) => [name, values[i]])) as Record<Quantity, number>,
    );
    const name = this.quantities[index];
    return { error: errorOf(name, own, reference), limit: limitOf(this.accuracy, name, expected[MASS]) };
  }

  stableRanges(eos: Eos, scanned: EnthalpyRange, atRest: readonly EnthalpyRange[]): readonly EnthalpyRange[] {
    return stableRangesOf(eos, this.spin, scanned, atRest);
  }

  onlyCentre(eos: Eos): number | string | undefined {
    if (this.baryonMass === undefined) return undefined;
    const centres = centresOfMass(eos, this.spin, "baryon_mass_msun", this.baryonMass, "check");
    return typeof centres === "string" ? centres : centres[0].enthalpy;
  }

  private async columnsOf(
    engine: GpuEngine,
    batch: StarBatch,
    stars: readonly (RotatingStar | string)[],
  ): Promise<SolvedStars> {
    const values = this.quantities.map(() => new Float32Array(stars.length).fill(Number.NaN));
    const failures = new Map<number, string>();
    const needsHartle =
      this.quantities.includes("quadrupole") && stars.some((star) => typeof star !== "string" && isSlow(star));
    const ofHartle = needsHartle ? await this.hartle.onGpu(engine, { ...batch, arena: undefined }) : undefined;
    for (const [row, found] of stars.entries()) {
      const quadrupole = typeof found !== "string" && isSlow(found) && ofHartle?.values.at(-1)?.[row];
      if (typeof found === "string" || found.sheds || Number.isNaN(quadrupole)) {
        failures.set(row, typeof found === "string" ? found : found.sheds ? SHEDS_MASS : UNRESOLVED);
        continue;
      }
      const star = quadrupole ? { ...found, quadrupole } : found;
      for (const [i, name] of this.quantities.entries()) values[i][row] = star[name];
    }
    return { values, failures };
  }
}
