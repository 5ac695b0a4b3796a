// A built-in EOS as a value for each parameter, and such values as its name.

import type { Model, Parameter } from "../physics/eos/models/model.js";

export { rangeOfDistribution } from "../physics/distribution.js";
export type { Parameter };
export { DRAWN_BASES };

import { listEos } from "../physics/eos/catalogue.js";
import type { Eos } from "../physics/eos/eos.js";
import { DRAWN_BASES } from "../physics/eos/models/index.js";
import { modelNamed, parametersOf, parseModel, settingIn } from "../physics/eos/spec.js";

export const CATALOGUE = listEos();

export interface Setting {
  readonly model: Model;
  readonly base?: string;
  readonly values: Readonly<Record<string, number>>;
}

async function parse(text: string): Promise<Setting> {
  const model = modelNamed(text) as Model;
  const { fixed, base } = await parseModel(model, text, async (name) => ({ name }) as Eos);
  return {
    model: { ...model, parameters: parametersOf({ model, fixed }) },
    values: fixed,
    base: base?.name ?? DRAWN_BASES.find(({ name }) => model.name.endsWith(`=${name}`))?.name,
  };
}

/** What a name leaves out is as in the model's example. A fit is a setting of `piecewise`; a table has none. */
export async function settingOf(eos: string): Promise<Setting | undefined> {
  const text = CATALOGUE.find(({ name, kind }) => kind === "fit" && name === eos.toLowerCase())?.example ?? eos;
  if (!modelNamed(text)) return undefined;
  const given = await parse(text).catch(() => undefined);
  if (!given) return undefined;
  const example = await parse(given.model.example);
  const values = given.model.parameters.map(({ name, fallback }) => [
    name,
    given.values[name] ?? fallback ?? example.values[name],
  ]);
  return { ...given, values: Object.fromEntries(values) };
}

/** With those parameters that `keeps` holds, and that are not at their default. */
export function nameOf(
  { model, base, values }: Setting,
  keeps: (parameter: Parameter) => unknown = () => true,
): string {
  const pairs = model.parameters
    .filter((one) => keeps(one) && values[one.name] !== one.fallback)
    .map(({ name }) => settingIn(model, name, values[name]));
  return `${model.name.split(":")[0]}:${[...(base ? [`base=${base}`] : []), ...pairs]}`.replace(/:$/, "");
}

/** A model's name with every parameter that has no default. Any other name stays. */
export async function completed(eos: string): Promise<string> {
  const setting = modelNamed(eos) && (await settingOf(eos));
  if (!setting) return eos;
  const { values } = await parse(eos);
  const isWhole = setting.model.parameters.every(({ name, fallback }) => (values[name] ?? fallback) !== undefined);
  return isWhole ? eos : nameOf(setting);
}

/** The model whose prior is drawn: only the parameters that have no prior keep their values. */
export function priorOf(setting: Setting): string {
  return nameOf(setting, ({ prior }) => !prior);
}
