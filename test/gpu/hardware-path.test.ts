// The code that only a card reaches, run on software drivers that pass for one. Its results must be those of the software path.

import { readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { fileOf, testWith } from "../support.js";
import { DISGUISED_OPENGL, disguisedCards, printedUnder, REAL_VULKAN } from "./drivers.js";

async function jobsUnder(runtime, jobs, env) {
  const SEEN = fileOf("");
  const printed = await printedUnder(runtime, "hardware-jobs.js", jobs, { ...env, SEEN });
  const warnings = printed.warnings.filter((warning) => !warning.includes("still compiling"));
  return { ...printed, warnings, seen: [...new Set(readFileSync(SEEN, "utf8").match(/.+/g))] };
}

const PATHS = {
  node: ["single loop", "paced in hardware-jobs.js"],
  deno: ["single loop", "paced in device-main.js", "early read-back"],
};

for (const [runtime, path] of Object.entries(PATHS)) {
  testWith(
    "linux wgpu",
    `under ${runtime}, a grid, an ensemble and infer keep their bytes as batches grow`,
    async () => {
      // With one backend, as on macOS.
      const [jobs, env] = [["grid", "ensemble", "infer"], { DENO_WEBGPU_BACKEND: "gl" }];
      const [soft, hard] = await Promise.all(
        [env, { ...env, ...DISGUISED_OPENGL }].map((one) => jobsUnder(runtime, jobs, one)),
      );
      expect([soft.kind, hard.kind]).toEqual(["software", "hardware"]);
      expect(hard.seen).toEqual(expect.arrayContaining(path));
      expect([hard.hashes, hard.warnings]).toEqual([soft.hashes, soft.warnings]);
      for (const job of ["grid", "ensemble"])
        expect(hard.largestBatches[job], job).toBeGreaterThan(soft.largestBatches[job]);
    },
  );

  testWith(
    "linux python vulkan swiftshader",
    `under ${runtime}, Vulkan's timestamps are read, and the bytes stay`,
    async () => {
      const [soft, hard] = await Promise.all(
        [REAL_VULKAN[runtime], disguisedCards(runtime)].map((env) => jobsUnder(runtime, ["small grid"], env)),
      );
      expect([soft.kind, hard.kind]).toEqual(["software", "hardware"]);
      expect(hard.seen).toEqual(expect.arrayContaining([...path, "timestamps"]));
      expect([hard.hashes, hard.warnings]).toEqual([soft.hashes, []]);
    },
  );
}

test("on Windows, both runtimes try Vulkan before D3D12", async () => {
  const asked = [];
  const gpuOf = (name) => ({ requestAdapter: async () => ({ info: { device: name, description: name } }) });
  vi.resetModules();
  vi.doMock("../../src/base/platform/runtime.js", async (original) => ({
    ...(await original()),
    loadDawn: async () => ({ create: (flags) => asked.push(flags) && gpuOf("a card") }),
  }));
  vi.doMock("../../src/base/platform/process.js", async (original) => ({
    ...(await original()),
    SYSTEM: "win32",
    printedBy: async (words) => `${JSON.stringify({ kind: "hardware", name: words.at(-1) })}\n`,
  }));
  const { DAWN } = await import("../../src/gpu/adapters/dawn.js");
  const { WGPU } = await import("../../src/gpu/adapters/wgpu.js");
  expect([(await DAWN.best(false)).description.name, asked]).toEqual(["a card (Vulkan)", [["backend=vulkan"]]]);
  expect((await WGPU.list()).map(({ name }) => name)).toEqual(["vulkan", "dx12"]);
});
