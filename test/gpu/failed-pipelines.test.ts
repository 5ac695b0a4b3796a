// A driver that cannot compile two pipelines, as FXC once could not: the one that builds `piecewise`, and the one that weighs.

import { spawnSync } from "node:child_process";
import { appendFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { copyOfProduct, expectWithin, outputOf, parseCsv, testWith, UNDER_DENO } from "../support.js";
import { DISGUISED_OPENGL } from "./drivers.js";

let copy = "";

function broken(words, env = process.env) {
  if (!copy) {
    copy = copyOfProduct();
    for (const file of ["models/piecewise", "likelihood/weigh"])
      appendFileSync(join(copy, `shaders/${file}.wgsl`), "fn refused() { let x: u32 = nowhere; }");
  }
  return spawnSync(process.execPath, ["dist/src/cli/main.js", ...words.split(" ")], {
    cwd: copy,
    env,
    encoding: "utf8",
  });
}

testWith("adapter", "doctor names each pipeline that fails, passes the others, and exits 1", () => {
  const { status, stdout } = broken("doctor");
  const [, passed, all] = /Trials of every pipeline: (\d+) of (\d+) passed/.exec(stdout).map(Number);
  const failures = stdout.match(/FAILED.*/g);
  expect([status, all - passed, passed > 20]).toEqual([1, failures.length, true]);
  expect(new Set(failures.map((line) => /the pipeline (.*) \(Error.*nowhere/.exec(line)?.[1]))).toEqual(
    new Set(["weigh", "build (piecewise)"]),
  );
});

testWith("adapter", "bench names the pipelines that fell back, and still times their jobs", () => {
  const { status, stdout } = broken("bench --seconds 0.01");
  expect([status, stdout.match(/FELL BACK[^:]*:[^:]*/g), stdout.match(/^\| (stars|draws)/gm).length]).toEqual([
    0,
    ["FELL BACK to the CPU: the pipeline build (piecewise)", "FELL BACK to the CPU: the pipeline weigh"],
    3,
  ]);
});

for (const [where, needs, env] of [
  ["under Node", "adapter", process.env],
  ["in Deno's device process", "linux wgpu", { ...UNDER_DENO, ...DISGUISED_OPENGL }],
])
  testWith(needs, `${where}, the host does the work of those pipelines alone, or --backend gpu exits 3`, () => {
    const words = "ensemble piecewise --sample 20 --pulsar 1.9:0.3";
    const { status, stdout, stderr } = broken(`${words} --backend auto --batch-size 100000`, env);
    expect([status, stderr.match(/cannot compile the pipeline \w+|opening it again/g)], stderr).toEqual([
      0,
      ["cannot compile the pipeline build", "cannot compile the pipeline weigh"],
    ]);
    // Only stars that the GPU solved are checked.
    expect(stderr).toMatch(/checked 1 EOS on the CPU/);
    const expected = parseCsv(outputOf([...words.split(" "), "--backend", "cpu"]));
    for (const [i, row] of parseCsv(stdout).entries()) {
      expectWithin(row.max_mass_msun, expected[i].max_mass_msun, 1e-4);
      const { log_likelihood: logL } = expected[i];
      expect(row.log_likelihood).toEqual(logL === "-inf" ? logL : expect.closeTo(logL, 2));
    }
    expect(broken(`${words} --backend gpu`, env)).toMatchObject({
      status: 3,
      stderr: expect.stringMatching(/cannot compile the pipeline build \(piecewise\).*--backend auto/),
    });
  });
