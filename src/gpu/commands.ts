// What a device is asked to do. Commands are packed on any thread, and hold all that they need, so the thread that owns
// the device only copies them, and can repeat one on another device.

import type { AdapterDescription } from "../base/adapter.js";
import { MachineError } from "../base/errors.js";
import type { Layouts, Words } from "./packing/records.js";
import type { Program } from "./shaders.js";

export interface PackedMatter {
  /** The number of cells in the texture. */
  readonly cells: number;
  readonly phases: Words;
  /** Cells that are ready; those of the recipes and of the tables are made on the device. */
  readonly crusts: readonly { readonly firstCell: number; readonly texels: Float32Array }[];
  readonly recipes: Words;
  readonly pieces: Words;
  readonly cellRuns: Words;
}

interface Common {
  readonly matter: PackedMatter;

  /** The stars or the draws, and about how many integration steps each adds to one dispatch. */
  readonly count: number;
  readonly work: number;
}

/**
 * Runs some kernels once over a list of stars. Beside the resources that are named here and the matter, they may bind `results`;
 * `dispatch`, whose w is the number of stars; and `offset`, whose x is the place of the first among all the command's stars.
 */
export interface StarsCommand extends Common {
  readonly kind: "stars";
  readonly passes: readonly { readonly program: Program; readonly invocationsEach: number }[];
  /** Arrays with the same number of words for each star. */
  readonly ofEachStar: Record<string, Words>;
  readonly shared?: Record<string, Words>;
  readonly uniforms?: Record<string, Words>;
  /** For what one pass leaves to the next: its words for each star. */
  readonly scratchWords?: Record<string, number>;
  /** Of each star's results. They come one column after another, the last of which is the status word; or else star by star. */
  readonly words: number;
  readonly isStarByStar?: boolean;
  /** Shared memory in which the device may put the results. */
  readonly into?: Words;
}

/** Named as shaders/likelihood binds them. */
export interface PackedObservations {
  readonly count: number;
  /** Whether the kernel weighs by all that need a track, and the values of its `override` constants. */
  readonly takesTracks: boolean;
  readonly constants: Record<string, number>;
  readonly terms: Words;
  readonly densities: Words;
  readonly corrections: Words;
}

/** The struct `Layout` of shaders/search/row.wgsl, but for the number of draws. */
export type RowLayout = Readonly<
  Record<"rowWords" | "starWords" | "curveStart" | "densityStart" | "likelihoodStart" | "trackWords", number>
>;

/** Draws whose layers the host has built. Their phases and cells are in the command's matter. */
export interface PackedDraws {
  readonly draws: Words;
  readonly requestedEnthalpies: Words;
}

/** Draws that shaders/build makes. The command's matter is their foundation. */
export interface PackedModel {
  readonly shaders: readonly string[];
  readonly foundation: Words;
  readonly wantedDensities: Words;
  /** Whether each draw ends where sound reaches the speed of light. */
  readonly endsAcausal: boolean;
  readonly parameters: Words;
  readonly phasesEach: number;
  readonly cellsEach: number;
}

/** Gives the draws' rows, and after them their tracks if `readsTracks` says so. */
export interface SearchCommand extends Common {
  readonly observations?: PackedObservations;
  readonly kind: "search";
  readonly settings: Words;
  /** The star kernel for masses and radii alone, and for all that is reported. */
  readonly scan: Program;
  readonly report: Program;
  readonly source: PackedDraws | PackedModel;
  /** For each draw. */
  readonly pendingStars: number;
  readonly layout: RowLayout;
  readonly readsTracks: boolean;
  readonly hasPoints: boolean;
  readonly widestRound: number;
}

export type Command = StarsCommand | SearchCommand;

/**
 * A WebGPU device, on this thread or another. It runs whole commands, each of which holds all that it needs, and gives back
 * the words of the result. Once the adapter's kind is `cpu`, there is no device, and `run` throws `GpuGivenUp`.
 */
export interface Device {
  readonly adapter: AdapterDescription;
  readonly layouts: Layouts;
  run(command: Command): Promise<Words>;
}

/** The device was lost or ran out of memory. Another device may do better. */
export class DeviceFault extends MachineError {}

/** The device gave no answer. */
export class DeviceStall extends DeviceFault {}

/** The driver cannot compile one pipeline. The device's other pipelines still work, and another device would do no better. */
export class PipelineFault extends MachineError {
  constructor(
    readonly pipeline: string,
    readonly why: string,
  ) {
    super(`the GPU's driver cannot compile the pipeline ${pipeline} (${why})`);
  }
}

/** No device lasts, or none can run this command, and the work is to be done again on the CPU. */
export class GpuGivenUp extends Error {
  override readonly name = "GpuGivenUp";
}

/** Keeps the results of one dispatch inside WebGPU's default 128 MiB binding, and its workgroups under 65,535. */
export const LARGEST_BATCH = 1 << 20;
