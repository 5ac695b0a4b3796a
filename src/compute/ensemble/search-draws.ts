// Finds the outcome of each draw of a batch, by the fastest way that can take it.

import type { Device } from "../../gpu/commands.js";
import { onEngine, unlessGivenUp } from "../../gpu/device-access.js";
import type { DrawBatch } from "../../input/draws/draws.js";
import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import { ACAUSAL_THROUGHOUT, endsAcausal, lastStarCounts } from "../../physics/eos/ending.js";
import type { StellarMatter } from "../../physics/eos/eos.js";
import { searchOnCpu } from "../../physics/search/probes.js";
import { ENDS_EARLY, failedSummary, NEEDS_REFERENCE, summarise } from "../../physics/search/summary.js";
import { requestedQuantities } from "../../stars/index.js";
import type { SummarySettings } from "./columns.js";
import { type SearchPlan, searchInKernels } from "./kernel-search.js";
import { endingOnLastStar, type Outcome, outcomeOf, withinLimit } from "./outcome.js";
import { ModelPacker, packLayers } from "./pack-draws.js";

/** For each base of a model, which lasts as long as its maker does. */
const packers = new WeakMap<StellarMatter, ModelPacker | undefined>();

/** The device builds and searches the draws that it can. */
async function searchBuilt(
  device: Device,
  { model }: DrawBatch,
  count: number,
  plan: SearchPlan,
): Promise<(Outcome | null)[]> {
  if (model && !packers.has(model.base)) packers.set(model.base, ModelPacker.open(device.layouts, model));
  const packer = model && packers.get(model.base);
  // A cell gives ε to about 1e-5, and a table's cell less well.
  if (!packer || (plan.settings.holdsCentres && (packer.isOnTable || plan.accuracy === "high"))) return [];
  // If the model's pipeline does not compile, the host builds the draws, and the device may still search them.
  const rows = await unlessGivenUp(() =>
    searchInKernels(device, () => packer.pack(count, model, plan.settings.probed, endsAcausal(plan.settings)), plan),
  );
  return rows ? Array.from({ length: count }, (_, draw) => rows.outcomeOf(draw)) : [];
}

/** The kernels search layers that the host has built. */
export async function searchLayers(
  device: Device,
  eosList: readonly StellarMatter[],
  plan: SearchPlan,
): Promise<(Outcome | null)[]> {
  if (eosList.length === 0) return [];
  const rows = await searchInKernels(device, () => packLayers(device.layouts, eosList), plan);
  return eosList.map((eos, draw) => rows.outcomeOf(draw, eos));
}

export function summaryOnCpu(eos: StellarMatter, settings: SummarySettings, tolerance?: number): Outcome {
  return outcomeOf(searchOnCpu(eos, summarise(eos.layers, settings, null), requestedQuantities(settings), tolerance));
}

/** What neither of those finishes goes to the host's search. The CPU takes what float32 cannot decide, and all draws where there is no GPU. */
export function searchDraws(
  device: Device,
  draws: DrawBatch,
  count: number,
  plan: SearchPlan,
): Promise<{ outcomes: Outcome[]; onGpu: boolean; isEndUsed: boolean }> {
  const { settings, accuracy } = plan;
  return onEngine(device, async (engine) => {
    const quantities = requestedQuantities(settings);
    const outcomes = engine ? await searchBuilt(device, draws, count, plan) : [];
    const takeOpen = async (search: (eosList: StellarMatter[]) => Promise<(Outcome | null)[]>): Promise<void> => {
      const open = new Map<number, StellarMatter>();
      for (let row = 0; row < count; row++) {
        if (outcomes[row]) continue;
        const eos = draws.matterOf(row);
        if (typeof eos === "string") outcomes[row] = outcomeOf(failedSummary(eos));
        else open.set(row, eos);
      }
      const found = await search([...open.values()]);
      for (const [i, row] of [...open.keys()].entries()) outcomes[row] = found[i];
    };
    if (engine) {
      await takeOpen((eosList) => searchLayers(device, eosList, plan));
      await takeOpen(async (eosList) => {
        const searches = eosList.map(({ layers }) => summarise(layers, settings, accuracy));
        return (await engine.search(eosList, searches, quantities)).map(outcomeOf);
      });
    }
    for (const [row, outcome] of outcomes.entries())
      if (outcome?.status === NEEDS_REFERENCE || outcome?.status === UNRESOLVED) outcomes[row] = null;
    await takeOpen(async (eosList) => eosList.map((eos) => summaryOnCpu(eos, settings)));
    let isEndUsed = false;
    const found = (outcomes as Outcome[]).map((outcome, row) => {
      if (!settings.end) return outcome;
      const matter = outcome.matter ? outcome : draws.matterOf(row);
      const isCut = typeof matter === "string" ? matter === ACAUSAL_THROUGHOUT : Boolean(matter.isCutAtCausality);
      const counts = outcome.status === ENDS_EARLY && lastStarCounts(settings, isCut);
      isEndUsed ||= isCut || counts;
      return counts ? endingOnLastStar(outcome) : outcome;
    });
    const status = quantities.modification?.statusBeyondLimit;
    const within = (one: Outcome): Outcome => (status ? withinLimit(one, settings.masses.length, status) : one);
    return { outcomes: found.map(within), onGpu: Boolean(engine), isEndUsed };
  });
}
