// A batch of an ensemble's rows, on whichever thread is given it.

import { blockOf, type Column, type ColumnSpec, type Numbers, newColumn } from "../../base/dataset.js";
import type { Task, WorkKind } from "../../base/pool/task.js";
import type { Device } from "../../gpu/commands.js";
import { deviceOf, onEngine } from "../../gpu/device-access.js";
import type { DrawBatch, DrawMaker } from "../../input/draws/draws.js";
import { openMaker } from "../../input/draws/makers.js";
import { digest } from "../../output/digests.js";
import type { CheckedRow } from "../../physics/accuracy/sample-check.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { matterExtrasOf, requestedQuantities } from "../../physics/extras/quantities.js";
import { searchTogether } from "../../physics/search/probes.js";
import { ENDS_EARLY, failedSummary, summarise } from "../../physics/search/summary.js";
import type { Accuracy } from "../../physics/star.js";
import { CURVE_WORDS, MASS, RADIUS } from "../../physics/star.js";
import type { RowsSolved, RowTask } from "../job.js";
import type { Observations } from "../likelihood/observations.js";
import { weigh } from "../likelihood/weigh.js";
import { differencesFromCpu } from "./check.js";
import { columnsAtMass, curveColumns, type SummarySettings } from "./columns.js";
import { HostMatter } from "./host-matter.js";
import { searchInKernels } from "./kernel-search.js";
import { HEAVIEST, type Outcome, outcomeOf } from "./outcome.js";

export interface EnsemblePlan {
  readonly maker: DrawMaker;
  readonly settings: SummarySettings;
  readonly accuracy: Accuracy;
  readonly observations?: Observations;
  /** Of the columns that the draws bring, and of those that follow. */
  readonly given: readonly ColumnSpec[];
  readonly results: readonly ColumnSpec[];
}

/** The kernels take all the draws. The host searches the few that they could not finish, or all where there is no GPU. */
function solve(
  device: Device,
  eosList: readonly StellarMatter[],
  { settings, accuracy, observations }: EnsemblePlan,
): Promise<{ outcomes: Outcome[]; onGpu: boolean }> {
  return onEngine(device, async (engine) => {
    const onGpu = engine.adapter.kind !== "cpu";
    const found =
      onGpu && eosList.length > 0 ? await searchInKernels(device, eosList, settings, accuracy, observations) : [];
    const unfinished = eosList.filter((_, draw) => !found[draw]);
    const searches = unfinished.map(({ layers }) => summarise(layers, settings, onGpu ? accuracy : null));
    const summaries = await searchTogether(engine, unfinished, searches, requestedQuantities(settings));
    let next = 0;
    return { outcomes: eosList.map((_, draw) => found[draw] ?? outcomeOf(summaries[next++])), onGpu };
  });
}

function resultColumns(
  { settings, results }: EnsemblePlan,
  matter: DrawBatch["matter"],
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
    const onHost = (): HostMatter => new HostMatter(matter[row] as StellarMatter, outcome);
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
    const { matter, columns, diagnostics } = await (await maker)(input);
    const solved = await solve(
      deviceOf(service),
      matter.filter((eos) => typeof eos !== "string"),
      plan,
    );
    let next = 0;
    const outcomes = matter.map((eos) =>
      typeof eos === "string" ? outcomeOf(failedSummary(eos)) : solved.outcomes[next++],
    );
    const checked = sampled.flatMap((wanted): CheckedRow[] => {
      const row = outcomes.findIndex(({ status }, i) => i >= wanted && (status === "ok" || status === ENDS_EARLY));
      if (row < 0 || !solved.onGpu) return [];
      return [
        {
          differences: differencesFromCpu(
            matter[row] as StellarMatter,
            outcomes[row],
            plan.settings,
            plan.accuracy,
            plan.observations,
          ),
          where: `row ${start + row + 1}`,
        },
      ];
    });
    const batch = { rows: end - start, columns: { ...columns, ...resultColumns(plan, matter, outcomes) } };
    if (plan.observations) weigh(plan.observations, outcomes, batch.columns);
    return { block: digest(blockOf([...plan.given, ...plan.results], batch), digestOptions), checked, diagnostics };
  };
}
