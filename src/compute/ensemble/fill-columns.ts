// From each draw's outcome to its row of results.

import type { Column, Numbers } from "../../base/dataset.js";
import { endsBefore } from "../../physics/eos/at-density.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { summaryExtrasOf } from "../../physics/extras/quantities.js";
import { CURVE_WORDS, MASS, RADIUS } from "../../physics/star.js";
import type { SummarySettings } from "./columns.js";
import {
  centreColumns,
  curveColumns,
  densityColumns,
  heaviestExtras,
  starColumns,
  summaryExtraColumns,
} from "./columns.js";
import type { SolvedDraw } from "./host-matter.js";
import { HEAVIEST } from "./outcome.js";
import { stableMassAt } from "./stable-mass.js";

/** Fills the columns of `resultSchema`, one row at a time. */
export class ColumnFiller {
  private readonly numbers: Record<string, Numbers>;
  private readonly ofStars;
  private readonly ofCentres;
  private readonly atDensities;
  private readonly alongCurve;
  private readonly extras;
  private readonly ofEos;
  /** What the extras have to say, and of how many rows. */
  readonly remarks = new Map<string, number>();

  constructor(
    private readonly settings: SummarySettings,
    private readonly columns: Record<string, Column>,
  ) {
    const numbers = columns as Record<string, Numbers>;
    this.numbers = numbers;
    this.ofStars = starColumns(settings).map((column) => ({ ...column, values: numbers[column.name] }));
    this.ofCentres = centreColumns(settings);
    this.atDensities = densityColumns(settings);
    this.alongCurve = curveColumns(settings).map((name) => numbers[name]);
    this.extras = heaviestExtras(settings);
    this.ofEos = summaryExtrasOf(settings).map((extra) => ({ extra, names: summaryExtraColumns(extra, settings) }));
  }

  fill(row: number, draw: SolvedDraw): void {
    const { numbers } = this;
    const { outcome, matter } = draw;
    this.columns.status[row] = outcome.status;
    if (!matter) return;
    for (const { density, place, columns } of this.atDensities) {
      const state = matter.probed(place);
      if (!endsBefore(state, density)) for (const [name, part] of columns) numbers[name][row] = state[part];
    }
    for (const { extra, names } of this.ofEos) {
      const eos = draw.eosOf() as StellarMatter;
      const { values, remarks } = extra.ofEos(eos, this.settings.densities ?? [], (enthalpy) =>
        stableMassAt(eos, outcome, this.settings, enthalpy),
      );
      for (const [i, name] of names.entries()) numbers[name][row] = values[i];
      for (const remark of remarks) this.remarks.set(remark, (this.remarks.get(remark) ?? 0) + 1);
    }
    if (outcome.branches === 0) return;
    numbers.branches[row] = outcome.branches;
    // An extra of the matter comes from the host's layers, and `max_cs2` must agree with this flag.
    numbers.causal[row] = Number((this.extras.length > 0 ? undefined : matter.isCausal) ?? draw.onHost().isCausal);
    for (const extra of this.extras) numbers[extra.column][row] = draw.onHost().extra(extra);
    if (outcome.endsAtMaximum) {
      numbers.max_mass_msun[row] = outcome.value(HEAVIEST, MASS);
      numbers.radius_km_at_max[row] = outcome.value(HEAVIEST, RADIUS);
      numbers.p_c_mev_fm3_at_max[row] = matter.centre(HEAVIEST).pressure;
    }
    for (const { values, star, part } of this.ofStars)
      if (star !== HEAVIEST || outcome.endsAtMaximum) values[row] = outcome.value(star, part);
    for (const { name, star, part } of this.ofCentres)
      if (star === HEAVIEST ? outcome.endsAtMaximum : outcome.value(star, MASS) > 0)
        numbers[name][row] = matter.centre(star)[part];
    if (this.settings.curve > 0) this.fillCurve(row * this.settings.curve, outcome.curve);
  }

  private fillCurve(start: number, curve: ArrayLike<number>): void {
    for (const [word, values] of this.alongCurve.entries())
      for (let at = word, to = start; at < curve.length; at += CURVE_WORDS) values[to++] = curve[at];
    const stable = this.numbers.curve_stable;
    for (let at = CURVE_WORDS - 1, to = start; at < curve.length; at += CURVE_WORDS)
      stable[to++] = Number(curve[at] > 0);
  }
}
