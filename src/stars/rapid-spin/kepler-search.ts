// Finds an EOS's heaviest star at the Kepler limit, and its Kepler stars of given masses. It is blind to the solver, as other searches are.

import { UNRESOLVED } from "../../physics/accuracy/steps.js";
import { innermost, type Layers, largeJumps } from "../../physics/eos/layers.js";
import { logSpaced, relativeError } from "../../physics/numerics.js";
import type { Accuracy } from "../../physics/star.js";
import { limitOf, type RotatingStar, settledShare } from "./star.js";

/** Kepler stars by their central log-enthalpies, on one of a solver's grids. Level 0 is the coarsest. */
export interface KeplerRequest {
  readonly enthalpies: readonly number[];
  readonly level: number;
  /** Whether only their frequencies are to be reported. */
  readonly isForMass?: boolean;
}
export type KeplerSearch<Result> = Generator<KeplerRequest, Result, readonly (RotatingStar | string)[]>;

export interface KeplerStar {
  readonly enthalpy: number;
  readonly mass: number;
  readonly hertz: number;
}

/** A star that does not exist is undefined. */
export interface KeplerStars {
  readonly heaviest?: KeplerStar;
  readonly atMasses: readonly (KeplerStar | undefined)[];
  /** Whether one of those exists, but was not resolved. */
  readonly isPartial: boolean;
}

/** What is known of the static stars. */
export interface KeplerTargets {
  readonly layers: Layers;
  readonly masses: readonly number[];
  /** The central log-enthalpies of the heaviest, and of the lightest that is wanted, or NaN. */
  readonly heaviest: number;
  readonly lightest: number;
  readonly hasTwins: boolean;
  /** Whether a star on the EOS's end counts as the heaviest. */
  readonly stopsAtEnd: boolean;
}

/** M is flat at its maximum, so that star's centre, and with it its frequency, is known this many times less well. */
export const FLAT_MAXIMUM = 10;
/** The ratios between a scan's central log-enthalpies, and the half-widths in ln h of the stencil about a maximum on each level. */
const [SPACING, SPACING_OF_TWINS, STENCILS] = [1.3, 1.08, [0.04, 0.025, 0.015]];
/** Spin lowers the centre of a star of a given mass, to no less than this share of the static star's log-enthalpy. */
const LOWEST_SHARE = 0.6;
const [MOST_EXTENSIONS, MOST_MOVES] = [4, 8];
/** A peak of the scan that is this near its highest may be the higher in truth. */
const RIVAL = 0.97;

class Unresolved extends Error {}

function* starsAt(enthalpies: readonly number[], level: number, isForMass = false): KeplerSearch<KeplerStar[]> {
  return (yield { enthalpies, level, isForMass }).map((star, i) => {
    if (typeof star === "string") throw new Unresolved();
    return { enthalpy: enthalpies[i], mass: star.mass_msun, hertz: star.spin_hz };
  });
}

function* scan({ layers, masses, heaviest, lightest, hasTwins }: KeplerTargets): KeplerSearch<KeplerStar[]> {
  const end = innermost(layers).enthalpyHigh;
  const spacing = hasTwins ? SPACING_OF_TWINS : SPACING;
  const [low, high] = [LOWEST_SHARE * (lightest || heaviest), Math.min(end, 1.06 * heaviest)];
  const even = logSpaced(low, high, 1 + Math.max(2, Math.ceil(Math.log(high / low) / Math.log(spacing))));
  const atJumps = largeJumps(layers).flatMap((jump) => [jump, 1.02 * jump].filter((h) => low < h && h < high));
  let stars = yield* starsAt(
    [...new Set([...even, ...atJumps])].sort((a, b) => a - b),
    0,
  );
  for (let more = 0; more < MOST_EXTENSIONS; more++) {
    const [first, before, last] = [stars[0], ...stars.slice(-2)];
    const above =
      last.mass > before.mass && last.enthalpy < end ? [Math.min(end, SPACING_OF_TWINS * last.enthalpy)] : [];
    const below = first.mass > Math.min(...masses) ? [first.enthalpy / SPACING] : [];
    if (above.length + below.length === 0) break;
    stars = [...stars, ...(yield* starsAt([...below, ...above], 0))].sort((a, b) => a.enthalpy - b.enthalpy);
  }
  return stars;
}

