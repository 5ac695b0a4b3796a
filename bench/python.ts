// The Python package against the library, each warm and gathering the whole result. python_trials.py is the other half.

import { execFileSync } from "node:child_process";
import { existsSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { loadDraws, loadEos, type Solver } from "../src/index.js";
import { type Bench, type Cost, markdownTable, ratios, spread } from "./measure.js";
import { wanderingArrays } from "./tables.js";

const PYTHON = "python/.venv/bin/python";

/** Returns what prints the trials; or nothing, without the tests' Python. */
export async function addPython(
  { rounds, folder, scale, adapter }: Bench,
  solver: Solver,
): Promise<(() => string) | false> {
  if (!existsSync(PYTHON)) {
    console.error(`leaving out Python, as there is no ${PYTHON}, which npm test makes`);
    return false;
  }
  execFileSync(process.execPath, ["scripts/bundle.mjs", "python/isotov/_solver"]);
  const sizes = { stars: 1e7 * scale, draws: 1e5 * scale, tables: 1e4 * scale };
  const arrays = wanderingArrays(sizes.tables);
  const path = join(folder, "tables.f64");
  writeFileSync(path, Buffer.concat([...arrays.p, ...arrays.eps].map(({ buffer }) => new Uint8Array(buffer))));
  const library = {
    stars: async () => solver.grid([await loadEos("sly")], { stars: sizes.stars }),
    draws: async () => solver.ensemble(await loadDraws("piecewise", { sample: sizes.draws })),
    tables: async () => solver.ensemble(await loadDraws(arrays)),
  };
  const megabytes = new Map<string, { result: number; first: number[] }>();
  const addTrial = (kind: string, count: number): void =>
    rounds.add(`python ${kind}`, count, (): Cost => {
      const env = { ...process.env, PYTHONPATH: resolve("python") };
      const words = ["bench/python_trials.py", kind, String(count), path, adapter ?? ""];
      const { result, first, ...cost } = JSON.parse(execFileSync(PYTHON, words, { env, encoding: "utf8" }));
      megabytes.set(kind, { result, first: [...(megabytes.get(kind)?.first ?? []), first] });
      return cost;
    });
  for (const [kind, run] of Object.entries(library)) {
    const count = sizes[kind as keyof typeof sizes];
    await rounds.addWarm(`library ${kind}`, count, run);
    addTrial(kind, count);
  }
  addTrial("calls", sizes.draws / 4);
  const shares = (above: string, below: string): string[] =>
    (["seconds", "cpuSeconds"] as const).map((clock) =>
      spread(ratios(rounds.rates(above, clock), rounds.rates(below, clock))),
    );
  return () =>
    markdownTable(
      "Python",
      [
        "what",
        "share of the library's rate, elapsed",
        "the same, in CPU time",
        "MB of the result",
        "peak MB of both processes above idle, in a first call",
        "the same, in a second",
      ],
      [
        ...Object.entries(sizes).map(([kind, count]) => [
          `${count} ${kind}`,
          ...shares(`python ${kind}`, `library ${kind}`),
          (megabytes.get(kind)?.result ?? 0).toFixed(1),
          spread(megabytes.get(kind)?.first ?? []),
          spread(rounds.values(`python ${kind}`, "megabytes")),
        ]),
        ["calls of 256 draws, against one call in Python", ...shares("python calls", "python draws"), "", "", ""],
      ],
    );
}
