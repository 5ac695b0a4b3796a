// The library. Every name here is a promise to users: docs/library.md describes each.

export type { Batch, Dataset, Progress, Provenance, Result, StreamOptions } from "./dataset.js";
export type { SummaryColumns, SummaryOptions } from "./ensemble/job.js";
export { listEos } from "./eos/catalogue.js";
export { convertEos } from "./eos/convert.js";
export type { Eos } from "./eos/eos.js";
export { InputError, MachineError, ValidationError } from "./errors.js";
export type { GridColumns } from "./grid/job.js";
export type { GridOptions } from "./grid/plan.js";
export type { Job } from "./jobs/job.js";
export { checkEos, type EosReport } from "./node/check-eos.js";
export { type Diagnosis, diagnose } from "./node/diagnose.js";
export { type InitialDataOptions, writeInitialData } from "./node/initial-data.js";
export { type DrawOptions, loadDraws } from "./node/load-draws.js";
export { type EosOptions, loadEos } from "./node/load-eos.js";
export { openSolver, type SolverOptions } from "./node/open-solver.js";
export { openRun, type RunOptions, runInFolder } from "./node/run-folder.js";
export { type SubmitOptions, submit } from "./node/slurm.js";
export { type WriteOptions, writeResult } from "./node/write.js";
export type { Solver } from "./solver.js";
export type { ProfilePoint, StarProfile } from "./star/profile.js";
export { type StarOptions, solveStar } from "./star/solve.js";
