// A solver one of whose shaders is wrong on purpose. A run on it must fail its own check, which also shows that the shader was used.

import { afterAll, expect } from "vitest";
import { Solver } from "../../src/api/solver.js";
import { findAdapter, openDevice, readShader } from "../../src/gpu/adapters/adapters.js";
import { WebGpuDevice } from "../../src/gpu/device.js";
import { RecoveringDevice } from "../../src/gpu/recovering-device.js";
import { Shaders } from "../../src/gpu/shaders.js";

const solvers = [];
afterAll(() => Promise.all(solvers.map((solver) => solver.close())));

/** `changes` has a function of the code for each file of shaders/ that is to be wrong. */
export async function solverWith(changes) {
  const changed = Object.entries(changes).map(([file, change]) => {
    const code = change(readShader(file));
    expect(code, `${file} is made wrong`).not.toBe(readShader(file));
    return [file, code];
  });
  const found = await findAdapter();
  const shaders = new Shaders((file) => Object.fromEntries(changed)[file] ?? readShader(file));
  const inner = new WebGpuDevice(await openDevice(found), found.description, shaders, 2 ** 16);
  const warn = () => {};
  const device = new RecoveringDevice(inner, 2 ** 16, { reopen: async () => inner, warn, fallBack: false });
  solvers.push(new Solver({ device, accuracy: "standard", threads: 1, warn }));
  return solvers.at(-1);
}

/** Multiplies what a function of WGSL returns. */
export const scaling = (name, factor) => (code) =>
  code.replace(new RegExp(`^fn ${name}\\((.*)\\) -> (\\w+) \\{`, "m"), (_, parameters, type) => {
    const names = [...parameters.matchAll(/(\w+):/g)].map(([, parameter]) => parameter);
    return `fn ${name}(${parameters}) -> ${type} { return ${factor} * right_${name}(${names}); }\nfn right_${name}(${parameters}) -> ${type} {`;
  });

export const failsItsCheck = (run) => expect(run).rejects.toThrow(/the GPU and the CPU reference differ/);
