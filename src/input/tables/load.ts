// Loads one EOS: a built-in fit, a model, a table's file, or arrays.

import { checkChoice, InputError, suggestion } from "../../base/errors.js";
import { kindOf } from "../../base/platform/files.js";
import { sha256 } from "../../base/platform/hash.js";
import type { Eos } from "../../physics/eos/eos.js";
import { INTERPOLATIONS, type Interpolation } from "../../physics/eos/laws/table.js";
import type { Layers } from "../../physics/eos/layers.js";
import { FITS } from "../../physics/eos/models/fits.js";
import { MODELS } from "../../physics/eos/models/index.js";
import { restMassScaleOf } from "../../physics/eos/models/model.js";
import { piecewiseLayers } from "../../physics/eos/models/piecewise.js";
import { layersOf, modelNamed, parseModel } from "../../physics/eos/spec.js";
import type { TableArrays } from "./arrays.js";
import type { ReadOptions } from "./formats/format.js";
import { UNIT_SYSTEMS } from "./formats/units.js";
import type { OpenTable } from "./read-table.js";
import type { CheckedOptions } from "./table.js";

/** These apply to tables, also to one that is the base of a model. */
export interface EosOptions extends Pick<ReadOptions, "columns" | "units"> {
  /** Default `pchip`. */
  readonly interpolation?: Interpolation;
  /** `none` (the default), `sly`, or any other EOS whose crust is to be joined below the table's first row. */
  readonly crust?: string;
  /** As `columns` and `units`, for the table that `crust` names. */
  readonly crustColumns?: ReadOptions["columns"];
  readonly crustUnits?: ReadOptions["units"];
}

export async function tableOptionsOf({
  interpolation = "pchip",
  crust = "none",
  columns,
  units,
  crustColumns,
  crustUnits,
}: EosOptions): Promise<CheckedOptions> {
  checkChoice("the interpolation", interpolation, INTERPOLATIONS);
  if (units !== undefined) checkChoice("the unit system", units, UNIT_SYSTEMS);
  const isBare = crust.toLowerCase() === "none";
  if (isBare && (crustColumns ?? crustUnits))
    throw new InputError("--crust-columns and --crust-units describe the table of --crust. Name one.");
  const ofCrust = async (): Promise<CheckedOptions> => ({
    ...(await tableOptionsOf({ interpolation, columns: crustColumns, units: crustUnits })),
    flagPrefix: "--crust-",
  });
  const joined = isBare ? undefined : await loadWith(crust, await ofCrust());
  return {
    interpolation,
    crust: joined,
    columns,
    units,
    key: JSON.stringify([interpolation, joined?.hash, columns, units]),
  };
}

/** The readers are loaded only for a table, which keeps the start of a built-in model short. */
async function openTable(path: string): Promise<OpenTable> {
  return (await import("./read-table.js")).openTable(path);
}

/**
 * Loads an EOS by any name that the command line takes: a built-in fit, a model with its parameters, or the path of a
 * table. A built-in name wins over a file of the same name, which "./" then picks. Or takes one table from arrays.
 */
export async function loadEos(name: string | TableArrays, options: EosOptions = {}): Promise<Eos> {
  const checked = await tableOptionsOf(options);
  if (typeof name === "string") return loadWith(name, checked);
  const { eosOfArrays, hashOfArrays, splitArrays } = await import("./arrays.js");
  const { tables } = splitArrays(name);
  if (tables.length > 1)
    throw new InputError(`the arrays hold ${tables.length} tables, where one is wanted. Many make an ensemble.`);
  return eosOfArrays(name.names?.[0] ?? "table", hashOfArrays(tables, checked), tables[0], checked);
}

/** The EOS, and the same under the other interpolation. Each file is read once, as standard input must be. */
export async function loadBothWays(name: string, options: EosOptions): Promise<[Eos, Eos]> {
  let table: Promise<OpenTable> | undefined;
  const readOnce = (path: string): Promise<OpenTable> => {
    table ??= openTable(path);
    return table;
  };
  const eos = await loadWith(name, await tableOptionsOf(options), readOnce);
  const interpolation = options.interpolation === "loglinear" ? "pchip" : "loglinear";
  return [eos, await loadWith(name, await tableOptionsOf({ ...options, interpolation }), readOnce)];
}

/** `loadEos` for options that are already checked, so that many EOSs share one reading of the crust. */
export async function loadWith(name: string, tableOptions: CheckedOptions, read = openTable): Promise<Eos> {
  // LALSuite and Read et al. call the APR fits ap1 to ap4.
  const fit = FITS.get(name.toLowerCase().replace(/^ap(?=\d$)/, (short) => (kindOf(name) ? short : "apr")));
  if (fit) {
    const warnings =
      kindOf(name) === "file" ? [`this is the built-in fit; for the file of the same name, write ./${name}`] : [];
    return {
      name: name.toLowerCase(),
      hash: sha256(`piecewise:${fit}`),
      layers: piecewiseLayers(fit) as Layers,
      restMassScale: 1,
      notes: [],
      warnings,
    };
  }
  const model = modelNamed(name);
  if (model && (name.includes(":") || !kindOf(name))) {
    const spec = await parseModel(model, name, (base) => loadWith(base, tableOptions, read));
    const { base, fixed } = spec;
    const hash = sha256(model.name, JSON.stringify(fixed), base?.hash ?? "");
    const layers = layersOf(spec, name);
    return {
      name,
      hash,
      layers,
      restMassScale: restMassScaleOf(layers, base?.restMassScale),
      notes: base?.notes ?? [],
      warnings: base?.warnings ?? [],
    };
  }
  if (name !== "-" && !kindOf(name) && !/[/\\#]|\.[a-z]\w*$/i.test(name)) {
    const known = [...FITS.keys(), ...MODELS.map((candidate) => candidate.name)];
    throw new InputError(
      `"${name}" is neither a built-in EOS nor a file.${suggestion(name.split(":")[0], known)} "isotov eos list" shows the built-in ones.`,
    );
  }
  return (await read(name))(tableOptions);
}
