// Drivers that drop work, lose the device or stall. ../shared/webgpu.md lists them.

import { execFileSync, spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { Solver } from "../../src/api/solver.js";
import { findAdapter, openDevice, readShader } from "../../src/gpu/adapters/adapters.js";
import { WebGpuDevice } from "../../src/gpu/device.js";
import { RecoveringDevice } from "../../src/gpu/recovering-device.js";
import { Shaders } from "../../src/gpu/shaders.js";
import { loadDraws, loadEos } from "../../src/index.js";
import { expectWithin, isotov, newFolder, parseCsv, SHARED, start, testWith, UNDER_DENO, until } from "../support.js";

/** Runs `work` soundly, and then with each call that `intercept` counts dropped in turn, up to `most`. */
async function dropEach(intercept, work, most = Infinity) {
  const found = await findAdapter();
  const raw = await openDevice(found);
  let [calls, dropped] = [0, 0];
  intercept(raw, () => ++calls === dropped);
  // One device serves throughout, so that its buffers hold earlier rows.
  const inner = new WebGpuDevice(raw, found.description, new Shaders(readShader), 4096);
  const kept = { adapter: inner.adapter, layouts: inner.layouts, run: (command) => inner.run(command), close() {} };
  const run = async (call) => {
    const warnings = [];
    const warn = (message) => warnings.push(message);
    const device = new RecoveringDevice(kept, 4096, { reopen: async () => kept, warn, fallBack: false });
    [calls, dropped] = [0, call];
    const { columns } = await work(new Solver({ device, accuracy: "standard", threads: 1, warn }));
    return { bytes: JSON.stringify(columns), warnings };
  };
  const sound = await run(0);
  const total = Math.min(most, calls);
  expect(total).toBeGreaterThan(2);
  for (let call = 1; call <= total; call++) {
    const { bytes, warnings } = await run(call);
    expect(warnings, `call ${call}`).toEqual([expect.stringMatching(/dropped work/)]);
    expect(bytes === sound.bytes, `call ${call}`).toBe(true);
  }
  inner.close();
}

const ofSubmissions = ({ queue }, isDropped) => {
  const submit = queue.submit.bind(queue);
  queue.submit = (buffers) => submit(isDropped() ? [] : buffers);
};
const ofPasses = (device, isDropped) => {
  const create = device.createCommandEncoder.bind(device);
  device.createCommandEncoder = () => {
    const encoder = create();
    const begin = encoder.beginComputePass.bind(encoder);
    encoder.beginComputePass = () => (isDropped() ? create().beginComputePass() : begin());
    return encoder;
  };
};
const grid = async (solver) => solver.grid([await loadEos("sly")], { stars: 10_000 });
const ensemble = async (solver) => solver.ensemble(await loadDraws("bag", { sample: 200, seed: 1 }));

testWith("adapter", "under Node, each submission of a grid is dropped in turn, and the bytes stay", () =>
  dropEach(ofSubmissions, grid),
);
testWith("adapter", "under Node, each submission of an ensemble is dropped in turn, and the bytes stay", () =>
  dropEach(ofSubmissions, ensemble),
);
testWith("adapter", "each pass of an ensemble's first submission is dropped in turn, and the bytes stay", () =>
  dropEach(ofPasses, ensemble, 13),
);

let driver = "";

function environmentWith(fault) {
  if (!driver) {
    const library = join(newFolder(), "faulty.so");
    execFileSync("cc", ["-shared", "-fPIC", join(SHARED, "hardware/faulty-driver.c"), "-o", library, "-ldl"]);
    driver = `${library}.json`;
    writeFileSync(
      driver,
      JSON.stringify({ file_format_version: "1.0.0", ICD: { api_version: "1.3.230", library_path: library } }),
    );
  }
  return { ...UNDER_DENO, DENO_WEBGPU_BACKEND: "vulkan", VK_ICD_FILENAMES: driver, ...fault };
}

const withFault = (fault, words) => isotov(words.split(" "), { env: environmentWith(fault) });

for (const words of ["grid bag:B=60 --stars 3000", "ensemble bag --sample 200 --seed 1 --batch-size 4096"])
  testWith(
    "shared python vulkan",
    `under Deno, each submission is dropped in turn, and the bytes stay: ${words}`,
    () => {
      const sound = withFault({}, words);
      expect(sound.stderr).toMatch(/running on the GPU: Faulty/);
      expect(sound.stderr).not.toMatch(/failed/);
      let call = 1;
      for (; ; call++) {
        const { status, stdout, stderr } = withFault({ DROP_SUBMIT: String(call) }, words);
        expect([status, stdout === sound.stdout], stderr).toEqual([0, true]);
        // The run has fewer submissions than this.
        if (!/dropped work/.test(stderr)) break;
      }
      expect(call).toBeGreaterThan(2);
    },
  );

testWith(
  "shared python vulkan",
  "under Deno, a device that is lost at every wait ends on the CPU, or in exit 3",
  () => {
    const auto = withFault({ LOSE_WAIT: "1" }, "grid sly --at 100");
    expect([auto.status, auto.stderr]).toEqual([
      0,
      expect.stringMatching(/the device was lost.*going on with the CPU/s),
    ]);
    // reference/stars.csv
    expectWithin(parseCsv(auto.stdout)[0].mass_msun, 1.480119632, 1e-7);
    const strict = withFault({ LOSE_WAIT: "1" }, "grid sly --at 100 --backend gpu");
    expect([strict.status, strict.stderr]).toEqual([3, expect.stringMatching(/keeps failing \(the device was lost/)]);
  },
);

testWith("shared python vulkan", "under Deno, a device that stalls is replaced once, and then ends in exit 3", () => {
  const { status, stderr } = withFault({ HANG_WAIT: "1" }, "grid sly --at 100 --backend gpu");
  expect([status, stderr]).toEqual([
    3,
    expect.stringMatching(/stalled.*opening it again.*keeps failing \(it stalled/s),
  ]);
});

const childrenOf = (id) =>
  spawnSync("pgrep", ["-P", String(id)], { encoding: "utf8" })
    .stdout.split("\n")
    .filter(Boolean);

testWith(
  "shared python vulkan",
  "under Deno, the device's process dies once in mid-run, and the bytes stay",
  async () => {
    const words = "ensemble bag --sample 5000 --seed 1";
    const { child, exited } = start(words.split(" "), { env: environmentWith({}), stdio: "pipe" });
    const said = { stdout: "", stderr: "" };
    for (const stream of ["stdout", "stderr"])
      child[stream].on("data", (chunk) => {
        said[stream] += chunk;
      });
    await until(() => said.stderr.includes("running on the GPU"));
    // Node hands over to Deno, which starts the device's process.
    process.kill(Number(childrenOf(childrenOf(child.pid)[0])[0]), "SIGKILL");
    expect([await exited, said.stderr]).toEqual([0, expect.stringMatching(/its process died/)]);
    expect(said.stdout === withFault({}, words).stdout).toBe(true);
  },
);

testWith("adapter", "a star outside the accuracy promise does not stop a run", () => {
  const soft = "soundspeed:base=metamodel,l_sym=10,k_sym=-166,cs2_1=0.3,cs2_2=0.5,cs2_3=0.6,cs2_4=0.6,cs2_5=0.6";
  const { status, stderr } = isotov(["grid", soft, "--central", "baryon-density", "--at", "0.08"]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/No accuracy is promised/)]);
});
