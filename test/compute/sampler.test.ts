// The sampler on posteriors that are known exactly. The script that these come from runs them in 13 and 40 parameters too, with each surrogate.

import { expect, test } from "vitest";
import { CASES, errorsOf, sampleInCube } from "../../scripts/exact-posteriors.js";
import { SURROGATES, shifted } from "../../scripts/surrogates.js";
import { chosenEvidence } from "../../src/compute/sampler/evidence.js";

// A sampler that let the surrogate alone decide would fail the first two.
test.each([
  ["a narrow peak", "wrong"],
  ["two separate modes", "wrong"],
  ["a curved ridge", "none"],
  ["an edge of the prior", "none"],
])("%s has its quantiles, its modes and its evidence, with the surrogate %s", async (name, surrogate) => {
  for (const [what, share] of Object.entries(await errorsOf(name, 5, 1, surrogate)))
    expect(share, what).toBeLessThan(1);
});

test("a surrogate saves most of the draws, and is left aside where it is useless or costs more than it saves", async () => {
  const runWith = async (use) => {
    let draws = 0;
    const ridge = (x) => {
      draws++;
      return CASES["a curved ridge"].logLikelihood(x);
    };
    const { surrogateMoves, logEvidence, logEvidenceError } = await sampleInCube(2, ridge, 500, 1, use);
    expect(Math.abs(logEvidence)).toBeLessThan(3 * logEvidenceError);
    return { draws, share: surrogateMoves / draws };
  };
  const [fast, fitted] = [await runWith({ drawCost: 1 }), await runWith(SURROGATES.fitted)];
  const useless = await runWith({ drawCost: 300, spoil: (surrogate) => shifted(surrogate, 1, 30) });
  expect(fast.share).toBe(0);
  expect(fitted.draws).toBeLessThan(0.7 * fast.draws);
  expect(useless.share).toBeLessThan(0.25);
  expect(useless.draws).toBeLessThan(1.4 * fast.draws);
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
