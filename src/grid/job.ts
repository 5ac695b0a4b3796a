import { tolerance } from "../accuracy/levels.js";
import { CHECK_TOLERANCE, extendCheck } from "../accuracy/sample-check.js";
import { referenceStar } from "../cpu/reference.js";
import { type Batch, type Column, type ColumnSpec, castColumn, type Request } from "../dataset.js";
import type { Eos } from "../eos/eos.js";
import { type Context, Job } from "../jobs/job.js";
import { relativeError } from "../physics/numerics.js";
import { type Floats, MASS, quantitiesOf } from "../physics/star.js";
import { centreOf, fillCentres } from "./centres.js";
import { DenseSolver } from "./dense.js";
import type { GridSettings, Sequence } from "./plan.js";

export interface GridColumns {
  eos: string[];
  p_c_mev_fm3: Float64Array;
  eps_c_mev_fm3: Float64Array;
  mass_msun: Float64Array;
  /** Areal. */
  radius_km: Float64Array;
  radius_iso_km: Float64Array;
  lapse_c: Float64Array;
  stable: Uint8Array;
  causal: Uint8Array;
  /** `ok`, or why the row's numbers are NaN. */
  status: string[];
  k2?: Float64Array;
  lambda?: Float64Array;
  baryon_mass_msun?: Float64Array;
  inertia_1e45_g_cm2?: Float64Array;
  redshift?: Float64Array;
}

const MOST_EOS_IN_A_BATCH = 256;

/** One row a star, EOS by EOS. */
export class GridJob extends Job {
  readonly schema: readonly ColumnSpec[];
  readonly rows: number;
  readonly request: Request;
  protected readonly samples: number;
  protected readonly batchRows: number;
  private readonly dense: DenseSolver;
  private resident: readonly Eos[] = [];

  constructor(
    context: Context,
    private readonly sequences: readonly Sequence[],
    private readonly settings: GridSettings,
  ) {
    super(context);
    const results = quantitiesOf(settings.observables).map((name): ColumnSpec => ({ name, type: this.floatType }));
    this.schema = [
      { name: "eos", type: "text" },
      { name: "p_c_mev_fm3", type: "float64" },
      { name: "eps_c_mev_fm3", type: "float64" },
      ...results.slice(0, 4),
      { name: "stable", type: "uint8" },
      { name: "causal", type: "uint8" },
      { name: "status", type: "text" },
      ...results.slice(4),
    ];
    this.rows = sequences.length * settings.stars;
    this.request = {
      command: "grid",
      inputs: sequences.map(({ eos }) => ({ name: eos.name, hash: eos.hash })),
      options: { ...settings, accuracy: context.accuracy },
    };
    this.samples = Math.min(200, 8 + 4 * sequences.length);
    this.batchRows = Math.min(this.floatType === "float64" ? 2048 : 65536, MOST_EOS_IN_A_BATCH * settings.stars);
    this.dense = new DenseSolver(context.engine, context.accuracy, settings.observables);
  }

  protected async solve(start: number, end: number, sampled: readonly number[]): Promise<Batch> {
    const { stars, central, at } = this.settings;
    const rows = end - start;
    const first = Math.floor(start / stars);
    const sequences = this.sequences.slice(first, Math.ceil(end / stars));
    if (sequences.length !== this.resident.length || sequences.some(({ eos }, i) => eos !== this.resident[i])) {
      this.resident = sequences.map(({ eos }) => eos);
    }
    const eosList = this.resident;
    const [pressure, energy, enthalpy] = [0, 1, 2].map(() => new Float64Array(rows));
    const eosIndex = new Uint32Array(rows);
    const names = new Array<string>(rows);
    const stable = new Uint8Array(rows);
    const causal = new Uint8Array(rows);
    sequences.forEach((sequence, index) => {
      const origin = (first + index) * stars;
      const from = Math.max(start, origin) - start;
      const to = Math.min(end, origin + stars) - start;
      const centreAt = (star: number): number[] => centreOf(sequence.eos, central, sequence.valueAt(star));
      fillCentres(centreAt, stars, start + from - origin, start + to - origin, [pressure, energy, enthalpy], from, !at);
      eosIndex.fill(index, from, to);
      names.fill(sequence.eos.name, from, to);
      const own = enthalpy.subarray(from, to);
      flagRange(own, !at, 0, sequence.causalUpTo, causal.subarray(from, to));
      for (const [low, high] of sequence.stable) flagRange(own, !at, low, high, stable.subarray(from, to));
    });

    const { values, status, failed } = await this.dense.solve(eosList, eosIndex, enthalpy);
    for (const row of failed) {
      stable[row] = 0;
      if (!Number.isNaN(enthalpy[row])) continue;
      causal[row] = 0;
      status[row] = "inside_density_jump";
    }
    for (const row of sampled) {
      if (status[row] === "ok") this.checkStar(eosList[eosIndex[row]], enthalpy[row], pressure[row], values, row);
    }
    const columns: Record<string, Column> = {
      eos: names,
      p_c_mev_fm3: pressure,
      eps_c_mev_fm3: energy,
      stable,
      causal,
      status,
    };
    quantitiesOf(this.settings.observables).forEach((name, i) => {
      columns[name] = values[i];
    });
    return {
      rows,
      columns: Object.fromEntries(this.schema.map((spec) => [spec.name, castColumn(spec, columns[spec.name])])),
    };
  }

  private checkStar(eos: Eos, enthalpy: number, pressure: number, values: readonly Floats[], row: number): void {
    const { observables } = this.settings;
    const result = referenceStar(eos, enthalpy, observables, CHECK_TOLERANCE);
    const expected = typeof result === "number" ? [] : result;
    const differences = quantitiesOf(observables).map((column, i) => ({
      column,
      error: relativeError(values[i][row], expected[i]),
      limit: tolerance(this.context.accuracy, i, expected[MASS]),
    }));
    this.check = extendCheck(this.check, differences, `${eos.name} at p_c = ${pressure.toPrecision(6)} MeV/fm^3`);
  }
}

function flagRange(values: Float64Array, sorted: boolean, low: number, high: number, flags: Uint8Array): void {
  const [first, last] = [values[0], values[values.length - 1]];
  if (sorted && (last < low || first > high)) return;
  if (sorted && low <= first && last <= high) flags.fill(1);
  else for (let row = 0; row < values.length; row++) if (low <= values[row] && values[row] <= high) flags[row] = 1;
}
