// Samples are made from a known likelihood. Along a family of EOSs, the posterior must then have the exact width and middle.

import { expect } from "vitest";
import { loadDraws, loadObservations } from "../../src/index.js";
import { fileOf, randomFrom, solverFor, testWith } from "../support.js";

const MASSES = Array.from({ length: 51 }, (_, i) => Number((0.95 + 0.02 * i).toFixed(2)));
const bell = (z) => Math.exp((-z * z) / 2);
const between = (low, high, count) => Array.from({ length: count }, (_, i) => low + ((high - low) * (i + 0.5)) / count);
const sumOver = (values, term) => values.reduce((sum, value, i) => sum + term(value, i), 0);

function samplesFile(header, count, draw) {
  const random = randomFrom(11);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(random(0, 2 * Math.PI));
  return fileOf(`${header}\n${Array.from({ length: count }, () => draw(normal, random).join(" ")).join("\n")}\n`);
}

/** SLy's fit with log p₁ within `reach` of 34.45. `likelihood` takes a function from a column's name and a mass to its value. */
async function expectExact(what, reach, observed, likelihood) {
  const logp1 = between(34.45 - reach, 34.45 + reach, 48);
  const draws = await loadDraws("piecewise:gamma1=3.005,gamma2=2.988,gamma3=2.851", { params: { logp1 } });
  const solver = await solverFor("standard");
  const { columns } = await solver.ensemble(draws, { masses: MASSES });
  const exact = logp1.map((_, row) => {
    const logs = {};
    return likelihood((name, mass) => {
      logs[name] ??= MASSES.map((at) => Math.log(columns[`${name}_at_${at}`][row]));
      const place = (mass - MASSES[0]) / 0.02;
      const i = Math.floor(place);
      return Math.exp(logs[name][i] + (place - i) * (logs[name][i + 1] - logs[name][i]));
    });
  });
  const observations = await loadObservations({ ...observed, massPrior: [0.5, 3] });
  const found = Array.from((await solver.ensemble(draws, { observations })).columns.log_likelihood, Math.exp);
  const [wanted, got] = [exact, found].map((weights) => {
    const total = sumOver(weights, (weight) => weight);
    const middle = sumOver(weights, (weight, i) => weight * logp1[i]) / total;
    return { middle, width: Math.sqrt(sumOver(weights, (weight, i) => weight * (logp1[i] - middle) ** 2) / total) };
  });
  expect(wanted.width, `${what}: the family spans the posterior`).toBeLessThan(reach / 2);
  expect(Math.abs(got.width / wanted.width - 1), `${what}: width`).toBeLessThan(0.1);
  expect(Math.abs(got.middle - wanted.middle) / wanted.width, `${what}: middle`).toBeLessThan(0.1);
  return { exact, found };
}

const massesOf = (chirp, q) => [1, q].map((share) => (share * chirp * (1 + q) ** 0.2) / q ** 0.6);
/** Λ̃ = aΛ₁ + bΛ₂, in the form of Flanagan and Hinderer. */
const factorsOf = (q) => [(16 / 13) * (1 + 12 * q), (16 / 13) * (q + 12) * q ** 4].map((a) => a / (1 + q) ** 5);
const [CHIRP, TILDE] = [1.19, 460];

for (const [error, chirpError, reach] of [
  [0.02, 0.0005, 0.03],
  [0.05, 0.0005, 0.06],
  [0.3, 0.0005, 0.25],
  [0.02, 0.02, 0.1],
  [0.3, 0.02, 0.25],
]) {
  const what = `Λ̃ known to ${100 * error}% and the chirp mass to ${100 * chirpError}%`;
  testWith("adapter", `a binary gives the exact posterior: ${what}`, async () => {
    // The signal tells Λ̃ alone, so the samples are flat along each line of constant Λ̃, as a flat prior on Λ₁ and Λ₂ makes them.
    const file = samplesFile("m1_source m2_source lambda1 lambda2", 8000, (normal, random) => {
      const [q, tilde] = [1 - 0.09 * Math.min(3.3, Math.abs(normal())), TILDE * Math.abs(1 + error * normal())];
      const [[a, b], share] = [factorsOf(q), random()];
      return [...massesOf(CHIRP * (1 + chirpError * normal()), q), (share * tilde) / a, ((1 - share) * tilde) / b];
    });
    await expectExact(what, reach, { binary: [file] }, (valueAt) =>
      sumOver(between(-4, 4, 80), (z) =>
        sumOver(between(0.72, 1, 28), (q) => {
          const [[a, b], [m1, m2]] = [factorsOf(q), massesOf(CHIRP * (1 + chirpError * z), q)];
          const tilde = a * valueAt("lambda", m1) + b * valueAt("lambda", m2);
          return (bell(z) * bell((1 - q) / 0.09) * bell((tilde / TILDE - 1) / error) * a * b) / tilde || 0;
        }),
      ),
    );
  });
}

