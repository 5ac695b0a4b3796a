import { tolerance } from "../accuracy/levels.js";
import { CHECK_TOLERANCE, type Difference, extendCheck } from "../accuracy/sample-check.js";
import { type Batch, type Column, type ColumnSpec, newColumn, type Request } from "../dataset.js";
import type { StellarMatter } from "../eos/eos.js";
import { causalUpTo, logPressureAt } from "../eos/layers.js";
import { checkChoice, checkCount, InputError } from "../errors.js";
import { type Context, Job } from "../jobs/job.js";
import { relativeError } from "../physics/numerics.js";
import {
  type Floats,
  LAMBDA,
  MASS,
  OBSERVABLES,
  type Observables,
  QUANTITIES,
  quantitiesOf,
  RADIUS,
} from "../physics/star.js";
import { MEV_PER_FM3 } from "../physics/units.js";
import { heaviest } from "../search/branches.js";
import { searchOnCpu, searchTogether } from "../search/probes.js";
import { NEAR_END } from "../search/tuning.js";
import type { Draws } from "./draws.js";
import { ENDS_EARLY, failedSummary, type Summary, summarise } from "./summary.js";

export interface SummaryOptions {
  /** In M☉. Default [1.4]. */
  readonly masses?: readonly number[];
  /** Default `tidal`. */
  readonly observables?: Observables;
  /** Also keep this many stars along each EOS's curve. */
  readonly curve?: number;
}

/** Beside these are `eos` or the parameters, and for each mass such columns as `radius_km_at_1.4` and `lambda_at_1.4`. */
export interface SummaryColumns extends Record<string, Column> {
  max_mass_msun: Float64Array;
  radius_km_at_max: Float64Array;
  p_c_mev_fm3_at_max: Float64Array;
  branches: Uint8Array;
  causal: Uint8Array;
  status: string[];
}

function summarySettings({
  masses = [1.4],
  observables = "tidal",
  curve = 0,
}: SummaryOptions): Required<SummaryOptions> {
  if (masses.length > 1000 || !masses.every((mass) => mass > 0 && mass < Infinity)) {
    throw new InputError("the masses must be up to 1000 positive numbers, such as 1.2,1.4,2.");
  }
  return {
    masses: [...new Set(masses)],
    observables: checkChoice("the set of observables", observables, OBSERVABLES),
    curve: curve === 0 ? 0 : checkCount("the number of stars on a curve", curve, 2, 1000),
  };
}

const SCANNED_STARS = 170;

const AT_MASS = (["radius_km", "lambda", "baryon_mass_msun", "inertia_1e45_g_cm2", "redshift"] as const).map((name) =>
  QUANTITIES.indexOf(name),
);

/** One row an EOS. */
export class EnsembleJob extends Job {
  readonly schema: readonly ColumnSpec[];
  readonly rows: number;
  readonly request: Request;
  protected readonly samples: number;
  protected readonly batchRows: number;
  private readonly settings: Required<SummaryOptions>;
  private readonly results: readonly ColumnSpec[];
  private readonly atMass: readonly { name: string; mass: number; quantity: number }[];
  private readonly alongCurve: readonly number[];

  constructor(
    context: Context,
    private readonly draws: Draws,
    options: SummaryOptions,
  ) {
    super(context);
    this.settings = summarySettings(options);
    const { masses, observables, curve } = this.settings;
    const computed = (quantity: number): boolean => quantity < quantitiesOf(observables).length;
    this.atMass = masses.flatMap((value, mass) =>
      AT_MASS.filter(computed).map((quantity) => ({ name: `${QUANTITIES[quantity]}_at_${value}`, mass, quantity })),
    );
    this.alongCurve = curve > 0 ? [MASS, RADIUS, LAMBDA].filter(computed) : [];
    const type = this.floatType;
    this.results = [
      { name: "max_mass_msun", type },
      { name: "radius_km_at_max", type },
      { name: "p_c_mev_fm3_at_max", type },
      { name: "branches", type: "uint8" },
      { name: "causal", type: "uint8" },
      { name: "status", type: "text" },
      ...this.atMass.map(({ name }) => ({ name, type })),
      ...this.alongCurve.map((quantity) => ({ name: `curve_${QUANTITIES[quantity]}`, type, width: curve })),
      ...(curve > 0 ? [{ name: "curve_stable", type: "uint8", width: curve } as const] : []),
    ];
    const clash = draws.schema.find(({ name }) => this.results.some((result) => result.name === name));
    if (clash)
      throw new InputError(`the input has a column "${clash.name}", which is also the name of a result. Rename it.`);
    this.schema = [...draws.schema, ...this.results];
    this.rows = draws.count;
    this.samples = Math.min(6, Math.ceil(draws.count / draws.rowsPerCheck));
    this.request = {
      ...draws.request,
      options: { ...draws.request.options, ...this.settings, accuracy: context.accuracy },
    };
    this.batchRows = Math.min(
      draws.batchRows,
      type === "float64" ? 64 : Math.ceil(2 ** 17 / (SCANNED_STARS + 3 * curve + 4 * masses.length)),
    );
  }

