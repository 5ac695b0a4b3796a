// Likelihoods against integrals of known Gaussians, along dense curves from the CPU reference.

import { expect, test } from "vitest";
import { differencesFromCpu } from "../../src/compute/ensemble/check.js";
import { summarySettings } from "../../src/compute/ensemble/columns.js";
import { outcomeOf } from "../../src/compute/ensemble/outcome.js";
import { searchLayers } from "../../src/compute/ensemble/search-draws.js";
import { mockObservations } from "../../src/compute/likelihood/mock.js";
import { packObservations } from "../../src/compute/likelihood/pack.js";
import { logLikelihoodsOf } from "../../src/compute/likelihood/weigh.js";
import { findAdapter, openGpuDevice, readShader } from "../../src/gpu/adapters/adapters.js";
import { Shaders } from "../../src/gpu/shaders.js";
import { loadDraws, loadEos, loadObservations } from "../../src/index.js";
import { searchOnCpu } from "../../src/physics/search/probes.js";
import { summarise } from "../../src/physics/search/summary.js";
import { fileOf, needsOf, randomFrom, solverFor, TWINS, testWith } from "../support.js";

const STEP = 0.001;
const curves = new Map();

/** The stable branches, each a list of [M, R, Λ]. */
async function branchesOf(name) {
  if (curves.has(name)) return curves.get(name);
  const { columns } = await (await solverFor("cpu")).grid([await loadEos(name)], { stars: 1200, from: 8, to: 1500 });
  const branches = [[]];
  columns.stable.forEach((isStable, i) => {
    if (isStable) branches.at(-1).push([columns.mass_msun[i], columns.radius_km[i], columns.lambda[i]]);
    else if (branches.at(-1).length > 0) branches.push([]);
  });
  curves.set(
    name,
    branches.filter(({ length }) => length > 1),
  );
  return curves.get(name);
}

const starsAt = (branches, mass) =>
  branches.flatMap((stars) => {
    const i = stars.findIndex(([other]) => other >= mass);
    if (i < 1) return [];
    const share = (mass - stars[i - 1][0]) / (stars[i][0] - stars[i - 1][0]);
    return [stars[i].map((value, k) => stars[i - 1][k] + share * (value - stars[i - 1][k]))];
  });
const heaviestOf = (branches) => Math.max(...branches.map((stars) => stars.at(-1)[0]));

/** ln ∫ f(M, R) π(M) dM, with π uniform from `low` to `top`. */
function alongCurve(branches, density, top = heaviestOf(branches), low = 1) {
  const end = Math.min(top, heaviestOf(branches));
  const steps = Math.round((end - low) / STEP);
  let sum = 0;
  for (let i = 0.5; i < steps; i++) {
    const stars = starsAt(branches, low + ((end - low) * i) / steps);
    for (const star of stars) sum += density(star) / stars.length;
  }
  return Math.log((sum * (end - low)) / steps / (top - low));
}

const normal = (z) => Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
const normalsFrom = (seed) => {
  const random = randomFrom(seed);
  return () => Math.sqrt(-2 * Math.log(random())) * Math.cos(random(0, 2 * Math.PI));
};

function gaussian([mass, radius], [massError, radiusError], correlation) {
  const rest = Math.sqrt(1 - correlation ** 2);
  return {
    draw(next) {
      const [u, v] = [next(), next()];
      return [mass + massError * u, radius + radiusError * (correlation * u + rest * v)];
    },
    density([m, r]) {
      const u = (m - mass) / massError;
      return (
        (normal(u) * normal(((r - radius) / radiusError - correlation * u) / rest)) / (massError * radiusError * rest)
      );
    },
  };
}

const fileOfRows = (header, rows) => fileOf(`${header}\n${rows.map((row) => row.join(" ")).join("\n")}\n`);
const drawn = (count, seed, draw) => {
  const next = normalsFrom(seed);
  return Array.from({ length: count }, () => draw(next));
};

async function weighed(level, names, options) {
  const eos = await Promise.all(names.map((name) => loadEos(name)));
  return (await (await solverFor(level)).summary(eos, { observations: await loadObservations(options) })).columns;
}

