// What a user should know before trusting a posterior.

import { shown } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { shareOf } from "../../base/weighted-samples.js";
import { GIVEN_LIKELIHOOD, kindOfTerm, LOG_LIKELIHOOD } from "../../input/likelihood-columns.js";
import { isWord } from "../../input/sheet.js";
import type { StoredResult } from "../../input/stored-result.js";
import { endsOfLevel } from "../../output/levels.js";
import type { Weighting } from "./weighting.js";

/** With this many effective samples, the 5% and 95% points are good to 0.15 standard deviations. */
const ENOUGH_SAMPLES = 200;
/** The shares of the weight that are worth a warning: on acausal draws, and on draws that lack a column. */
const [NOTABLE_ACAUSAL, NOTABLE_MISSING] = [0.05, 0.01];

function percent(share: number): string {
  return `${Number((100 * share).toPrecision(share < 0.995 ? 2 : 4))}%`;
}

/** For columns of numbers that a stray word has made text, and that therefore have no quantiles. */
export function strayWordWarnings({ rows, columns }: StoredResult): string[] {
  return Object.entries(columns).flatMap(([name, cells]) => {
    if (!Array.isArray(cells) || name === "eos" || name === "status") return [];
    const words = cells.filter(isWord);
    if (words.length === 0 || words.length > rows / 2) return [];
    return `${name} has no quantiles, since its row ${cells.indexOf(words[0]) + 1} holds ${shown(words[0])}, which is no number. Mend that cell, or empty it`;
  });
}

/** Wider levels than 90% need as many samples beyond each end as that one does. */
export function tooFewWarnings(
  { rows, provenance }: StoredResult,
  effective: number,
  levels: readonly number[] = [],
  keptShare = 1,
): string[] {
  const widest = Math.max(90, ...levels);
  const enough = Math.round((ENOUGH_SAMPLES * 10) / (100 - widest));
  if (effective >= enough) return [];
  const [low, high] = endsOfLevel(widest).map((share) => Number((100 * share).toPrecision(12)));
  if (provenance?.command === "infer") {
    const needed = Math.ceil(enough / keptShare / 100) * 100;
    return [
      `${Math.min(enough - 1, Math.round(effective))} effective samples are too few for the ${low}% and ${high}% points to be trusted. Give infer ${spell("samples", Math.min(1e6, needed))} or more`,
    ];
  }
  const more = Math.max(1, Number((rows * (enough / effective - 1)).toPrecision(2)));
  return [
    `too few draws carry the weight: ${effective.toFixed(effective < 10 ? 1 : 0)} effective samples of ${rows}, so these numbers cannot be trusted. ` +
      `${effective < 10 ? "At least" : "About"} ${more.toLocaleString("en")} more draws are needed for ${enough}; or use infer, which samples until it has enough`,
  ];
}

/** What decides whether a posterior has enough samples for a level. */
interface SampleCount {
  readonly name: string;
  readonly draws: StoredResult;
  readonly effectiveSamples: number;
  readonly levels?: readonly number[];
  readonly keptShare?: number;
}

/** For a figure or a table that has wider levels than those which each posterior has warned of. */
export function warningsForLevels(all: readonly SampleCount[], levels: readonly number[]): string[] {
  return all.flatMap(({ name, draws, effectiveSamples, levels: own, keptShare }) =>
    tooFewWarnings(draws, effectiveSamples, own).length > 0
      ? []
      : tooFewWarnings(draws, effectiveSamples, levels, keptShare).map((warning) =>
          all.length > 1 ? `${name}: ${warning}` : warning,
        ),
  );
}

/** One warning for all the columns that some draws lack. */
export function missingValueWarnings(
  { columns }: StoredResult,
  weights: Float64Array,
  quantities: readonly string[],
): string[] {
  const byShare = new Map<number, string[]>();
  for (const quantity of quantities) {
    const share = shareOf(weights, (row) => Number.isNaN(columns[quantity][row]));
    const rounded = Math.round(100 * share);
    if (share > NOTABLE_MISSING) byShare.set(rounded, [...(byShare.get(rounded) ?? []), quantity]);
  }
  const parts = [...byShare].map(([share, names]) => `draws with ${share}% of the weight have no ${names.join(", ")}`);
  return parts.length > 0 ? [`${parts.join("; ")}. The quantiles are those of the rest`] : [];
}

export function cutNotes({ kept }: Weighting): string[] {
  return kept === undefined
    ? []
    : [
        `${percent(kept)} of the weight lay within ${spell("bounds")}. Every number is of that part, and the evidence counts the rest as 0, as for an observation`,
      ];
}

export function acausalWarnings({ columns }: StoredResult, weights: Float64Array): string[] {
  const share = shareOf(weights, (row) => columns.causal?.[row] === 0 && columns.branches?.[row] !== 0);
  if (share <= NOTABLE_ACAUSAL) return [];
  return [
    `${percent(share)} of the weight is on acausal draws, in whose stable stars sound outruns light. ` +
      `To exclude them, give the posterior ${spell("bounds", { causal: [1, null] }, "causal=1:")}, or the run ${spell("bounds", { max_cs2: [null, 1] }, "max_cs2=:1")}`,
  ];
}

/** Undefined unless some observations count as prior. */
export function givenNotes({ columns, provenance }: StoredResult): string[] | undefined {
  const given = (provenance?.options?.given as string[] | undefined)?.join(" and ");
  if (!given && !columns[GIVEN_LIKELIHOOD]) return undefined;
  return [
    `the prior includes ${given ?? `the observations of ${GIVEN_LIKELIHOOD}`}, so the evidence is that of the other observations`,
  ];
}

/** Which of the prior's draws have no likelihood, and what that does to the evidence. */
export function exclusionNotes({ rows, columns, provenance }: StoredResult): string[] {
  const numbers = columns as Record<string, ArrayLike<number> | undefined>;
  const terms = Object.keys(columns).filter(kindOfTerm);
  const bounds = provenance?.options?.bounds as Record<string, (number | null)[]> | undefined;
  const isInside = (row: number): boolean =>
    bounds
      ? Object.entries(bounds).every(([name, [low, high]]) => {
          const value = numbers[name]?.[row];
          return value === undefined || (value >= (low ?? -Infinity) && value <= (high ?? Infinity));
        })
      : // CSV does not keep the bounds. There, a draw that no observation excludes must have been outside them.
        terms.some((term) => numbers[term]?.[row] === -Infinity);
  let [unphysical, outside] = [0, 0];
  for (let row = 0; row < rows; row++) {
    if (numbers[LOG_LIKELIHOOD]?.[row] !== -Infinity) continue;
    if (numbers.branches?.[row] === 0) unphysical++;
    else if (!isInside(row)) outside++;
  }
  if (unphysical + outside === 0) return [];
  return [
    `of the prior's draws, ${percent(unphysical / rows)} are unphysical or have no stable star, and ${percent(outside / rows)} are out of bounds. The evidence counts ` +
      `them as 0; for a prior without them, add ${(-Math.log1p(-(unphysical + outside) / rows)).toFixed(2)} to its logarithm`,
  ];
}
