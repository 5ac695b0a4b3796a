// What one likelihood is taken to cost, by which the sampler judges a surrogate. It is an estimate from the job and the kind of adapter,
// and never a timing, so that a seed keeps its bytes.

import type { AdapterDescription } from "../../base/adapter.js";

/**
 * In microseconds: a draw, and each observation of it. The first two rows were measured. On a card, a sampler's small batches are limited
 * by the host's part of a draw.
 */
const COSTS = { cpu: [20000, 50], software: [200, 6], hardware: [30, 0.5] } as const;
/** A user's own function gives tables, which the host must read and pack. */
const TABLE_COST = 1000;

export function drawCostOf({ kind }: AdapterDescription, observations: number, isOfTables: boolean): number {
  const [draw, observation] = COSTS[kind];
  return draw + observation * observations + (isOfTables ? TABLE_COST : 0);
}
