// The library. Every name here is a promise to users: docs/library.md describes each.

export type { Posterior } from "./api/posterior/posterior.js";
export { type PosteriorFigureOptions, posterior, writePosteriorFigures } from "./api/posterior/read-posterior.js";
export type { Batch, Dataset, Progress, Provenance, Result, StreamOptions } from "./base/dataset.js";
export { InputError, MachineError, ValidationError } from "./base/errors.js";
export { checkEos, type EosReport } from "./compute/check-eos.js";
export type { SummaryColumns, SummaryOptions } from "./ensemble/columns.js";
export type { GridColumns } from "./grid/job.js";
export type { GridOptions } from "./grid/plan.js";
export { loadObservations, type ObservationOptions, type Observations } from "./inference/observations.js";
export { type DrawOptions, loadDraws } from "./input/draws/load.js";
export type { TableArrays } from "./input/tables/arrays.js";
export { type EosOptions, loadEos } from "./input/tables/load.js";
export type { Job } from "./jobs/job.js";
export { convertEos } from "./output/convert.js";
export { type WriteOptions, writeResult } from "./output/write.js";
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
