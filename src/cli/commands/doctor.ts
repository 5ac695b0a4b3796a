// `doctor`: the machine's adapters, and what is missing.

import type { CommandOptions } from "../../api/options.js";
import { describeAdapter } from "../../base/adapter.js";
import { writeStdout } from "../../base/platform/process.js";
import { RUNTIME } from "../../base/platform/runtime.js";
import { VERSION } from "../../base/version.js";
import type { CommandSpec } from "../command.js";
import { progressReporter, warn } from "../report.js";

async function run(_: readonly string[], { adapter }: CommandOptions<"doctor">): Promise<void> {
  const { diagnose } = await import("../../api/diagnose.js");
  const { adapters, cards, allotted, threads, chosen, selfTest, trials, advice } = await diagnose({
    adapter,
    onWarning: warn,
    onProgress: progressReporter("trial"),
  });
  const failed = trials?.filter(({ failure }) => failure) ?? [];
  const section = (title: string, lines: readonly string[]): string[] =>
    lines.length > 0 ? [`${title}:`, ...lines.map((line) => `  ${line}`)] : [];
  const lines = [
    `isotov ${VERSION}, ${RUNTIME}, ${process.platform} ${process.arch}, ${threads} CPU thread${threads > 1 ? "s" : ""}`,
    ...section("Adapters", adapters.length > 0 ? adapters.map(describeAdapter) : ["none"]),
    ...section(
      "Cards, for --adapter",
      cards.map(
        ({ index, address, vendor, uuid, computeOnly, barred }) =>
          `${index ?? "-"}  ${address}  ${vendor}${computeOnly ? " Instinct" : ""}  ${uuid ?? ""}${barred ? "  (barred)" : ""}`,
      ),
    ),
    ...(allotted ? [`Slurm allotted GPU ${allotted}`] : []),
    `Chosen: ${chosen ? describeAdapter(chosen) : `none, so ${allotted ? "a job with this GPU exits 3" : "--backend auto uses the CPU"}`}`,
    ...(selfTest
      ? [
          `Self-test against the CPU: ${selfTest.passed ? "passed" : "FAILED"}, masses within ${selfTest.worstMassError.toExponential(1)}`,
        ]
      : []),
    ...(trials ? [`Trials of every pipeline: ${trials.length - failed.length} of ${trials.length} passed`] : []),
    ...failed.map(({ name, failure }) => `  FAILED, ${name}: ${failure}`),
    ...section("Advice", advice),
  ];
  await writeStdout(`${lines.join("\n")}\n`);
  process.exitCode = !selfTest ? 3 : selfTest.passed && failed.length === 0 ? 0 : 1;
}

export const doctor: CommandSpec<"doctor"> = {
  name: "doctor",
  description: "list the adapters, try every pipeline on the chosen one, and say what is missing",
  examples: ["doctor", "doctor --adapter swiftshader"],
  run,
};
