// Whether a model gives the stars and the matter that a result has stored. Whatever is solved again is first held to this.

import type { Numbers } from "../../base/dataset.js";
import type { StoredRows } from "../../input/draws/draws.js";
import { tolerance } from "../../physics/accuracy/levels.js";
import { CHECK_TOLERANCE } from "../../physics/accuracy/sample-check.js";
import { stateAtDensity } from "../../physics/eos/at-density.js";
import { endedMatter } from "../../physics/eos/ending.js";
import { relativeError } from "../../physics/numerics.js";
import { NEAR_END } from "../../physics/search/tuning.js";
import { type Accuracy, MASS, QUANTITIES } from "../../physics/star.js";
import { type SummaryOptions, type SummarySettings, starColumns, summarySettings } from "./columns.js";
import { HEAVIEST } from "./outcome.js";
import { summaryOnCpu } from "./search-draws.js";

/** The stars are solved on the CPU, at up to so many of the result's masses. One row may differ, as one beside a jump can. */
const [CHECKED_MASSES, MOST_DIFFERING] = [2, 1];
/** A stored number may differ by this many times its limit. */
const MARGIN = 2;

/** The stored numbers of one row, each beside the model's own; or the status of a draw that is no EOS. */
function comparedNumbers(
  { columns, matterOf }: StoredRows,
  i: number,
  settings: SummarySettings,
): { name: string; stored: number; found: number; quantity: string; mass: number }[] | string {
  const matter = endedMatter(matterOf(i), settings);
  if (typeof matter === "string") return matter;
  const storedIn = (name: string): number => Number((columns[name] as Numbers | undefined)?.[i]);
  const outcome = summaryOnCpu(matter, settings, CHECK_TOLERANCE);
  const ofStars = [{ name: "max_mass_msun", star: HEAVIEST, part: MASS }, ...starColumns(settings)]
    .filter(({ star }) => !(relativeError(settings.masses[star], storedIn("max_mass_msun")) < NEAR_END))
    .map(({ name, star, part }) => ({
      name,
      found: outcome.value(star, part),
      quantity: QUANTITIES[part],
      mass: settings.masses[star] ?? outcome.value(HEAVIEST, MASS),
    }));
  const ofMatter = Object.keys(columns).flatMap((name) => {
    const density = Number(/^p_mev_fm3_at_n_([\d.]+)$/.exec(name)?.[1]);
    return density ? { name, found: stateAtDensity(matter, density).pressure, quantity: "lambda", mass: Infinity } : [];
  });
  return [...ofStars, ...ofMatter]
    .map((one) => ({ ...one, stored: storedIn(one.name) }))
    .filter(({ stored }) => stored > 0);
}

/** For each level of accuracy, a sentence on a row that the model does not give to that level, if too many rows are such. */
export function differenceFromStored(
  stored: StoredRows,
  ofStars: SummaryOptions,
): (accuracy: Accuracy) => string | undefined {
  const masses = Object.keys(stored.columns)
    .flatMap((name) => /^radius_km_at_([\d.]+)$/.exec(name)?.[1] ?? [])
    .slice(0, CHECKED_MASSES);
  const settings = summarySettings({ ...ofStars, masses: masses.map(Number) });
  const compared = stored.rows.map((_, i) => comparedNumbers(stored, i, settings));
  return (accuracy) => {
    const differences = compared.flatMap((numbers, i) => {
      const row = `its row ${stored.rows[i] + 1}`;
      if (typeof numbers === "string") return `${row} has stars, but the model's draw is ${numbers}`;
      const odd = numbers.find(
        (one) => relativeError(one.found, one.stored) > MARGIN * tolerance(accuracy, one.quantity, one.mass),
      );
      return odd
        ? `${row} has ${odd.name} = ${odd.stored.toPrecision(5)}, where the model gives ${odd.found.toPrecision(5)}`
        : [];
    });
    return differences.length > Math.min(MOST_DIFFERING, compared.length - 1) ? differences[0] : undefined;
  };
}
