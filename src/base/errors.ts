// The errors that a user can meet, each with its exit code.

import { distance } from "fastest-levenshtein";
import { spellAll } from "./options/spelling.js";

/** An error whose message is written for the user: it names the cause and the remedy. */
export abstract class IsotovError extends Error {
  /** The exit code of a command that ends with this error. */
  abstract readonly exitCode: number;
}

/** A GPU result disagreed with the CPU reference. */
export class ValidationError extends IsotovError {
  override readonly name = "ValidationError";
  readonly exitCode = 1;
}

/** One way to go on after an `InputError`. */
export interface Choice {
  /** Options to add to the call, by the library's names. */
  readonly options: Readonly<Record<string, unknown>>;
  readonly description: string;
}

/** What an `InputError` holds as data, so that no program need read its message. */
export interface InputDetails {
  readonly choices?: readonly Choice[];
  /** The message without its list of the choices. */
  readonly problem?: string;
  /** Whether a file is sound, but holds something other than what was asked for. */
  readonly isOtherKind?: boolean;
}

/** Bad usage or bad input. */
export class InputError extends IsotovError {
  override readonly name = "InputError";
  readonly exitCode = 2;
  readonly choices: readonly Choice[];
  readonly problem: string;
  readonly isOtherKind: boolean;

  constructor(message: string, details: InputDetails & ErrorOptions = {}) {
    super(message, details);
    this.choices = details.choices ?? [];
    this.problem = details.problem ?? message;
    this.isOtherKind = details.isOtherKind ?? false;
  }
}

/** An error whose message ends with its choices, one on a line, as its reader would write them. */
export function errorWithChoices(problem: string, choices: readonly Choice[]): InputError {
  const lines = choices.map(({ options, description }) => `\n  ${spellAll(options)}    (${description})`);
  return new InputError(`${problem} Add one of:${lines.join("")}`, { problem, choices });
}

/** A user's value, short enough for a message. */
export function shown(value: unknown): string {
  if (typeof value === "string") return `"${value.slice(0, 60)}"`;
  const isPlain = Array.isArray(value) || value?.constructor === Object;
  try {
    return (isPlain ? JSON.stringify(value) : String(value)).slice(0, 60);
  } catch {
    return "such an object";
  }
}

/** The machine failed: no adapter, a lost device, a full disk. */
export class MachineError extends IsotovError {
  override readonly name = "MachineError";
  readonly exitCode = 3;
}

export function lineError(file: string, line: number, problem: string, counts = "line"): InputError {
  return new InputError(`${file}, ${counts} ${line}: ${problem}`);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function checkChoice<T extends string>(what: string, value: string, choices: readonly T[]): T {
  if (!choices.includes(value as T)) throw new InputError(`${what} "${value}" is unknown. Use ${choices.join(", ")}.`);
  return value as T;
}

export function checkCount(what: string, value: number, least: number, most: number): number {
  if (!Number.isInteger(value) || value < least || value > most) {
    throw new InputError(`${what} must be a whole number from ${least} to ${most}, not ${value}.`);
  }
  return value;
}

/** Gives null in place of an `InputError`. A fast reader uses it to leave bad input to the careful reader, which explains it. */
export function unlessRefused<T>(read: () => T): T | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

/** A sentence that names the nearest candidate, or nothing if none is near. */
export function suggestion(
  word: string,
  candidates: readonly string[],
  phrase = (near: string): string => ` Did you mean "${near}"?`,
): string {
  const distances = candidates.map((candidate) => distance(word.toLowerCase(), candidate.toLowerCase()));
  const least = Math.min(...distances);
  return least <= Math.max(2, word.length / 3) ? phrase(candidates[distances.indexOf(least)]) : "";
}