/** The parabolas in ln h through three stars: the star that they give anywhere, and where its mass is greatest. */
function curveThrough(stars: readonly KeplerStar[]): { at(enthalpy: number): KeplerStar; peak: number } {
  const [x0, x1, x2] = stars.map(({ enthalpy }) => Math.log(enthalpy));
  const [ofMass, ofHertz] = (["mass", "hertz"] as const).map((part) => {
    const [y0, y1, y2] = stars.map((star) => star[part]);
    const slope = (y1 - y0) / (x1 - x0);
    return [y0, slope, ((y2 - y1) / (x2 - x1) - slope) / (x2 - x0)];
  });
  const parabola = ([start, slope, bend]: number[], x: number): number => start + (x - x0) * (slope + (x - x1) * bend);
  const [, slope, bend] = ofMass;
  return {
    at: (enthalpy) => ({
      enthalpy,
      mass: parabola(ofMass, Math.log(enthalpy)),
      hertz: parabola(ofHertz, Math.log(enthalpy)),
    }),
    peak: bend < 0 ? Math.exp((x0 + x1 - slope / bend) / 2) : stars[2].mass > stars[0].mass ? Infinity : 0,
  };
}

/** The maximum of the mass near a guess, on the stretch between the jumps around it. It may lie on that stretch's end. */
function* peakNear(layers: Layers, guess: number, level: number): KeplerSearch<KeplerStar> {
  const edges = [0, ...largeJumps(layers), innermost(layers).enthalpyHigh];
  const above = edges.findIndex((edge) => edge >= guess);
  const [low, high] = [edges[above - 1], edges[above]];
  const ratio = Math.min(Math.exp(STENCILS[level]), Math.sqrt(high / low));
  for (let [move, centre] = [0, guess]; move < MOST_MOVES; move++) {
    const first = Math.max(low, Math.min(high / ratio, centre) / ratio);
    const enthalpies = [first, first * ratio, centre * ratio >= high ? high : Math.min(high, first * ratio * ratio)];
    const stars = yield* starsAt(enthalpies, level);
    const curve = curveThrough(stars);
    if (curve.peak <= low && first === low) return stars[0];
    if (curve.peak >= high && enthalpies[2] === high) return stars[2];
    if (first <= curve.peak && curve.peak <= enthalpies[2]) return curve.at(curve.peak);
    centre = Math.min(enthalpies[1] * ratio ** 3, Math.max(enthalpies[1] / ratio ** 3, curve.peak));
  }
  throw new Unresolved();
}

function* highestPeak(layers: Layers, guesses: readonly number[], level: number): KeplerSearch<KeplerStar> {
  const peaks: KeplerStar[] = [];
  for (const guess of guesses) peaks.push(yield* peakNear(layers, guess, level));
  return peaks.reduce((best, peak) => (peak.mass > best.mass ? peak : best));
}

/** A star of nearly the wanted mass, with the slopes in ln h of the mass and the frequency there. */
interface NearMass {
  readonly star: KeplerStar;
  readonly slopes: readonly [mass: number, hertz: number];
}

/** By the secant method within a bracket, until the last step can be taken along the secant. */
function* nearMass(
  mass: number,
  bracket: readonly KeplerStar[],
  level: number,
  within: number,
  start?: NearMass,
): KeplerSearch<NearMass> {
  const secant = (a: KeplerStar, b: KeplerStar): NearMass => {
    const step = Math.log(b.enthalpy / a.enthalpy);
    return { star: b, slopes: [(b.mass - a.mass) / step, (b.hertz - a.hertz) / step] };
  };
  let [low, high] = bracket.map(({ enthalpy }) => enthalpy);
  let near = start ?? secant(bracket[1], bracket[0]);
  for (let move = 0; move < 2 * MOST_MOVES; move++) {
    const aimed = near.star.enthalpy * Math.exp((mass - near.star.mass) / near.slopes[0]);
    const [star] = yield* starsAt([low <= aimed && aimed <= high ? aimed : Math.sqrt(low * high)], level, true);
    const isFromOwnLevel = move > 0 || !start;
    near =
      isFromOwnLevel && relativeError(star.enthalpy, near.star.enthalpy) > 1e-3
        ? secant(near.star, star)
        : { ...near, star };
    if (Math.abs((mass - star.mass) / near.slopes[0]) < within) return near;
    [low, high] = star.mass < mass ? [star.enthalpy, high] : [low, star.enthalpy];
  }
  throw new Unresolved();
}

