// One EOS, as the page draws it.

import type { Solver } from "../../api/solver.js";
import type { Dataset } from "../../base/dataset.js";
import type { GridColumns } from "../../compute/grid/job.js";
import { loadEos } from "../../input/tables/load.js";
import { blocksOf } from "../../output/digests.js";
import { matterCurves } from "../../output/figures/eos-figure.js";
import { documentOf } from "../../output/print.js";
import type { Eos } from "../../physics/eos/eos.js";
import { causalLimit, energyAt } from "../../physics/eos/layers.js";
import { MEV_PER_FM3 } from "../../physics/units.js";
import { CURVE_STARS, type EosChoice, eosOptionsOf } from "../view.js";

type Points = readonly (readonly number[])[];

export interface Curve {
  readonly named: EosChoice;
  readonly notes: readonly string[];
  readonly warnings: readonly string[];
  readonly stars: GridColumns;
  /** p and c_s² against ε, and the ε from which sound outruns light. */
  readonly pressure: Points;
  readonly sound: Points;
  readonly acausalFrom: number;
}

export function load(named: EosChoice): Promise<Eos> {
  return loadEos(named.eos, eosOptionsOf(named));
}

export async function solveCurve(solver: Solver, named: EosChoice): Promise<Curve> {
  const eos = await load(named);
  const { columns } = await solver.grid([eos], { stars: CURVE_STARS });
  const { pressure, sound } = matterCurves(eos);
  const limit = causalLimit(eos.layers);
  const failures = [...new Set(columns.status)].filter((status) => status !== "ok");
  return {
    named,
    notes: eos.notes,
    warnings: [...eos.warnings, ...failures.map((status) => `some stars are left out, with the status "${status}"`)],
    stars: columns,
    pressure,
    sound,
    acausalFrom: limit < Infinity ? energyAt(eos.layers, limit) / MEV_PER_FM3 : Infinity,
  };
}

/** The bytes that the command prints. */
export async function csvOf(dataset: Dataset): Promise<Blob> {
  const printing = { format: "csv", schema: dataset.schema } as const;
  const parts: Uint8Array<ArrayBuffer>[] = [];
  for await (const part of documentOf(printing, blocksOf(dataset, { printing }), () => dataset.provenance()))
    parts.push(new Uint8Array(part));
  return new Blob(parts, { type: "text/csv" });
}
