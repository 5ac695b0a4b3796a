// The option `bounds` of a finished posterior: draws outside lose their weight, as if the run had had those bounds.

import { checkNumberColumn, numberColumnsOf, type Provenance } from "../../base/dataset.js";
import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { shareOf, weightsOfLogs } from "../../base/weighted-samples.js";
import {
  boundsOf,
  joinedRanges,
  type ObservationOptions,
  storedBounds,
} from "../../compute/likelihood/observations.js";
import { hasUnknownCell, isWithinBounds } from "../../compute/likelihood/weigh.js";
import type { StoredResult } from "../../input/stored-result.js";
import type { Weighting } from "./weighting.js";

type Bounds = ObservationOptions["bounds"];

/** Undefined if there are none. */
export function joinedBounds(all: readonly Bounds[]): Bounds {
  const ranges = all.flatMap((bounds) => Object.entries(bounds ?? {}));
  return ranges.length > 0 ? joinedRanges(ranges) : undefined;
}

/** The provenance's options, with these bounds among those that were applied after the run. */
export function optionsWithCut(options: Provenance["options"], bounds: Bounds): Provenance["options"] {
  const cut = joinedBounds([options.cut as Bounds, bounds]);
  return cut ? { ...options, cut: storedBounds(boundsOf(cut)) } : options;
}

/** `name` is for messages. */
export function withinBounds(name: string, draws: StoredResult, weighting: Weighting, given: Bounds): Weighting {
  const bounds = boundsOf(given);
  if (bounds.length === 0) return weighting;
  const known = numberColumnsOf(draws);
  if (bounds.some(({ column }) => column === "max_cs2") && !known.includes("max_cs2") && known.includes("causal"))
    throw new InputError(
      `${name}: it did not keep max_cs2. To keep only its causal draws, give ${spell("bounds", { causal: [1, null] }, "causal=1:")}.`,
    );
  for (const { column } of bounds) checkNumberColumn(`${name}: ${spell("bounds")} names`, column, known);
  const bounded = bounds.map(({ column }) => column);
  const logs = weighting.logs.map((log, row) => {
    if (isWithinBounds(bounds, draws.columns, row)) return log;
    return log > -Infinity && hasUnknownCell(bounded, draws.columns, row) ? Number.NaN : -Infinity;
  });
  const kept = shareOf(weightsOfLogs(weighting.logs), (row) => logs[row] > -Infinity);
  if (kept === 0)
    throw new InputError(
      `${name}: none of its weight lies within ${spell("bounds")}. Widen them, or give them to the run itself.`,
    );
  const { stated } = weighting;
  return {
    ...weighting,
    logs,
    kept,
    // The share that is kept has a binomial error.
    stated: stated && {
      effectiveSamples: kept * stated.effectiveSamples,
      logEvidence: stated.logEvidence + Math.log(kept),
      logEvidenceError: Math.hypot(stated.logEvidenceError, Math.sqrt((1 - kept) / (kept * stated.effectiveSamples))),
    },
  };
}