testWith(
  "adapter",
  "a binary whose Λ̃ follows its chirp mass, and whose Λs are both known, gives the exact posterior",
  async () => {
    const tildeAt = (z) => TILDE * (1 + 0.02 * z) ** -6;
    const file = samplesFile("m1_source m2_source lambda1 lambda2", 8000, (normal) => {
      const [z, q] = [normal(), 0.9 + 0.02 * normal()];
      const [[a, b], tilde, share] = [factorsOf(q), tildeAt(z) * (1 + 0.03 * normal()), 0.45 + 0.08 * normal()];
      return [...massesOf(CHIRP * (1 + 0.02 * z), q), (share * tilde) / a, ((1 - share) * tilde) / b];
    });
    await expectExact("following", 0.03, { binary: [file] }, (valueAt) =>
      sumOver(between(-4, 4, 40), (z) =>
        sumOver(between(0.82, 0.98, 20), (q) => {
          const [[a, b], [m1, m2]] = [factorsOf(q), massesOf(CHIRP * (1 + 0.02 * z), q)];
          const first = a * valueAt("lambda", m1);
          const tilde = first + b * valueAt("lambda", m2);
          const density =
            bell(z) *
            bell((q - 0.9) / 0.02) *
            bell((tilde / tildeAt(z) - 1) / 0.03) *
            bell((first / tilde - 0.45) / 0.08);
          return (density * a * b) / (tilde * tildeAt(z));
        }),
      ),
    );
  },
);

for (const error of [1e-5, 0.1])
  testWith("adapter", `a mass known to ${error} Msun gives the exact posterior, and the exact ln L`, async () => {
    const file = samplesFile("mass radius", 8000, (normal) => [1.4 + error * normal(), 12.1 + 0.2 * normal()]);
    const { exact, found } = await expectExact(`mass ${error}`, 0.12, { massRadius: [file] }, (valueAt) =>
      sumOver(
        between(-4, 4, 40),
        (z) => (bell(z) * bell((valueAt("radius_km", 1.4 + error * z) - 12.1) / 0.2)) / (2 * Math.PI * 2.5),
      ),
    );
    expect(Math.abs(Math.log(found[24] / exact[24]))).toBeLessThan(0.1);
  });

testWith("adapter", "two separate modes in radius keep their widths, and the gap between them", async () => {
  const file = samplesFile("mass radius", 8000, (normal, random) => [
    1.4 + 0.1 * normal(),
    (random() < 0.5 ? 12.1 : 14.1) + 0.08 * normal(),
  ]);
  const likelihood = (valueAt) =>
    sumOver(
      between(-4, 4, 40),
      (z) => bell(z) * sumOver([12.1, 14.1], (mode) => bell((valueAt("radius_km", 1.4 + 0.1 * z) - mode) / 0.08)),
    );
  const { found } = await expectExact("one mode", 0.06, { massRadius: [file] }, likelihood);
  expect(found[47] / Math.max(...found)).toBeLessThan(0.01);
});

testWith("adapter", "a black hole and a star give the exact posterior", async () => {
  const file = samplesFile("m1_source m2_source lambda1 lambda2", 8000, (normal) => [
    6 + 0.3 * normal(),
    1.4 + 0.01 * normal(),
    0,
    430 + 20 * normal(),
  ]);
  const { exact, found } = await expectExact("nsbh", 0.06, { nsbh: [file] }, (valueAt) =>
    sumOver(
      between(-4, 4, 40),
      (z) => (0.2 * bell(z) * bell((valueAt("lambda", 1.4 + 0.01 * z) - 430) / 20)) / (2 * Math.PI * 20 * 2.5),
    ),
  );
  expect(Math.abs(Math.log(found[24] / exact[24]))).toBeLessThan(0.1);
});
