// From the central values that a user names to the log-enthalpy that the solvers take.

import { InputError } from "../../base/errors.js";
import type { OptionTable } from "../../base/options/option.js";
import { spell } from "../../base/options/spelling.js";
import { choice } from "../../base/options/types.js";
import { BARYON_PER_FM3, G_PER_CM3, MEV_PER_FM3 } from "../units.js";
import { type Eos, restMassDensityAt } from "./eos.js";
import { energyAt, enthalpyAt, innermost, lastLogPressure, logPressureAt, makesDwarfs } from "./layers.js";

export const CENTRALS = ["pressure", "energy-density", "rest-mass-density", "baryon-density", "enthalpy"] as const;
export type Central = (typeof CENTRALS)[number];

export const CENTRAL_OPTIONS = {
  central: {
    type: choice(CENTRALS),
    help: "what the central values are: pressures or energy densities in MeV/fm^3, rest-mass densities in g/cm^3, baryon densities in fm^-3, or log-enthalpies",
    default: "pressure",
  },
} as const satisfies OptionTable;

const MEASURES: Record<Central, { unit: string; at(eos: Eos, logP: number): number }> = {
  pressure: { unit: " MeV/fm^3", at: (_, logP) => Math.exp(logP) / MEV_PER_FM3 },
  "energy-density": { unit: " MeV/fm^3", at: (eos, logP) => energyAt(eos.layers, logP) / MEV_PER_FM3 },
  "rest-mass-density": { unit: " g/cm^3", at: (eos, logP) => restMassDensityAt(eos, logP) / G_PER_CM3 },
  "baryon-density": { unit: " fm^-3", at: (eos, logP) => restMassDensityAt(eos, logP) / BARYON_PER_FM3 },
  enthalpy: { unit: "", at: (eos, logP) => enthalpyAt(eos.layers, logP) },
};

export const CENTRAL_UNITS = Object.fromEntries(CENTRALS.map((central) => [central, MEASURES[central].unit.trim()]));

export function centralValueAt(eos: Eos, central: Central, enthalpy: number): number {
  return MEASURES[central].at(eos, logPressureAt(eos.layers, enthalpy));
}

/** The ln p of this central value. Inside a density jump, that of the jump. */
export function logPressureOf(eos: Eos, central: Central, value: number): number {
  if (central === "pressure") return Math.min(Math.log(value * MEV_PER_FM3), innermost(eos.layers).logPHigh);
  if (central === "enthalpy") return logPressureAt(eos.layers, value);
  return lastLogPressure(eos.layers, (logP) => MEASURES[central].at(eos, logP) <= value);
}

export function checkCentralValue(eos: Eos, central: Central, value: number): void {
  const { unit, at } = MEASURES[central];
  const low = at(eos, eos.layers[0].logPLow) || 0;
  const high = at(eos, innermost(eos.layers).logPHigh);
  if (!(low < value && value <= high * (1 + 1e-12))) {
    const [from, to] = [low, high].map((end) => Number(end.toPrecision(6)));
    throw new InputError(
      `${eos.name}: a central ${central.replaceAll("-", " ")} of ${value}${unit} is outside this EOS, which runs from ` +
        `${from} to ${to}${unit}. Choose a value inside; nothing is extrapolated.`,
    );
  }
}

/** In MeV/fm³: far below the centre of any neutron star. */
const THIN_CENTRE = 10;

/** A central value that was meant in another unit mostly gives thin matter. `option` gave the highest value, which has this log-enthalpy. */
export function thinCentreWarnings(eos: Eos, central: Central, option: string, enthalpy: number): string[] {
  const energy = centralValueAt(eos, "energy-density", enthalpy);
  if (!(energy < THIN_CENTRE) || makesDwarfs(eos.layers)) return [];
  const { unit } = MEASURES[central];
  return [
    `${eos.name}: ${spell(option)} is a ${central.replace(/-(?=density)/, " ")}${unit && ` in${unit}`}, and gives a central energy density of at most ${energy.toPrecision(2)} MeV/fm^3, which makes no neutron star. Check its unit`,
  ];
}

/** p and ε in MeV/fm³, and h. All are NaN for a density inside a jump, which no matter has. */
export function centreOf(eos: Eos, central: Central, value: number): [number, number, number] {
  const logP = logPressureOf(eos, central, value);
  const isDensity = central !== "pressure" && central !== "enthalpy";
  if (isDensity && Math.abs(MEASURES[central].at(eos, logP) / value - 1) > 1e-6)
    return [Number.NaN, Number.NaN, Number.NaN];
  return [
    central === "pressure" ? value : Math.exp(logP) / MEV_PER_FM3,
    energyAt(eos.layers, logP) / MEV_PER_FM3,
    Math.min(enthalpyAt(eos.layers, logP), innermost(eos.layers).enthalpyHigh),
  ];
}

const BLOCK = 512;
const BLOCK_ERROR = 1e-11;

/**
 * Writes `centreAt(i)`, for i from `start` up to `end` of `count`, to the columns from `offset` on.
 * On a dense grid that would cost more than the kernel does. So where a cubic through four centres of a fixed block
 * meets a fifth to 1e-11, the block's other central values are read off the cubic. Every star is still integrated.
 */
export function fillCentres(
  centreAt: (index: number) => readonly number[],
  count: number,
  start: number,
  end: number,
  columns: readonly Float64Array[],
  offset: number,
  smooth: boolean,
): void {
  for (let block = start - (start % BLOCK); block < end; block += BLOCK) {
    const from = Math.max(start, block);
    const to = Math.min(end, block + BLOCK);
    const nodes = smooth && block + BLOCK < count ? [0, 1, 2, 3, 4].map((i) => centreAt(block + (i * BLOCK) / 4)) : [];
    const fourthDifference = (c: number): number =>
      nodes[0][c] - 4 * nodes[1][c] + 6 * nodes[2][c] - 4 * nodes[3][c] + nodes[4][c];
    if (nodes.length === 0 || !columns.every((_, c) => Math.abs(fourthDifference(c)) < BLOCK_ERROR * nodes[0][c])) {
      for (let i = from; i < to; i++) {
        const centre = centreAt(i);
        for (let c = 0; c < columns.length; c++) columns[c][offset + i - start] = centre[c];
      }
      continue;
    }
    for (const [c, column] of columns.entries()) {
      fillCubic(
        column.subarray(offset + from - start, offset + to - start),
        from - block,
        nodes.map((node) => node[c]),
      );
    }
  }
}

/** Newton's form of the cubic through the values at 0, 1/4, 1/2 and 3/4 of a block, from its `skipped`th star on. */
function fillCubic(out: Float64Array, skipped: number, values: readonly number[]): void {
  const base = values[0];
  const first = values[1] - base;
  const second = (values[2] - 2 * values[1] + base) / 2;
  const third = (values[3] - 3 * values[2] + 3 * values[1] - base) / 6;
  for (let i = 0; i < out.length; i++) {
    const t = (skipped + i) * (4 / BLOCK);
    out[i] = base + t * (first + (t - 1) * (second + (t - 2) * third));
  }
}
