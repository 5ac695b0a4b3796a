// Samples a sequence of stars densely enough that no turn of M(h_c) is missed.

import { enthalpyAt, functionsOf, innermost, type Layers, largeJumps, lawEnergy, makesDwarfs } from "../eos/layers.js";
import type { Probe, Search } from "./probes.js";
import {
  ABOVE_JUMP,
  BELOW_JUMP,
  BESIDE_END,
  CRUST_ENTHALPY,
  DENSITY_STEP,
  DISTINCT,
  FINEST,
  LAST_RUNG,
  MOST_HALVINGS,
  PROMINENCE,
  PROMINENCE_DOUBT,
  REACH_DOWN,
  REACH_UP,
  SOFT,
  USUAL_END,
  USUAL_START,
  WIDE_RATIO,
} from "./tuning.js";

export interface ScanOptions {
  readonly step: number;
  /**
   * For a draw that the kernels left to the host. A star then costs less than a submission, so take one close scan, in place of a wide one that is
   * refined in several rounds.
   */
  readonly dense?: boolean;
  /** The scan reaches down the first stable branch to this mass, if the branch does. */
  readonly lowestMass: number;
}

const DENSE_RATIO = 1.02;
const LEAST_ENTHALPY = 1e-5;
/** Matter that ends before nuclear density makes white dwarfs, whose maximum may lie this many times below its end. */
const DWARF_RANGE = 100;

/** Whether the scan of any EOS that begins with these layers starts far below the usual place. */
export function startsUnusually([{ law }]: Layers): boolean {
  return law.kind === "polytrope" && law.gamma < 1.5;
}

function startOf(layers: Layers, jumps: readonly number[]): number {
  const { law } = layers[0];
  // A soft polytrope has its maximum mass far lower: the nearer Γ is to 4/3, the lower.
  if (law.kind === "polytrope" && startsUnusually(layers)) return Math.max(LEAST_ENTHALPY, (law.gamma - 4 / 3) / 10);
  const highest = innermost(layers).enthalpyHigh;
  if (makesDwarfs(layers)) return Math.min(highest / 2, Math.max(LEAST_ENTHALPY, highest / DWARF_RANGE));
  return Math.min(USUAL_START, highest / 2, BELOW_JUMP * (jumps.find((h) => h > CRUST_ENTHALPY) ?? 1));
}

function ladder(low: number, high: number, ratio: number): number[] {
  const rungs: number[] = [];
  for (let h = low; h < high / LAST_RUNG; h *= ratio) rungs.push(h);
  return rungs;
}

export function inSoftMatter(layers: Layers, low: number, high: number, ratio: number): number[] {
  const enthalpies: number[] = [];
  for (const { law, logPLow, logPHigh, enthalpyLow, enthalpyHigh } of layers) {
    if (enthalpyHigh <= low || enthalpyLow >= high) continue;
    const { enthalpyRises = [], logPressures = [], logDensities = [] } = functionsOf(law).samplePoints?.(law) ?? {};
    let [from, start] = [enthalpyLow, logPLow];
    let logDensity = logDensities[0] ?? Math.log(lawEnergy(law, logPLow));
    for (let i = 1; from < Math.min(high, enthalpyHigh); i++) {
      const isEnd = !(enthalpyLow + enthalpyRises[i] < enthalpyHigh);
      const to = isEnd ? enthalpyHigh : enthalpyLow + enthalpyRises[i];
      const rise = (isEnd ? Math.log(lawEnergy(law, logPHigh)) : logDensities[i]) - logDensity;
      if (!isEnd && rise < DENSITY_STEP) continue;
      const end = isEnd ? logPHigh : logPressures[i];
      if (from > low && rise / Math.log(to / from) > (SOFT * DENSITY_STEP) / Math.log(ratio)) {
        const parts = Math.ceil(rise / DENSITY_STEP);
        enthalpies.push(from);
        for (let part = 1; part < parts; part++)
          enthalpies.push(enthalpyAt(layers, start + ((end - start) * part) / parts));
      }
      from = to;
      start = end;
      logDensity += rise;
    }
  }
  return enthalpies.filter((h) => h < high);
}

/** Two sorted lists as one, without the failed stars. */
function merged(samples: readonly Probe[], added: Probe[]): Probe[] {
  if (samples.length === 0 && added.every((probe) => probe.mass > 0)) return added;
  const all: Probe[] = [];
  let next = 0;
  for (const probe of added) {
    while (next < samples.length && samples[next].enthalpy < probe.enthalpy) all.push(samples[next++]);
    if (probe.mass > 0 && probe.enthalpy !== samples[next]?.enthalpy) all.push(probe);
  }
  while (next < samples.length) all.push(samples[next++]);
  return all;
}

