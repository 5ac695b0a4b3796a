// Given B < 100, the prior of the bag constant is uniform from 30 to 100. A measurement well inside then has the evidence 1/70.

import { join } from "node:path";
import { expect } from "vitest";
import { bandsOf } from "../../src/api/posterior/posterior-bands.js";
import { loadObservations, posterior, writeResult } from "../../src/index.js";
import { newFolder, solverFor, testWith } from "../support.js";

async function inferred(sigma, options) {
  const observations = await loadObservations({ measured: { B: [60, sigma] }, upperLimit: { B: [100, 1] } });
  return (await solverFor("standard")).infer("bag", { observations, samples: 200, ...options });
}

for (const [way, sigma] of Object.entries({ reweighting: 6, tempering: 0.02 }))
  testWith(
    "adapter",
    `by ${way}, the evidence is divided by that of the given terms, and the prior's band lies under them`,
    async () => {
      const found = await inferred(sigma, { given: ["upperLimit"] });
      expect(found.hasPriorDraws).toBe(way === "reweighting");
      expect(Math.abs(found.logEvidence + Math.log(70))).toBeLessThan(4 * found.logEvidenceError);
      expect(found.logEvidenceError).toBeLessThan(0.15);

      const csv = join(newFolder(), "draws.csv");
      await writeResult(found.draws, { out: csv });
      expect((await posterior(csv)).logEvidence).toBeCloseTo(found.logEvidence, 6);

      // The maximum mass is 2.033 M☉ √(56/B) (Witten 1984), so up to B = 100 every draw reaches 1.4 M☉, and up to 200 half do.
      const { prior } = await bandsOf(found, { stars: true, matter: false }, { solver: await solverFor("standard") });
      expect(prior.rows("radius_km").find(({ at }) => at >= 1.4).share).toBe(1);
    },
  );

testWith(
  "adapter",
  "a kind that was not observed is refused, and runs that differ in what is given are not pooled",
  async () => {
    await expect(inferred(6, { given: ["chiral_eft"] })).rejects.toThrow("names chiral-eft, but no such observation");
    const runs = [await inferred(6, { given: ["upper-limit"], seed: 1 }), await inferred(6, { seed: 2 })];
    await expect(posterior(runs.map(({ draws }) => draws))).rejects.toThrow("count as prior");
  },
);
