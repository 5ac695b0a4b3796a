// What the sweeps print of each validation.

import type { Validation } from "../src/compute/validate.js";

/** Prints one line, with the error that came nearest to its limit. A failure sets the exit code. */
export function reportValidation(title: string, { columns, passed }: Validation): void {
  const shares = columns.worst_error.map((error, row) => error / columns.limit[row]);
  const worst = shares.reduce((at, share, row) => (share > shares[at] ? row : at), 0);
  console.log(
    `${title}: ${passed ? "pass" : "FAIL"}; ${shares[worst].toFixed(2)} of the limit in ` +
      `${columns.quantity[worst]} at ${columns.worst_at_mass_msun[worst]} Msun of ${columns.eos[worst]}`,
  );
  if (!passed) process.exitCode = 1;
}