for (const level of ["cpu", "standard"]) {
  testWith(needsOf(level), `a pulsar's likelihood is its integral to 0.01: ${level}`, async () => {
    const pulsar = [
      [2.08, 0.07],
      [1.4, 0.2],
      [2.2, 0.05],
    ];
    const names = ["sly", "h4", TWINS];
    for (const top of ["max", 3]) {
      const columns = await weighed(level, names, { pulsar, massPrior: [1, top] });
      for (const [row, name] of names.entries())
        for (const [i, [mass, error]] of pulsar.entries()) {
          const exact = alongCurve(
            await branchesOf(name),
            ([m]) => normal((m - mass) / error) / error,
            Number(top) || undefined,
          );
          if (exact > -12)
            expect(Math.abs(columns[`log_likelihood_pulsar_${i + 1}`][row] - exact), name).toBeLessThan(0.01);
        }
    }
  });

  testWith(needsOf(level), `samples of mass and radius give their Gaussian's integral to 0.1: ${level}`, async () => {
    // SLy passes 11.7 km at 1.4 M☉, and APR4 11.3: from through the middle to 2σ away.
    const cases = [
      [["sly", "apr4"], gaussian([1.4, 11.7], [0.1, 0.5], 0)],
      [["sly"], gaussian([1.4, 12.7], [0.15, 0.5], 0)],
      [["sly", "apr4"], gaussian([1.4, 12], [0.15, 1], 0.85)],
      [["sly"], gaussian([2.05, 10.6], [0.07, 0.6], -0.4)],
      [[TWINS], gaussian([(await branchesOf(TWINS))[0].at(-1)[0], 11], [0.05, 0.6], 0)],
    ];
    for (const [seed, [names, { draw, density }]] of cases.entries()) {
      const wide = (next) => draw(() => 1.4 * next());
      const centre = draw(() => 0);
      const ofWide = (point) => density(point.map((value, k) => centre[k] + (value - centre[k]) / 1.4));
      const massRadius = [
        fileOfRows("mass radius", drawn(20_000, seed, draw)),
        fileOfRows(
          "mass radius weight",
          drawn(20_000, seed, wide).map((point) => [...point, density(point) / ofWide(point)]),
        ),
      ];
      const columns = await weighed(level, names, { massRadius, massPrior: [0.5, "max"] });
      for (const [row, name] of names.entries()) {
        const branches = await branchesOf(name);
        const exact = alongCurve(branches, density, undefined, 0.5);
        for (const i of [1, 2])
          expect(
            Math.abs(columns[`log_likelihood_mass_radius_${i}`][row] - exact),
            `${seed} ${name} ${i}`,
          ).toBeLessThan(0.1);
      }
    }
  });

  testWith(
    needsOf(level),
    `a binary's samples give their integral to 0.1, at the edges q = 1 and Λ = 0: ${level}`,
    async () => {
      const chirp = 1.186;
      const massesAt = (q) => [1, q].map((share) => (share * chirp * (1 + q) ** 0.2) / q ** 0.6);
      // Half-Gaussians in 1 − q and Λ₁, and a Gaussian in Λ₂ that follows q.
      const draw = (next) => {
        const q = 1 - 0.12 * Math.abs(next());
        return [...massesAt(q), 300 * Math.abs(next()), 600 + 2000 * (1 - q) + 140 * next()];
      };
      const density = (q, first, second) =>
        (4 * normal((1 - q) / 0.12) * normal(first / 300) * normal((second - 600 - 2000 * (1 - q)) / 140)) /
        (0.12 * 300 * 140);
      const rows = drawn(30_000, 7, draw).filter((row) => row[3] > 0);
      const binary = [fileOfRows("mass_1_source mass_2_source lambda_1 lambda_2", rows)];
      const names = ["sly", "apr4", "mpa1"];
      const { log_likelihood } = await weighed(level, names, { binary, massPrior: [1, 3] });
      for (const [row, name] of names.entries()) {
        const branches = await branchesOf(name);
        let sum = 0;
        for (let q = 1 - STEP / 2; massesAt(q)[1] > 1; q -= STEP) {
          const [[first], [second]] = massesAt(q).map((mass) => starsAt(branches, mass));
          sum += (density(q, first[2], second[2]) * STEP) / 4;
        }
        expect(Math.abs(log_likelihood[row] - Math.log(sum)), name).toBeLessThan(0.1);
      }
    },
  );
}

