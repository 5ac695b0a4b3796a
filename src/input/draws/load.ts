// Opens the draws of an ensemble, whether they come from a model, from tables or from arrays.

import { bytesOf } from "../../base/dataset.js";
import { InputError, suggestion } from "../../base/errors.js";
import { kindOf } from "../../base/platform/files.js";
import { sha256 } from "../../base/platform/hash.js";
import { allottedThreads } from "../../base/platform/machine.js";
import { MODELS } from "../../physics/eos/models/index.js";
import type { Prior } from "../../physics/eos/prior.js";
import { type ModelSpec, modelNamed, parseModel } from "../../physics/eos/spec.js";
import type { TableArrays } from "../tables/arrays.js";
import { type EosOptions, loadEos, tableOptionsOf } from "../tables/load.js";
import type { LentTables } from "./array-draws.js";
import type { Draws } from "./draws.js";
import { givenDraws, type Parameters, sampledDraws } from "./model-draws.js";
import type { Listeners } from "./table-draws.js";
import type { Reader } from "./text-source.js";

export interface DrawOptions extends EosOptions, Listeners {
  /** For a model: the path of a file of parameters, or columns of them. */
  readonly params?: string | Parameters;
  /** For a file of parameters: the new name of each column that is to have one. */
  readonly rename?: Readonly<Record<string, string>>;
  /** For a model: how many draws to take from the prior. */
  readonly sample?: number;
  /** Default 0. */
  readonly seed?: number;
  /** Ranges in place of the model's default ones; or LIGO–Virgo's prior, for `spectral`. */
  readonly prior?: Prior | "lvk";
  /** For one long table: the column that tells its EOSs apart, if its name is not a usual one. */
  readonly idColumn?: string;
  /** Worker threads for indexing a long file. Default: the cores that this process was allotted. */
  readonly threads?: number;
  /** Called with what was assumed or left out in a file of parameters, or in a long table. */
  readonly onWarning?: (message: string) => void;
}

function readerOf({ threads = allottedThreads(), onWarning, onTable, onRemarks }: DrawOptions): Reader & Listeners {
  return { threads, warn: (message) => onWarning?.(message), onTable, onRemarks };
}

export async function loadTables(source: string | TableArrays | LentTables, options: DrawOptions): Promise<Draws> {
  const { params, sample, seed, prior } = options;
  if ((params ?? sample ?? seed ?? prior) !== undefined) {
    const what = typeof source === "string" ? `${source} holds` : "the arrays hold";
    throw new InputError(`${what} tables, which take no --params, --sample, --seed or --prior.`);
  }
  const checked = await tableOptionsOf(options);
  if (typeof source !== "string") {
    const { arrayDraws, lentDraws } = await import("./array-draws.js");
    return "borrow" in source ? lentDraws(source, checked, options) : arrayDraws(source, checked, options);
  }
  if (kindOf(source) === "folder") return (await import("./folder-draws.js")).folderDraws(source, checked, options);
  return (await import("./container-draws.js")).containerDraws(source, options.idColumn, checked, readerOf(options));
}

export function loadModel(name: string, options: DrawOptions): Promise<ModelSpec> {
  const model = modelNamed(name);
  const known = MODELS.map((candidate) => candidate.name);
  if (!model)
    throw new InputError(
      `"${name}" is not a model, a folder or a file.${suggestion(name.split(":")[0], known)} The models are ${known.join(", ")}.`,
    );
  return parseModel(model, name, async (base) => {
    const eos = await loadEos(base, options);
    options.onTable?.(eos);
    options.onRemarks?.(eos);
    return eos;
  });
}

export function drawsOfColumns(spec: ModelSpec, name: string, columns: Parameters): Draws {
  const parts = Object.entries(columns).flatMap(([key, values]) => [
    key,
    ArrayBuffer.isView(values) ? bytesOf(values) : JSON.stringify(values),
  ]);
  return givenDraws(spec, { name, hash: sha256(...parts) }, columns);
}

/**
 * The EOSs of an ensemble. `source` is a model, whose name may fix some parameters (`css:base=apr4,cs2=1`), a folder
 * or a container of tables, one long table with an id column, or tables in arrays.
 */
export async function loadDraws(source: string | TableArrays, options: DrawOptions = {}): Promise<Draws> {
  const { params, sample, seed, prior } = options;
  if (typeof source !== "string" || (!modelNamed(source) && (source === "-" || kindOf(source))))
    return loadTables(source, options);
  const spec = await loadModel(source, options);
  if (sample !== undefined && params === undefined) return sampledDraws(spec, sample, seed ?? 0, prior ?? {});
  if (params === undefined || (sample ?? seed ?? prior) !== undefined) {
    throw new InputError("give the draws either as --params FILE, or as --sample N with --seed and --prior.");
  }
  if (typeof params !== "string") return drawsOfColumns(spec, "the parameters", params);
  const [{ fileDraws }, { openNamed }] = await Promise.all([
    import("./parameter-file.js"),
    import("../containers/only-table.js"),
  ]);
  return fileDraws(spec, await openNamed(params), readerOf(options), options.rename);
}
