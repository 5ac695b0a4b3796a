// Keeps a spreadsheet from running the text of a CSV cell as a formula.

/** Text that a spreadsheet would run. It is also matched after apostrophes, so that a user's own apostrophe survives writing and reading. */
const FORMULA = /^'*(\s*[=+\-@]|[\t\r])/;

/** With an apostrophe before text that would be run. */
export function guardedText(text: string): string {
  return FORMULA.test(text) ? `'${text}` : text;
}

/** The text that `guardedText` was given. */
export function unguardedText(cell: string): string {
  return cell.startsWith("'") && FORMULA.test(cell.slice(1)) ? cell.slice(1) : cell;
}
