// The draws of an ensemble, and what a front needs to solve many small sets of them and to report on their tables.

export {
  SUMMARY_OPTIONS,
  type SummaryColumns,
  type SummaryOptions,
  summarySettings,
} from "../compute/ensemble/columns.js";
export { SharedCheck } from "../compute/ensemble/shared-check.js";
export type { LentTables } from "../input/draws/array-draws.js";
export { type Draws, eosDraws, NAMED_TABLES, type Remarks, UNREADABLE, withColumns } from "../input/draws/draws.js";
export { drawsOfColumns, loadDraws, loadModel, loadTables } from "../input/draws/load.js";
export type { Parameters } from "../input/draws/model-batch.js";
export { type DrawOptions, LOAD_DRAWS_OPTIONS } from "../input/draws/options.js";
export { TableRemarks } from "../input/draws/table-remarks.js";
export type { ModelSpec } from "../physics/eos/spec.js";