test("samples cut at an observer's edge do not leak over it", async () => {
  const { draw, density } = gaussian([1.4, 11.9], [0.1, 0.6], 0);
  const rows = drawn(40_000, 3, draw).filter(([, radius]) => radius < 11.9);
  const { log_likelihood } = await weighed("cpu", ["sly", "mpa1"], { massRadius: [fileOfRows("mass radius", rows)] });
  expect(Math.abs(log_likelihood[0] - alongCurve(await branchesOf("sly"), (star) => 2 * density(star)))).toBeLessThan(
    0.1,
  );
  expect(log_likelihood[1]).toBeLessThan(log_likelihood[0] - 10);
});

test("far from every sample the likelihood is finite, and falls", async () => {
  const massRadius = [fileOfRows("mass radius", drawn(2000, 1, gaussian([1.4, 10], [0.05, 0.1], 0).draw))];
  const { log_likelihood } = await weighed("cpu", ["apr4", "sly", "mpa1", "ms1"], { massRadius });
  expect(log_likelihood.every(Number.isFinite)).toBe(true);
  expect([...log_likelihood]).toEqual([...log_likelihood].sort((a, b) => b - a));
});

testWith("adapter", "the GPU's likelihoods are the CPU's to 0.02, twins included", async () => {
  const massRadius = [fileOfRows("mass radius", drawn(5000, 1, gaussian([1.4, 12], [0.15, 1], 0.7).draw))];
  const observations = await loadObservations({ massRadius, pulsar: [[2, 0.1]] });
  for (const model of ["piecewise", "css"]) {
    const draws = await loadDraws(model, { sample: 40, seed: 2 });
    const [cpu, gpu] = await Promise.all(
      ["cpu", "standard"].map(
        async (level) => (await (await solverFor(level)).ensemble(draws, { observations })).columns.log_likelihood,
      ),
    );
    expect(gpu.map(Number.isFinite)).toEqual(cpu.map(Number.isFinite));
    expect(cpu.filter((value) => value > -15).length).toBeGreaterThan(10);
    for (const [row, value] of cpu.entries())
      if (value > -15) expect(Math.abs(gpu[row] - value), `${model} ${row}`).toBeLessThan(0.02);
  }
});

test("the sample check fails a track whose radii are 1% off, though no reported star is", async () => {
  const massRadius = [fileOfRows("mass radius", drawn(2000, 1, gaussian([1.4, 12.2], [0.1, 0.3], 0).draw))];
  const [eos, observations] = [await loadEos("sly"), await loadObservations({ massRadius })];
  const settings = summarySettings({ observations });
  const sound = outcomeOf(searchOnCpu(eos, summarise(eos.layers, settings, null), settings, 1e-8));
  const failing = (outcome) =>
    differencesFromCpu(eos, outcome, settings, "standard", observations).flatMap(({ column, error, limit }) =>
      error > limit ? column : [],
    );
  expect(failing(sound)).toEqual([]);
  expect(failing({ ...sound, track: sound.track.map((value, at) => (at % 4 === 1 ? 1.01 * value : value)) })).toEqual([
    "log_likelihood",
  ]);
});

