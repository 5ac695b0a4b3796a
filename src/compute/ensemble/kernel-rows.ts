// Reads the rows that shaders/search/row.wgsl lays out.

import type { RowLayout } from "../../gpu/commands.js";
import { statusOfWord } from "../../gpu/gpu-engine.js";
import type { Layouts, Words } from "../../gpu/packing/records.js";
import { type MatterState, NO_MATTER } from "../../physics/eos/at-density.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { quantityNames } from "../../physics/extras/quantities.js";
import { NO_LIKELIHOOD } from "../../physics/likelihood-tuning.js";
import { FOUR_PI } from "../../physics/numerics.js";
import { ENDS_EARLY, NEEDS_REFERENCE, NO_STABLE_STAR, TRACK_POINTS } from "../../physics/search/summary.js";
import { BEYOND_LIMIT, CURVE_WORDS, MASS } from "../../physics/star.js";
import { BARYON_PER_FM3, MEV_PER_FM3 } from "../../physics/units.js";
import type { SummarySettings } from "./columns.js";
import { BESIDE_JUMP } from "./host-matter.js";
import { type FoundMatter, HEAVIEST, type Outcome } from "./outcome.js";

/** n, p, ε and c_s². */
const STATE_WORDS = 4;

export function rowLayoutOf({ constants }: Layouts, settings: SummarySettings, terms: number): RowLayout {
  const starWords = constants.CENTRE_WORDS + quantityNames(settings).length + 1;
  const curveStart = constants.ROW_STARS + (1 + settings.masses.length) * starWords;
  const densityStart = curveStart + CURVE_WORDS * settings.curve;
  const likelihoodStart = densityStart + STATE_WORDS * (settings.probed?.length ?? 0);
  const trackWords = settings.trackFrom === undefined ? 0 : CURVE_WORDS * (TRACK_POINTS + constants.MOST_ENDS);
  return { starWords, curveStart, densityStart, likelihoodStart, rowWords: likelihoodStart + terms, trackWords };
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
    /** The observations that only the kernels can weigh by, unless the tracks were read back. */
    readonly withoutTracks?: readonly number[],
  ) {
    this.constants = constants;
    this.baryonMass = quantityNames(settings).indexOf("baryon_mass_msun");
    this.statuses = {
      [constants.COMPLETE]: "ok",
      [constants.ENDS_EARLY]: ENDS_EARLY,
      [constants.NO_STABLE_STAR]: NO_STABLE_STAR,
      [constants.NEEDS_REFERENCE]: NEEDS_REFERENCE,
    };
  }

  /** Null for a draw that the kernels did not finish. Without `eos`, the device built the draw. */
  outcomeOf(draw: number, eos?: StellarMatter): Outcome | null {
    const { words, constants, layout } = this;
    const start = draw * layout.rowWords;
    const status = this.statuses[words[start + constants.ROW_STAGE]];
    if (!status) return null;
    if (
      (status === "ok" || status === ENDS_EARLY) &&
      this.withoutTracks?.some((term) => words[start + layout.likelihoodStart + term] === 0)
    )
      return null;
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
    const { curveStart, densityStart } = this.rows.layout;
    return this.rows.words.subarray(this.start + curveStart, this.start + densityStart);
  }

  get track(): Words {
    const { words, layout, count, withoutTracks } = this.rows;
    const start = count * layout.rowWords + this.draw * layout.trackWords;
    return withoutTracks ? NONE : words.subarray(start, start + layout.trackWords);
  }

  logLikelihood(term: number): number | undefined {
    const value = this.rows.words[this.start + this.rows.layout.likelihoodStart + term];
    if (value === 0) return undefined;
    return value === NO_LIKELIHOOD ? -Infinity : Math.abs(value) < 2e-20 ? 0 : value;
  }

  value(star: number, quantity: number): number {
    const { words, constants, baryonMass } = this.rows;
    const at = this.starStart(star) + constants.CENTRE_WORDS;
    if (!(words[at + MASS] > 0)) return Number.NaN;
    return quantity === baryonMass ? words[at + quantity] * this.restMassScale : words[at + quantity];
  }

  isBeyondLimit(star: number): boolean {
    return statusOfWord(this.rows.words[this.starStart(star + 1) - 1]) === BEYOND_LIMIT;
  }

  enthalpy(star: number): number {
    return this.value(star, MASS) > 0 ? this.rows.words[this.starStart(star)] : Number.NaN;
  }

  get matter(): FoundMatter | undefined {
    return this.eos ? undefined : this;
  }

  get isCutAtCausality(): boolean {
    return !this.eos && this.rows.words[this.start + this.rows.constants.ROW_ACAUSAL] < 0;
  }

  get isCausal(): boolean | undefined {
    const [heaviest, onset] = [this.enthalpy(HEAVIEST), this.rows.words[this.start + this.rows.constants.ROW_ACAUSAL]];
    if (onset < 0) return true;
    return Math.abs(heaviest / onset - 1) < BESIDE_JUMP ? undefined : heaviest <= onset;
  }

  centre(star: number): Omit<MatterState, "cs2"> {
    const { words, constants } = this.rows;
    const [enthalpy, at] = [this.enthalpy(star), this.starStart(star)];
    if (Number.isNaN(enthalpy)) return NO_MATTER;
    const [pressure, energy] = [words[at + 1] / (FOUR_PI * MEV_PER_FM3), words[at + 2] / (FOUR_PI * MEV_PER_FM3)];
    return {
      pressure,
      energy,
      density: words[this.start + constants.ROW_BARYONS] * (pressure + energy) * Math.exp(-enthalpy),
    };
  }

  probed(place: number): MatterState {
    const { words, layout } = this.rows;
    const at = this.start + layout.densityStart + STATE_WORDS * place;
    return words[at] > 0
      ? { density: words[at], pressure: words[at + 1], energy: words[at + 2], cs2: words[at + 3] }
      : NO_MATTER;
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
