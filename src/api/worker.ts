// The entry of a worker thread, with every kind of work that the pool may hand it. A thread loads only those that it meets.

import type { WorkKind } from "../base/pool/task.js";
import { doTasks } from "../base/pool/worker-loop.js";

const KINDS: Record<string, () => Promise<WorkKind<unknown, never, unknown>>> = {
  gridRows: async () => (await import("../compute/grid/rows.js")).GRID_ROWS,
  observedFiles: async () => (await import("../compute/likelihood/read-files.js")).OBSERVED_FILES,
  ensembleRows: async () => (await import("../compute/ensemble/rows.js")).ENSEMBLE_ROWS,
  referenceStars: async () => (await import("../compute/validate.js")).REFERENCE_STARS,
  samplerTasks: async () => (await import("../compute/sampler/work.js")).SAMPLER_TASKS,
  tableHashes: async () => (await import("../input/draws/folder-draws.js")).TABLE_HASHES,
  textIndex: async () => (await import("../input/text/long-sheet.js")).TEXT_INDEX,
  digests: async () => (await import("../output/digests.js")).DIGESTS,
};

doTasks((name) => KINDS[name]() as Promise<WorkKind<unknown, unknown, unknown>>);
