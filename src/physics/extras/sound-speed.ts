// The largest c_s² in a star. Its matter spans every pressure up to the central one, so no integration is needed, and none could
// be trusted to step on a narrow peak.

import { soundSpeeds } from "../eos/laws/table.js";
import { causalUpTo, functionsOf, type Layer, type Layers, lawSoundSpeed } from "../eos/layers.js";
import { intervalOf } from "../numerics.js";
import type { MatterExtra } from "./extra.js";

const GOLDEN = (Math.sqrt(5) - 1) / 2;
/** The least c_s² that float32 can tell from 1. */
const LEAST_ACAUSAL = 1 + 2 ** -23;
const PEAK_ROUNDS = 20;
/** In ln p: where a law reaches the vacuum, it is looked at from this far below its top. */
const VACUUM_DEPTH = 200;

function peakBetween(speed: (logP: number) => number, from: number, to: number): number {
  let [low, high] = [from, to];
  for (let round = 0; round < PEAK_ROUNDS; round++) {
    const [left, right] = [high - GOLDEN * (high - low), low + GOLDEN * (high - low)];
    if (speed(left) < speed(right)) low = left;
    else high = right;
  }
  return (low + high) / 2;
}

/** c_s² along a layer, and the values of ln p at which it may have a peak. */
function courseOf({ law, logPLow, logPHigh }: Layer): { speed(logP: number): number; points: number[] } {
  const low = Math.max(logPLow, logPHigh - VACUUM_DEPTH);
  if (law.kind === "table" && !law.isSmooth) {
    const { at, values } = soundSpeeds(law);
    const speed = (logP: number): number => {
      const i = intervalOf(at, logP);
      if (at.length < 2 || logP < at[0]) return values[0] ?? lawSoundSpeed(law, logP);
      return values[i] + (values[i + 1] - values[i]) * Math.min(1, (logP - at[i]) / (at[i + 1] - at[i]));
    };
    return { speed, points: [low, ...at] };
  }
  const speed = (logP: number): number => lawSoundSpeed(law, logP);
  const samplePoints = Array.from(functionsOf(law).samplePoints?.(law).logPressures ?? []).filter(
    (logP) => low < logP && logP < logPHigh,
  );
  const points = [low, ...samplePoints, logPHigh];
  const values = points.map(speed);
  const isPeak = (i: number): boolean =>
    samplePoints.length > 0 && !(values[i - 1] > values[i]) && !(values[i + 1] > values[i]);
  const peaks = points.flatMap((logP, i) =>
    isPeak(i) ? [peakBetween(speed, points[i - 1] ?? logP, points[i + 1] ?? logP)] : [],
  );
  return { speed, points: [low, ...peaks, logPHigh] };
}

export function largestSoundSpeed(layers: Layers): (logP: number) => number {
  const flat = layers.flatMap(
    ({ law, logPHigh: end, ...layer }): Layers =>
      law.kind === "joined"
        ? law.layers
            .filter(({ logPLow }) => logPLow < end)
            .map((inner) => ({ ...inner, logPHigh: Math.min(end, inner.logPHigh) }))
        : [{ ...layer, law, logPHigh: end }],
  );
  const courses = flat.map(courseOf);
  const [places, records] = [[-Infinity], [0]];
  for (const [i, { speed, points }] of courses.entries()) {
    for (const logP of [...points.filter((point) => point < flat[i].logPHigh), flat[i].logPHigh]) {
      places.push(logP);
      records.push(Math.max(records[records.length - 1], speed(logP)));
    }
  }
  places.push(Infinity);
  return (logP) => {
    let layer = 0;
    while (layer < flat.length - 1 && flat[layer].logPHigh < logP) layer++;
    // A centre on the edge of a layer has none of the next.
    const largest = Math.max(records[intervalOf(places, logP - 1e-12)], courses[layer].speed(logP));
    // `causalUpTo` alone decides on which side of 1 this lies, since it allows for a table's rounding.
    return causalUpTo(layers, logP) ? Math.min(1, largest) : Math.max(LEAST_ACAUSAL, largest);
  };
}

export const soundSpeed: MatterExtra<"max_cs2"> = {
  name: "sound-speed",
  column: "max_cs2",
  ofMatter: ({ layers }) => largestSoundSpeed(layers),
};
