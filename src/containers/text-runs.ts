/** A column of text as runs of one value. Names and statuses repeat, so this stays small while a result streams by. */
export type TextRuns = [text: string, count: number][];

export function appendRuns(runs: TextRuns, values: readonly string[]): TextRuns {
  for (let start = 0, end = 1; start < values.length; start = end++) {
    const text = values[start];
    while (end < values.length && values[end] === text) end++;
    const last = runs[runs.length - 1];
    if (last?.[0] === text) last[1] += end - start;
    else runs.push([text, end - start]);
  }
  return runs;
}

/** The values again, at most `size` at a time. */
export function* expandRuns(runs: TextRuns, size: number): Iterable<string[]> {
  let values: string[] = [];
  for (const [text, count] of runs) {
    for (let i = 0; i < count; i++) {
      if (values.push(text) < size) continue;
      yield values;
      values = [];
    }
  }
  if (values.length > 0) yield values;
}
