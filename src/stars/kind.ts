// What each kind of star provides. The grid, its sample check, `validate`, run folders and figures serve all kinds through this.

import type { Numbers, Request } from "../base/dataset.js";
import type { OptionsOf, OptionTable } from "../base/options/option.js";
import type { GpuEngine, StarRequest } from "../gpu/gpu-engine.js";
import type { TableArrays } from "../input/tables/arrays.js";
import type { EosOptions } from "../input/tables/options.js";
import type { Eos } from "../physics/eos/eos.js";
import type { QUANTITY_OPTIONS, QuantitySettings } from "../physics/extras/quantities.js";
import type { Modification } from "../physics/modification.js";
import type { Landmarks } from "../physics/search/stable-range.js";
import type { Accuracy, Floats, Observables } from "../physics/star.js";
import type { Calibrations } from "./calibrations.js";

/** Of central log-enthalpy, with both ends. */
export type EnthalpyRange = readonly [low: number, high: number];

/** What a user asked of one kind of star. It is plain data, which any thread can open. */
export interface KindPlan<Settings = unknown> {
  readonly settings: Settings;
  /** Each EOS has one sequence of stars for each of these, such as a frequency of spin. */
  readonly variants: readonly number[];
  /** The columns that follow the static star's, and which of them holds the variant. */
  readonly columns?: readonly string[];
  readonly variantColumn?: string;
  /** Those of the static star's columns that it has, if that is not the user's choice. */
  readonly observables?: Observables;
  /** The option by which each variant has one star, which its solver's `onlyCentre` finds. */
  readonly choosesStars?: string;
  /** For provenance. */
  readonly request: Pick<Request, "inputs" | "options">;
  readonly warnings?: readonly string[];
}

/** Stars of one variant, by their central log-enthalpies. Those of EOS i end at `ends[i]`. */
export interface StarBatch extends Pick<StarRequest, "enthalpy" | "arena"> {
  readonly eosList: readonly Eos[];
  readonly ends: readonly number[];
}

export interface SolvedStars {
  /** One array for each of the solver's `quantities`, and then of its `derived`. A star with a status has NaN. */
  readonly values: readonly Floats[];
  /** The status of each star that is not `ok`, in their order. */
  readonly failures: Map<number, string>;
}

/** Solves the stars of one variant, on the GPU and in float64. */
export interface VariantSolver {
  /** What is held to the accuracy, and compared between the two. The mass and the radius come first. */
  readonly quantities: readonly string[];
  /** Columns that follow from those. Where one named `causal` is not 1, the star is not causal, whatever its EOS says. */
  readonly derived?: readonly string[];
  /** Statuses that the GPU may rightly give to a star which the reference solves. */
  readonly declines?: readonly string[];
  /** What the GPU finds once for each bin of central log-enthalpy. */
  readonly calibrations: Calibrations<unknown>;
  onGpu(engine: GpuEngine, batch: StarBatch): Promise<SolvedStars>;
  /** A star that only just has a status may keep its values, since the GPU may find it `ok`. A check needs fewer digits. */
  reference(eos: Eos, enthalpy: number, isCheck: boolean): { values: readonly number[]; status: string };
  /** One quantity's error and limit, if not those of static stars. */
  judge?(quantity: number, found: readonly number[], expected: readonly number[]): { error: number; limit: number };
  /** The central log-enthalpy of the variant's one star, or the status that says why it has none. */
  onlyCentre?(eos: Eos): number | string | undefined;
  /** Where its sequence runs and is stable, if not as the static star's does. `cover` is a range that was asked for. */
  landmarks?(eos: Eos, cover?: EnthalpyRange): Landmarks;
  /** In place of the landmarks' stable ranges, if finding them is slow enough to be left to the workers. */
  stableRanges?(eos: Eos, scanned: EnthalpyRange, ofLandmarks: readonly EnthalpyRange[]): readonly EnthalpyRange[];
  remarkOn?: Modification["remarkOn"];
}

/** How a figure tells a kind's sequences apart. */
export interface Legend {
  readonly column: string;
  /** Without a variant, it names the only one. */
  label(variant?: number): string;
  /** The options of a small grid whose curves frame this one's. */
  readonly backdrop?: object;
  /** Stars to draw on a grey band. */
  readonly shaded?: { readonly name: string; has(numbers: Record<string, Numbers>, row: number): boolean };
}

export type QuantityOptions = OptionsOf<typeof QUANTITY_OPTIONS>;

/** Reads an EOS as the grid's own are read, but for these options. */
export type EosLoader = (name: string | TableArrays, options: EosOptions) => Promise<Eos>;

/**
 * A kind of star, such as a spinning one or one of two fluids. It turns its options into a plan, and the plan into a solver for each
 * variant. How a solver uses the GPU is its own affair, so a star may take one invocation or a whole workgroup.
 */
export interface StarKind<Table extends OptionTable = OptionTable, Settings = unknown> {
  readonly name: string;
  readonly options: Table;
  /** Options that ask for this kind: one set for each of its pipelines. `doctor` solves one star of SLy with each (api/trials.ts). */
  readonly examples: readonly OptionsOf<Table>[];
  /** The options, with any EOS that they name read. */
  load?(options: OptionsOf<Table>, load: EosLoader): Promise<OptionsOf<Table>>;
  /** Undefined unless the options ask for this kind. Refuses what it cannot do. */
  plan(options: OptionsOf<Table> & QuantityOptions): KindPlan<Settings> | undefined;
  open(settings: Settings, variant: number, wanted: QuantitySettings, accuracy: Accuracy): VariantSolver;
  /** For a kind whose stars are much slower than static ones: a batch's stars on each backend, its most sequences, and the batches that repay a worker. */
  readonly batches?: Partial<Record<"onCpu" | "onGpu" | "sequences" | "perWorker", number>>;
  /** Undefined unless a result with these columns and stored options is of this kind. */
  legend?(columns: readonly string[], options: Request["options"]): Legend | undefined;
  /** A kind with one variant that has this serves summaries and ensembles too. */
  inEnsembles?(variant: number): Modification;
}
