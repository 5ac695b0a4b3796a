// What a kind of star has found out about each bin of central log-enthalpy, such as the longest step that is accurate there.

import type { GpuEngine } from "../gpu/gpu-engine.js";
import type { EnthalpyBin } from "../physics/accuracy/steps.js";
import type { Eos } from "../physics/eos/eos.js";

/** Each bin is calibrated once. A calibration is plain data, so one thread can hand it to others. */
export class Calibrations<Found> {
  private readonly found = new WeakMap<Eos, Map<number, Promise<Found | undefined>>>();

  constructor(
    private readonly calibrate: (
      engine: GpuEngine,
      eosList: readonly Eos[],
      bins: readonly EnthalpyBin[],
    ) => Promise<readonly Found[]>,
  ) {}

  /** Those that are not yet known are calibrated in the same dispatches. The bin NaN gives undefined. */
  of(engine: GpuEngine, eosList: readonly Eos[], bins: readonly EnthalpyBin[]): Promise<(Found | undefined)[]> {
    const missing: EnthalpyBin[] = [];
    // Runs after the loop below has listed all that is missing.
    const calibrated = Promise.resolve().then(() => this.calibrate(engine, eosList, missing));
    return Promise.all(
      bins.map(({ eos, bin }) => {
        const known = this.knownOf(eosList[eos]);
        if (!known.has(bin)) {
          const index = missing.push({ eos, bin }) - 1;
          const one = calibrated.then((all) => all[index]);
          one.catch(() => known.delete(bin));
          known.set(bin, one);
        }
        return known.get(bin);
      }),
    );
  }

  /** Takes what another thread has found. */
  learn(eos: Eos, bin: number, found: Found | undefined): void {
    this.knownOf(eos).set(bin, Promise.resolve(found));
  }

  private knownOf(eos: Eos): Map<number, Promise<Found | undefined>> {
    const known = this.found.get(eos) ?? new Map([[Number.NaN, Promise.resolve(undefined)]]);
    this.found.set(eos, known);
    return known;
  }
}
