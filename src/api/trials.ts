// Tiny jobs that between them use every pipeline. They follow from the lists of kinds of star, extras and models, so a new entry
// joins by itself. `doctor` runs them on a user's adapter, and scripts/other-systems.ts compiles what they use for Windows and macOS.

import { ValidationError } from "../base/errors.js";
import type { SummaryOptions } from "../compute/ensemble/columns.js";
import { mockObservations } from "../compute/likelihood/mock.js";
import { loadDraws } from "../input/draws/load.js";
import { loadEos } from "../input/tables/load.js";
import type { Eos } from "../physics/eos/eos.js";
import { DRAWN_BASES, MODELS } from "../physics/eos/models/index.js";
import { stacked } from "../physics/eos/models/model.js";
import { INTEGRATED_EXTRAS } from "../physics/extras/quantities.js";
import { OBSERVABLES } from "../physics/star.js";
import { STAR_KINDS } from "../stars/index.js";
import type { PlanOptions, Solver } from "./solver.js";

export interface Trial {
  readonly name: string;
  /** Like any job, it checks some of its rows on the CPU, and throws if they differ. */
  run(solver: Solver): Promise<unknown>;
}

/** In MeV/fm³: a star of SLy of about 1.5 M☉. */
const CENTRAL_PRESSURE = 100;
/** Enough that some draw of each model has stars to check. */
const DRAWS = 8;

function gridTrial(name: string, options: PlanOptions, eos = (): Promise<Eos> => loadEos("sly")): Trial {
  async function run(solver: Solver): Promise<void> {
    const [status] = (await solver.grid([await eos()], { at: [CENTRAL_PRESSURE], ...options })).columns.status;
    // A run checks only the stars that it gives.
    if (status !== "ok") throw new ValidationError(`the GPU gives an ordinary star the status "${status}".`);
  }
  return { name, run };
}

/** Quark matter, row by row. */
function loadTable(): Promise<Eos> {
  const p = [1e-3, 1, 10, 100, 1000];
  return loadEos({ p, eps: p.map((pressure) => 240 + 3 * pressure), units: "mev-fm3" });
}

function starTrials(): Trial[] {
  const ofKinds = STAR_KINDS.flatMap(({ name, examples }) =>
    examples.map((options) => gridTrial(`stars: ${name}, ${Object.values(options).join(" ")}`, options)),
  );
  // An extra's choices are constants of its kernel.
  const choices = INTEGRATED_EXTRAS.flatMap(({ name, options = {} }) =>
    Object.entries(options).flatMap(([option, { type, default: usual }]) =>
      (type.choices ?? []).flatMap((choice) =>
        choice === usual
          ? []
          : gridTrial(`stars with ${name}, ${choice}`, { extra: [name], [option]: choice } as PlanOptions),
      ),
    ),
  );
  const extra = INTEGRATED_EXTRAS.map(({ name }) => name) as PlanOptions["extra"];
  return [
    ...OBSERVABLES.map((observables) => gridTrial(`stars with the observables ${observables}`, { observables })),
    gridTrial("stars of a table", {}, loadTable),
    gridTrial("stars with every extra", { observables: "all", extra }),
    ...choices,
    ...ofKinds,
    { name: "a profile", run: async (solver) => solver.profiles(await loadEos("sly"), [{ at: CENTRAL_PRESSURE }]) },
  ];
}

function ensembleTrial(name: string, model: string, options: SummaryOptions = {}): Trial {
  return { name, run: async (solver) => solver.ensemble(await loadDraws(model, { sample: DRAWS }), options) };
}

function drawTrials(everyPair: boolean): Trial[] {
  const onBases = DRAWN_BASES.flatMap((base, i) => {
    const pairs = MODELS.flatMap((top) => (top.hasBase ? stacked(top, base) : [])).filter(({ shader }) => shader);
    return everyPair ? pairs : (pairs.at(-1 - (i % pairs.length)) ?? []);
  });
  const built = [...MODELS.filter(({ shader }) => shader), ...onBases];
  return [
    {
      name: "summaries with curves, weighed by observations",
      async run(solver) {
        const observations = { ...mockObservations(), compilesEveryKind: true };
        return solver.summary([await loadEos("sly"), await loadTable()], { observations, curve: 2 });
      },
    },
    ...built.map(({ name }) => ensembleTrial(`draws of ${name}`, name)),
    ensembleTrial("draws with their matter at a density", "soundspeed", { densities: [0.3] }),
    ensembleTrial("draws that end at causality", "piecewise", { end: ["acausal"] }),
  ];
}

/** Each model can lie on each base, and each pair is slow to compile. So a base is tried under one model, unless every pair is asked for. */
export function everyTrial(everyPair = false): Trial[] {
  return [...starTrials(), ...drawTrials(everyPair)];
}
