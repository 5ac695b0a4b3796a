// From a table's rows to an equation of state. docs/tables.md says what a table means.

import { lineError } from "../../base/errors.js";
import { type Eos, restMassDensityAt } from "../../physics/eos/eos.js";
import type { TableComposition } from "../../physics/eos/fractions.js";
import { type Interpolation, tableLaw } from "../../physics/eos/laws/table.js";
import { addLayer, innermost, type Layer, type Layers } from "../../physics/eos/layers.js";
import { DENSEST_ROW } from "../../physics/eos/rows.js";
import { byEffect, type Warning } from "../../physics/eos/warnings.js";
import { median } from "../../physics/numerics.js";
import { G_PER_CM3, MEV_PER_FM3 } from "../../physics/units.js";
import type { RawTable, ReadOptions } from "./formats/format.js";
import { checkedComposition } from "./formats/fractions.js";
import { NUMBER_DENSITIES } from "./formats/units.js";
import { repair } from "./repair.js";
import { doubtfulJoin, inferredBaryons, missingCrust, outerLayers, thermalPressure } from "./surface.js";

export interface TableOptions {
  readonly interpolation: Interpolation;
  readonly crust?: Pick<Eos, "name" | "layers">;
  /** Dark matter is not held to the densities of baryons, and needs no crust. */
  readonly isDarkMatter?: boolean;
  /** Asked before stars are solved to measure what a missing crust costs. Default: they always are. */
  readonly isMeasured?: (kind: Warning["kind"]) => boolean;
}

/** How to read a table, with the crust loaded. `key` stands for all of the options in a hash. */
export type CheckedOptions = TableOptions & ReadOptions & { readonly key: string };

/** Adds one table law for each run of rows between two jumps. */
function addRows(
  layers: Layer[],
  pressure: Float64Array,
  energy: Float64Array,
  interpolation: Interpolation,
  composition?: TableComposition,
): void {
  for (let first = 0, end = 1; end <= pressure.length; end++) {
    if (end < pressure.length && pressure[end] > pressure[end - 1]) continue;
    if (end - first > 1) {
      const law = tableLaw(pressure.subarray(first, end), energy.subarray(first, end), interpolation);
      const listed = Object.entries(composition?.listed ?? {}).map(([name, all]) => [name, all.subarray(first, end)]);
      const own = composition?.listed ? { ...composition, listed: Object.fromEntries(listed) } : composition;
      addLayer(layers, own ? { ...law, composition: own } : law, law.logP[end - first - 1], law.logP[0]);
    }
    first = end;
  }
}

/** The first law, d(ε/ρ) = p dρ/ρ², with a power law between rows and ε = ρ on the first. */
function energyFromRestMass(pressure: Float64Array, rho: Float64Array): Float64Array {
  let perMass = 1;
  return rho.map((density, i) => {
    if (i > 0) {
      const [before, after] = [pressure[i - 1] / rho[i - 1], pressure[i] / density];
      const mean = Math.abs(after / before - 1) < 1e-8 ? after : (after - before) / Math.log(after / before);
      perMass += mean * Math.log(density / rho[i - 1]);
    }
    return perMass * density;
  });
}

/**
 * The table's baryon density over (ε + p) e^{−h}: the median over the core, where the baryons are. Its unit is the one
 * that makes this near 1, and there is none if the column is something else.
 */
function restMassScale(
  layers: Layers,
  pressure: Float64Array,
  energy: Float64Array,
  baryons: Float64Array,
  ownUnit = Number.NaN,
): number | undefined {
  const inside: number[] = [];
  for (let i = 0; i < pressure.length; i++) {
    if (pressure[i] !== pressure[i - 1] && pressure[i] !== pressure[i + 1] && baryons[i] > 0) inside.push(i);
  }
  const core = inside.filter((i) => energy[i] > 100 * MEV_PER_FM3 && energy[i] < 1500 * MEV_PER_FM3);
  const rows = (core.length > 0 ? core : inside).filter((_, i, all) => i % Math.ceil(all.length / 50) === 0);
  const ratio = median(
    rows.map((i) => baryons[i] / restMassDensityAt({ layers, restMassScale: 1 }, Math.log(pressure[i]))),
  );
  const sizes = [ownUnit, ...NUMBER_DENSITIES.map(({ size }) => size), G_PER_CM3, G_PER_CM3 / 1000];
  return sizes.map((size) => size * ratio).find((scale) => scale > 0.75 && scale < 1.3);
}

