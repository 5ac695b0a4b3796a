// Names of models, such as css:base=sly,pt=60,jump=300,cs2=1.

import type { Input } from "../../base/dataset.js";
import { InputError, suggestion } from "../../base/errors.js";
import { parseNumber } from "../../base/numbers.js";
import type { Eos } from "./eos.js";
import type { Layers } from "./layers.js";
import { DRAWN_BASES, MODELS } from "./models/index.js";
import { type Model, NO_BASE, type Parameter, stacked } from "./models/model.js";

/** A model, with those of its parameters that its name fixes. */
export interface ModelSpec {
  readonly model: Model;
  readonly fixed: Readonly<Record<string, number>>;
  readonly base?: Eos;
  /** The options of tables that the base was read with, where any were given. */
  readonly reading?: Input["reading"];
}

const DRAWN_BASE = /[:,]\s*base\s*=\s*(\w+)\s*(?:,|$)/i;

export function modelNamed(text: string): Model | undefined {
  const model = MODELS.find(({ name }) => name === text.split(":")[0].toLowerCase());
  const base = DRAWN_BASES.find(({ name }) => name === DRAWN_BASE.exec(text)?.[1].toLowerCase());
  return model?.hasBase && base ? stacked(model, base) : model;
}

export async function parseModel(
  model: Model,
  text: string,
  loadBase: (name: string) => Promise<Eos>,
): Promise<ModelSpec> {
  const names = [
    ...model.parameters.map(({ name }) => name),
    ...(model.hasBase || model.name.includes(":") ? ["base"] : []),
  ];
  const written = new Map<string, string>();
  // A comma that no "name=" follows belongs to the value before it, such as a path.
  for (const pair of text
    .replace(/^[^:]*:?/, "")
    .split(/,(?=\s*\w+\s*=)/)
    .filter(Boolean)) {
    const [, key = pair, value] = /^\s*(\w+)\s*=(.*)$/s.exec(pair) ?? [];
    const name = names.find((candidate) => candidate.toLowerCase() === key.toLowerCase());
    if (!name || value === undefined) {
      throw new InputError(
        `${text}: "${pair}" sets no parameter of ${model.name}.${suggestion(key, names)} Write it as in ${model.example}`,
      );
    }
    if (written.has(name)) throw new InputError(`${text}: ${name} is given twice.`);
    written.set(name, value.trim());
  }
  const fixed: Record<string, number> = {};
  for (const { name, choices } of model.parameters) {
    const value = written.get(name);
    if (value === undefined) continue;
    fixed[name] = choices?.indexOf(value.toLowerCase().replace(/^(\d+)\.0*$/, "$1")) ?? parseNumber(value);
    if (choices && fixed[name] < 0)
      throw new InputError(
        `${text}: ${name} must be one of ${choices.join(", ")}, not "${value}".${suggestion(value, choices)}`,
      );
    if (!Number.isFinite(fixed[name])) throw new InputError(`${text}: ${name} must be a number, not "${value}".`);
  }
  return { model, fixed, base: model.hasBase ? await loadBase(written.get("base") ?? "sly") : undefined };
}

/** The model's parameters, where those of `varied` are drawn or given as columns. */
export function parametersOf(
  { model, fixed }: Pick<ModelSpec, "model" | "fixed">,
  varied: readonly string[] = [],
): readonly Parameter[] {
  const parameters = model.parametersWith?.(fixed, varied) ?? model.parameters;
  if (typeof parameters === "string") throw new InputError(`${model.name}: ${parameters}.`);
  return parameters;
}

/** A parameter's value as a model's name has it. */
export function settingIn(model: Model | undefined, name: string, value: number): string {
  return `${name}=${model?.parameters.find((one) => one.name === name)?.choices?.[value] ?? value}`;
}

/** The one EOS that a complete name stands for. */
export function layersOf({ model, fixed, base }: ModelSpec, text: string): Layers {
  const values = parametersOf({ model, fixed }).map(({ name, fallback }) => {
    const value = fixed[name] ?? fallback;
    if (value === undefined)
      throw new InputError(`${text}: ${name} is missing. Add it to the name, as in ${model.example}`);
    return value;
  });
  const layers = model.builder(base ?? NO_BASE)(values);
  if (typeof layers === "string") throw new InputError(`${text}: ${layers}.`);
  return layers;
}
