// The panels of the curves, the band and the observations: the same on the page and in the saved figure.

import { BAND_COLOURS, OBSERVATION_COLOURS } from "../api/posterior/posterior-figure.js";
import { AREAS, COLOURS, type Figure, type Panel, type Series } from "../output/figures/figure.js";
import { LAMBDA_AXIS, MASS_AXIS, RADIUS_AXIS, shortName } from "../output/figures/sequence-figures.js";
import { type EosChoice, TABLE_FLAGS } from "./view.js";
import type { Curve } from "./worker/curve.js";

export interface Scene {
  readonly current?: Curve;
  readonly pins: readonly Curve[];
  /** For each panel. */
  readonly band: readonly (readonly Series[])[];
  readonly contours: readonly Series[];
}

export const ACAUSAL = "sound faster than light";
const PIN_COLOURS = COLOURS.slice(1);
/** Axes grow in such steps, so that they stand still while a slider moves: in M☉, km and MeV/fm³. */
const [MASS_STEP, RADIUS_STEP, ENERGY_STEP] = [0.5, 2, 500];
const USUAL = {
  radius: [8, 16],
  mass: 2.5,
  lambda: [1, 1e5],
  energy: [30, 2000],
  pressure: [0.1, 3000],
  sound: 1.25,
} as const;
/** Stars lighter than this share of their curve's heaviest swell to hundreds of km, and may leave the panel. */
const LEAST_SHARE = 0.25;
/** In km. Beyond it, these are no neutron stars, and the axes follow the data. */
const LARGEST_RADIUS = 60;

export function labelOf(named: EosChoice): string {
  return [shortName(named.eos), ...TABLE_FLAGS.flatMap((flag) => (named[flag] ? [`${flag} ${named[flag]}`] : []))].join(
    ", ",
  );
}

export function curvesOf({ current, pins }: Scene): { curve: Curve; name: string; colour: string }[] {
  const curves = [...pins, ...(current ? [current] : [])];
  const labels = curves.map(({ named }) => labelOf(named));
  return curves.map((curve, i) => ({
    curve,
    name: labels.indexOf(labels[i]) < i ? `${labels[i]} (${curve === current ? "now" : i + 1})` : labels[i],
    colour: curve === current ? COLOURS[0] : PIN_COLOURS[i],
  }));
}

/** Each run of points that `isIn` holds, with `reach` more at either end. */
function runsOf(points: Series["points"], isIn: (index: number) => boolean, reach: number): Series["points"][] {
  const runs: Series["points"][] = [];
  for (let start = 0, end = 0; start < points.length; start = end + 1) {
    for (end = start; end < points.length && isIn(end); ) end++;
    if (end > start) runs.push(points.slice(Math.max(0, start - reach), end + reach));
  }
  return runs.filter(({ length }) => length > 1);
}

function marked(
  name: string,
  points: Series["points"],
  isStable: (i: number) => boolean,
  isCausal: (i: number) => boolean,
): Series[] {
  return [
    ...runsOf(points, (i) => !isCausal(i), 0).map((run): Series => ({ name: ACAUSAL, style: "halo", points: run })),
    ...runsOf(points, (i) => !isStable(i), 1).map((run): Series => ({ name, style: "dashed", points: run })),
    ...runsOf(points, isStable, 0).map((run): Series => ({ name, points: run })),
  ];
}

function upTo(step: number, values: readonly number[]): number {
  return step * Math.ceil(Math.max(...values.filter(Number.isFinite)) / step);
}

