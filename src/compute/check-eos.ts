// What `isotov eos check` reports of one EOS: its range, jumps, causality and stable branches.

import { warnOfIgnored } from "../base/options/option.js";
import { idleReadingWarnings, loadBothWays } from "../input/tables/load.js";
import { type EosOptions, TABLE_OPTIONS } from "../input/tables/options.js";
import { CHECK_TOLERANCE } from "../physics/accuracy/sample-check.js";
import { referenceStar } from "../physics/cpu/reference.js";
import type { Eos } from "../physics/eos/eos.js";
import { causalLimit, energyAt, enthalpyAt, innermost, jumpsOf, logPressureAt } from "../physics/eos/layers.js";
import { logSpaced, relativeError } from "../physics/numerics.js";
import { heaviest } from "../physics/search/branches.js";
import { landmarksOf } from "../physics/search/stable-range.js";
import { MASS, RADIUS } from "../physics/star.js";
import { MEV_PER_FM3 } from "../physics/units.js";

/** Pressure and energy density, in MeV/fm³. */
export interface MatterPoint {
  readonly p: number;
  readonly eps: number;
}

export interface EosReport {
  /** Its notes give the format and units, and its warnings the repairs. */
  readonly eos: Eos;
  readonly from: MatterPoint;
  readonly to: MatterPoint;
  readonly jumps: readonly { readonly p: number; readonly epsBelow: number; readonly epsAbove: number }[];
  /** Where sound first outruns light. */
  readonly acausalFrom?: MatterPoint;
  /** The heaviest star of each stable branch. `isMaximum` is false where the EOS ends first. */
  readonly branches: readonly {
    readonly mass: number;
    readonly radius: number;
    readonly p: number;
    readonly isMaximum: boolean;
  }[];
  /** For a table: the largest relative differences between pchip and loglinear, over stable stars from 0.5 M☉. */
  readonly interpolationDifference?: { readonly mass: number; readonly radius: number };
}

export async function checkEos(name: string, options: EosOptions = {}): Promise<EosReport> {
  warnOfIgnored("checkEos", TABLE_OPTIONS, options);
  const [loaded, other] = await loadBothWays(name, options);
  const eos = { ...loaded, warnings: [...loaded.warnings, ...idleReadingWarnings(options, [loaded])] };
  const { layers } = eos;
  const pointAt = (logP: number): MatterPoint => ({
    p: Math.exp(logP) / MEV_PER_FM3,
    eps: energyAt(layers, logP) / MEV_PER_FM3,
  });
  const { branches } = landmarksOf(eos);
  const differences = (other.hash === eos.hash ? [] : branches).flatMap((branch) => {
    const from = branch.samples.find((star) => star.mass >= 0.5) ?? heaviest(branch);
    return logSpaced(from.enthalpy, heaviest(branch).enthalpy, 12).flatMap((enthalpy) => {
      const logP = logPressureAt(layers, enthalpy);
      const [a, b] = [eos, other].map(
        (one) => referenceStar(one, enthalpyAt(one.layers, logP), "mr", CHECK_TOLERANCE).values,
      );
      return a.length === 0 || b.length === 0 ? [] : [a.map((value, quantity) => relativeError(value, b[quantity]))];
    });
  });
  const largest = (quantity: number): number => Math.max(...differences.map((errors) => errors[quantity]));
  const limit = causalLimit(layers);
  return {
    eos,
    from: pointAt(layers[0].logPLow),
    to: pointAt(innermost(layers).logPHigh),
    jumps: jumpsOf(layers).map((jump) => ({
      p: pointAt(jump.logP).p,
      epsBelow: jump.energyBelow / MEV_PER_FM3,
      epsAbove: jump.energyAbove / MEV_PER_FM3,
    })),
    acausalFrom: limit < Infinity ? pointAt(limit) : undefined,
    branches: branches.map((branch) => {
      const { mass, radius, enthalpy } = heaviest(branch);
      return { mass, radius, p: pointAt(logPressureAt(layers, enthalpy)).p, isMaximum: branch.endsAtMaximum };
    }),
    interpolationDifference: differences.length > 0 ? { mass: largest(MASS), radius: largest(RADIUS) } : undefined,
  };
}
