// What a row tells of the matter of a draw whose layers the host has.

import { type MatterState, NO_MATTER, stateAtDensity, stateAtPressure } from "../../physics/eos/at-density.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { causalUpTo, jumpsOf, logPressureAt } from "../../physics/eos/layers.js";
import type { MatterExtra } from "../../physics/extras/extra.js";
import { type FoundMatter, HEAVIEST, type Outcome } from "./outcome.js";

/** Within this share of h, no search can tell on which side of a jump the heaviest star lies. */
export const BESIDE_JUMP = 1e-3;

export class HostMatter implements FoundMatter {
  private readonly logPHeaviest: number;

  constructor(
    private readonly eos: StellarMatter,
    private readonly outcome: Pick<Outcome, "enthalpy">,
    private readonly densities: readonly number[] = [],
  ) {
    this.logPHeaviest = this.logPressureAt(outcome.enthalpy(HEAVIEST));
  }

  get isCausal(): boolean {
    return causalUpTo(this.eos.layers, this.deepestLogPressure());
  }

  centre(star: number): MatterState {
    const logP = star === HEAVIEST ? this.logPHeaviest : this.logPressureAt(this.outcome.enthalpy(star));
    return Number.isNaN(logP) ? NO_MATTER : stateAtPressure(this.eos, logP);
  }

  probed(place: number): MatterState {
    return stateAtDensity(this.eos, this.densities[place]);
  }

  /** For the heaviest star. */
  extra({ ofMatter }: MatterExtra): number {
    return ofMatter(this.eos)(this.deepestLogPressure());
  }

  /** Of the heaviest star's matter. Beside a jump, that has a core of the new phase if a small one is stable, Δε < (ε + 3p)/2 (Seidov 1971). */
  private deepestLogPressure(): number {
    const { layers } = this.eos;
    const jump = jumpsOf(layers).find(
      (one) => Math.abs(this.outcome.enthalpy(HEAVIEST) / one.enthalpy - 1) < BESIDE_JUMP,
    );
    const hasCore = jump && 2 * jump.energyAbove < 3 * (jump.energyBelow + Math.exp(jump.logP));
    return jump ? jump.logP + (hasCore ? 1e-9 : 0) : this.logPHeaviest;
  }

  /** float32 has rounded a centre that lies on a jump, or on the end of the EOS, to either side of it. */
  private logPressureAt(enthalpy: number): number {
    const { layers } = this.eos;
    if (Number.isNaN(enthalpy)) return enthalpy;
    return logPressureAt(
      layers,
      layers.find(({ enthalpyHigh }) => Math.fround(enthalpyHigh) === enthalpy)?.enthalpyHigh ?? enthalpy,
    );
  }
}

/** One draw of a batch, once it has been searched. */
export class SolvedDraw {
  /** Undefined for a draw that is no EOS. */
  readonly matter?: FoundMatter;

  /** `eosOf` builds the draw's layers, which for most draws of a model is never needed. */
  constructor(
    readonly outcome: Outcome,
    readonly eosOf: () => StellarMatter | string,
    private readonly probed?: readonly number[],
  ) {
    this.matter = outcome.matter ?? (typeof eosOf() === "string" ? undefined : this.onHost());
  }

  onHost(): HostMatter {
    return new HostMatter(this.eosOf() as StellarMatter, this.outcome, this.probed);
  }
}
