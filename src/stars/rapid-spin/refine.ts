// Which of the kernel's grids a star needs. That is found by comparing the kernel with itself on a finer grid.

import type { GpuEngine } from "../../gpu/gpu-engine.js";
import { binEdge, type EnthalpyBin, UNRESOLVED } from "../../physics/accuracy/steps.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { innermost, largeJumps } from "../../physics/eos/layers.js";
import { logSpaced } from "../../physics/numerics.js";
import type { Accuracy } from "../../physics/star.js";
import { solveOnGrid, type WantedStar } from "./kernel.js";
import type { KernelGrid } from "./kernel-grid.js";
import { disagreement, type Quantity, type RotatingStar, type Spin, settledShare } from "./star.js";

/** Each has more modes than the one before, so that their difference shows every part of the error. */
export const GRIDS: readonly KernelGrid[] = [
  { inner: 12, outer: 3, mostOuter: 7, modes: 8, rays: 8, tolerance: 3e-5 },
  { inner: 26, outer: 5, mostOuter: 13, modes: 12, rays: 16, tolerance: 1e-5 },
  { inner: 72, outer: 7, mostOuter: 23, modes: 16, rays: 40, tolerance: 4e-6 },
];
/** For the quadrupole and the orbits. */
const WIDE_GRIDS = GRIDS.map((grid) => ({ ...grid, outer: grid.mostOuter }));
const FAST_GRIDS = [{ ...GRIDS[0], tolerance: 5e-4 }, ...GRIDS.slice(1)];

const PROBES = 12;
/** The share of the limit that a bin's probes may use. The rest is for the stars between them. */
const MARGIN = 0.5;
/** Up to this many times a jump's log-enthalpy, the core is smaller than a few cells, and each star's error is its own. */
const SMALL_CORE = 1.1;

/** The coarsest grid that is accurate throughout a bin, and whether its stars shed mass. */
export interface BinCalibration {
  readonly level: number;
  readonly sheds: boolean;
}

/** Solves the stars of one spin to one accuracy. A star is its numbers, or a status. */
export class Refiner {
  private readonly grids: readonly KernelGrid[];

  constructor(
    private readonly spin: Spin,
    private readonly accuracy: Accuracy,
    private readonly quantities: readonly Quantity[],
  ) {
    this.grids = quantities.includes("isco_km") ? WIDE_GRIDS : accuracy === "fast" ? FAST_GRIDS : GRIDS;
  }

  onGrid(
    engine: GpuEngine,
    eosList: readonly StellarMatter[],
    stars: readonly WantedStar[],
    level: number,
  ): Promise<(RotatingStar | string)[]> {
    return solveOnGrid(engine, eosList, stars, this.spin, this.grids[level], this.grids === WIDE_GRIDS);
  }

  /** Each star on finer and finer grids, until two agree. The last of its list is the result. */
  async refined(
    engine: GpuEngine,
    eosList: readonly StellarMatter[],
    stars: readonly WantedStar[],
  ): Promise<(RotatingStar | string)[][]> {
    const solutions = stars.map((): (RotatingStar | string)[] => []);
    let open = [...stars.keys()];
    for (const level of this.grids.keys()) {
      const found = await this.onGrid(
        engine,
        eosList,
        open.map((i) => stars[i]),
        level,
      );
      open = open.filter((star, i) => {
        const [rough, fine] = [solutions[star].at(-1), found[i]];
        solutions[star].push(fine);
        return typeof fine === "string"
          ? fine === UNRESOLVED
          : !(
              this.difference(rough, fine) <
              settledShare(eosList[stars[star].eos].layers, stars[star].enthalpy, fine.kepler_fraction)
            );
      });
    }
    for (const star of open) solutions[star].push(UNRESOLVED);
    return solutions;
  }

  /** Undefined for a bin whose stars must each be refined. */
  async calibrate(
    engine: GpuEngine,
    eosList: readonly StellarMatter[],
    bins: readonly EnthalpyBin[],
  ): Promise<(BinCalibration | undefined)[]> {
    const probes = bins.map(({ eos, bin }): WantedStar[] => {
      const { layers } = eosList[eos];
      const [low, high] = [binEdge(bin), Math.min(binEdge(bin + 1), innermost(layers).enthalpyHigh)];
      const hasSmallCores = largeJumps(layers).some((jump) => jump < high && low < SMALL_CORE * jump);
      return hasSmallCores ? [] : logSpaced(low, high, PROBES).map((enthalpy) => ({ eos, enthalpy }));
    });
    const solutions = await this.refined(engine, eosList, probes.flat());
    return probes.map(({ length }) => {
      const own = solutions.splice(0, length);
      const best = own.map((grids) => grids[grids.length - 1]).filter((star) => typeof star !== "string");
      if (length === 0 || best.length < length || best.some(({ sheds }) => sheds !== best[0].sheds)) return undefined;
      const holds = (level: number): boolean =>
        own.every((grids, i) => level >= grids.length || this.difference(grids[level], best[i]) < MARGIN);
      return { level: [...this.grids.keys()].find(holds) as number, sheds: best[0].sheds };
    });
  }

  private difference(rough: RotatingStar | string | undefined, fine: RotatingStar): number {
    return typeof rough === "object" ? disagreement(rough, fine, this.spin, this.accuracy, this.quantities) : Infinity;
  }
}