testWith(
  "adapter",
  "the kernels weigh each draw as the host's float64 does, twins too, for every kind of observation",
  async () => {
    const pairs = (draw, spread = 0) =>
      fileOfRows(
        "chirp_mass_source mass_ratio lambda_tilde delta_lambda_tilde",
        drawn(3000, 2, (next) => [1.19 + spread * next(), 1 - 0.08 * Math.abs(next()), ...draw(next)]),
      );
    const random = randomFrom(3);
    const observations = await loadObservations({
      massRadius: [fileOfRows("mass radius", drawn(2000, 1, gaussian([1.4, 12], [1e-5, 0.5], 0).draw))],
      binary: [
        pairs((next) => [500 + 10 * next(), 25 * next()]),
        pairs((next) => [500 + 10 * next(), random(-400, 400)]),
        pairs((next) => [500 + 90 * next(), 25 * next()], 0.02),
      ],
      nsbh: [
        fileOfRows(
          "m1_source m2_source lambda1 lambda2",
          drawn(2000, 4, (next) => [6 + 0.3 * next(), 1.4 + 0.05 * next(), 0, 500 + 90 * next()]),
        ),
      ],
      pulsar: [
        [2.08, 0.07],
        [1.4, 1e-3],
        [0.94, 0.01],
      ],
      massPrior: [0.8, "max"],
    });
    // A mass that is too precise for float32 is left to the host, which then reads the tracks.
    const precise = await loadObservations({
      massRadius: [fileOfRows("mass radius", drawn(2000, 1, gaussian([1.4, 12], [2e-6, 0.5], 0).draw))],
    });
    const all = { ...observations, terms: [...observations.terms, ...mockObservations().terms, ...precise.terms] };
    expect(all.terms.filter(({ data }) => data.spread).length).toBe(1);
    expect(new Set(all.terms.flatMap(({ data }) => data.variables ?? []))).toEqual(
      new Set(["components", "share", "tilde"]),
    );
    const device = await openGpuDevice(await findAdapter(), 2 ** 16);
    const eosList = await Promise.all(
      ["sly", "apr4", "h4", "bag:B=60", TWINS, "css:base=h4,pt=30,jump=330,cs2=1"].map((name) => loadEos(name)),
    );
    const outcomes = await searchLayers(device, eosList, {
      settings: summarySettings({ observations: all }),
      accuracy: "standard",
      observations: all,
    });
    device.close();
    expect(outcomes.map(({ branches }) => branches)).toEqual([1, 1, 1, 1, 2, 2]);
    for (const outcome of outcomes) {
      const found = all.terms.map((_, i) => outcome.logLikelihood(i));
      expect(found.pop()).toBeUndefined();
      // Where a twin's branch ends, Λ is so steep in the mass that float32's rounding of that mass shows in a far tail.
      const inTail = outcome.branches > 1 ? 3e-4 : 1e-4;
      for (const [i, expected] of logLikelihoodsOf(all, { outcome: { track: outcome.track } })
        .slice(0, -1)
        .entries())
        expect(Math.abs(found[i] - expected), `observation ${i}`).toBeLessThan(2e-3 - inTail * expected);
    }
  },
);

testWith("adapter", "a draw whose tip alone meets a sharp observation passes the sample check", async () => {
  // The last two stars of its track differ by 2e-4 M☉, which is about the error that the accuracy allows in each.
  const params = {
    logp1: [34.76215728718023],
    gamma1: [3.357721123562354],
    gamma2: [1.1600136812706736],
    gamma3: [1.5726755958076402],
  };
  const observations = await loadObservations({
    massRadius: ["1.7356:0.02,13.45:0.04"],
    massPrior: [1.1, 1.9],
  });
  const job = (await solverFor("standard")).ensembleJob(await loadDraws("piecewise", { params }), { observations });
  for await (const _ of job.batches());
  expect(job.check.rows).toBe(1);
});

test("a likelihood that names a constant which no loaded shader declares is refused, not left to the host", async () => {
  const { layouts } = new Shaders((name) => readShader(name).replace(/^const PULSAR.*/m, ""));
  const [pulsar, star] = await Promise.all(
    [{ pulsar: [[2, 0.1]] }, { massRadius: ["1.4:0.1,12:1"] }].map(loadObservations),
  );
  expect(packObservations(layouts, star).takesTracks).toBe(true);
  expect(() => packObservations(layouts, pulsar)).toThrow(/PULSAR, which no shader .* src\/gpu\/shaders.ts/);
});
