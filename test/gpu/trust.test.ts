// What happens when the GPU is wrong, or dies.

import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { Solver } from "../../src/api/solver.js";
import { findAdapter, openDevice, readShader } from "../../src/gpu/adapters/adapters.js";
import { WebGpuDevice } from "../../src/gpu/device.js";
import { RecoveringDevice } from "../../src/gpu/recovering-device.js";
import { Shaders } from "../../src/gpu/shaders.js";
import { loadDraws, loadEos, MachineError } from "../../src/index.js";
import { printedBy } from "../in-process.js";
import { copyOfProduct, expectWithin, isotov, longTestWith, parseCsv, solverFor, testWith } from "../support.js";

/** Just large enough to repay the start of a worker thread. */
const ON_A_WORKER = "ensemble bag --sample 33000 --threads 2";

const runIn = (cwd, words, input = "") =>
  spawnSync(process.execPath, ["dist/src/cli/main.js", ...words.split(" ")], { cwd, input, encoding: "utf8" });

testWith("adapter", "a kernel with a slightly wrong equation fails validate and every sample check", () => {
  const copy = copyOfProduct();
  const shader = readShader("tov");
  expect(shader).toContain("let W = P + q;");
  writeFileSync(join(copy, "shaders/tov.wgsl"), shader.replace("let W = P + q;", "let W = 1.02 * P + q;"));
  writeFileSync(join(copy, "out.csv"), "earlier");
  for (const words of [
    "validate sly",
    "grid sly --out out.csv",
    "grid sly --run-dir run",
    "ensemble piecewise --sample 50",
    ON_A_WORKER,
    "star sly --mass 1.8 --backend gpu",
    "doctor",
  ]) {
    const { status, stderr } = runIn(copy, words);
    expect(status, `${words}: ${stderr}`).toBe(1);
  }
  expect(readFileSync(join(copy, "out.csv"), "utf8")).toBe("earlier");
  expect(existsSync(join(copy, "run/pieces/000012.piece"))).toBe(false);
  // The first draw has no star, so the check falls to the next.
  const replies = runIn(copy, "serve bag", '{"params":{"B":[-1]}}\n{"params":{"B":[60]}}\n').stdout.trim().split("\n");
  expect(replies.map((line) => JSON.parse(line).code)).toEqual([undefined, 1]);
});

testWith("adapter", "the work of a worker that dies is done again, with the same bytes", async () => {
  const copy = copyOfProduct();
  const worker = join(copy, "dist/src/api/worker.js");
  const dying =
    'let heard = 0; (await import("node:worker_threads")).parentPort.on("message", () => ++heard > 6 && process.exit(9));';
  const whole = await printedBy(ON_A_WORKER.split(" "));
  writeFileSync(worker, `${readFileSync(worker, "utf8")}\n${dying}`);
  const { status, stderr } = runIn(copy, `${ON_A_WORKER} --out out.csv`);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/a worker thread failed/)]);
  expect(readFileSync(join(copy, "out.csv"), "utf8") === whole).toBe(true);
});

/** A solver whose nth device is handed to `sabotage`. */
async function fragileSolver(sabotage, fallBack, threads = 1) {
  const seen = { sizes: [], warnings: [], devices: [] };
  const reopen = async (size) => {
    const found = await findAdapter();
    const device = await openDevice(found);
    seen.sizes.push(size);
    sabotage(device, seen.devices.push(device));
    return new WebGpuDevice(device, found.description, new Shaders(readShader), size);
  };
  const warn = (message) => seen.warnings.push(message);
  const device = new RecoveringDevice(await reopen(65536), 65536, { reopen, warn, fallBack });
  return { seen, solver: new Solver({ device, accuracy: "standard", threads, warn }) };
}

testWith("adapter", "a device destroyed in mid-run is replaced, and the result is the same to the bit", async () => {
  const eosList = [await loadEos("sly")];
  const { seen, solver } = await fragileSolver(() => {}, false);
  const onProgress = ({ done }) => done === 65536 && seen.devices[0].destroy();
  const { columns } = await solver.grid(eosList, { stars: 300_000, onProgress });
  await solver.close();
  expect(seen.sizes).toEqual([65536, 16384]);
  expect(seen.warnings).toHaveLength(1);
  const unbroken = (await (await solverFor("standard")).grid(eosList, { stars: 300_000 })).columns;
  expect(Buffer.compare(Buffer.from(columns.lambda.buffer), Buffer.from(unbroken.lambda.buffer))).toBe(0);
});

