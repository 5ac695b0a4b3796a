// What a user waits for: small jobs and posteriors, as whole commands, against those of an earlier commit.

import { mkdtempSync } from "node:fs";
import { join } from "node:path";
import { MODEL } from "./inference.js";
import { addCommand, type Bench, CLI, costOfNode, markdownTable, ratios, solverFlags, spread } from "./measure.js";
import { writeMockBinaries } from "./mock-binaries.js";

/** `before` is the earlier commit's command. Returns what prints the trials. */
export function addAnswers(bench: Bench, commit: string, before: string): () => string {
  const { rounds, folder, scale } = bench;
  const count = 100 * scale;
  const binaries = `--binary=${join(writeMockBinaries(join(folder, "answers"), count), "*.csv")}`;
  const small = {
    "`--version`": ["--version"],
    "`summary sly`, with no shader compiled yet": ["summary", "sly"],
    "`grid sly --stars 200`": ["grid", "sly", "--stars=200", ...solverFlags(bench)],
  };
  const posteriors = {
    [`\`infer\` of ${count} binaries, with their densities cached`]: [MODEL, binaries],
    "`infer` of `gp`, with the maximum mass known to 0.01 M☉ and a radius to 0.05 km": [
      "gp",
      "--measured=max_mass_msun=2.2:0.01,radius_km_at_1.4=12:0.05",
    ],
  };
  costOfNode([CLI, "summary", "sly", binaries]);
  for (const [when, cli] of Object.entries({ before, now: CLI })) {
    for (const [name, words] of Object.entries(small))
      rounds.add(`${name} ${when}`, 1, () =>
        costOfNode(
          [cli, ...words],
          words[0] === "summary" ? { MESA_SHADER_CACHE_DIR: mkdtempSync(join(folder, "shaders-")) } : {},
        ),
      );
  }
  for (const [name, words] of Object.entries(posteriors))
    for (const [when, cli] of Object.entries({ before, now: CLI }))
      addCommand(bench, `${name} ${when}`, 1, ["infer", ...words, "--seed=1"], "npz", cli, {});
  return () => {
    const rows = Object.keys({ ...small, ...posteriors }).map((name) => {
      const [earlier, now] = ["before", "now"].map((when) => rounds.values(`${name} ${when}`, "cpuSeconds"));
      return [name, spread(now), spread(ratios(earlier, now))];
    });
    return markdownTable(`Answers, against ${commit}`, ["command", "CPU-seconds", "times less"], rows);
  };
}
