// The library. Every name here is a promise to users: docs/library.md describes each.

export type { Batch, Dataset, Progress, Provenance, Result, StreamOptions } from "./base/dataset.js";
export { InputError, MachineError, ValidationError } from "./base/errors.js";
export { type WriteOptions, writeResult } from "./containers/write.js";
export type { SummaryColumns, SummaryOptions } from "./ensemble/columns.js";
export { type DrawOptions, loadDraws } from "./ensemble/load.js";
export type { TableArrays } from "./eos/arrays.js";
export { checkEos, type EosReport } from "./eos/check.js";
export { convertEos } from "./eos/convert.js";
export { type EosOptions, loadEos } from "./eos/load.js";
export type { GridColumns } from "./grid/job.js";
export type { GridOptions } from "./grid/plan.js";
export { loadObservations, type ObservationOptions, type Observations } from "./inference/observations.js";
export type { Posterior } from "./inference/posterior.js";
export { type PosteriorFigureOptions, posterior, writePosteriorFigures } from "./inference/read-posterior.js";
export type { Job } from "./jobs/job.js";
export { listEos } from "./physics/eos/catalogue.js";
export type { Eos } from "./physics/eos/eos.js";
export { type Diagnosis, diagnose } from "./platform/diagnose.js";
export { openSolver, type SolverOptions } from "./platform/open-solver.js";
export { openRun, type RunOptions, runInFolder } from "./runs/run-folder.js";
export { type SubmitOptions, submit } from "./runs/slurm.js";
export type { Solver } from "./solver.js";
export { type InitialDataOptions, writeInitialData } from "./star/initial-data.js";
export type { ProfilePoint, StarProfile } from "./star/profile.js";
export { type StarOptions, solveStar } from "./star/solve.js";
