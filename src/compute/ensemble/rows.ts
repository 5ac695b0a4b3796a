// A batch of an ensemble's rows, on whichever thread is given it.

import { blockOf, type Column, type ColumnSpec, type Numbers, newColumn } from "../../base/dataset.js";
import type { Task, WorkKind } from "../../base/pool/task.js";
import { deviceOf } from "../../gpu/device-access.js";
import type { DrawBatch, DrawMaker } from "../../input/draws/draws.js";
import { openMaker } from "../../input/draws/makers.js";
import { digest } from "../../output/digests.js";
import type { CheckedRow } from "../../physics/accuracy/sample-check.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { matterExtrasOf } from "../../physics/extras/quantities.js";
import { ENDS_EARLY } from "../../physics/search/summary.js";
import { CURVE_WORDS, MASS, RADIUS } from "../../physics/star.js";
import type { RowsSolved, RowTask } from "../job.js";
import { weigh } from "../likelihood/weigh.js";
import { differencesFromCpu } from "./check.js";
import { columnsAtMass, curveColumns } from "./columns.js";
import { HostMatter } from "./host-matter.js";
import type { SearchPlan } from "./kernel-search.js";
import { HEAVIEST, type Outcome } from "./outcome.js";
import { searchDraws } from "./search-draws.js";

export interface EnsemblePlan extends SearchPlan {
  readonly maker: DrawMaker;
  /** Of the columns that the draws bring, and of those that follow. */
  readonly given: readonly ColumnSpec[];
  readonly results: readonly ColumnSpec[];
}

function resultColumns(
  { settings, results }: EnsemblePlan,
  { matterOf }: DrawBatch,
  outcomes: readonly Outcome[],
): Record<string, Column> {
  const columns = Object.fromEntries(results.map((spec) => [spec.name, newColumn(spec, outcomes.length)]));
  const numbers = columns as Record<string, Numbers>;
  const atMass = columnsAtMass(settings).map((column) => ({ ...column, values: numbers[column.name] }));
  const alongCurve = curveColumns(settings).map((name, word) => ({ word, values: numbers[name] }));
  const extras = matterExtrasOf(settings);
  outcomes.forEach((outcome, row) => {
    columns.status[row] = outcome.status;
    if (outcome.branches === 0) return;
    const onHost = (): HostMatter => new HostMatter(matterOf(row) as StellarMatter, outcome);
    const found = outcome.matter ?? onHost();
    numbers.branches[row] = outcome.branches;
    numbers.causal[row] = Number(found.isCausal);
    for (const extra of extras) numbers[extra.column][row] = onHost().extra(extra);
    if (outcome.endsAtMaximum) {
      numbers.max_mass_msun[row] = outcome.value(HEAVIEST, MASS);
      numbers.radius_km_at_max[row] = outcome.value(HEAVIEST, RADIUS);
      numbers.p_c_mev_fm3_at_max[row] = found.pressure(HEAVIEST);
    }
    for (const { values, mass, quantity } of atMass) values[row] = outcome.value(mass, quantity);
    if (settings.curve === 0) return;
    const { curve } = outcome;
    for (const { word, values } of alongCurve) {
      for (let at = word, to = row * settings.curve; at < curve.length; at += CURVE_WORDS) values[to++] = curve[at];
    }
    for (let point = 0; point < settings.curve; point++)
      numbers.curve_stable[row * settings.curve + point] = Number(curve[CURVE_WORDS * (point + 1) - 1] > 0);
  });
  return columns;
}

const openedMakers = new WeakMap<DrawMaker, ReturnType<typeof openMaker>>();

export const ENSEMBLE_ROWS: WorkKind<EnsemblePlan, RowTask<unknown>, RowsSolved> = {
  name: "ensembleRows",
  open: openEnsemble,
};

function openEnsemble(plan: EnsemblePlan): Task<RowTask<unknown>, RowsSolved> {
  const maker = openedMakers.get(plan.maker) ?? openMaker(plan.maker);
  openedMakers.set(plan.maker, maker);
  return async ({ start, end, sampled, digestOptions, input }, service) => {
    const draws = await (await maker)(input);
    const { columns, diagnostics } = draws;
    const { outcomes, onGpu } = await searchDraws(deviceOf(service), draws, end - start, plan);
    const checked = sampled.flatMap((wanted): CheckedRow[] => {
      const row = outcomes.findIndex(({ status }, i) => i >= wanted && (status === "ok" || status === ENDS_EARLY));
      if (row < 0 || !onGpu) return [];
      return [
        {
          differences: differencesFromCpu(
            draws.matterOf(row) as StellarMatter,
            outcomes[row],
            plan.settings,
            plan.accuracy,
            plan.observations,
          ),
          where: `row ${start + row + 1}`,
        },
      ];
    });
    const batch = { rows: end - start, columns: { ...columns, ...resultColumns(plan, draws, outcomes) } };
    if (plan.observations) weigh(plan.observations, outcomes, batch.columns);
    return { block: digest(blockOf([...plan.given, ...plan.results], batch), digestOptions), checked, diagnostics };
  };
}
