// What a page may use of the machine.

/** The page gives each of its solvers one worker, which starts no others. */
export function allottedThreads(): number {
  return 1;
}
