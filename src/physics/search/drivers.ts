// Runs searches. A search is a generator that yields what it wants solved next, and is handed the answer. So it is blind to the
// solver, and thousands of searches can share each dispatch.

export function runAlone<Question, Result, Answer>(
  search: Generator<Question, Result, Answer>,
  answer: (question: Question) => Answer,
): Result {
  for (let turn = search.next(); ; turn = search.next(answer(turn.value))) if (turn.done) return turn.value;
}

/** A search, by its place in the list, and what it waits for. */
export interface Waiting<Question> {
  readonly search: number;
  readonly question: Question;
}

/** Runs the searches side by side. While any question `goesFirst`, the others wait, and no answer mixes the two sorts. */
export async function runTogether<Question, Result, Answer>(
  searches: readonly Generator<Question, Result, Answer>[],
  answer: (waiting: readonly Waiting<Question>[]) => Promise<readonly Answer[]>,
  goesFirst = (_: Question): boolean => true,
): Promise<Result[]> {
  const results = new Array<Result>(searches.length);
  const [first, later]: Waiting<Question>[][] = [[], []];
  const note = (search: number, turn: IteratorResult<Question, Result>): void => {
    if (turn.done) results[search] = turn.value;
    else (goesFirst(turn.value) ? first : later).push({ search, question: turn.value });
  };
  for (const [i, search] of searches.entries()) note(i, search.next());
  while (first.length + later.length > 0) {
    const waiting = (first.length > 0 ? first : later).splice(0);
    const answers = await answer(waiting);
    for (const [i, { search }] of waiting.entries()) note(search, searches[search].next(answers[i]));
  }
  return results;
}
