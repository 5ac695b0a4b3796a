// `bench`: a report on this machine's adapter, to paste.

import { BENCH_OPTIONS, bench as measure, type Timing } from "../../api/bench.js";
import type { CommandOptions } from "../../api/options.js";
import { describeAdapter } from "../../base/adapter.js";
import { pick } from "../../base/options/option.js";
import { processorName } from "../../base/platform/machine.js";
import { writeStdout } from "../../base/platform/process.js";
import { RUNTIME } from "../../base/platform/runtime.js";
import { VERSION } from "../../base/version.js";
import type { CommandSpec } from "../command.js";
import { count, say, warn } from "../report.js";

const HEADER = [
  "job",
  "timed",
  "a second",
  "a CPU-second",
  "device busy",
  "the host's share of CPU time",
  "limited by",
];

function cellsOf({ job, rows, seconds, cpuSeconds, busyShare, hostShare, limitedBy }: Timing): string[] {
  const figures = [rows, rows / seconds, rows / cpuSeconds].map((value) =>
    Number(value.toPrecision(3)).toLocaleString("en"),
  );
  const shares = [busyShare, hostShare].map((share) => (share === undefined ? "–" : `${Math.round(100 * share)}%`));
  return [job, ...figures, ...shares, limitedBy === "both" ? "both" : `the ${limitedBy}`];
}

async function run(_: readonly string[], options: CommandOptions<"bench">): Promise<void> {
  say("validating the adapter, and then timing three jobs");
  const { adapter, accuracy, threads, validation, timings, fallbacks } = await measure({
    ...pick(BENCH_OPTIONS, options),
    onWarning: warn,
  });
  const table = [HEADER, HEADER.map(() => "---"), ...timings.map(cellsOf)].map((cells) => `| ${cells.join(" | ")} |`);
  const lines = [
    `- isotov ${VERSION}, ${RUNTIME}, ${process.platform} ${process.arch}`,
    `- ${describeAdapter(adapter)}`,
    `- ${count(threads, "thread")} of ${processorName()}`,
    `- ${validation.stars} stars against the CPU at accuracy ${accuracy}: ${validation.passed ? "passed" : 'FAILED; "isotov validate" has the errors'}`,
    ...fallbacks.map(
      ({ pipeline, cause }) =>
        `- FELL BACK to the CPU: ${pipeline ? `the pipeline ${pipeline}` : "every pipeline"}: ${cause}`,
    ),
    ...(timings.length > 0 ? ["", ...table] : []),
  ];
  await writeStdout(`${lines.join("\n")}\n`);
  if (timings.some(({ limitedBy }) => limitedBy === "host"))
    say("where the host limits a job, more cores would help it, and a faster card would not");
  if (!validation.passed) process.exitCode = 1;
}

export const bench: CommandSpec<"bench"> = {
  name: "bench",
  description: "validate the adapter, time a grid, an ensemble and a likelihood, and print a report to paste",
  examples: ["bench", "bench --adapter 1 --threads 16"],
  run,
};
