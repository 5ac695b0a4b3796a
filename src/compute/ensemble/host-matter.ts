// What a row tells of the matter of a draw whose layers the host has.

import type { StellarMatter } from "../../physics/eos/eos.js";
import { causalUpTo, jumpsOf, logPressureAt } from "../../physics/eos/layers.js";
import type { MatterExtra } from "../../physics/extras/extra.js";
import { MEV_PER_FM3 } from "../../physics/units.js";
import type { FoundMatter, Outcome } from "./outcome.js";
import { HEAVIEST } from "./outcome.js";

/** Within this share of h, no search can tell on which side of a jump the heaviest star lies. */
const BESIDE_JUMP = 1e-3;

export class HostMatter implements FoundMatter {
  private readonly logPHeaviest: number;

  constructor(
    private readonly eos: StellarMatter,
    private readonly outcome: Outcome,
  ) {
    this.logPHeaviest = this.logPressureAt(outcome.enthalpy(HEAVIEST));
  }

  get isCausal(): boolean {
    return causalUpTo(this.eos.layers, this.logPHeaviest);
  }

  pressure(star: number): number {
    return (
      Math.exp(star === HEAVIEST ? this.logPHeaviest : this.logPressureAt(this.outcome.enthalpy(star))) / MEV_PER_FM3
    );
  }

  /** For the heaviest star. Beside a jump, that has a core of the new phase if a small one is stable, Δε < (ε + 3p)/2 (Seidov 1971). */
  extra({ ofMatter }: MatterExtra): number {
    const { layers } = this.eos;
    const jump = jumpsOf(layers).find(
      (one) => Math.abs(this.outcome.enthalpy(HEAVIEST) / one.enthalpy - 1) < BESIDE_JUMP,
    );
    const hasCore = jump && 2 * jump.energyAbove < 3 * (jump.energyBelow + Math.exp(jump.logP));
    return ofMatter(layers)(jump ? jump.logP + (hasCore ? 1e-9 : 0) : this.logPHeaviest);
  }

  /** float32 has rounded a centre that lies on a jump, or on the end of the EOS, to either side of it. */
  private logPressureAt(enthalpy: number): number {
    const { layers } = this.eos;
    return logPressureAt(
      layers,
      layers.find(({ enthalpyHigh }) => Math.fround(enthalpyHigh) === enthalpy)?.enthalpyHigh ?? enthalpy,
    );
  }
}
