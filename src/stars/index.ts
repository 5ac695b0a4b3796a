// The list of the kinds of star, and which of them some options ask for.

import type { Request } from "../base/dataset.js";
import { InputError } from "../base/errors.js";
import { type OptionsOf, optionsOfAll, pick } from "../base/options/option.js";
import { spell } from "../base/options/spelling.js";
import type { QuantitySettings } from "../physics/extras/quantities.js";
import type { Quantities } from "../physics/modification.js";
import { anisotropic } from "./anisotropic/kind.js";
import type { EosLoader, KindPlan, Legend, QuantityOptions, StarKind } from "./kind.js";
import { rapidSpin } from "./rapid-spin/kind.js";
import { slowSpin } from "./slow-spin/kind.js";
import { STATIC_PLAN, staticStars } from "./static/kind.js";
import { twoFluids } from "./two-fluids/kind.js";

const KINDS = [staticStars, slowSpin, twoFluids, anisotropic, rapidSpin] as const;

export const STAR_KINDS = KINDS as readonly unknown[] as readonly StarKind[];

export const KIND_OPTIONS = optionsOfAll(KINDS);
export type KindOptions = OptionsOf<typeof KIND_OPTIONS>;
export const ENSEMBLE_KIND_OPTIONS = optionsOfAll(KINDS.filter((kind) => "inEnsembles" in kind));

/** The columns that the kinds add to a grid. */
export type KindColumn = Extract<ReturnType<(typeof KINDS)[number]["plan"]>, { columns: unknown }>["columns"][number];

export interface ChosenKind extends KindPlan {
  readonly name: string;
}

export function kindNamed(name: string): StarKind {
  return STAR_KINDS.find((kind) => kind.name === name) as StarKind;
}

/** Static stars, unless the options ask for another kind. */
export function planOfKind(options: KindOptions & QuantityOptions): ChosenKind {
  const [first, second] = STAR_KINDS.flatMap((kind) => {
    const plan = kind.plan(options);
    return plan ? { ...plan, name: kind.name } : [];
  });
  if (!second) return first ?? { ...STATIC_PLAN, name: staticStars.name };
  const [one, other] = [first, second].map(({ request }) => spell(Object.keys(request.options)[0]));
  throw new InputError(`${one} and ${other} ask for different kinds of star, and no star is both. Drop one of them.`);
}

/** The options, with any EOS that a kind's own options name read. */
export async function withKindsLoaded<Options extends KindOptions>(
  options: Options,
  load: EosLoader,
): Promise<Options> {
  let loaded = options;
  for (const kind of STAR_KINDS) loaded = { ...loaded, ...(await kind.load?.(pick(kind.options, options), load)) };
  return loaded;
}

/** How a figure names the stars of a result with these columns and stored options, unless they are static. */
export function legendOf(columns: readonly string[], options: Request["options"] = {}): Legend | undefined {
  return STAR_KINDS.map((kind) => kind.legend?.(columns, options)).find(Boolean);
}

/** What the settings of a summary or an ensemble ask of each star. */
export function requestedQuantities(settings: QuantitySettings): Exclude<Quantities, string> {
  const { name, variants } = planOfKind(settings);
  return { ...settings, modification: kindNamed(name).inEnsembles?.(variants[0]) };
}
