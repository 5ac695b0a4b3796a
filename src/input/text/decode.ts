// From the bytes of a text file, in any usual encoding, to its lines.

import { InputError, lineError } from "../../base/errors.js";

const CHUNK = 1 << 22;
const LONGEST_LINE = 100_000;

function isUtf8(bytes: Uint8Array): boolean {
  const decoder = new TextDecoder("utf-8", { fatal: true });
  try {
    for (let at = 0; at < bytes.length; at += CHUNK)
      decoder.decode(bytes.subarray(at, at + CHUNK), { stream: at + CHUNK < bytes.length });
    return true;
  } catch {
    return false;
  }
}

/** By the byte-order mark, else by the zero bytes that UTF-16 puts in every digit, else UTF-8 if valid, else Latin-1. */
function encodingOf(bytes: Uint8Array): string {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return "utf-16le";
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return "utf-16be";
  const head = bytes.subarray(0, 400);

  const zeros = (parity: number): number =>
    head.includes(0) ? head.filter((byte, i) => byte === 0 && i % 2 === parity).length : 0;
  if (zeros(1) > 0.4 * head.length && zeros(0) < 0.05 * head.length) return "utf-16le";
  if (zeros(0) > 0.4 * head.length && zeros(1) < 0.05 * head.length) return "utf-16be";
  return isUtf8(bytes) ? "utf-8" : "windows-1252";
}

// biome-ignore lint/suspicious/noControlCharactersInRegex: these are the characters that no text file holds
const CONTROL = /[\x00-\x08\x0e-\x19\x1b-\x1f]/;

/** A text file, decoded a few megabytes at a time so that its size is not held twice. */
export class TextFile {
  readonly encoding: string;

  constructor(
    readonly name: string,
    readonly bytes: Uint8Array,
    /** Where these bytes are a later part of their file. */
    readonly firstLine = 1,
  ) {
    if (bytes.length === 0) throw new InputError(`${name}: the file is empty. Check that it was copied whole.`);
    this.encoding = encodingOf(bytes);
  }

  /** Calls `visit` on each line, trimmed of spaces, until it returns false. `ended` is false if no line break follows. */
  eachLine(visit: (text: string, line: number, ended: boolean) => boolean | undefined): void {
    const decoder = new TextDecoder(this.encoding);
    let rest = "";
    let line = this.firstLine - 1;
    for (let at = 0, size = 1 << 16; at < this.bytes.length; at += size, size = CHUNK) {
      const last = at + size >= this.bytes.length;
      const chunk = rest + decoder.decode(this.bytes.subarray(at, at + size), { stream: !last });
      // A carriage return at the end of a chunk may be half of a line break.
      const lines = chunk.split(!chunk.includes("\r") ? "\n" : last ? /\r*\n|\r/ : /\r*\n|\r(?!$)/);
      const binary = CONTROL.test(chunk);
      rest = lines[lines.length - 1];
      for (let i = 0; i < lines.length; i++) {
        const ended = i < lines.length - 1;
        if (binary && CONTROL.test(lines[i])) {
          throw lineError(this.name, line + 1, "this is binary data, not text. Export the table as text, such as CSV.");
        }
        if (lines[i].length > LONGEST_LINE) {
          throw lineError(
            this.name,
            line + 1,
            `the line is over ${LONGEST_LINE} characters long. Write one row a line.`,
          );
        }
        if ((ended || last) && visit(trimSpaces(lines[i]), ++line, ended) === false) return;
      }
    }
  }
}

/** Tabs stay, as they may stand for empty cells. DOS ends a file with ^Z, and joined files carry inner marks. */
function trimSpaces(text: string): string {
  const blank = (code: number): boolean => code === 32 || code === 0xa0 || code === 0xfeff || code === 26;
  let start = 0;
  let end = text.length;
  while (start < end && blank(text.charCodeAt(start))) start++;
  while (end > start && blank(text.charCodeAt(end - 1))) end--;
  return text.slice(start, end);
}
