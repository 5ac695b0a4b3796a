// The library. Every name here is a promise to users: docs/library.md describes each.

export { type Diagnosis, diagnose } from "./api/diagnose.js";
export { openSolver, type SolverOptions } from "./api/open-solver.js";
export type { Posterior } from "./api/posterior/posterior.js";
export { type PosteriorFigureOptions, posterior, writePosteriorFigures } from "./api/posterior/read-posterior.js";
export type { Solver } from "./api/solver.js";
export type { Batch, Dataset, Progress, Provenance, Result, StreamOptions } from "./base/dataset.js";
export { InputError, MachineError, ValidationError } from "./base/errors.js";
export { checkEos, type EosReport } from "./compute/check-eos.js";
export type { SummaryColumns, SummaryOptions } from "./compute/ensemble/columns.js";
export type { GridColumns } from "./compute/grid/job.js";
export type { GridOptions } from "./compute/grid/plan.js";
export type { Job } from "./compute/job.js";
export { loadObservations, type ObservationOptions, type Observations } from "./compute/likelihood/observations.js";
export { openRun, type RunOptions, runInFolder } from "./compute/runs/run-folder.js";
export { type SubmitOptions, submit } from "./compute/runs/slurm.js";
export { type InitialDataOptions, writeInitialData } from "./compute/star/initial-data.js";
export type { ProfilePoint, StarProfile } from "./compute/star/profile.js";
export { type StarOptions, solveStar } from "./compute/star/solve.js";
export { type DrawOptions, loadDraws } from "./input/draws/load.js";
export type { TableArrays } from "./input/tables/arrays.js";
export { type EosOptions, loadEos } from "./input/tables/load.js";
export { convertEos } from "./output/convert.js";
export { type WriteOptions, writeResult } from "./output/write.js";
export { listEos } from "./physics/eos/catalogue.js";
export type { Eos } from "./physics/eos/eos.js";
