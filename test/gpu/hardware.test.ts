// What can be known of real cards without one: how their compiler takes the kernels, and how far their arithmetic may err.

import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { Solver } from "../../src/api/solver.js";
import { mockObservations } from "../../src/compute/likelihood/mock.js";
import { findAdapter, openDevice, readShader } from "../../src/gpu/adapters/adapters.js";
import { WebGpuDevice } from "../../src/gpu/device.js";
import { RecoveringDevice } from "../../src/gpu/recovering-device.js";
import { Shaders } from "../../src/gpu/shaders.js";
import { loadDraws, loadEos } from "../../src/index.js";
import { INTEGRATED_EXTRAS } from "../../src/physics/extras/quantities.js";
import { newFolder, solverFor, TWINS, testWith, WITH_DENO } from "../support.js";

/** Gives solvers of any accuracy on one device that is taken for hardware, and whose shaders are read by `source`. */
async function solversOn(source, prepare = () => {}) {
  const found = await findAdapter();
  const raw = await openDevice(found);
  prepare(raw);
  const inner = new WebGpuDevice(raw, { ...found.description, kind: "hardware" }, new Shaders(source), 2 ** 16);
  // Any warning but that of an inferred baryon density would mean that the device had failed.
  const warn = (message) => expect(message).toMatch(/baryon density|still compiling/);
  const device = new RecoveringDevice(inner, 2 ** 16, { reopen: async () => inner, warn, fallBack: false });
  return (accuracy) => new Solver({ device, accuracy, threads: 1, warn });
}

/** Every pipeline that grids, profiles and ensembles make. */
async function everyPipeline() {
  const [codes, pipelines] = [new Map(), []];
  let extras = "";
  const solverAt = await solversOn(readShader, (device) => {
    const [makeModule, makePipeline] = [
      device.createShaderModule.bind(device),
      device.createComputePipelineAsync.bind(device),
    ];
    device.createShaderModule = (wanted) => [...codes.set(makeModule(wanted), wanted.code).keys()].at(-1);
    device.createComputePipelineAsync = (wanted) => {
      const { module, constants } = wanted.compute;
      const [, entry] = /@compute.*\s+fn (\w+)/.exec(codes.get(module));
      const set = entry === "stars" ? ` ${extras || ["mr", "tidal", "all"][constants.TIDES + constants.ALL]}` : "";
      pipelines.push({ name: entry + set, code: codes.get(module), constants });
      return makePipeline(wanted);
    };
  });
  const solver = solverAt("standard");
  const p = [1e-3, 1, 10, 100, 1000];
  const eosList = [
    await loadEos("sly"),
    await loadEos({ p, eps: p.map((value) => 240 + 3 * value), units: "mev-fm3" }),
  ];
  for (const observables of ["mr", "tidal", "all"]) await solver.grid(eosList, { at: [100], observables });
  await solver.summary(eosList, { observations: mockObservations() });
  for (const model of ["soundspeed:base=metamodel", "spectral", "rmf"])
    await solver.ensemble(await loadDraws(model, { sample: 2 }), { curve: 2 });
  await solver.profiles(eosList[0], [{ at: 100 }]);
  await solver.grid([eosList[1]], { at: [100], dark: "boson:m=400,y=0.05", darkAt: [0] });
  extras = "spin";
  await solver.grid(eosList, { at: [100], spin: 100, observables: "mr" });
  extras = "extras";
  await solver.grid(eosList, { at: [100], observables: "all", extra: INTEGRATED_EXTRAS.map(({ name }) => name) });
  await solver.close();
  return pipelines;
}

/** The vector registers of AMD's navi21. They are allotted in eights, and beyond 64 fewer waves run at once. */
const MOST_REGISTERS = { "stars mr": 56, "stars tidal": 64, "stars all": 64 };

