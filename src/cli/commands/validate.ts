// `validate`: every star of a grid on the GPU against the CPU.

import type { Command } from "commander";
import { InputError, ValidationError } from "../../base/errors.js";
import { checkOutputs, writeResult } from "../../output/write.js";
import {
  addOutputOptions,
  addQuantityOptions,
  addSequenceOptions,
  addSolverOptions,
  addTableOptions,
  examples,
  type Flags,
  gridOptions,
  writeOptions,
} from "../options.js";
import { progressReporter, say, skip } from "../report.js";
import { loadGood, sayAdapter, withSolver } from "../session.js";

async function validate(names: string[], flags: Flags): Promise<void> {
  if (flags.backend === "cpu")
    throw new InputError("validate compares the GPU with the CPU, so it cannot use --backend cpu.");
  checkOutputs(writeOptions(flags));
  const eosList = await loadGood(names, flags);
  await withSolver(
    { ...flags, backend: !flags.backend || flags.backend === "auto" ? "gpu" : flags.backend },
    async (solver) => {
      sayAdapter(solver);
      const result = await solver.validate(eosList, {
        ...gridOptions(flags),
        onSkip: skip,
        onProgress: progressReporter("EOS"),
      });
      await writeResult(result, writeOptions(flags));
      if (result.rows === 0)
        throw new InputError("neither solver found a star to compare. Choose other central values.");
      const { eos, quantity, worst_error: errors, limit, worst_at_mass_msun: masses } = result.columns;
      const row = errors.reduce((worst, error, i) => (error / limit[i] > errors[worst] / limit[worst] ? i : worst), 0);
      const where = `${errors[row].toExponential(1)} in ${quantity[row]} (limit ${limit[row].toExponential(0)}), for ${eos[row]} at ${masses[row].toPrecision(3)} Msun`;
      if (!result.passed)
        throw new ValidationError(`FAIL: the worst error is ${where}. Run "isotov doctor", or use --backend cpu.`);
      say(`PASS: the error nearest its limit is ${where}`);
    },
  );
}

export function addValidate(program: Command): void {
  const command = program
    .command("validate")
    .description("compare the GPU's stars with the CPU reference; exit code 1 if they differ by more than the accuracy")
    .argument("[eos...]", "tables, built-in fits or models");
  addQuantityOptions(addSequenceOptions(command, 200));
  addTableOptions(command);
  addSolverOptions(command, "gpu");
  addOutputOptions(command);
  examples(command, "validate table.dat", "validate sly --accuracy high --observables all --stars 2000").action(
    validate,
  );
}
