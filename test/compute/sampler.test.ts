// The sampler on posteriors that are known exactly. The script that these come from runs them in 13 and 40 parameters too.

import { expect, test } from "vitest";
import { CASES, errorsOf, sampleInCube } from "../../scripts/exact-posteriors.js";
import { chosenEvidence } from "../../src/compute/sampler/evidence.js";

test.each(Object.keys(CASES))("%s has its quantiles, its modes and its evidence", async (name) => {
  for (const [what, share] of Object.entries(await errorsOf(name, 5, 1))) expect(share, what).toBeLessThan(1);
});

test("a posterior that the chains cannot cross gets a warning with its remedy", async () => {
  // A thousand narrow peaks, which no mixture of a few Gaussians can fit.
  const peaks = (x) => 300 * x.reduce((sum, value) => sum + Math.cos(20 * Math.PI * value), 0);
  const { warnings } = await sampleInCube(3, peaks, 100, 1);
  expect(warnings.join()).toMatch(/(disagree|hardly moved).*four times the `samples`/);
});

test("the more precise estimate of the evidence is chosen, and a large gap between the two is reported", () => {
  const ofStages = { logEvidence: -5, logEvidenceError: 0.1 };
  expect(chosenEvidence(ofStages, { logEvidence: -9, logEvidenceError: Infinity }, 0.25)).toEqual(ofStages);
  const near = chosenEvidence(ofStages, { logEvidence: -4.8, logEvidenceError: 0 }, 0.25);
  expect(near).toEqual({ logEvidence: -4.8, logEvidenceError: 0.025 });
  expect(chosenEvidence(ofStages, { logEvidence: -4, logEvidenceError: 0.01 }, 0.25).gap).toBe(1);
});
