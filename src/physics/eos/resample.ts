// Rows for codes that interpolate a table by splines or polynomials, and take no two rows at one pressure. Every row lies on
// the EOS, so a jump becomes a steep ramp.

import { InputError } from "../../base/errors.js";
import { spell } from "../../base/options/spelling.js";
import { intervalOf } from "../numerics.js";
import type { Eos } from "./eos.js";
import { jumpsOf, largeJumps, layerAt, logPressureAt } from "./layers.js";
import { type EosRow, rowIn, rowsOf, writtenRange } from "./rows.js";

/** In ln p: the width of a ramp. */
const RAMP = 2e-5;
/** Rows close in on a ramp by this ratio, so many on each side, which keeps a spline from ringing beside it. */
const CLOSING = 2.5;
const CLOSING_ROWS = 8;
/** A polynomial through four rows needs only these few, on each side, not to reach across the ramp. */
const FENCING_ROWS = 2;
/** Rows are evenly spaced in ln p + 2 ln ε, times a weight. That is 1 from p/ε = CORE_RATIO up, CRUST_WEIGHT at the surface, and FAR_WEIGHT past h = 1. */
const [CORE_RATIO, CRUST_WEIGHT, FAR_WEIGHT] = [0.02, 0.06, 0.2];
const TRIAL_POINTS = 4000;

function rowAt(eos: Eos, logP: number): EosRow {
  return rowIn(eos, layerAt(eos.layers, logP), logP);
}

/** The ramp at each jump, with so many rows on either side of it, in place of any that lie among those. */
function withRamps(logPressures: readonly number[], jumps: readonly number[], beside: number): number[] {
  const offsets = Array.from({ length: beside }, (_, i) => (RAMP * (CLOSING ** (i + 1) - 1)) / (CLOSING - 1));
  const [first, last] = [logPressures[0], logPressures[logPressures.length - 1]];
  const isClear = (logP: number, by: number): boolean => jumps.every((jump) => Math.abs(logP - jump) >= by);
  const fences = jumps.flatMap((jump) =>
    offsets.flatMap((offset) => [jump - offset, jump + RAMP + offset].filter((logP) => isClear(logP, 0.99 * offset))),
  );
  const inner = [
    ...logPressures.filter((logP) => isClear(logP, 1.5 * offsets[beside - 1] + RAMP)),
    ...fences,
    ...jumps.flatMap((jump) => [jump, jump + RAMP]),
  ];
  return [...new Set([first, last, ...inner.filter((logP) => first < logP && logP < last)])].sort((a, b) => a - b);
}

/** The rows of `rowsOf`, with each jump widened. */
export function widenedRows(eos: Eos): EosRow[] {
  const rows = rowsOf(eos);
  const jumps = jumpsOf(eos.layers).map(({ logP }) => logP);
  if (jumps.length === 0) return rows;
  return withRamps(
    rows.map(({ pressure }) => Math.log(pressure)),
    jumps,
    CLOSING_ROWS,
  ).map((logP) => rowAt(eos, logP));
}

/** Values of ln p that are dense where matter carries the star's mass, and sparse in the thin crust. */
function spread(eos: Eos, count: number): number[] {
  const [low, high] = writtenRange(eos.layers);
  const trial = Array.from({ length: TRIAL_POINTS }, (_, i) => low + ((high - low) * i) / (TRIAL_POINTS - 1));
  const rows = trial.map((logP) => rowAt(eos, Math.min(logP, high)));
  const measure = [0];
  for (let i = 1; i < rows.length; i++) {
    const { pressure, energy, enthalpy } = rows[i];
    const weight = enthalpy > 1 ? FAR_WEIGHT : Math.min(1, CRUST_WEIGHT + Math.sqrt(pressure / energy / CORE_RATIO));
    const step = trial[i] - trial[i - 1];
    // A jump gets rows of its own.
    measure.push(measure[i - 1] + weight * (step + 2 * Math.min(4 * step, Math.log(energy / rows[i - 1].energy))));
  }
  return Array.from({ length: count }, (_, row) => {
    const wanted = (measure[TRIAL_POINTS - 1] * row) / (count - 1);
    const i = intervalOf(measure, wanted);
    return Math.min(
      high,
      trial[i] + ((trial[i + 1] - trial[i]) * (wanted - measure[i])) / (measure[i + 1] - measure[i]),
    );
  });
}

/** At most `count` rows that keep the stars. A jump of over 1% is kept: as a ramp, or as two rows at one pressure. */
export function chosenRows(eos: Eos, count: number, asRamps: boolean): EosRow[] {
  const large = largeJumps(eos.layers).map((enthalpy) => logPressureAt(eos.layers, enthalpy));
  const beside = count >= 4 * large.length * (2 + 2 * CLOSING_ROWS) ? CLOSING_ROWS : FENCING_ROWS;
  const free = count - large.length * (asRamps ? 2 + 2 * beside : 2);
  if (free < count / 2)
    throw new InputError(
      `${eos.name}: ${count} rows are too few for its ${large.length} jumps. Ask for more with ${spell("rows")}.`,
    );
  if (asRamps) return withRamps(spread(eos, free), large, beside).map((logP) => rowAt(eos, logP));
  const sides = large.flatMap((logP) => [rowAt(eos, logP), rowIn(eos, layerAt(eos.layers, logP + RAMP), logP)]);
  return [...spread(eos, free).map((logP) => rowAt(eos, logP)), ...sides].sort(
    (a, b) => a.pressure - b.pressure || a.energy - b.energy,
  );
}
