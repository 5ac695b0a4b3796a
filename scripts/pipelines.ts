// Every pipeline as WGSL and constants, for compilers other than this machine's. It runs the trials of `doctor`, and notes what they use.

import { Solver } from "../src/api/solver.js";
import { everyTrial } from "../src/api/trials.js";
import { findAdapter, openGpuDevice, readShader } from "../src/gpu/adapters/adapters.js";
import { type Command, LARGEST_BATCH } from "../src/gpu/commands.js";
import { programsOf } from "../src/gpu/device.js";
import { constantsOf } from "../src/gpu/program.js";
import { RecoveringDevice } from "../src/gpu/recovering-device.js";
import { ROUNDS } from "../src/gpu/search-rounds.js";
import { type Program, Shaders } from "../src/gpu/shaders.js";
import { programOfGrid } from "../src/stars/rapid-spin/kernel.js";
import { GRIDS } from "../src/stars/rapid-spin/refine.js";

export interface Pipeline extends Program {
  readonly name: string;
  /** The first trial that uses it. */
  readonly trial: string;
  readonly code: string;
}

/** As an adapter of this kind would get them. */
export async function everyPipeline(kind: keyof typeof ROUNDS = "hardware", everyPair = false): Promise<Pipeline[]> {
  const found = await findAdapter();
  if (!found) throw new Error('there is no WebGPU adapter to run the trials on. "isotov doctor" says what to install.');
  const [real, shaders] = [await openGpuDevice(found, LARGEST_BATCH), new Shaders(readShader)];
  const pipelines = new Map<string, Pipeline>();
  let trial = "";
  const note = (program: Program): void => {
    const key = JSON.stringify(program);
    const [name, code] = [shaders.nameOf(program), shaders.codeOf(program)];
    if (!pipelines.has(key))
      pipelines.set(key, { ...program, name, trial, code, constants: constantsOf(program, kind === "hardware") });
  };
  const run = (command: Command): ReturnType<typeof real.run> => {
    programsOf(command, ROUNDS[kind]).forEach(note);
    return real.run(command);
  };
  const noting = { adapter: real.adapter, layouts: real.layouts, run, close: () => real.close() };
  const warn = (): void => {};
  const device = new RecoveringDevice(noting, LARGEST_BATCH, { reopen: async () => noting, warn, fallBack: false });
  const solver = new Solver({ device, accuracy: "standard", threads: 1, warn });
  for (const one of everyTrial(everyPair)) {
    trial = one.name;
    await one.run(solver);
  }
  await solver.close();
  // Few stars need the finest grid, and `doctor` is spared its long compilation.
  trial = "rapidly rotating stars on a finer grid";
  GRIDS.map(programOfGrid).forEach(note);
  return [...pipelines.values()];
}
