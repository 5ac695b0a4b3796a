// Short lists of line numbers and shards, for messages and for Slurm.

/** Rising whole numbers folded into runs, as in ["0-3", "7"]. */
export function foldIntoRanges(sorted: readonly number[]): string[] {
  const runs: string[] = [];
  for (let first = 0, last = 0; first < sorted.length; first = ++last) {
    while (sorted[last + 1] === sorted[last] + 1) last++;
    runs.push(last > first ? `${sorted[first]}-${sorted[last]}` : `${sorted[first]}`);
  }
  return runs;
}
