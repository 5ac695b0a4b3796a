// Tests `infer` as gravitational-wave codes are tested: node dist/scripts/calibrate.js [EOSs] [FIGURE] [none|fitted|wrong]
// It draws EOSs from the prior, makes mock samples of two stars of each, and infers. If all is well, the true values'
// ranks among the posteriors' samples are uniform.

import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadDraws, loadObservations, openSolver, type Posterior, type Solver } from "../src/index.js";
import type { Figure } from "../src/output/figures/figure.js";
import { labelOfColumn } from "../src/output/figures/labels.js";
import { writeFigure } from "../src/output/write.js";
import { normalDraw, uniformDraw } from "../src/physics/random.js";
import { surrogatesNamed, withSurrogate } from "./surrogates.js";

const MODEL = "piecewise";
/** With the default range of logp1, some stars would be wider than any that an observer's file may hold. */
const PRIOR = { logp1: [34.1, 34.8] } as const;
const RANKED = ["logp1", "gamma1", "gamma2", "gamma3", "radius_km_at_1.4", "max_mass_msun"];
/** The masses of the stars are drawn from this range, which every EOS of the prior must reach. */
const [LIGHTEST, HEAVIEST] = [1.1, 1.9];
/** The errors of a mass in M☉, and of a radius in km. With errors so small, most runs need the sampler. */
const [MASS_ERROR, RADIUS_ERROR] = [0.02, 0.04];
const [STARS, SAMPLES] = [2, 4000];

/** Samples of a star, centred on a measurement that has the same errors as they have. */
function writeStar(path: string, seed: number, mass: number, radius: number): string {
  const noisy = (row: number, pair: number, value: number, error: number): number =>
    value + error * (normalDraw(seed, 0, pair) + normalDraw(seed, row + 1, pair));
  const rows = Array.from(
    { length: SAMPLES },
    (_, row) => `${noisy(row, 0, mass, MASS_ERROR)},${noisy(row, 1, radius, RADIUS_ERROR)}\n`,
  );
  writeFileSync(path, `mass,radius\n${rows.join("")}`);
  return path;
}

/** For each EOS, the share of its posterior that lies below the true value of each of RANKED. */
export async function ranksOf(
  solver: Pick<Solver, "ensemble" | "infer">,
  count: number,
  folder: string,
  samples: number,
  onPosterior?: (found: Posterior) => void,
): Promise<number[][]> {
  const ranks: number[][] = [];
  for (let seed = 1; ranks.length < count; seed++) {
    const masses = Array.from({ length: STARS }, (_, star) =>
      Number((LIGHTEST + (HEAVIEST - LIGHTEST) * uniformDraw(seed, star, 99)).toFixed(6)),
    );
    const truth = (
      await solver.ensemble(await loadDraws(MODEL, { sample: 1, prior: PRIOR, seed: 1e6 + seed }), {
        masses: [1.4, ...masses],
      })
    ).columns;
    const trueValue = (column: string): number => Number(truth[column][0]);
    if (!(trueValue("max_mass_msun") >= HEAVIEST)) continue;
    const observations = await loadObservations({
      massRadius: masses.map((mass, star) =>
        writeStar(join(folder, `${seed}-${star}.csv`), STARS * seed + star, mass, trueValue(`radius_km_at_${mass}`)),
      ),
      massPrior: [LIGHTEST, HEAVIEST],
      bounds: { max_mass_msun: [HEAVIEST, null] },
    });
    const found = await solver.infer(MODEL, { observations, prior: PRIOR, samples, seed });
    const { draws, weights } = found;
    onPosterior?.(found);
    const total = weights.reduce((sum, weight) => sum + weight);
    ranks.push(
      RANKED.map(
        (column) =>
          weights.reduce(
            (sum, weight, row) => sum + (Number(draws.columns[column][row]) < trueValue(column) ? weight : 0),
            0,
          ) / total,
      ),
    );
  }
  return ranks;
}

