// Reads the rows that shaders/search/row.wgsl lays out.

import type { RowLayout } from "../../gpu/commands.js";
import type { Layouts, Words } from "../../gpu/packing/records.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { quantityNames } from "../../physics/extras/quantities.js";
import { NO_LIKELIHOOD } from "../../physics/likelihood-tuning.js";
import { FOUR_PI } from "../../physics/numerics.js";
import { ENDS_EARLY, NO_STABLE_STAR, TRACK_POINTS } from "../../physics/search/summary.js";
import { CURVE_WORDS, MASS } from "../../physics/star.js";
import { BARYON_PER_FM3, MEV_PER_FM3 } from "../../physics/units.js";
import type { SummarySettings } from "./columns.js";
import type { FoundMatter, Outcome } from "./outcome.js";
import { HEAVIEST } from "./outcome.js";

export function rowLayoutOf({ constants }: Layouts, settings: SummarySettings, terms: number): RowLayout {
  const starWords = constants.CENTRE_WORDS + quantityNames(settings).length;
  const curveStart = constants.ROW_STARS + (1 + settings.masses.length) * starWords;
  const likelihoodStart = curveStart + CURVE_WORDS * settings.curve;
  const trackWords = settings.trackFrom === undefined ? 0 : CURVE_WORDS * (TRACK_POINTS + constants.MOST_ENDS);
  return { starWords, curveStart, likelihoodStart, rowWords: likelihoodStart + terms, trackWords };
}

const NONE = new Float32Array();

/** What one command gave back. */
export class KernelRows {
  readonly constants: Layouts["constants"];
  readonly baryonMass: number;
  private readonly statuses: Record<number, string>;

  constructor(
    readonly words: Words,
    { constants }: Layouts,
    readonly layout: RowLayout,
    settings: SummarySettings,
    readonly count: number,
    readonly hasTracks: boolean,
  ) {
    this.constants = constants;
    this.baryonMass = quantityNames(settings).indexOf("baryon_mass_msun");
    this.statuses = {
      [constants.COMPLETE]: "ok",
      [constants.ENDS_EARLY]: ENDS_EARLY,
      [constants.NO_STABLE_STAR]: NO_STABLE_STAR,
    };
  }

  /** Null for a draw that the kernels did not finish. Without `eos`, the device built the draw. */
  outcomeOf(draw: number, eos?: StellarMatter): Outcome | null {
    const { words, constants, layout } = this;
    const start = draw * layout.rowWords;
    const status = this.statuses[words[start + constants.ROW_STAGE]];
    if (!status) return null;
    for (let at = layout.likelihoodStart; at < layout.rowWords && !this.hasTracks && status !== NO_STABLE_STAR; at++)
      if (words[start + at] === 0) return null;
    return new KernelOutcome(this, draw, status, eos);
  }
}

class KernelOutcome implements Outcome {
  readonly branches: number;
  readonly endsAtMaximum: boolean;
  private readonly start: number;

  constructor(
    private readonly rows: KernelRows,
    private readonly draw: number,
    readonly status: string,
    private readonly eos: StellarMatter | undefined,
  ) {
    this.start = draw * rows.layout.rowWords;
    this.branches = rows.words[this.start + rows.constants.ROW_BRANCHES];
    this.endsAtMaximum = status === "ok";
  }

  get curve(): Words {
    const { curveStart, likelihoodStart } = this.rows.layout;
    return this.rows.words.subarray(this.start + curveStart, this.start + likelihoodStart);
  }

  get track(): Words {
    const { words, layout, count, hasTracks } = this.rows;
    const start = count * layout.rowWords + this.draw * layout.trackWords;
    return hasTracks ? words.subarray(start, start + layout.trackWords) : NONE;
  }

  logLikelihood(term: number): number | undefined {
    const value = this.rows.words[this.start + this.rows.layout.likelihoodStart + term];
    return value === NO_LIKELIHOOD ? -Infinity : value || undefined;
  }

  value(star: number, quantity: number): number {
    const { words, constants, baryonMass } = this.rows;
    const at = this.starStart(star) + constants.CENTRE_WORDS;
    if (!(words[at + MASS] > 0)) return Number.NaN;
    return quantity === baryonMass ? words[at + quantity] * this.restMassScale : words[at + quantity];
  }

  enthalpy(star: number): number {
    return this.value(star, MASS) > 0 ? this.rows.words[this.starStart(star)] : Number.NaN;
  }

  get matter(): FoundMatter | undefined {
    return this.eos ? undefined : this;
  }

  get isCausal(): boolean {
    return this.enthalpy(HEAVIEST) <= this.rows.words[this.start + this.rows.constants.ROW_ACAUSAL];
  }

  pressure(star: number): number {
    return this.rows.words[this.starStart(star) + 1] / (FOUR_PI * MEV_PER_FM3);
  }

  private get restMassScale(): number {
    return (
      this.eos?.restMassScale ??
      (this.rows.words[this.start + this.rows.constants.ROW_BARYONS] * BARYON_PER_FM3) / MEV_PER_FM3
    );
  }

  private starStart(star: number): number {
    return this.start + this.rows.constants.ROW_STARS + (1 + star) * this.rows.layout.starWords;
  }
}