testWith(
  "adapter python vulkan",
  "every pipeline compiles for AMD's navi21 with no spill, and the plain kernels keep their registers",
  async () => {
    const library = join(newFolder(), "idle-radeon.so");
    execFileSync("cc", ["-shared", "-fPIC", join(import.meta.dirname, "idle-radeon.c"), "-o", library, "-ldl"]);
    writeFileSync(
      `${library}.json`,
      JSON.stringify({ file_format_version: "1.0.0", ICD: { api_version: "1.3.230", library_path: library } }),
    );
    const { status, stderr } = spawnSync(
      "deno",
      ["run", "--unstable-webgpu", "--no-config", join(import.meta.dirname, "compile-pipelines.js")],
      {
        input: JSON.stringify(await everyPipeline()),
        encoding: "utf8",
        env: {
          ...WITH_DENO,
          DENO_WEBGPU_BACKEND: "vulkan",
          VK_ICD_FILENAMES: `${library}.json`,
          RADV_FORCE_FAMILY: "navi21",
          RADV_DEBUG: "shaderstats,nocache",
        },
      },
    );
    expect(status, stderr).toBe(0);
    const reports = stderr.split("pipeline: ").slice(1);
    const names = reports.map((report) => report.split("\n")[0]);
    expect(names).toEqual(
      expect.arrayContaining([
        ...Object.keys(MOST_REGISTERS),
        "stars extras",
        "scan",
        "report",
        "build",
        "curve",
        "weigh",
        "profiles",
        "modelCells",
        "tableCells",
      ]),
    );
    for (const [i, report] of reports.entries()) {
      const figure = (label) => Number(new RegExp(`^${label}: (\\d+)`, "m").exec(report)?.[1]);
      expect([figure("Spilled VGPRs"), figure("Spilled SGPRs")], names[i]).toEqual([0, 0]);
      expect(figure("VGPRs"), names[i]).toBeLessThanOrEqual(MOST_REGISTERS[names[i]] ?? 256);
      if (MOST_REGISTERS[names[i]]) expect(figure("Scratch size"), names[i]).toBe(0);
    }
  },
);

testWith("adapter", "the loop that hardware takes gives the bytes of the software adapter's", async () => {
  const solver = (await solversOn(readShader))("standard");
  const eosList = await Promise.all(["sly", TWINS].map((name) => loadEos(name)));
  const [own, usual] = await Promise.all(
    [solver, await solverFor("standard")].map((one) => one.grid(eosList, { stars: 300 })),
  );
  expect(own.columns).toEqual(usual.columns);
  // So do the lanes that share a curve.
  const [draws, options] = [await loadDraws("css", { sample: 100 }), { curve: 37, observations: mockObservations() }];
  expect((await solver.ensemble(draws, options)).columns).toEqual(
    (await (await solverFor("standard")).ensemble(draws, options)).columns,
  );
  await solver.close();
});

/** The shaders, with `/`, sqrt, exp, log and pow off by `times` what the WGSL specification allows, all in the direction of its sign. */
function erring(times) {
  const unit = (times * 2 ** -23).toExponential();
  const builtins = `
    fn erringSqrt(x: f32) -> f32 { return sqrt(x) * (1 + 4.5 * ${unit}); }
    fn erringExp(x: f32) -> f32 { return exp(x) * (1 + (3 + 2 * abs(x)) * ${unit}); }
    fn erringExps(x: vec4f) -> vec4f { return exp(x) * (1 + (3 + 2 * abs(x)) * ${unit}); }
    fn erringLog(x: f32) -> f32 { return log(x) + select(3 * abs(log(x)), 4, x >= 0.5 && x <= 2) * ${unit}; }
    fn erringPow(x: f32, y: f32) -> f32 { return erringExp(y * erringLog(x)); }`;
  // Division by a power of two is exact, and so is that of whole numbers.
  const rewritten = (name) =>
    readShader(name)
      .replace(/\/\/.*/g, "")
      .replace(
        / \/ (?!([24]|TEXTURE_WIDTH|WORKGROUP_SIZE|LANES|ANCHOR_SPACING|pairs|intervalCount|shape\.drawCount)\b)/g,
        ` * (1 + 2.5 * ${unit}) / `,
      )
      .replace(/(-> vec4f \{\s+return [^;]*)\bexp\(/g, "$1erringExps(")
      .replace(/\b(sqrt|exp|log|pow)\(/g, (_, builtin) => `erring${builtin[0].toUpperCase()}${builtin.slice(1)}(`);
  return (name) => rewritten(name) + (name === "cells" ? builtins : "");
}

async function validation(solver) {
  const eosList = await Promise.all(["sly", TWINS, "bag:B=60"].map((name) => loadEos(name)));
  return solver.validate(eosList, { stars: 24, from: 20, to: 700, observables: "all" });
}

for (const sign of [1, -1])
  testWith(
    "adapter",
    `the accuracy holds with the builtins too ${sign > 0 ? "high" : "low"} by all that WGSL allows`,
    async () => {
      const solverAt = await solversOn(erring(sign));
      for (const accuracy of ["fast", "standard", "high"]) {
        const { passed } = await validation(solverAt(accuracy));
        expect(passed, accuracy).toBe(true);
      }
      // An ensemble that is outside the accuracy fails its own check against the CPU.
      const job = solverAt("standard").ensembleJob(
        await loadDraws(sign > 0 ? "spectral" : "soundspeed:base=metamodel", { sample: 1800, seed: 1 }),
        {
          observations: mockObservations(),
        },
      );
      for await (const _ of job.batches());
      expect(job.check.rows).toBe(6);
      await solverAt("high").close();
    },
  );

testWith("adapter", "the control: with builtins that err 30 times as far, it does not", async () => {
  const solver = (await solversOn(erring(30)))("high");
  expect((await validation(solver)).passed).toBe(false);
  await solver.close();
});
