// What passes between the main thread and its workers.

import { type InputDetails, InputError, MachineError, messageOf, ValidationError } from "../errors.js";
import type { Audience } from "../options/spelling.js";
import type { Post } from "../platform/threads.js";

/** An error loses its class between threads. */
interface SentError extends InputDetails {
  readonly name: string;
  readonly message: string;
  readonly stack?: string;
}

export interface Reply {
  readonly kind: "reply";
  readonly id: number;
  readonly value?: unknown;
  readonly error?: SentError;
}

export type ToWorker =
  | {
      readonly kind: "open";
      readonly plan: number;
      readonly name: string;
      readonly data: unknown;
      readonly audience: Audience;
    }
  | { readonly kind: "forget"; readonly plan: number }
  | {
      readonly kind: "task";
      readonly id: number;
      readonly plan: number;
      readonly input: unknown;
      readonly state: unknown;
    }
  | Reply;

export type FromWorker =
  { readonly kind: "request"; readonly id: number; readonly plan: number; readonly request: unknown } | Reply;

/** The memory of the arrays in a value, to hand over instead of copying. */
export function buffersIn(value: unknown, found = new Set<ArrayBuffer>()): ArrayBuffer[] {
  const visit = (part: unknown): void => {
    if (ArrayBuffer.isView(part)) {
      // Shared memory is seen by both threads as it is.
      if (part.buffer instanceof ArrayBuffer) found.add(part.buffer);
    } else if (part && typeof part === "object") for (const inner of Object.values(part)) visit(inner);
  };
  visit(value);
  return [...found];
}

/** Answers a request with what `work` gives or throws. `moved` is the part of that which this thread gives up. */
export async function answer<T>(
  post: Post<Reply>,
  id: number,
  work: () => T | Promise<T>,
  moved: (value: T) => unknown,
): Promise<void> {
  try {
    const value = await work();
    post({ kind: "reply", id, value }, buffersIn(moved(value)));
  } catch (error) {
    const { name = "Error", stack, choices, problem, isOtherKind } = error as Partial<InputError>;
    post({ kind: "reply", id, error: { name, message: messageOf(error), stack, choices, problem, isOtherKind } });
  }
}

const ERRORS: Record<string, new (message: string) => Error> = {
  InputError,
  ValidationError,
  MachineError,
};

/** Requests that wait for their replies. */
export class Pending {
  private readonly waiting = new Map<number, { resolve(value: unknown): void; reject(error: unknown): void }>();
  private next = 0;

  get size(): number {
    return this.waiting.size;
  }

  ask<T>(send: (id: number) => void): Promise<T> {
    return new Promise((resolve, reject) => {
      const id = this.next++;
      send(id);
      this.waiting.set(id, { resolve, reject });
    });
  }

  settle({ id, value, error }: Reply): void {
    const waiter = this.waiting.get(id);
    this.waiting.delete(id);
    if (!error) waiter?.resolve(value);
    else waiter?.reject(Object.assign(new (ERRORS[error.name] ?? Error)(error.message), error));
  }

  failAll(error: Error): void {
    for (const { reject } of this.waiting.values()) reject(error);
    this.waiting.clear();
  }
}