function axesOf(scene: Scene): Pick<Panel, "x" | "y">[] {
  const shown = curvesOf(scene).flatMap(({ curve: { stars } }) => {
    const heaviest = Math.max(...stars.mass_msun.filter(Number.isFinite));
    return Array.from(stars.mass_msun, (mass, i) => [stars.radius_km[i], mass, stars.eps_c_mev_fm3[i]]).filter(
      ([, mass]) => mass > LEAST_SHARE * heaviest,
    );
  });
  const others = [...(scene.band[0] ?? []), ...scene.contours].flatMap(({ points }) =>
    points.filter(([, mass]) => mass > 1),
  );
  const radii = [...shown.map(([radius]) => radius), ...others.flatMap(([low, , high]) => [low, high ?? low])];
  const isUsual = radii.every((radius) => radius < LARGEST_RADIUS);
  const usual = (low: number, high: number): { domain?: [number, number] } => (isUsual ? { domain: [low, high] } : {});
  const mass = {
    ...MASS_AXIS,
    ...usual(0, upTo(MASS_STEP, [USUAL.mass, ...[...shown, ...others].map(([, one]) => 1.03 * one)])),
  };
  const densest = upTo(ENERGY_STEP, [USUAL.energy[1], ...shown.map(([, , energy]) => energy)]);
  const energy = "Energy density (MeV/fm³)";
  const sounds = curvesOf(scene).flatMap(({ curve }) =>
    curve.sound.flatMap(([at, cs2]) => (at < densest ? [cs2] : [])),
  );
  const [least, most] = [-1, 1].map(
    (sign, i) =>
      sign *
      upTo(
        RADIUS_STEP,
        [USUAL.radius[i], ...radii].map((radius) => sign * radius),
      ),
  );
  return [
    { x: { ...RADIUS_AXIS, ...usual(least, most) }, y: mass },
    { x: mass, y: { ...LAMBDA_AXIS, ...usual(...USUAL.lambda) } },
    {
      x: { label: energy, log: true, ...usual(USUAL.energy[0], densest) },
      y: { label: "Pressure (MeV/fm³)", log: true, ...usual(...USUAL.pressure) },
    },
    {
      x: { label: energy, ...usual(0, densest) },
      y: { label: "Sound speed squared (c²)", ...usual(0, Math.min(3, upTo(0.25, [USUAL.sound, ...sounds]))) },
    },
  ];
}

/** Where a star lies in each panel. */
export function placesOf({ stars, sound }: Curve, star: number): number[][] {
  const [mass, energy] = [stars.mass_msun[star], stars.eps_c_mev_fm3[star]];
  const near = sound.find(([at]) => at >= energy) ?? [];
  return [
    [stars.radius_km[star], mass],
    [mass, stars.lambda?.[star] ?? Number.NaN],
    [energy, stars.p_c_mev_fm3[star]],
    [energy, near[1]],
  ];
}

export function figureOfScene(scene: Scene): Figure & { panels: Panel[]; colours: Record<string, string> } {
  const series: Series[][] = [scene.contours, [], [], []].map((own, panel) => [...(scene.band[panel] ?? []), ...own]);
  for (const { curve, name } of curvesOf(scene)) {
    const { stable, causal, eps_c_mev_fm3: centres } = curve.stars;
    const places = Array.from(stable, (_, star) => placesOf(curve, star));
    for (const panel of [0, 1])
      series[panel].push(
        ...marked(
          name,
          places.map((place) => place[panel]),
          (i) => stable[i] === 1,
          (i) => causal[i] === 1,
        ),
      );
    // Matter is drawn whole up to the centre of the last stable star.
    const reached = centres[stable.lastIndexOf(1)];
    for (const [i, points] of [curve.pressure, curve.sound].entries())
      series[2 + i].push(
        ...marked(
          name,
          points,
          (at) => points[at][0] <= reached,
          (at) => points[at][0] <= curve.acausalFrom,
        ),
      );
  }
  const observed = [...new Set(scene.contours.map(({ name }) => name))];
  const isUnder = ({ style }: Series): number => Number(AREAS.includes(style)) * 2 + Number(style === "halo");
  return {
    note: "Dashed: unstable stars, and matter that no stable star holds",
    panels: axesOf(scene).map((axes, i) => ({
      ...axes,
      series: series[i].toSorted((a, b) => isUnder(b) - isUnder(a)),
    })),
    colours: {
      ...BAND_COLOURS,
      "prior, 50%": "#c4c4c4",
      [ACAUSAL]: "#fbd0cb",
      ...Object.fromEntries(
        observed.map((name, i) => [name, OBSERVATION_COLOURS.at(-1 - (i % OBSERVATION_COLOURS.length))]),
      ),
      ...Object.fromEntries(curvesOf(scene).map(({ name, colour }) => [name, colour])),
    },
  };
}
