// The EOSs of an ensemble, made a batch at a time so that memory does not grow with their number.

import type { Column, ColumnSpec, Request } from "../dataset.js";
import type { Eos, StellarMatter } from "../eos/eos.js";
import { type ModelSpec, suggestion } from "../eos/spec.js";
import { checkCount, InputError } from "../errors.js";

/** The status of a table that could not be read. */
export const UNREADABLE = "unreadable";

export interface Draws {
  readonly count: number;
  /** The columns that say which EOS a row is of. */
  readonly schema: readonly ColumnSpec[];
  readonly request: Request;
  /** The most that fit one texture. */
  readonly batchRows: number;
  /** A small job checks one row in so many. One check costs what hundreds of a model's draws do. */
  readonly rowsPerCheck: number;
  /** An EOS that cannot be made is the status of its row. */
  take(start: number, end: number): Promise<{ matter: (StellarMatter | string)[]; columns: Record<string, Column> }>;
}

/** EOSs that are loaded by their place in a list of names. */
export function listedDraws(
  request: Request,
  column: string,
  names: readonly string[],
  load: (index: number) => Promise<StellarMatter | string>,
): Draws {
  return {
    count: names.length,
    schema: [{ name: column, type: "text" }],
    request,
    batchRows: 256,
    rowsPerCheck: 1,
    async take(start, end) {
      const matter: (StellarMatter | string)[] = [];
      for (let index = start; index < end; index++) matter.push(await load(index));
      return { matter, columns: { [column]: names.slice(start, end) } };
    },
  };
}

/** One row for each of these. An entry that is no EOS keeps its row, with the reason as its status. */
export function eosDraws(list: readonly (Eos | { name: string; status: string })[]): Draws {
  if (list.length === 0) throw new InputError("no EOS was given.");
  const inputs = list.map((eos) => ({ name: eos.name, hash: "hash" in eos ? eos.hash : "" }));
  const names = list.map(({ name }) => name);
  return listedDraws({ command: "summary", inputs, options: {} }, "eos", names, async (index) => {
    const eos = list[index];
    return "status" in eos ? eos.status : eos;
  });
}

/** A model's draws, from columns. A parameter without a column takes the value in the model's name, or its default. */
function modelDraws(
  spec: ModelSpec,
  count: number,
  schema: readonly ColumnSpec[],
  request: Pick<Request, "inputs" | "options">,
  slice: (start: number, end: number) => Record<string, Column>,
): Draws {
  const { model, base, fixed } = spec;
  const build = model.builder(base?.layers ?? []);
  const restMassScale = base?.restMassScale ?? 1;
  const values = Float64Array.from(model.parameters, ({ name, fallback }) => fixed[name] ?? fallback ?? Number.NaN);
  return {
    count,
    schema,
    request: {
      command: "ensemble",
      inputs: [...(base ? [{ name: base.name, hash: base.hash }] : []), ...request.inputs],
      options: { model: model.name, fixed, ...request.options },
    },
    batchRows: 4096,
    rowsPerCheck: 300,
    async take(start, end) {
      const columns = slice(start, end);
      const sources = model.parameters.map(({ name }) => columns[name] as Float64Array | undefined);
      const matter: (StellarMatter | string)[] = [];
      for (let row = 0; row < end - start; row++) {
        let missing = -1;
        for (let i = 0; i < values.length; i++) {
          values[i] = sources[i]?.[row] ?? values[i];
          if (!Number.isFinite(values[i])) missing = i;
        }
        const layers = missing < 0 ? build(values) : `${model.parameters[missing].name} is not a number`;
        matter.push(typeof layers === "string" ? `unphysical: ${layers}` : { layers, restMassScale });
      }
      return { matter, columns };
    },
  };
}

/** Columns of equal length. Those that are not parameters of the model are carried through. */
export type Parameters = Readonly<Record<string, ArrayLike<number> | readonly string[]>>;

