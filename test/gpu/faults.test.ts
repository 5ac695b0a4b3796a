// Drivers that drop work, lose the device or stall. ../shared/webgpu.md lists them.

import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { expect } from "vitest";
import { expectWithin, isotov, parseCsv, SHARED, start, testWith, UNDER_DENO, until } from "../support.js";
import { buildDriver, DISGUISED_OPENGL, disguisedCards, printedUnder } from "./drivers.js";
import { dropEach } from "./drop-each.js";

/** `wrap` is given the device, and what counts a call and says whether it is to be dropped. */
const counting = (wrap) => (device) => {
  let [calls, dropped] = [0, 0];
  wrap(device, () => ++calls === dropped);
  return (call) => {
    [calls, dropped] = [0, call];
  };
};
const ofSubmissions = counting(({ queue }, isDropped) => {
  const submit = queue.submit.bind(queue);
  queue.submit = (buffers) => submit(isDropped() ? [] : buffers);
});
const ofPasses = counting((device, isDropped) => {
  const create = device.createCommandEncoder.bind(device);
  device.createCommandEncoder = () => {
    const encoder = create();
    const begin = encoder.beginComputePass.bind(encoder);
    encoder.beginComputePass = () => (isDropped() ? create().beginComputePass() : begin());
    return encoder;
  };
});

const NOTICED = { warnings: [expect.stringMatching(/dropped work/)], isSame: true };
const DROPS = {
  Node: ["adapter", (job) => dropEach(ofSubmissions, job)],
  Deno: ["linux python vulkan", (job) => printedUnder("deno", "drop-each.js", [job], disguisedCards("deno"))],
};

for (const [runtime, [needs, drop]] of Object.entries(DROPS))
  for (const job of ["grid", "ensemble"])
    testWith(needs, `under ${runtime}, each submission is dropped in turn, and the bytes stay: ${job}`, async () => {
      const outcomes = await drop(job);
      // The job has fewer submissions than the last.
      expect(outcomes).toEqual([...outcomes.slice(1).map(() => NOTICED), { warnings: [], isSame: true }]);
      expect(outcomes.length).toBeGreaterThan(3);
    });

testWith("adapter", "each pass of an ensemble's first submission is dropped in turn, and the bytes stay", async () => {
  expect(await dropEach(ofPasses, "ensemble", 13)).toEqual(new Array(13).fill(NOTICED));
});

let driver = "";

function withFault(fault, words) {
  driver ||= buildDriver(join(SHARED, "hardware/faulty-driver.c"))[0];
  const env = { ...UNDER_DENO, DENO_WEBGPU_BACKEND: "vulkan", VK_ICD_FILENAMES: driver, ...fault };
  return isotov(words.split(" "), { env });
}

testWith("shared python vulkan", "Deno's device process opens its device again after dropped work", () => {
  const [sound, faulty] = [{}, { DROP_SUBMIT: "2" }].map((fault) => withFault(fault, "grid bag:B=60 --stars 3000"));
  expect([faulty.status, faulty.stderr]).toEqual([
    0,
    expect.stringMatching(/running on the GPU: Faulty.*dropped work/s),
  ]);
  expect(faulty.stdout === sound.stdout).toBe(true);
});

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

const childrenOf = (id) =>
  spawnSync("pgrep", ["-P", String(id)], { encoding: "utf8" })
    .stdout.split("\n")
    .filter(Boolean);

testWith("linux wgpu", "under Deno, the device's process dies once in mid-run, and the bytes stay", async () => {
  const words = "ensemble bag --sample 5000 --seed 1";
  const env = { ...UNDER_DENO, ...DISGUISED_OPENGL };
  const { child, exited } = start(words.split(" "), { env, stdio: "pipe" });
  const said = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"])
    child[stream].on("data", (chunk) => {
      said[stream] += chunk;
    });
  await until(() => said.stderr.includes("running on the GPU"));
  // Node hands over to Deno, which starts the device's process.
  process.kill(Number(childrenOf(childrenOf(child.pid)[0])[0]), "SIGKILL");
  expect([await exited, said.stderr]).toEqual([0, expect.stringMatching(/its process died/)]);
  expect(said.stdout === isotov(words.split(" "), { env }).stdout).toBe(true);
});

testWith("adapter", "a star outside the accuracy promise does not stop a run", () => {
  const soft = "soundspeed:base=metamodel,l_sym=10,k_sym=-166,cs2_1=0.3,cs2_2=0.5,cs2_3=0.6,cs2_4=0.6,cs2_5=0.6";
  const { status, stderr } = isotov(["grid", soft, "--central", "baryon-density", "--at", "0.08"]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/No accuracy is promised/)]);
});