longTestWith("adapter", "an ensemble on workers loses nothing with its device", async () => {
  const draws = await loadDraws("bag", { sample: 70_000 });
  const { seen, solver } = await fragileSolver(() => {}, false, 2);
  const onProgress = ({ done }) => done > 20_000 && seen.devices[0].destroy();
  const { columns } = await solver.ensemble(draws, { onProgress });
  await solver.close();
  expect(seen.warnings).toEqual([expect.stringMatching(/the GPU failed/)]);
  const unbroken = (await (await solverFor("standard")).ensemble(draws)).columns;
  expect(
    Buffer.compare(Buffer.from(columns["lambda_at_1.4"].buffer), Buffer.from(unbroken["lambda_at_1.4"].buffer)),
  ).toBe(0);
});

longTestWith("adapter", "the device holds the cells of two large batches, however many workers feed it", async () => {
  let textures = 0;
  const { solver } = await fragileSolver(
    (device) => {
      const create = device.createTexture.bind(device);
      device.createTexture = (wanted) => ++textures && create(wanted);
    },
    false,
    3,
  );
  const job = solver.ensembleJob(await loadDraws("bag", { sample: 24 * 3972 }));
  const sizes = new Set();
  for await (const { rows } of job.batches()) sizes.add(rows);
  await solver.close();
  // Batches of one size can share their textures.
  expect(sizes.size).toBe(1);
  expect(textures).toBe(2);
});

testWith("adapter", "a device that refuses large buffers gets smaller batches", async () => {
  const { seen, solver } = await fragileSolver((device) => {
    const create = device.createBuffer.bind(device);
    device.createBuffer = (wanted) => create(wanted.size > 200_000 ? { ...wanted, size: 2 ** 40 } : wanted);
  }, false);
  const { columns } = await solver.grid([await loadEos("sly")], { stars: 50_000 });
  await solver.close();
  expect(seen.sizes).toEqual([65536, 16384, 4096]);
  expect(new Set(columns.status)).toEqual(new Set(["ok"]));
});

testWith("adapter", "when no device lasts, auto goes on with the CPU and says so, and gpu fails", async () => {
  const eosList = [await loadEos("sly")];
  const strict = await fragileSolver((device) => device.destroy(), false);
  await expect(strict.solver.grid(eosList, { at: [100] })).rejects.toThrow(MachineError);
  await strict.solver.close();
  const { seen, solver } = await fragileSolver((device) => device.destroy(), true);
  const { columns, provenance } = await solver.grid(eosList, { at: [100] });
  await solver.close();
  expect(seen.warnings.at(-1)).toMatch(/going on with the CPU/);
  expect(provenance.adapters.at(-1).kind).toBe("cpu");
  // reference/stars.csv
  expectWithin(columns.mass_msun[0], 1.480119632, 1e-7);
});

testWith("linux", "with no adapter, auto uses the CPU and says so, gpu exits 3, and doctor advises", () => {
  const env = { ...process.env, VK_ICD_FILENAMES: "/absent.json", __EGL_VENDOR_LIBRARY_FILENAMES: "/absent.json" };
  const auto = isotov(["grid", "sly", "--at", "100"], { env });
  expect(auto.stderr).toMatch(/no WebGPU adapter.*\n.*running on the CPU/);
  expectWithin(parseCsv(auto.stdout)[0].mass_msun, 1.480119632, 1e-7);
  for (const words of ["grid sly --backend gpu", "validate sly", "grid sly --require-hardware"])
    expect(isotov(words.split(" "), { env }).status).toBe(3);
  expect(isotov(["doctor"], { env })).toMatchObject({
    status: 3,
    stdout: expect.stringMatching(/absent.json[\s\S]*libegl1/),
  });
});

testWith("adapter", "the bytes do not depend on the batch size, nor a star on its neighbours", async () => {
  const words = ["grid", "sly", "css:pt=35,jump=350,cs2=1", "--stars", "3000", "--observables", "all"];
  const whole = await printedBy(words);
  expect(await printedBy([...words, "--batch-size", "77"])).toBe(whole);
  const lines = async (at) => (await printedBy(["grid", "sly", "--at", at])).split("\n");
  expect((await lines("3,100,700"))[2]).toBe((await lines("100"))[1]);
});
