// The error handling that every script shares.

import { IsotovError } from "../src/base/errors.js";

/** Runs a script's body, and reports an error of ours as the command line does. */
export async function run(body: () => Promise<void>): Promise<void> {
  try {
    await body();
  } catch (error) {
    if (!(error instanceof IsotovError)) throw error;
    console.error(`error: ${error.message}`);
    process.exitCode = error.exitCode;
  }
}
