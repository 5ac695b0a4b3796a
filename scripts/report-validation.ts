// What the sweeps print of each validation.

import { type Validation, worstRowOf } from "../src/compute/validate.js";

/** Prints one line, with the error that came nearest to its limit. A failure sets the exit code. */
export function reportValidation(title: string, { columns, passed }: Validation): void {
  const worst = worstRowOf(columns);
  const share = columns.worst_error[worst] / columns.limit[worst];
  console.log(
    `${title}: ${passed ? "pass" : "FAIL"}; ${share.toFixed(2)} of the limit in ` +
      `${columns.quantity[worst]} at ${columns.worst_at_mass_msun[worst]} Msun of ${columns.eos[worst]}`,
  );
  if (!passed) process.exitCode = 1;
}