function landed(mass: number, { star, slopes }: NearMass): KeplerStar {
  const step = (mass - star.mass) / slopes[0];
  return { enthalpy: star.enthalpy * Math.exp(step), mass, hertz: star.hertz + step * slopes[1] };
}

function agree(rough: KeplerStar | undefined, fine: KeplerStar | undefined, limit: number, widening = 1): boolean {
  if (!rough || !fine) return rough === fine;
  return relativeError(rough.mass, fine.mass) < limit && relativeError(rough.hertz, fine.hertz) < widening * limit;
}

/**
 * Among twins, the star of lowest central pressure is given. Each level is tried until its stars differ from the last one's by what
 * `settledShare` allows. With `accuracy` null, the solver sees to the accuracy of level 1 itself.
 */
export function* keplerStars(
  targets: KeplerTargets,
  accuracy: Accuracy | null,
): KeplerSearch<KeplerStars | typeof UNRESOLVED> {
  const { layers, masses } = targets;
  const limit = limitOf(accuracy ?? "high", "mass_msun", Infinity);
  const settled = settledShare(layers, LOWEST_SHARE * targets.lightest, 1);
  let isPartial = false;
  try {
    const scanned = yield* scan(targets);
    const top = Math.max(...scanned.map(({ mass }) => mass));
    let guesses = scanned.flatMap(({ enthalpy, mass }, i) => {
      if (mass < Math.max(RIVAL * top, scanned[i - 1]?.mass ?? 0, scanned[i + 1]?.mass ?? 0)) return [];
      if (largeJumps(layers).includes(enthalpy)) return [enthalpy, enthalpy * (1 + 1e-9)];
      const three = scanned.slice(Math.max(0, Math.min(i - 1, scanned.length - 3))).slice(0, 3);
      return Math.min(three[2].enthalpy, Math.max(three[0].enthalpy, curveThrough(three).peak));
    });
    let rough: KeplerStars | undefined;
    const nearMasses: (NearMass | undefined)[] = [];
    for (const level of STENCILS.keys()) {
      const peak = yield* highestPeak(layers, guesses, level);
      if (guesses.length === 1) guesses = [peak.enthalpy];
      const rising = [...scanned.filter(({ enthalpy }) => enthalpy < peak.enthalpy), peak];
      for (const [i, mass] of masses.entries()) {
        const above = rising.findIndex((star) => star.mass >= mass);
        // A finer level may put the star a little outside the coarse stars' bracket.
        const bracket = [rising[above - 1], rising[above]].map(
          (star, end) =>
            star && {
              ...star,
              enthalpy: level > 0 && star !== peak ? star.enthalpy * [0.98, 1.02][end] : star.enthalpy,
            },
        );
        try {
          nearMasses[i] =
            above < 1
              ? undefined
              : yield* nearMass(mass, bracket, level, (level === 0 ? 10 : accuracy ? 2 : 0.3) * limit, nearMasses[i]);
        } catch (error) {
          // No other solver would do better than the one that sees to its own accuracy.
          if (accuracy || !(error instanceof Unresolved)) throw error;
          [nearMasses[i], isPartial] = [undefined, true];
        }
      }
      const isMaximum = targets.stopsAtEnd || peak.enthalpy < innermost(layers).enthalpyHigh;
      const fine = {
        heaviest: isMaximum ? peak : undefined,
        atMasses: nearMasses.map((near, i) => near && landed(masses[i], near)),
        isPartial,
      };
      const isSettled = ({ heaviest, atMasses }: KeplerStars): boolean =>
        agree(heaviest, fine.heaviest, settled * limit, FLAT_MAXIMUM) &&
        atMasses.every((star, i) =>
          agree(star, fine.atMasses[i], settled * limitOf(accuracy as Accuracy, "spin_hz", masses[i])),
        );
      if (rough && (!accuracy || isSettled(rough))) return fine;
      rough = fine;
    }
  } catch (error) {
    if (!(error instanceof Unresolved)) throw error;
  }
  return UNRESOLVED;
}