/** The chance that uniform ranks lie further from uniform than these, by Kolmogorov's test with Stephens's correction. */
function chanceOfGap(ranks: readonly number[]): number {
  const { length } = ranks;
  const gap = Math.max(
    ...ranks.toSorted((a, b) => a - b).map((rank, i) => Math.max(rank - i / length, (i + 1) / length - rank)),
  );
  const scaled = gap * (Math.sqrt(length) + 0.12 + 0.11 / Math.sqrt(length));
  return Array.from({ length: 50 }, (_, k) => 2 * (-1) ** k * Math.exp(-2 * ((k + 1) * scaled) ** 2)).reduce(
    (a, b) => a + b,
  );
}

/** A true value beyond every sample is taken to have this share of the posterior beyond it. */
const LEAST_TAIL = 1e-4;

/**
 * The chance that uniform ranks lie further into the tails than these, by Fisher's method: the sum of −ln(2 · tail) over n of them has
 * a gamma distribution of shape n. A posterior that is far too narrow shows here from three ranks, which Kolmogorov's test would pass.
 */
function chanceOfTails(ranks: readonly number[]): number {
  const sum = ranks.reduce((own, rank) => own - Math.log(2 * Math.max(LEAST_TAIL, Math.min(rank, 1 - rank))), 0);
  let [chance, logTerm] = [0, -sum];
  for (let k = 1; k <= ranks.length; logTerm += Math.log(sum / k++)) chance += Math.exp(logTerm);
  return chance;
}

/** The chance that uniform ranks fail either test as badly as these. */
export function chanceOf(ranks: readonly number[]): number {
  return Math.min(1, 2 * Math.min(chanceOfGap(ranks), chanceOfTails(ranks)));
}

function figureOf(ranks: readonly number[][]): Figure {
  const shares = Array.from({ length: 101 }, (_, i) => i / 100);
  const width = (share: number): number => 2 * Math.sqrt((share * (1 - share)) / ranks.length);
  const lines = RANKED.map((column, i) => ({
    name: labelOfColumn(column).replace(/ \(.*/, ""),
    style: "thin" as const,
    points: shares.map((share) => [share, ranks.filter((own) => own[i] <= share).length / ranks.length]),
  }));
  const chance = {
    name: "2σ of chance",
    style: "ribbon" as const,
    points: shares.map((share) => [share, share - width(share), share + width(share)]),
  };
  return {
    panels: [
      {
        x: { label: "Rank of the true value", domain: [0, 1] },
        y: { label: "Share of the EOSs below it", domain: [0, 1] },
        series: [chance, ...lines],
      },
    ],
    colours: { [chance.name]: "#e9e9e9" },
  };
}

if (import.meta.url === pathToFileURL(process.argv[1]).href) {
  const [count = "100", figure = "calibration.svg", surrogate] = process.argv.slice(2);
  const [solver, folder] = [await openSolver(), mkdtempSync(join(tmpdir(), "isotov-calibration-"))];
  try {
    let [done, tempered] = [0, 0];
    const ranks = await ranksOf(
      surrogate ? withSurrogate(solver, surrogatesNamed(surrogate)[0]) : solver,
      Number(count),
      folder,
      1000,
      ({ hasPriorDraws, warnings }) => {
        tempered += Number(!hasPriorDraws);
        console.error(
          `${++done} done, ${tempered} by tempering`,
          ...warnings.filter((text) => !text.includes("acausal")),
        );
      },
    );
    const chances = RANKED.map((_, i) => chanceOf(ranks.map((own) => own[i])));
    for (const [i, column] of RANKED.entries()) console.log(`${column}: p = ${chances[i].toFixed(3)}`);
    await writeFigure(figureOf(ranks), figure);
    if (Math.min(...chances) < 0.01 / RANKED.length) process.exitCode = 1;
  } finally {
    await solver.close();
    rmSync(folder, { recursive: true });
  }
}
