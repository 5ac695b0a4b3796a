import { join } from "node:path";
import { TextFile } from "../containers/text/decode.js";
import { unpack } from "../containers/unpack.js";
import type { Eos } from "../eos/eos.js";
import { type EosOptions, listFolder, loadEos, loadTable, readBundle, tableOptionsOf } from "../eos/load.js";
import { MODELS } from "../eos/models/index.js";
import { type ModelSpec, modelNamed, parseModel, suggestion } from "../eos/spec.js";
import { InputError } from "../errors.js";
import { bytesOf, displayName, kindOf, readBytes } from "../platform/files.js";
import { sha256 } from "../platform/hash.js";
import { type Draws, givenDraws, listedDraws, type Parameters, type Prior, sampledDraws, UNREADABLE } from "./draws.js";

export interface DrawOptions extends EosOptions {
  /** For a model: the path of a file of parameters, or columns of them. */
  readonly params?: string | Parameters;
  /** For a model: how many draws to take from the prior. */
  readonly sample?: number;
  /** Default 0. */
  readonly seed?: number;
  /** Ranges in place of the model's default ones. */
  readonly prior?: Prior;
  /** For one long table: the column that tells its EOSs apart, if its name is not a usual one. */
  readonly idColumn?: string;
  /** Hears of each table as it is read, or of why it could not be. That table's row has the status `unreadable`. */
  readonly onTable?: (table: Eos | InputError) => void;
  /** Hears if a file's encoding had to be guessed. */
  readonly onWarning?: (message: string) => void;
}

const MOST_ENSEMBLE_BYTES = 2000 * 2 ** 20;

async function readText(path: string, { onWarning }: DrawOptions): Promise<{ file: TextFile; hash: string }> {
  const name = displayName(path);
  const bytes = (await unpack(name, await readBytes(path, MOST_ENSEMBLE_BYTES), MOST_ENSEMBLE_BYTES)).get("");
  if (!bytes) throw new InputError(`${name}: the archive holds several files. Unpack it, and name the folder.`);
  const file = new TextFile(name, bytes);
  if (file.encoding === "windows-1252")
    onWarning?.(`${name} is not UTF-8, so its text is taken for Latin-1. If names come out wrong, save it as UTF-8`);
  return { file, hash: sha256(bytes) };
}

async function orStatus(load: () => Eos | Promise<Eos>, { onTable }: DrawOptions): Promise<Eos | string> {
  try {
    const eos = await load();
    onTable?.(eos);
    return eos;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    onTable?.(error);
    return UNREADABLE;
  }
}

async function folderDraws(folder: string, options: DrawOptions): Promise<Draws> {
  const tableOptions = await tableOptionsOf(options);
  const names = listFolder(folder).filter((name) => !/^\.|^(readme|licen[cs]e)/i.test(name));
  if (names.length === 0) throw new InputError(`${folder}: the folder holds no tables.`);
  if (names.includes("eos.thermo"))
    throw new InputError(`${folder} is one CompOSE table. Use "isotov summary" for it.`);
  // Numbers within names count as numbers, so that draw 10 follows draw 9.
  names.sort(new Intl.Collator("en", { numeric: true }).compare);
  const inputs = [];
  for (const name of names) {
    const bundle = await readBundle(join(folder, name)).catch(() => new Map<string, Uint8Array>());
    inputs.push({ name, hash: sha256(...bundle.values(), tableOptions.key) });
  }
  return listedDraws({ command: "ensemble", inputs, options: {} }, "eos", names, (index) =>
    orStatus(() => loadTable(join(folder, names[index]), tableOptions), options),
  );
}

async function longTableDraws(path: string, options: DrawOptions): Promise<Draws> {
  const [{ readLongTable }, { tableEos }] = await Promise.all([
    import("../eos/formats/long-table.js"),
    import("../eos/table.js"),
  ]);
  const tableOptions = await tableOptionsOf(options);
  const { file, hash } = await readText(path, options);
  const { ids, table } = readLongTable(file, options.idColumn, tableOptions);
  const request = {
    command: "ensemble",
    inputs: [{ name: file.name, hash: sha256(hash, tableOptions.key) }],
    options: { idColumn: options.idColumn },
  };
  return listedDraws(request, "eos", ids, (index) =>
    orStatus(() => tableEos(`${file.name}, EOS ${ids[index]}`, hash, table(index), tableOptions), options),
  );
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
 * of tables, or one long table with an id column.
 */
export async function loadDraws(source: string, options: DrawOptions = {}): Promise<Draws> {
  const { params, sample, seed, prior } = options;
  if (!modelNamed(source) && (source === "-" || kindOf(source))) {
    if ((params ?? sample ?? seed ?? prior) !== undefined)
      throw new InputError(`${source} holds tables, which take no --params, --sample, --seed or --prior.`);
    return kindOf(source) === "folder" ? folderDraws(source, options) : longTableDraws(source, options);
  }
  const spec = await loadModel(source, options);
  if (sample !== undefined && params === undefined) return sampledDraws(spec, sample, seed ?? 0, prior ?? {});
  if (params === undefined || (sample ?? seed ?? prior) !== undefined) {
    throw new InputError("give the draws either as --params FILE, or as --sample N with --seed and --prior.");
  }
  if (typeof params !== "string") return drawsOfColumns(spec, "the parameters", params);
  const [{ file, hash }, { readParameters }] = await Promise.all([
    readText(params, options),
    import("./parameter-file.js"),
  ]);
  return givenDraws(
    spec,
    { name: file.name, hash },
    readParameters(
      file,
      spec.model.parameters.map(({ name }) => name),
    ),
  );
}
