// One EOS, as the page draws it.

import { type Eos, loadEos } from "../../api/eos.js";
import type { Solver } from "../../api/solver.js";
import type { GridColumns } from "../../api/stars.js";
import type { Dataset } from "../../base/dataset.js";
import { blocksOf } from "../../output/digests.js";
import { acausalEnergy, matterCurves } from "../../output/figures/eos-figure.js";
import { documentOf } from "../../output/print.js";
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

  const failures = [...new Set(columns.status)].filter((status) => status !== "ok");
  return {
    named,
    notes: eos.notes,
    warnings: [...eos.warnings, ...failures.map((status) => `some stars are left out, with the status "${status}"`)],
    stars: columns,
    pressure,
    sound,
    acausalFrom: acausalEnergy(eos),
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
