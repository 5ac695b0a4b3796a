// Whole commands against those of an earlier commit, and how much of each the host does.

import { execFileSync, spawn } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { fourObservations, MODEL } from "./inference.js";
import { addCommand, type Bench, CLI, type Cost, markdownTable, ratios, solverFlags, spread } from "./measure.js";

import { writeWanderingTables } from "./tables.js";

export const MODELS = ["piecewise", "spectral", "css", "soundspeed", "polytrope", "bag"];
const [WARMING_REQUESTS, TIMED_REQUESTS] = [200, 300];

/** Builds a commit of this checkout with its own packages, and gives its command. */
export function buildCommit(commit: string, folder: string): string {
  mkdirSync(folder);
  execFileSync("tar", ["-x", "-C", folder], {
    input: execFileSync("git", ["archive", commit], { maxBuffer: 2 ** 28 }),
  });
  execFileSync(process.execPath, ["scripts/build.mjs"], { cwd: folder });
  return join(folder, "dist/src/cli/main.js");
}

/** The elapsed time of one request for one draw. */
async function costOfRequest(cli: string, flags: readonly string[]): Promise<Cost> {
  const server = spawn(process.execPath, [cli, "serve", "piecewise", ...flags], { stdio: ["pipe", "pipe", "ignore"] });
  const replies = createInterface({ input: server.stdout })[Symbol.asyncIterator]();
  let began = 0;
  for (let request = -WARMING_REQUESTS; request < TIMED_REQUESTS; request++) {
    if (request === 0) began = performance.now();
    server.stdin.write(
      `${JSON.stringify({ params: { logp1: [34.4 + request / 2000], gamma1: [3], gamma2: [2.9], gamma3: [2.8] } })}\n`,
    );
    const { value } = await replies.next();
    if (!String(value).includes('"ok"')) throw new Error(`serve answered ${value}`);
  }
  server.stdin.end();
  return {
    seconds: (performance.now() - began) / 1000 / TIMED_REQUESTS,
    cpuSeconds: Number.NaN,
    megabytes: Number.NaN,
  };
}

/** Returns what prints the trials. */
export function addRelease(bench: Bench, commit: string, before: string, observed: string): () => string {
  const four = fourObservations(observed);
  const { rounds, folder, scale } = bench;
  const [stars, draws, curves, tables] = [2e7, 1e5, 3e4, 3000].map((size) => Math.round(size * scale));
  const cases: [name: string, count: number, words: string[]][] = [
    [`\`grid h4\`, ${stars} stars`, stars, ["grid", "h4", `--stars=${stars}`]],
    ...MODELS.map((model): [string, number, string[]] => [
      `${draws} of \`${model}\``,
      draws,
      ["ensemble", model, `--sample=${draws}`],
    ]),
    [`${curves} of \`${MODEL}\`, \`--curve 100\``, curves, ["ensemble", MODEL, `--sample=${curves}`, "--curve=100"]],
    [`a folder of ${tables} tables`, tables, ["ensemble", writeWanderingTables(join(folder, "tables"), tables)]],
  ];
  if (four)
    cases.push([
      `${2 * curves} of \`${MODEL}\`, with GW170817 and three NICER stars`,
      2 * curves,
      ["ensemble", MODEL, `--sample=${2 * curves}`, ...four],
    ]);
  for (const [name, count, words] of cases) {
    addCommand(bench, `${name} before`, count, words, "npz", before);
    addCommand(bench, name, count, words);
  }
  rounds.add("serve before", 1, () => costOfRequest(before, solverFlags(bench)));
  rounds.add("serve", 1, () => costOfRequest(CLI, solverFlags(bench)));

  const gain = (name: string, field: keyof Cost): string =>
    spread(ratios(rounds.values(`${name} before`, field), rounds.values(name, field)));
  return () => {
    const rows = cases.map(([name]) => {
      const [all, host] = [rounds.values(name, "cpuSeconds"), rounds.values(name, "hostSeconds")];
      return [
        name,
        spread(rounds.rates(name)),
        gain(name, "cpuSeconds"),
        gain(name, "hostSeconds"),
        spread(ratios(host, all)),
      ];
    });
    const header = [
      "to `.npz`",
      "stars or EOSs per CPU-second",
      `times that of ${commit}`,
      "times less of the host's CPU time",
      "the host's share",
    ];
    const milliseconds = spread(rounds.values("serve", "seconds").map((seconds) => 1000 * seconds));
    return `${markdownTable(`Against ${commit}`, header, rows)}\nA warm \`serve\` answers one draw in ${milliseconds} ms, ${gain("serve", "seconds")} times sooner.\n`;
  };
}
