// Opens the draws of an ensemble, whether they come from a model, from tables or from arrays.

import { bytesOf } from "../../base/dataset.js";
import { InputError, suggestion } from "../../base/errors.js";
import { pick, settingsOf, settingsOfCall } from "../../base/options/option.js";
import { spell, spellList } from "../../base/options/spelling.js";
import { kindOf } from "../../base/platform/files.js";
import { sha256 } from "../../base/platform/hash.js";
import { allottedThreads } from "../../base/platform/machine.js";
import { MODELS } from "../../physics/eos/models/index.js";
import { type ModelSpec, modelNamed, parseModel } from "../../physics/eos/spec.js";
import type { TableArrays } from "../tables/arrays.js";
import { idleReadingWarnings, loadEos, tableOptionsOf } from "../tables/load.js";
import { TABLE_OPTIONS } from "../tables/options.js";
import type { LentTables } from "./array-draws.js";
import type { Draws } from "./draws.js";
import type { Parameters } from "./model-batch.js";
import { givenDraws, sampledDraws } from "./model-draws.js";
import { type DrawOptions, idleIdColumn, type Listeners, LOAD_DRAWS_OPTIONS } from "./options.js";
import type { Reader } from "./text-source.js";

const SAMPLING = ["sample", "seed", "prior"];

function readerOf({ threads = allottedThreads(), onWarning, onTable, onRemarks }: DrawOptions): Reader & Listeners {
  return { threads, warn: (message) => onWarning?.(message), onTable, onRemarks };
}

export async function loadTables(source: string | TableArrays | LentTables, options: DrawOptions): Promise<Draws> {
  const { params, sample, prior } = settingsOf(LOAD_DRAWS_OPTIONS, options);
  if ((params ?? sample ?? options.seed ?? prior ?? undefined) !== undefined) {
    const what = typeof source === "string" ? `${source} holds` : "the arrays hold";
    throw new InputError(`${what} tables, which take no ${spellList(["params", ...SAMPLING], "or")}.`);
  }
  const checked = await tableOptionsOf(options);
  if (typeof source !== "string") {
    const { arrayDraws, lentDraws } = await import("./array-draws.js");
    return "borrow" in source ? lentDraws(source, checked, options) : arrayDraws(source, checked, options);
  }
  if (kindOf(source) === "folder") return (await import("./folder-draws.js")).folderDraws(source, checked, options);
  return (await import("./container-draws.js")).containerDraws(source, options.idColumn, checked, readerOf(options));
}

export async function loadModel(name: string, options: DrawOptions): Promise<ModelSpec> {
  const model = modelNamed(name);
  const known = MODELS.map((candidate) => candidate.name);
  if (!model)
    throw new InputError(
      `"${name}" is not a model, a folder or a file.${suggestion(name.split(":")[0], known)} The models are ${known.join(", ")}.`,
    );
  const { crust } = settingsOf(TABLE_OPTIONS, options);
  if (!model.hasBase) {
    await tableOptionsOf(options);
    if (crust.toLowerCase() !== "none")
      options.onWarning?.(`${model.name} has no table, so ${spell("crust")} does nothing`);
    for (const warning of idleReadingWarnings(options, [])) options.onWarning?.(warning);
  }
  const reading = pick(TABLE_OPTIONS, options);
  const spec = await parseModel(model, name, async (base) => {
    const eos = await loadEos(base, reading);
    options.onTable?.(eos);
    options.onRemarks?.(eos);
    return eos;
  });
  return Object.keys(reading).length > 0 ? { ...spec, reading } : spec;
}

export function drawsOfColumns(
  spec: ModelSpec,
  name: string,
  columns: Parameters,
  warn?: (message: string) => void,
): Draws {
  const parts = Object.entries(columns).flatMap(([key, values]) => [
    key,
    ArrayBuffer.isView(values) ? bytesOf(values) : JSON.stringify(values),
  ]);
  return givenDraws(spec, { name, hash: sha256(...parts), warn }, columns);
}

/**
 * The EOSs of an ensemble. `source` is a model, whose name may fix some parameters (`css:base=apr4,cs2=1`), a folder
 * or a container of tables, one long table with an id column, or tables in arrays.
 */
export async function loadDraws(source: string | TableArrays, options: DrawOptions = {}): Promise<Draws> {
  const { params, sample, seed, prior, rename, idColumn } = settingsOfCall("loadDraws", LOAD_DRAWS_OPTIONS, options);
  if (idColumn && (typeof source !== "string" || modelNamed(source) || kindOf(source) === "folder"))
    options.onWarning?.(idleIdColumn());
  if (typeof source !== "string" || (!modelNamed(source) && (source === "-" || kindOf(source))))
    return loadTables(source, options);
  const spec = await loadModel(source, options);
  if (sample !== undefined && params === undefined) return sampledDraws(spec, sample, seed, prior ?? {});
  if (params === undefined || (sample ?? options.seed ?? prior) !== undefined) {
    throw new InputError(
      `give the draws either by ${spell("params")}, or by ${spell("sample")} with any ${spellList(["seed", "prior"], "and")}.`,
    );
  }
  if (typeof params !== "string") {
    const { renamedColumns } = await import("./parameter-names.js");
    const { warn } = readerOf(options);
    return drawsOfColumns(spec, "the parameters", renamedColumns(spec, params, warn, rename), warn);
  }
  const [{ fileDraws }, { openNamed }] = await Promise.all([
    import("./parameter-file.js"),
    import("../containers/only-table.js"),
  ]);
  return fileDraws(spec, await openNamed(params), readerOf(options), rename);
}
