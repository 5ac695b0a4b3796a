#!/usr/bin/env node
// The entry of the command: it chooses a runtime, handles signals, and turns an error into an exit code.

import { constants } from "node:os";
import type { CommandName, CommandOptions } from "../api/options.js";
import { InputError, IsotovError, messageOf } from "../base/errors.js";
import { setAudience } from "../base/options/spelling.js";
import { errorCode, fileError } from "../base/platform/files.js";
import { followParent } from "../base/platform/process.js";
import { VERSION } from "../base/version.js";
import { betterRuntime, type Handover, handOver, outOfMemory, SIGNALS, watchedRun } from "./handover.js";
import { say } from "./report.js";

function exitCodeOf(thrown: unknown): number {
  if (String(errorCode(thrown)).startsWith("commander."))
    return (thrown as { exitCode: number }).exitCode === 0 ? 0 : 2;
  // The reader of our output has seen enough, as `head` does.
  if (errorCode(thrown) === "EPIPE") return 0;
  const isShortage =
    /memory|allocat|ENOMEM|EAGAIN|failed to map/i.test(messageOf(thrown)) && !(thrown instanceof InputError);
  const error = (isShortage && outOfMemory()) || fileError("write", "the output", thrown);
  if (error instanceof IsotovError) {
    say(`error: ${error.message}`);
    return error.exitCode;
  }
  say(
    process.env.ISOTOV_DEBUG
      ? String((error as Error).stack)
      : `error: ${messageOf(error)}. This should not happen; ISOTOV_DEBUG=1 shows where it did.`,
  );
  return 3;
}

// A failed write is also handed to the code that made it.
process.stdout.on("error", () => {});
process.stderr.on("error", () => {});
let canResume = false;
// Files appear whole or not at all, so there is nothing to finish. Exiting removes the partial ones.
for (const signal of SIGNALS) {
  process.on(signal, () => {
    say(`stopped by ${signal}${canResume ? "; finished pieces are kept, and the same command resumes" : ""}`);
    process.exit(128 + constants.signals[signal]);
  });
}

async function goOn(elsewhere: Handover | undefined): Promise<void> {
  if (!elsewhere) return;
  if (elsewhere.reason) say(elsewhere.reason);
  process.exit(await handOver(elsewhere));
}

/** Before anything is read or said. A login node only describes a job, and one star is solved on the CPU. */
async function chooseRuntime(name: CommandName, options: CommandOptions<"grid">, needsNoDevice = false): Promise<void> {
  if (name.startsWith("submit")) return;
  const { runtime, backend, adapter, requireHardware, runDir } = options;
  canResume = runDir !== undefined;
  const isOnCpu =
    needsNoDevice ||
    backend === "cpu" ||
    (["star", "initial-data"].includes(name) && !(backend ?? adapter ?? requireHardware));
  const { COMMAND_OPTIONS } = await import("../api/options.js");
  const solves =
    "runtime" in COMMAND_OPTIONS[name] &&
    (name !== "posterior" || ["plot", "plotMatter", "bands", "export"].some((key) => key in options));
  await goOn(await betterRuntime(runtime, solves && !isOnCpu));
}

try {
  setAudience("command");
  followParent();
  const words = process.argv.slice(2);
  if (words.join(" ") === "--version") process.stdout.write(`${VERSION}\n`);
  else {
    await goOn(watchedRun());
    // A process that only watches another must stay small, so the library is loaded no sooner.
    await (await import("./program.js")).buildProgram(chooseRuntime, words).parseAsync();
  }
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
