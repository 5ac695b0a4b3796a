// What a figure says must be so: a band's edges, a contour's share, and the ticks.

import { expect, test } from "vitest";
import { contoursOfSamples, variableOf } from "../../src/compute/likelihood/contours.js";
import { smoothEdge } from "../../src/output/figures/smooth-edge.js";
import { Spread } from "../../src/output/figures/spread.js";
import { renderSvg } from "../../src/output/figures/svg.js";
import { ticksOf } from "../../src/output/figures/ticks.js";
import { normalDraw } from "../../src/physics/random.js";

const DRAWS = 2000;

/** The 97.5% point of `DRAWS` new Gaussian values at each of 60 places, as it was counted and as it is drawn. */
function edgesOf(mean, deviation) {
  const spread = new Spread();
  for (let place = 0; place < 60; place++)
    for (let draw = 0; draw < DRAWS; draw++)
      spread.add(place / 60, mean(place / 60) + deviation * normalDraw(1, draw, place), 1);
  const rows = spread.rows(DRAWS, DRAWS);
  const errorsOf = (points) => points.map(([at, value]) => value - mean(at) - 1.95996 * deviation);
  return [rows.map(({ at, quantile }) => [at, quantile(0.975)]), smoothEdge(rows, 0.975, false)].map(errorsOf);
}
const meanOf = (values) => values.reduce((sum, value) => sum + value) / values.length;
const rootMeanSquare = (values) => Math.sqrt(meanOf(values.map((value) => value ** 2)));

test("smoothing halves the noise of a bent edge, and moves it neither in nor out", () => {
  const [raw, smooth] = edgesOf((at) => 3 * Math.sin(3 * at), 1);
  expect(rootMeanSquare(smooth)).toBeLessThan(rootMeanSquare(raw) / 2);
  expect(Math.abs(meanOf(smooth) - meanOf(raw))).toBeLessThan(0.005);
});

test("smoothing keeps a kink that the draws resolve", () => {
  const [, smooth] = edgesOf((at) => 10 * Math.abs(at - 0.5), 0.05);
  // An average over the same neighbours would be off by 0.5.
  expect(smooth.length).toBeGreaterThan(60);
  expect(Math.max(...smooth.map(Math.abs))).toBeLessThan(0.02);
});

test("the contours of a thin, tilted Gaussian have about the area of its ellipses", () => {
  const x = Float64Array.from({ length: 5000 }, (_, row) => normalDraw(2, row, 0));
  const y = x.map((value, row) => value + 0.5 * normalDraw(2, row, 1));
  const weights = x.map(() => 1);
  const levels = [68, 95];
  for (const [i, rings] of contoursOfSamples(
    variableOf(y, weights),
    variableOf(x, weights),
    weights,
    levels,
  ).entries()) {
    const area = rings.flatMap((ring) => ring.slice(1).map(([a, b], k) => (a * ring[k][1] - b * ring[k][0]) / 2));
    const exact = -2 * Math.PI * 0.5 * Math.log(1 - levels[i] / 100);
    expect(Math.abs(Math.abs(meanOf(area) * area.length) / exact - 1)).toBeLessThan(0.06);
  }
});

test("any axis has enough ticks, each inside it and with a label of its own", () => {
  for (const scale of [1e-7, 0.013, 1, 470, 3e9])
    for (const [low, high] of [
      [0.02, 0.43],
      [1.0001, 1.0004],
      [-3, 7],
      [2, 900],
    ])
      for (const isLog of low > 0 ? [false, true] : [false]) {
        const ticks = ticksOf([scale * low, scale * high], isLog, 3);
        expect(new Set(ticks.map(({ label }) => label)).size).toBe(Math.max(3, ticks.length));
        for (const { at } of ticks) expect(at / scale > low - 1e-9 && at / scale < high * (1 + 1e-9)).toBe(true);
      }
  expect(ticksOf([0.9, 2.6], false, 4).map(({ label }) => label)).toEqual(["1.0", "1.5", "2.0", "2.5"]);
});

test("panels stand in line, whatever their ticks and however long the legend's names", async () => {
  const panel = (top) => ({
    x: { label: "x" },
    y: { label: "y" },
    series: [
      {
        name: "long ".repeat(30),
        points: [
          [0, 0],
          [1, top],
        ],
      },
    ],
  });
  const svg = await renderSvg({ panels: [1, 2, 0.0004, 9000].map(panel) });
  const corners = [
    ...svg.matchAll(
      /role-scope"[^>]*><g transform="translate\(([\d.]+),([\d.]+)\)"><path class="background"[^>]*h370v310/g,
    ),
  ];
  expect(corners).toHaveLength(4);
  expect([1, 2].map((i) => new Set(corners.map((corner) => corner[i])).size)).toEqual([2, 2]);
  expect(svg).toContain("long ".repeat(30).trim());
});
