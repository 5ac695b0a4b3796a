// The options of `openSolver`.

import { THREAD_OPTIONS, WARNING_OPTIONS } from "../base/common-options.js";
import { inGroup, type OptionsOf } from "../base/options/option.js";
import { choice, onOrOff, text, whole } from "../base/options/types.js";
import { LEVELS } from "../physics/accuracy/levels.js";
import { ACCURACIES } from "../physics/star.js";

export const ON_CPU = "on the CPU, which is more accurate than every level";

export const SOLVER_OPTIONS = inGroup("Solver", {
  accuracy: {
    type: choice(ACCURACIES),
    help: `the largest relative error of masses and radii: ${ACCURACIES.map((level) => LEVELS[level].structure.toExponential()).join(", ")} in turn`,
    default: "standard",
    whyIdle: ({ backend }) => (backend === "cpu" ? ON_CPU : undefined),
  },
  backend: {
    type: choice(["auto", "gpu", "cpu"]),
    help: "auto takes a GPU, then a software adapter, then the CPU, though the command solves a small summary on the CPU; gpu never falls back",
    default: "auto",
    keepsResult: "within the accuracy",
  },
  adapter: {
    type: text("name", "adapter"),
    help: "part of an adapter's name, or a card's index, PCI address or UUID; see \"isotov doctor\"",
    keepsResult: "within the accuracy",
    whyIdle: ({ adapter }) => (adapter === "" ? "since it is empty" : undefined),
  },
  requireHardware: {
    type: onOrOff,
    help: "fail if there is no hardware GPU, as a Slurm job that was allotted one does anyway",
    keepsResult: "within the accuracy",
  },
  ...THREAD_OPTIONS,
  batchSize: { type: whole(1, 1e9), help: "the most stars in one dispatch", keepsResult: "to the byte" },
  ...WARNING_OPTIONS,
});
export type SolverOptions = OptionsOf<typeof SOLVER_OPTIONS>;
