// A batch of an ensemble's rows, on whichever thread is given it.

import { blockOf, type ColumnSpec, newColumn } from "../../base/dataset.js";
import type { Task, WorkKind } from "../../base/pool/task.js";
import { deviceOf } from "../../gpu/device-access.js";
import type { DrawBatch, DrawMaker } from "../../input/draws/draws.js";
import { openMaker } from "../../input/draws/makers.js";
import { digest } from "../../output/digests.js";
import type { CheckedRow } from "../../physics/accuracy/sample-check.js";
import { type EndSettings, endedMatter, endsAcausal } from "../../physics/eos/ending.js";
import { INFERRED_BARYONS, type StellarMatter } from "../../physics/eos/eos.js";
import { KEPLER } from "../../physics/extras/quantities.js";
import { MASS, RADIUS } from "../../physics/star.js";
import { requestedQuantities } from "../../stars/index.js";
import type { RowsSolved, RowTask } from "../job.js";
import { remarksOfTerms, weigh } from "../likelihood/weigh.js";
import { differencesFromCpu } from "./check.js";
import { dependsOnBaryons } from "./columns.js";
import { ColumnFiller } from "./fill-columns.js";
import { SolvedDraw } from "./host-matter.js";
import type { SearchPlan } from "./kernel-search.js";
import { HEAVIEST, hasStars } from "./outcome.js";
import { searchDraws } from "./search-draws.js";

export interface EnsemblePlan extends SearchPlan {
  readonly maker: DrawMaker;
  /** Of all the columns, and of those that the draws do not bring. */
  readonly schema: readonly ColumnSpec[];
  readonly results: readonly ColumnSpec[];
}

/** What the user is to be told of some of these draws. */
function remarksOn(solved: readonly SolvedDraw[], { settings, observations }: EnsemblePlan): Map<string, number> {
  const remarks = new Map<string, number>();
  const add = (remark?: string): unknown => remark && remarks.set(remark, (remarks.get(remark) ?? 0) + 1);
  const remarkOn = requestedQuantities(settings).modification?.remarkOn;
  for (const { outcome } of remarkOn ? solved : [])
    add(
      [HEAVIEST, ...settings.masses.keys()]
        .map((star) => remarkOn?.(outcome.value(star, MASS), outcome.value(star, RADIUS)))
        .find(Boolean),
    );
  if (!dependsOnBaryons(settings, observations)) return remarks;
  // Draws that the device built share their base, and so what is known of its baryons.
  const built = solved.find(({ outcome }) => outcome.matter);
  for (const draw of solved) {
    if (!draw.matter) continue;
    const { baryons } = (draw.outcome.matter ? (built as SolvedDraw) : draw).eosOf() as StellarMatter;
    add(baryons && INFERRED_BARYONS[baryons]);
    if (observations) remarksOfTerms(observations, draw.matter).forEach(add);
  }
  return remarks;
}

/** The draws, each only as far as the option `end` takes it. */
function ended(draws: DrawBatch, settings: EndSettings): DrawBatch {
  if (!endsAcausal(settings)) return draws;
  const matter: ReturnType<DrawBatch["matterOf"]>[] = [];
  const matterOf = (row: number): StellarMatter | string => {
    matter[row] ??= endedMatter(draws.matterOf(row), settings);
    return matter[row];
  };
  return { ...draws, matterOf };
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
    const draws = ended(await (await maker)(input), plan.settings);
    const { columns, diagnostics } = draws;
    const { outcomes, onGpu, isEndUsed } = await searchDraws(deviceOf(service), draws, end - start, plan);
    const solved = outcomes.map(
      (outcome, row) => new SolvedDraw(outcome, () => draws.matterOf(row), plan.settings.probed),
    );
    const kepler = plan.settings.extra?.includes(KEPLER)
      ? new (await import("./kepler-columns.js")).KeplerColumns(plan.settings, plan.accuracy)
      : undefined;
    await kepler?.solve(deviceOf(service), solved);
    const checked = sampled.flatMap((wanted): CheckedRow[] => {
      const next = outcomes.findIndex((outcome, i) => i >= wanted && hasStars(outcome));
      const row = next < 0 ? outcomes.findLastIndex(hasStars) : next;
      if (row < 0 || !onGpu) return [];
      return [
        {
          differences: differencesFromCpu(
            draws.matterOf(row) as StellarMatter,
            outcomes[row],
            plan.settings,
            plan.accuracy,
            plan.observations,
          ).concat(kepler?.differencesOf(row) ?? []),
          where: `row ${start + row + 1}`,
        },
      ];
    });
    const results = Object.fromEntries(plan.results.map((spec) => [spec.name, newColumn(spec, end - start)]));
    const filler = new ColumnFiller(plan.settings, results);
    for (const [row, draw] of solved.entries()) filler.fill(row, draw);
    kepler?.fill(results);
    const batch = { rows: end - start, columns: { ...columns, ...results } };
    if (plan.observations) weigh(plan.observations, solved, batch.columns);
    return {
      usedOptions: isEndUsed ? ["end"] : [],
      remarks: new Map([...remarksOn(solved, plan), ...filler.remarks, ...(kepler?.remarks ?? [])]),
      block: digest(blockOf(plan.schema, batch), digestOptions),
      checked,
      diagnostics,
    };
  };
}