/** Midpoints of the intervals where the slope of M changes by more than its own size: a turn may hide there. */
function unresolved(samples: readonly Probe[]): number[] {
  const wanted: number[] = [];
  let before = Number.NaN;
  let halved = -1;
  for (let i = 0; i < samples.length - 1; i++) {
    const slope = (samples[i + 1].mass - samples[i].mass) / (samples[i + 1].enthalpy - samples[i].enthalpy);
    if (Math.abs(slope - before) > Math.min(Math.abs(slope), Math.abs(before))) {
      for (let j = Math.max(i - 1, halved + 1); j <= i; j++) {
        const low = samples[j].enthalpy;
        const high = samples[j + 1].enthalpy;
        if (high > low * (1 + FINEST)) wanted.push(Math.sqrt(low * high));
      }
      halved = i;
    }
    before = slope;
  }
  return wanted;
}

/** Where the EOS ends, two stars show whether the mass is still rising. */
function lastRungs(high: number, layers: Layers): number[] {
  return high === innermost(layers).enthalpyHigh ? [high / BESIDE_END, high] : [high];
}

/** The central log-enthalpies that a scan begins with. `jumps` are the EOS's large ones. */
export function firstScan(layers: Layers, jumps: readonly number[], ratio: number): number[] {
  const { law } = layers[0];
  // Such a polytrope has no stable star (Chandrasekhar 1964), and its mass winds round a spiral from the first.
  if (law.kind === "polytrope" && law.gamma <= 4 / 3) return [];
  return rungsBetween(
    layers,
    jumps,
    startOf(layers, jumps),
    Math.min(innermost(layers).enthalpyHigh, USUAL_END),
    ratio,
  );
}

/** An even ladder, with more stars on and above each jump and in soft matter. */
function rungsBetween(layers: Layers, allJumps: readonly number[], low: number, high: number, ratio: number): number[] {
  const jumps = allJumps.filter((h) => low < h && h < high);
  const even = ladder(low, high, ratio);
  even.push(...lastRungs(high, layers));
  const special = [
    ...jumps.flatMap((jump) => [jump, ...ABOVE_JUMP.map((factor) => jump * factor)]),
    ...inSoftMatter(layers, low, high, ratio),
  ];
  if (special.length === 0) return even;
  const all = Float64Array.from(even.concat(special.filter((h) => h < high))).sort();
  // Stars that float32 cannot tell apart would show turns that are only noise.
  const isDistinct = (h: number, i: number): boolean =>
    !(all[i + 1] < h * (1 + DISTINCT) || (jumps.includes(all[i - 1]) && h < all[i - 1] * (1 + DISTINCT)));
  return Array.from(all).filter((h, i) => jumps.includes(h) || isDistinct(h, i));
}

/** Stars in order of central log-enthalpy. */
export function* scan(layers: Layers, { step, dense, lowestMass }: ScanOptions): Search<Probe[]> {
  const highest = innermost(layers).enthalpyHigh;
  const ratio = dense ? DENSE_RATIO : WIDE_RATIO;
  let enthalpies = firstScan(layers, largeJumps(layers), ratio);
  let low = enthalpies[0];
  let high = enthalpies[enthalpies.length - 1];

  let samples: Probe[] = [];
  while (enthalpies.length > 0) {
    samples = merged(samples, yield { enthalpies, step, structureOnly: true });
    const last = samples.length - 1;
    if (last < 1) break;
    if (
      samples[0].enthalpy === low &&
      low > LEAST_ENTHALPY &&
      lowestMass < samples[0].mass &&
      samples[0].mass < samples[1].mass
    ) {
      enthalpies = ladder(low / REACH_DOWN, low, ratio);
      low = enthalpies[0];
    } else if (high < highest && samples[last].mass > samples[last - 1].mass * (1 - PROMINENCE_DOUBT * PROMINENCE)) {
      const reached = high;
      high = Math.min(highest, REACH_UP * high);
      enthalpies = [...ladder(reached * ratio, high, ratio), ...lastRungs(high, layers)];
    } else {
      break;
    }
  }
  return dense ? samples : yield* refined(samples, step);
}

function* refined(samples: Probe[], step: number, wanted = (_: number): boolean => true): Search<Probe[]> {
  for (let round = 0; round < MOST_HALVINGS; round++) {
    const enthalpies = unresolved(samples).filter(wanted);
    if (enthalpies.length === 0) break;
    samples = merged(samples, yield { enthalpies, step, structureOnly: true });
  }
  return samples;
}

/** A scan with more stars below and above it, so that it spans these central log-enthalpies. */
export function* widened(
  layers: Layers,
  samples: Probe[],
  [from, to]: readonly [number, number],
  step: number,
): Search<Probe[]> {
  if (samples.length < 2) return samples;
  const [first, last] = [samples[0].enthalpy, samples[samples.length - 1].enthalpy];
  const [low, high] = [from / WIDE_RATIO, Math.min(innermost(layers).enthalpyHigh, to * WIDE_RATIO)];
  const between = (a: number, b: number): number[] =>
    a < b ? rungsBetween(layers, largeJumps(layers), a, b, WIDE_RATIO) : [];
  const enthalpies = [...between(low, first), ...between(last, high)].filter(
    (h) => h < first / LAST_RUNG || h > last * LAST_RUNG,
  );
  if (enthalpies.length === 0) return samples;
  const all = merged(samples, yield { enthalpies, step, structureOnly: true });
  return yield* refined(all, step, (h) => h < first || h > last);
}
