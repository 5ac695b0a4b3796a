// Loads one EOS: a built-in fit, a model, a table's file, or arrays.

import { InputError, shown, suggestion } from "../../base/errors.js";
import { pick, settingsOf, warnOfIgnored } from "../../base/options/option.js";
import { spell, spellList } from "../../base/options/spelling.js";
import { kindOf } from "../../base/platform/files.js";
import { sha256 } from "../../base/platform/hash.js";
import type { Eos } from "../../physics/eos/eos.js";
import type { Layers } from "../../physics/eos/layers.js";
import { FITS } from "../../physics/eos/models/fits.js";
import { MODELS } from "../../physics/eos/models/index.js";
import { matterOfModel } from "../../physics/eos/models/model.js";
import { piecewiseLayers } from "../../physics/eos/models/piecewise.js";
import { layersOf, modelNamed, parseModel } from "../../physics/eos/spec.js";
import type { TableArrays } from "./arrays.js";
import { EOS_OPTIONS, type EosOptions, TABLE_OPTIONS } from "./options.js";
import type { OpenTable } from "./read-table.js";
import type { CheckedOptions } from "./table.js";

export async function tableOptionsOf(options: EosOptions): Promise<CheckedOptions> {
  const { interpolation, crust, columns, units, crustColumns, crustUnits, darkMatter } = settingsOf(
    EOS_OPTIONS,
    options,
  );
  const isBare = crust.toLowerCase() === "none";
  if (isBare && (crustColumns ?? crustUnits))
    throw new InputError(
      `${spellList(["crustColumns", "crustUnits"], "and")} describe the table of ${spell("crust")}. Name one.`,
    );
  const ofCrust = async (): Promise<CheckedOptions> => ({
    ...(await tableOptionsOf({ interpolation, columns: crustColumns, units: crustUnits })),
    isCrust: true,
  });
  const joined = isBare ? undefined : await loadWith(crust, await ofCrust());
  return {
    interpolation,
    crust: joined,
    isDarkMatter: darkMatter,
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
  warnOfIgnored("loadEos", EOS_OPTIONS, options);
  const eos = await loadNamed(name, await tableOptionsOf(options));
  return { ...eos, warnings: [...eos.warnings, ...idleReadingWarnings(options, [eos])] };
}

/** For the options that say how a table is read, where none of these EOSs is a table or stands on one. */
export function idleReadingWarnings(options: EosOptions, eosList: readonly Eos[]): string[] {
  const { crust = "none", interpolation, columns, units } = options;
  // A crust is interpolated too, and each EOS that it does nothing for has a warning of its own.
  const ofCrust = crust === "none" ? { interpolation } : eosList.length === 0 ? { crust } : {};
  const given = Object.keys(pick(TABLE_OPTIONS, { ...ofCrust, columns, units }));
  if (given.length === 0 || eosList.some(isFromTable)) return [];
  return [
    `${spellList(given, "and")} ${given.length > 1 ? "are" : "is"} for reading tables, and ${given.length > 1 ? "have" : "has"} no effect on a built-in EOS or on the output`,
  ];
}

/** Only a table has notes on how it was read. */
function isFromTable({ notes }: Eos): boolean {
  return notes.length > 0;
}

/** `loadEos` for options that are already checked, so that many EOSs share one reading of the crust. */
export async function loadNamed(name: string | TableArrays, checked: CheckedOptions, read = openTable): Promise<Eos> {
  if (typeof name === "string") {
    const eos = await loadWith(name, checked, read);
    if (isFromTable(eos) || !checked.crust) return eos;
    return { ...eos, warnings: [...eos.warnings, `it is not a table, so ${spell("crust")} does nothing`] };
  }
  if (typeof name !== "object" || name === null)
    throw new InputError(`an EOS is a name, a path or arrays, not ${shown(name)}.`);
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
  const eos = await loadNamed(name, await tableOptionsOf(options), readOnce);
  const interpolation = options.interpolation === "loglinear" ? "pchip" : "loglinear";
  return [eos, await loadWith(name, await tableOptionsOf({ ...options, interpolation }), readOnce)];
}

async function loadWith(name: string, tableOptions: CheckedOptions, read = openTable): Promise<Eos> {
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
    return {
      name,
      hash,
      ...matterOfModel(layersOf(spec, name), base),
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
