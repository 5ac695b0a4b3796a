// The protocol of `isotov serve`, which docs/ensembles.md describes.

import type { ModelSpec, Parameters, SharedCheck, SummaryOptions } from "../api/draws.js";
import { drawsOfColumns, SUMMARY_OPTIONS } from "../api/draws.js";
import type { Column } from "../base/dataset.js";
import { InputError, IsotovError, messageOf, suggestion } from "../base/errors.js";
import { MINUS_INFINITY } from "../output/print.js";

const FIELDS = [
  "id",
  "params",
  ...Object.entries(SUMMARY_OPTIONS).flatMap(([name, { type }]) => (type.parse ? name : [])),
];

function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function numbersIn(what: string, value: unknown): number[] {
  const list = Array.isArray(value) ? value : [value];
  if (!list.every((item) => typeof item === "number" || item === null))
    throw new InputError(`${what} must be a list of numbers.`);
  return list.map((item) => item ?? Number.NaN);
}

function parametersOf({ model }: ModelSpec, params: unknown): Parameters {
  const known = model.parameters.map(({ name }) => name);
  if (!isRecord(params))
    throw new InputError(`"params" must give a list for each parameter, as in {"${known[0]}": [1, 2]}.`);
  const stranger = Object.keys(params).find((name) => !known.includes(name));
  if (stranger !== undefined)
    throw new InputError(
      `${model.name} has no parameter "${stranger}".${suggestion(stranger, known)} It takes ${known.join(", ")}.`,
    );
  return Object.fromEntries(Object.entries(params).map(([name, values]) => [name, numbersIn(`"${name}"`, values)]));
}

function parse(line: string): Record<string, unknown> {
  try {
    const request: unknown = JSON.parse(line);
    if (isRecord(request)) return request;
  } catch (error) {
    throw new InputError(`the request is not JSON (${messageOf(error)}). Write a missing number as null.`);
  }
  throw new InputError('a request is one JSON object, with "params".');
}

function listed(column: Column, rows: number): unknown[] {
  const width = column.length / rows;
  return width === 1
    ? [...column]
    : Array.from({ length: rows }, (_, row) => [...column.slice(row * width, (row + 1) * width)]);
}

function jsonOf(lists: Record<string, unknown[]>): string {
  const listOf = (values: unknown[]): string =>
    values.includes(-Infinity)
      ? `[${values.map((value) => (value === -Infinity ? MINUS_INFINITY.json : JSON.stringify(value)))}]`
      : JSON.stringify(values);
  return `{${Object.entries(lists).map(([name, values]) => `${JSON.stringify(name)}:${listOf(values)}`)}}`;
}

/** The reply to one line. Whatever goes wrong is said in the reply, with the exit code that a command would give. */
export async function answer(
  solver: SharedCheck,
  spec: ModelSpec,
  defaults: SummaryOptions,
  line: string,
): Promise<string> {
  let id = "null";
  try {
    const request = parse(line);
    id = JSON.stringify(request.id ?? null);
    const stranger = Object.keys(request).find((name) => !FIELDS.includes(name));
    if (stranger !== undefined)
      throw new InputError(
        `a request has no field "${stranger}".${suggestion(stranger, FIELDS)} It takes ${FIELDS.join(", ")}.`,
      );
    const { params, masses, ...rest } = request;
    const options = {
      ...defaults,
      ...rest,
      masses: masses === undefined ? defaults.masses : numbersIn('"masses"', masses),
    };
    const { rows, columns } = await solver.ensemble(
      drawsOfColumns(spec, "the request", parametersOf(spec, params)),
      options,
    );
    const lists = Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, listed(column, rows)]));
    return `{"id":${id},"columns":${jsonOf(lists)}}`;
  } catch (error) {
    const choices = error instanceof InputError && error.choices.length > 0 ? error.choices : undefined;
    const failure = { error: messageOf(error), code: error instanceof IsotovError ? error.exitCode : 3, choices };
    return `{"id":${id},${JSON.stringify(failure).slice(1)}`;
  }
}
