// The options that many functions of the library share.

import type { OptionsOf, OptionTable } from "./options/option.js";
import { callback, objectWith, whole } from "./options/types.js";

export interface Progress {
  readonly done: number;
  readonly total: number;
}

export const STREAM_OPTIONS = {
  signal: { type: objectWith<AbortSignal>("throwIfAborted", "an AbortSignal"), help: "stops the work" },
  onProgress: { type: callback<(progress: Progress) => void>(), help: "called after each batch" },
} as const satisfies OptionTable;
export type StreamOptions = OptionsOf<typeof STREAM_OPTIONS>;

export const WARNING_OPTIONS = {
  onWarning: { type: callback<(message: string) => void>(), help: "called with each warning" },
} as const satisfies OptionTable;

export const THREAD_OPTIONS = {
  threads: {
    type: whole(1, 1024),
    help: "worker threads",
    otherwise: "the cores that this process was allotted",
    keepsResult: "to the byte",
  },
} as const satisfies OptionTable;