export function givenDraws(spec: ModelSpec, source: { name: string; hash: string }, given: Parameters): Draws {
  const { model, fixed } = spec;
  const names = Object.keys(given);
  const strangers = names.filter((name) => !model.parameters.some((parameter) => parameter.name === name));
  for (const { name, fallback } of model.parameters) {
    if (name in given && name in fixed)
      throw new InputError(`${source.name}: ${name} is a column, and is fixed in the model's name too. Drop one.`);
    if (!(name in given) && !(name in fixed) && fallback === undefined) {
      throw new InputError(
        `${source.name}: there is no column "${name}", which ${model.name} needs; the columns are ${names.join(", ")}.` +
          `${suggestion(name, strangers, (near) => ` Is "${near}" misspelt?`)} Add it, or fix it as in ${model.name}:${name}=VALUE.`,
      );
    }
  }
  const count = checkCount(`${source.name}: the number of draws`, given[names[0]]?.length ?? 0, 1, 1e9);
  const columns = names.map((name): Column => {
    const values = given[name];
    if (values.length !== count)
      throw new InputError(`${source.name}: "${name}" has ${values.length} values, but "${names[0]}" has ${count}.`);
    if (values instanceof Float64Array) return values;
    return typeof values[0] === "string" && strangers.includes(name)
      ? (values as string[])
      : Float64Array.from(values as ArrayLike<number>);
  });
  const schema = names.map((name, i): ColumnSpec => ({ name, type: Array.isArray(columns[i]) ? "text" : "exact" }));
  return modelDraws(spec, count, schema, { inputs: [source], options: {} }, (start, end) =>
    Object.fromEntries(names.map((name, i) => [name, columns[i].slice(start, end)])),
  );
}

/** The finaliser of MurmurHash3, which spreads each bit of a word over all the others. */
function scramble(word: number): number {
  let x = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  x = Math.imul(x ^ (x >>> 13), 0xc2b2ae35);
  return (x ^ (x >>> 16)) >>> 0;
}

/** Uniform on [0, 1), and a pure function of its arguments, so that any shard can make any row. Stored runs rely on it. */
function uniform(seed: number, row: number, parameter: number): number {
  const key = scramble(scramble(seed + 0x9e3779b9) + Math.imul(parameter + 1, 0x7f4a7c15));
  const high = scramble(scramble(row ^ key) + key);
  const low = scramble(scramble(high + row) ^ scramble(key + 1));
  return ((high >>> 5) * 2 ** 26 + (low >>> 6)) / 2 ** 53;
}

/** For each parameter, the range that it is drawn from evenly. */
export type Prior = Readonly<Record<string, readonly [number, number]>>;

export function sampledDraws(spec: ModelSpec, sample: number, seed: number, chosen: Prior): Draws {
  const { model, fixed } = spec;
  const known = model.parameters.map(({ name }) => name);
  const given = new Map<string, readonly [number, number]>();
  for (const [written, [low, high]] of Object.entries(chosen)) {
    const name = known.find((candidate) => candidate.toLowerCase() === written.toLowerCase());
    if (!name)
      throw new InputError(
        `${model.name} has no parameter "${written}".${suggestion(written, known)} It takes ${known.join(", ")}.`,
      );
    if (name in fixed) throw new InputError(`${name} has a prior, and is fixed in the model's name too. Drop one.`);
    if (!(low <= high && Number.isFinite(high - low)))
      throw new InputError(`the prior of ${name} must be LOW:HIGH, not ${low}:${high}.`);
    given.set(name, [low, high]);
  }
  const drawn = model.parameters.flatMap(({ name, prior }, index) => {
    const range = name in fixed ? undefined : (given.get(name) ?? prior);
    return range ? [{ name, index, range }] : [];
  });
  checkCount("the number of draws", sample, 1, 1e9);
  checkCount("the seed", seed, 0, 2 ** 32 - 1);
  const options = { sample, seed, prior: Object.fromEntries(drawn.map(({ name, range }) => [name, range])) };
  const schema = drawn.map(({ name }): ColumnSpec => ({ name, type: "exact" }));
  return modelDraws(spec, sample, schema, { inputs: [], options }, (start, end) =>
    Object.fromEntries(
      drawn.map(({ name, index, range: [low, high] }) => [
        name,
        new Float64Array(end - start).map((_, row) => low + (high - low) * uniform(seed, start + row, index)),
      ]),
    ),
  );
}
