#!/usr/bin/env node
import { CommanderError } from "commander";
import { IsotovError, messageOf } from "../errors.js";
import { errorCode, fileError } from "../platform/files.js";
import { buildProgram } from "./program.js";
import { say } from "./report.js";

function exitCodeOf(thrown: unknown): number {
  if (thrown instanceof CommanderError) return thrown.exitCode === 0 ? 0 : 2;
  // The reader of our output has seen enough, as `head` does.
  if (errorCode(thrown) === "EPIPE") return 0;
  const error = fileError("write", "the output", thrown);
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
// Files appear whole or not at all, so there is nothing to finish. Exiting removes the partial ones.
for (const [signal, code] of [
  ["SIGHUP", 129],
  ["SIGINT", 130],
  ["SIGTERM", 143],
] as const) {
  process.on(signal, () => {
    say(
      `stopped by ${signal}${process.argv.some((word) => word.startsWith("--run-dir")) ? "; finished pieces are kept, and the same command resumes" : ""}`,
    );
    process.exit(code);
  });
}

try {
  await buildProgram().parseAsync();
} catch (error) {
  process.exitCode = exitCodeOf(error);
}
