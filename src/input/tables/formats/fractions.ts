// A table's composition: the labels of its columns, and their check.

import type { ListedSpecies, TableComposition } from "../../../physics/eos/fractions.js";
import { MEV_PER_FM3 } from "../../../physics/units.js";

/** For each species, its names after Y or x, and its name before "fraction". YL is often all leptons, and Xh heavy nuclei, so neither is taken. */
const LABELS = Object.entries({
  neutron: "[yx]n|[yx]?neutrons?",
  proton: "[yx]p|[yx]?protons?",
  electron: "[yx]e|[yx]?electrons?",
  muon: "[yx](?:mu|μ)|[yx]?muons?",
  hyperon: "yh|[yx]hyp|[yx]?hyperons?|[yx](?:lambda|lam|λ|(?:sigma|sig|σ|xi|ξ)(?:[0+pm]|plus|minus|zero)?)",
  lepton: "ye\\+y(?:mu|μ)",
}).map(([species, names]) => ({
  species: species as ListedSpecies,
  pattern: new RegExp(`^(?:${names})(?:frac|fraction)?(?:dimensionless)?$`),
}));

/** `label` is compact. */
export function speciesSpelt(label: string): ListedSpecies | undefined {
  return LABELS.find(({ pattern }) => pattern.test(label))?.species;
}

/** Several columns of hyperons are summed. An empty column counts as none. Undefined if there is none of any species. */
export function compositionOf(
  columns: readonly (readonly [ListedSpecies, Float64Array])[],
): TableComposition | undefined {
  const listed: Partial<Record<ListedSpecies, Float64Array>> = {};
  for (const [species, values] of columns) {
    if (values.every(Number.isNaN)) continue;
    const known = listed[species];
    if (known && species !== "hyperon") return { fault: `the table has two columns of ${species}s. Rename one` };
    listed[species] = known?.map((value, row) => value + values[row]) ?? values;
  }
  return Object.keys(listed).length > 0 ? { listed } : undefined;
}

/** In this range of ε lie a crust's nuclei, which tables count in many ways, and no hyperons. */
const CRUST_ENERGY = 100 * MEV_PER_FM3;
/** What rounding may add to a fraction, or to the sum of the baryons'. */
const [ROUNDING, ROUNDING_OF_SUM] = [1e-6, 0.01];

/**
 * The composition of the rows that were kept, which are these of the table's own. `placeOf` names a kept row. A cell that is no number is
 * unknown, and so is one of the crust that is no fraction.
 */
export function checkedComposition(
  { listed, fault }: TableComposition,
  rows: readonly number[],
  energy: Float64Array,
  placeOf: (row: number) => string,
): TableComposition {
  if (!listed) return { fault };
  const kept: Partial<Record<ListedSpecies, Float64Array>> = {};
  for (const [species, values] of Object.entries(listed) as [ListedSpecies, Float64Array][]) {
    const own = Float64Array.from(rows, (row) => values[row]);
    for (const [row, value] of own.entries()) {
      const isCrust = energy[row] < CRUST_ENERGY;
      const isOdd = value < -ROUNDING || value > 1 + ROUNDING;
      if (isOdd && !isCrust)
        return { fault: `${placeOf(row)} has ${value} ${species}s per baryon. Give fractions from 0 to 1` };
      if (isCrust && species === "hyperon" && value > ROUNDING)
        return { fault: `${placeOf(row)} has hyperons in the crust. If that column is of heavy nuclei, rename it` };
      own[row] = isOdd ? Number.NaN : Math.max(0, value);
    }
    kept[species] = own;
  }
  const baryonsOn = (row: number): number =>
    (kept.neutron?.[row] ?? 0) + (kept.proton?.[row] ?? 0) + (kept.hyperon?.[row] ?? 0);
  const crowded = energy.findIndex((value, row) => value > CRUST_ENERGY && baryonsOn(row) > 1 + ROUNDING_OF_SUM);
  return crowded < 0
    ? {
        listed: kept,
        hasGaps: Object.values(kept).some((values) =>
          values.some((value, row) => Number.isNaN(value) && energy[row] > CRUST_ENERGY),
        ),
      }
    : { fault: `the baryons' fractions on ${placeOf(crowded)} add up to more than 1. Check their labels` };
}
