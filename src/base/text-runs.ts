// Columns of text, stored compactly as runs of one value.

/** A column of text as runs of one value. Names and statuses repeat, so this stays small while a result streams by. */
export type TextRuns = [text: string, count: number][];

export function appendRun(runs: TextRuns, text: string, count: number): void {
  const last = runs[runs.length - 1];
  if (last?.[0] === text) last[1] += count;
  else if (count > 0) runs.push([text, count]);
}

export function appendRuns(runs: TextRuns, values: readonly string[]): TextRuns {
  for (let start = 0, end = 1; start < values.length; start = end++) {
    while (end < values.length && values[end] === values[start]) end++;
    appendRun(runs, values[start], end - start);
  }
  return runs;
}

/** The values again. */
export function expandRuns(runs: TextRuns): string[] {
  const values = new Array<string>(runs.reduce((sum, [, count]) => sum + count, 0));
  let at = 0;
  for (const [text, count] of runs) {
    values.fill(text, at, at + count);
    at += count;
  }
  return values;
}

/** The same runs, in lots of at most `size` values. */
export function* splitRuns(runs: TextRuns, size: number): Iterable<TextRuns> {
  let lot: TextRuns = [];
  let room = size;
  for (const [text, count] of runs) {
    for (let left = count; left > 0; ) {
      const taken = Math.min(left, room);
      lot.push([text, taken]);
      left -= taken;
      room -= taken;
      if (room > 0) continue;
      yield lot;
      [lot, room] = [[], size];
    }
  }
  if (lot.length > 0) yield lot;
}
