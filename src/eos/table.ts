// From a table's rows to an equation of state. docs/tables.md says what a table means.

import { lineError } from "../errors.js";
import { median } from "../physics/numerics.js";
import { G_PER_CM3, MEV_PER_FM3, SOLAR_MASS } from "../physics/units.js";
import { crustUpTo, SLY_CRUST } from "./crust.js";
import { type Eos, restMassDensityAt } from "./eos.js";
import type { RawTable } from "./formats/format.js";
import { NUMBER_DENSITY_SIZES } from "./formats/units.js";
import { type Interpolation, tableLaw } from "./laws/table.js";
import { addLayer, enthalpyAt, innermost, type Layer, type Layers } from "./layers.js";
import { repair } from "./repair.js";

export interface TableOptions {
  readonly interpolation: Interpolation;
  readonly crust?: Pick<Eos, "name" | "layers">;
}

/** Adds one table law for each run of rows between two jumps. */
function addRows(layers: Layer[], pressure: Float64Array, energy: Float64Array, interpolation: Interpolation): void {
  for (let first = 0, end = 1; end <= pressure.length; end++) {
    if (end < pressure.length && pressure[end] > pressure[end - 1]) continue;
    if (end - first > 1) {
      const law = tableLaw(pressure.subarray(first, end), energy.subarray(first, end), interpolation);
      addLayer(layers, law, law.logP[end - first - 1], law.logP[0]);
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

/** Matter whose pressure runs out at nuclear density: it starts there, and with an adiabatic index that no gas has. */
function isSelfBound(pressure: Float64Array, energy: Float64Array): boolean {
  const next = pressure.findIndex((p) => p > pressure[0] * 1.001);
  const gamma =
    ((energy[0] + pressure[0]) / pressure[0]) * ((pressure[next] - pressure[0]) / (energy[next] - energy[0]));
  return energy[0] > 50 * MEV_PER_FM3 && gamma > 8;
}

/** In metres, for a star of 1.4 M☉ and 12 km: the depth that the SLy crust has below this pressure. */
function missingDepth(logP: number): number {
  const [mass, radius] = [1.4 * SOLAR_MASS, 12];
  const enthalpy = enthalpyAt(SLY_CRUST, Math.min(logP, Math.log(MEV_PER_FM3)));
  return (1000 * enthalpy * radius * (radius - 2 * mass)) / mass;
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
  const sizes = [ownUnit, ...NUMBER_DENSITY_SIZES, G_PER_CM3, G_PER_CM3 / 1000];
  return sizes.map((size) => size * ratio).find((scale) => scale > 0.75 && scale < 1.3);
}

export function tableEos(name: string, hash: string, table: RawTable, { interpolation, crust }: TableOptions): Eos {
  const { lines, pressure, density, baryons: listed, warnings } = repair(name, table);
  const notes = [`${table.note}; ${lines.length} rows, ${interpolation}`];
  const energy = table.lacksEnergy ? energyFromRestMass(pressure, density) : density;
  if (table.lacksEnergy)
    warnings.push(
      "it has no energy density, so that was integrated from the first law, taking eps = rho on the first row",
    );
  for (let i = 0; i < pressure.length; i++) {
    const p = pressure[i];
    if (energy[i] > 1e20 * G_PER_CM3 || p > 1000 * energy[i] || p < 1e-25 * energy[i]) {
      throw lineError(name, lines[i], "no star has matter of this pressure and density. Check the row, and the units.");
    }
  }

  const logP = Math.log(pressure[0]);
  let layers: Layer[] = [];
  if (isSelfBound(pressure, energy)) {
    notes.push(
      `self-bound matter: the star keeps a bare surface at ${(energy[0] / MEV_PER_FM3).toPrecision(4)} MeV/fm^3${crust ? ", with no crust" : ""}`,
    );
  } else if (crust) {
    layers = crustUpTo(crust.layers, logP, energy[0]) ?? [];
    const joined = `the crust of ${crust.name} is joined below p = ${(pressure[0] / MEV_PER_FM3).toPrecision(3)} MeV/fm^3`;
    notes.push(layers.length > 0 ? joined : `it reaches as low as the crust of ${crust.name}, so nothing was joined`);
  } else if (missingDepth(logP) > 10) {
    const depth = Number(missingDepth(logP).toPrecision(2));
    warnings.push(
      `it stops at ${(energy[0] / G_PER_CM3).toExponential(1)} g/cm^3, ${depth > 600 ? "with no crust" : "inside the crust"}, which leaves out ` +
        `about ${depth} m of a 1.4 Msun star's radius, and more of a lighter one's. --crust sly adds the rest`,
    );
  }
  addRows(layers, pressure, energy, interpolation);

  const baryons = table.lacksEnergy ? density : listed;
  const scale = baryons && restMassScale(layers, pressure, energy, baryons, table.lacksEnergy ? 1 : table.densityUnit);
  if (baryons && !scale)
    warnings.push("its baryon density does not agree with its energy density in any known unit, and is not used");
  if (!(innermost(layers).enthalpyHigh > 0))
    throw lineError(name, table.lines[0], "the rows span no range of pressure. Check the table.");
  return { name, hash, layers, restMassScale: scale ?? 1, notes, warnings: [...(table.warnings ?? []), ...warnings] };
}
