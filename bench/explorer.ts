// From a slider's move to the frame that shows its curve, against the library on the same adapter.

import { findChromium, openBrowser, settled } from "../scripts/browser.js";
import { serveSite, siteOf } from "../src/cli/site.js";
import { loadEos, openSolver } from "../src/index.js";
import { median } from "../src/physics/numerics.js";
import { CURVE_STARS } from "../src/web/view.js";
import { type Bench, type Cost, markdownTable, ratios, spread } from "./measure.js";

const VALUES = Array.from({ length: 60 }, (_, move) => (34_300 + 5 * move) / 1000);
/** The first moves warm the compilers. */
const WARMING_MOVES = 20;
const FRAME_MS = 1000 / 60;

function costOfMoves(milliseconds: readonly number[]): Cost {
  return { seconds: median(milliseconds.slice(WARMING_MOVES)) / 1000, cpuSeconds: Number.NaN, megabytes: Number.NaN };
}

/** Runs in the page. */
async function moveSlider(values: readonly number[]): Promise<number[]> {
  const slider = document.querySelector("input[type=range]") as HTMLInputElement;
  const nextFrame = (): Promise<number> => new Promise(requestAnimationFrame);
  const isBusy = (id: string): boolean => document.getElementById(id)?.ariaBusy === "true";
  const times = [];
  for (const value of values) {
    // A browser hands over input at the start of a frame.
    await nextFrame();
    const began = performance.now();
    slider.value = String(value);
    slider.dispatchEvent(new Event("input"));
    while (isBusy("plots")) await nextFrame();
    times.push(performance.now() - began);
    while (isBusy("numbers")) await nextFrame();
    await nextFrame();
  }
  return times;
}

/** Returns what prints the trials; or nothing, without a browser. */
export async function addExplorer({ rounds }: Bench): Promise<(() => string) | false> {
  if (!findChromium()) {
    console.error("leaving out the explorer, as there is no chromium on the PATH");
    return false;
  }
  const site = await siteOf([]);
  let shown = "";
  rounds.add("page", 1, async () => {
    const [server, browser] = [await serveSite(site, 0), await openBrowser(true)];
    const page = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    await page.goto(server.url);
    await settled(page);
    const times = await page.evaluate(moveSlider, VALUES);
    shown = await page.innerText("#adapter");
    await browser.close();
    server.close();
    return costOfMoves(times);
  });
  rounds.add("page's library", 1, async () => {
    const solver = await openSolver({ backend: "gpu", adapter: /swiftshader/.test(shown) ? "swiftshader" : undefined });
    const times = [];
    for (const value of VALUES) {
      const began = performance.now();
      await solver.grid([await loadEos(`piecewise:logp1=${value},gamma1=3.005,gamma2=2.988,gamma3=2.851`)], {
        stars: CURVE_STARS,
      });
      times.push(performance.now() - began);
    }
    await solver.close();
    return costOfMoves(times);
  });
  return () => {
    const [page, library] = ["page", "page's library"].map((name) =>
      rounds.values(name, "seconds").map((time) => 1000 * time),
    );
    return markdownTable(
      `The explorer, ${shown.replace("Solving ", "")}`,
      ["what", "measured"],
      [
        ["from a slider's move to the frame of its curve, in ms", spread(page)],
        [`the library, for the same ${CURVE_STARS} stars, in ms`, spread(library)],
        [
          "the first, less one frame, over the second",
          spread(
            ratios(
              page.map((time) => time - FRAME_MS),
              library,
            ),
          ),
        ],
      ],
    );
  };
}