/** No matter has a lower p/ε. */
const LEAST_RATIO = 1e-25;

/** Codes that take the logarithm of the pressure write 1 dyn/cm² for none, in the table's lowest row. */
function withoutPlaceholder(table: RawTable): RawTable {
  const { pressure, density } = table;
  const row = [0, pressure.length - 1].find((end) => pressure[end] > 0 && pressure[end] < LEAST_RATIO * density[end]);
  if (row === undefined || pressure.some((p) => p > 0 && p < pressure[row])) return table;
  const text = `${table.counts ?? "line"} ${table.lines[row]}: no matter has so low a pressure, so it is taken for 0`;
  return {
    ...table,
    pressure: pressure.with(row, 0),
    warnings: [...(table.warnings ?? []), { kind: "assumed", text }],
  };
}

/** `lines` are those of the rows that were kept, and `energy` is theirs. */
function keptComposition(
  name: string,
  table: RawTable,
  lines: Uint32Array,
  energy: Float64Array,
): TableComposition | undefined {
  if (!table.composition) return undefined;
  const rowOfLine = new Map(Array.from(table.lines, (line, row) => [line, row]));
  const rows = Array.from(lines, (line) => rowOfLine.get(line) as number);
  return checkedComposition(
    table.composition,
    rows,
    energy,
    (row) => `${table.counts ?? "line"} ${lines[row]} of ${name}`,
  );
}

export function tableEos(name: string, hash: string, given: RawTable, options: TableOptions): Eos {
  const table = withoutPlaceholder(given);
  const { interpolation } = options;
  const { lines, pressure, density, baryons: listed, surfaceDensity, warnings: repairs } = repair(name, table);
  const warnings = [...(table.warnings ?? []), ...repairs];
  const energy = table.lacksEnergy ? energyFromRestMass(pressure, density) : density;
  if (table.lacksEnergy) {
    const text =
      "it has no energy density, so that was integrated from the first law, taking eps = rho on the first row";
    warnings.push({ kind: "assumed", text });
  }
  for (let i = 0; i < pressure.length; i++) {
    const p = pressure[i];
    if ((energy[i] > DENSEST_ROW && !options.isDarkMatter) || p > 1000 * energy[i] || p < LEAST_RATIO * energy[i])
      throw lineError(
        name,
        lines[i],
        "no star has matter of this pressure and density. Check the row, and the units.",
        table.counts,
      );
  }
  const { layers, note, isBare, isJoined, warning } = outerLayers(pressure, energy, surfaceDensity, options.crust);
  addRows(layers, pressure, energy, interpolation, keptComposition(name, table, lines, energy));
  if (!(innermost(layers).enthalpyHigh > 0))
    throw lineError(name, table.lines[0], "the rows span no range of pressure. Check the table.", table.counts);

  const baryons = table.lacksEnergy ? density : listed;
  const scale = baryons && restMassScale(layers, pressure, energy, baryons, table.lacksEnergy ? 1 : table.densityUnit);
  if (baryons && !scale)
    warnings.push({
      kind: "baryons",
      text: "its baryon density does not agree with its energy density in any known unit, and is not used",
    });
  const ofSurface = [
    warning,
    thermalPressure(pressure, energy),
    isBare && missingCrust(layers, options.isMeasured),
    isJoined &&
      options.crust &&
      doubtfulJoin({ layers, restMassScale: scale }, options.crust.layers, Math.log(pressure[0])),
  ];
  for (const more of options.isDarkMatter ? [] : ofSurface) if (more) warnings.push(more);
  warnings.sort(byEffect);
  return {
    name,
    hash,
    layers,
    restMassScale: scale ?? 1,
    ...(!scale && { baryons: inferredBaryons(layers) }),
    ...(table.baryonMass && { statedBaryonMass: table.baryonMass }),
    notes: [`${table.note}; ${lines.length} rows, ${interpolation}`, ...(note ? [note] : [])],
    warnings: warnings.map(({ text }) => text),
    warningKinds: warnings.map(({ kind }) => kind),
  };
}
