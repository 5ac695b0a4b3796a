// Quotes the command lines that isotov prints or puts in a script.

/** The words as a POSIX shell must be given them, so that each stays text. */
export function shellWords(words: readonly string[]): string {
  return words.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`)).join(" ");
}