  protected async solve(start: number, end: number, sampled: readonly number[]): Promise<Batch> {
    const { engine, accuracy } = this.context;
    const { masses, observables, curve } = this.settings;
    const { matter, columns: given } = await this.draws.take(start, end);
    const eosList = matter.filter((eos) => typeof eos !== "string");
    const searches = eosList.map(({ layers }) =>
      summarise(layers, masses, curve, engine.adapter.kind === "cpu" ? null : accuracy),
    );
    const found = await searchTogether(engine, eosList, searches, observables);
    let next = 0;
    const summaries = matter.map((eos) => (typeof eos === "string" ? failedSummary(eos) : found[next++]));

    const columns = {
      ...given,
      ...Object.fromEntries(this.results.map((spec) => [spec.name, newColumn(spec, end - start)])),
    };
    summaries.forEach((summary, row) => {
      this.fillRow(columns, row, matter[row] as StellarMatter, summary);
    });
    for (const wanted of sampled) {
      const row = summaries.findIndex((summary, i) => i >= wanted && summary.heaviest);
      if (row >= 0) this.checkDraw(start + row, matter[row] as StellarMatter, summaries[row]);
    }
    return { rows: end - start, columns };
  }

  private fillRow(columns: Record<string, Column>, row: number, eos: StellarMatter, summary: Summary): void {
    const numbers = columns as Record<string, Floats | Uint8Array>;
    columns.status[row] = summary.status;
    if (!summary.heaviest) return;
    const logP = logPressureAt(eos.layers, summary.heaviest.enthalpy);
    numbers.branches[row] = summary.branches.length;
    numbers.causal[row] = Number(causalUpTo(eos.layers, logP));
    if (summary.branches[summary.branches.length - 1].endsAtMaximum) {
      numbers.max_mass_msun[row] = summary.heaviest.mass;
      numbers.radius_km_at_max[row] = summary.heaviest.radius;
      numbers.p_c_mev_fm3_at_max[row] = Math.exp(logP) / MEV_PER_FM3;
    }
    for (const { name, mass, quantity } of this.atMass)
      numbers[name][row] = summary.atMasses[mass]?.value(quantity) ?? Number.NaN;
    summary.curve.forEach((star, point) => {
      if (star?.status !== 0) return;
      const at = row * summary.curve.length + point;
      for (const quantity of this.alongCurve) numbers[`curve_${QUANTITIES[quantity]}`][at] = star.value(quantity);
      const holds = summary.branches.some(
        (branch) => branch.samples[0].enthalpy <= star.enthalpy && star.enthalpy <= heaviest(branch).enthalpy,
      );
      numbers.curve_stable[at] = Number(holds);
    });
  }

  private checkDraw(row: number, eos: StellarMatter, summary: Summary): void {
    if (summary.status !== "ok" && summary.status !== ENDS_EARLY) return;
    const { masses, observables } = this.settings;
    const expected = searchOnCpu(eos, summarise(eos.layers, masses, 0, null), observables, CHECK_TOLERANCE);
    const difference = (
      column: string,
      quantity: number,
      mass: number,
      found?: number,
      wanted?: number,
    ): Difference => ({
      column,
      error: relativeError(found ?? Number.NaN, wanted ?? Number.NaN),
      limit: tolerance(this.context.accuracy, quantity, mass),
    });
    const ends = expected.branches.flatMap((branch) => [branch.samples[0].mass, heaviest(branch).mass]);
    const differences = this.atMass
      .filter(({ mass }) => summary.atMasses[mass] || expected.atMasses[mass])
      .filter(({ mass }) => ends.every((end) => relativeError(end, masses[mass]) > NEAR_END))
      .map(({ name, mass, quantity }) =>
        difference(
          name,
          quantity,
          masses[mass],
          summary.atMasses[mass]?.value(quantity),
          expected.atMasses[mass]?.value(quantity),
        ),
      );
    const maximum = summary.heaviest?.mass ?? 0;
    differences.push(difference("max_mass_msun", MASS, maximum, maximum, expected.heaviest?.mass));
    this.check = extendCheck(this.check, differences, `row ${row + 1}`);
  }
}
