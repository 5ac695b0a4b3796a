// Deno's device process, with a driver that compiles for long or never answers. The seconds are those of a simulated timer.

import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterEach, expect, vi } from "vitest";
import { Solver } from "../../src/api/solver.js";
import { openInProcess } from "../../src/gpu/adapters/device-process.js";
import { RecoveringDevice } from "../../src/gpu/recovering-device.js";
import { Watch } from "../../src/gpu/watch.js";
import { loadEos } from "../../src/index.js";
import { newFolder, testWith, until, WITH_DENO } from "../support.js";
import { disguisedCards } from "./drivers.js";

vi.mock("../../src/base/platform/runtime.js", async (original) => {
  const runtime = await original();
  return { ...runtime, commandFor: (file) => runtime.commandFor(file, "deno") };
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

/** A solver whose driver blocks, at the call that `variable` names, while the file `held` exists. */
async function solverHeldAt(variable) {
  const [held, warnings] = [join(newFolder(), "held"), []];
  for (const [name, value] of Object.entries({ PATH: WITH_DENO.PATH, ...disguisedCards("deno"), [variable]: held }))
    vi.stubEnv(name, value);
  vi.useFakeTimers({ toFake: ["setInterval", "clearInterval"] });
  const seen = vi.spyOn(Watch.prototype, "see");
  const warn = (message) => warnings.push(message);
  const description = { kind: "hardware", name: "Disguised A100 (Vulkan, wgpu)" };
  const reopen = (size) => openInProcess({ description }, ["vulkan", {}, false], size, warn);
  const device = new RecoveringDevice(await reopen(4096), 4096, { reopen, warn, fallBack: false });
  const [solver, eos] = [new Solver({ device, accuracy: "standard", threads: 1, warn }), await loadEos("bag:B=60")];
  return {
    solver,
    warnings,
    held,
    solve: () => solver.grid([eos], { at: [100], observables: "mr" }),
    /** Until the driver blocks, and the process's last word has come. */
    blocked: (activity) => until(() => readFileSync(held, "utf8") !== "" && seen.mock.lastCall[0][activity]),
  };
}

testWith("linux python vulkan", "a compile of an hour is named, and is not taken for a stall", async () => {
  const { solver, warnings, held, solve, blocked } = await solverHeldAt("HOLD_COMPILE");
  writeFileSync(held, "");
  const solving = solve();
  await blocked("compiling");
  vi.advanceTimersByTime(3_600_000);
  rmSync(held);
  expect((await solving).columns.status).toEqual(["ok"]);
  expect(warnings).toEqual([expect.stringMatching(/still compiling the pipeline makeCentres/)]);
  await solver.close();
});

testWith("linux python vulkan", "a device that stalls is replaced once, and then ends in exit 3", async () => {
  const { solver, warnings, held, solve, blocked } = await solverHeldAt("HOLD_WAIT");
  const sound = await solve();
  const stalled = async () => {
    writeFileSync(held, "");
    const solving = solve();
    await blocked("isWaiting");
    vi.advanceTimersByTime(10_000);
    rmSync(held);
    return solving;
  };
  expect((await stalled()).columns).toEqual(sound.columns);
  expect(warnings).toEqual([expect.stringMatching(/stalled, with no answer in 10 s.*opening it again/)]);
  await expect(stalled()).rejects.toMatchObject({
    exitCode: 3,
    message: expect.stringMatching(/keeps failing \(it stalled/),
  });
  await solver.close();
});
