// Priors far wider than the defaults, and the rows of their draws in which the GPU and the CPU disagree.

import { listEos, loadDraws, type Solver } from "../src/index.js";
import { tolerance } from "../src/physics/accuracy/levels.js";
import type { Distribution } from "../src/physics/distribution.js";
import { DRAWN_BASES, MODELS } from "../src/physics/eos/models/index.js";
import type { Prior } from "../src/physics/eos/prior.js";
import { relativeError } from "../src/physics/numerics.js";
import { NEAR_END } from "../src/physics/search/tuning.js";
import type { Accuracy } from "../src/physics/star.js";

const EXTENSIONS = MODELS.filter(({ reach }) => reach);

/** Every model, and each that can stand on a drawn base on each such base. */
export const EVERY_MODEL = [
  ...MODELS.map(({ name }) => name),
  "rmf:hyperons=1",
  ...EXTENSIONS.flatMap(({ name }) => DRAWN_BASES.map((base) => `${name}:base=${base.name}`)),
];

/** Those that the tests take: every model, and so many pairs that each extension and each drawn base is in one. */
export const MODEL_NAMES = [
  // Alone, chiral ends below any star of 1 M☉.
  ...MODELS.flatMap(({ name }) => (name === "chiral" ? [] : name)),
  ...Array.from(
    { length: Math.max(EXTENSIONS.length, DRAWN_BASES.length) },
    (_, i) => `${EXTENSIONS[i % EXTENSIONS.length].name}:base=${DRAWN_BASES[i % DRAWN_BASES.length].name}`,
  ),
];

/** Where doubling a range does not reach the draws that are hard. */
const WIDER_STILL: Readonly<Record<string, Distribution>> = { variance: [2, 12], cs2_mean: [0.02, 0.98] };

/** Each range is twice as wide, but a positive one stays positive. Latent parameters keep their prior. */
export function widePriorOf(model: string): Prior {
  const priors = listEos().filter(({ name }) => model.split(/:base=|[:,]/).includes(name));
  const ranges = priors.flatMap(({ prior }) => Object.entries(prior)).filter(([name]) => !/^z_\d/.test(name));
  return Object.fromEntries(
    ranges.map(([name, [low, high]]) => {
      const half = (high - low) / 2;
      return [name, WIDER_STILL[name] ?? [low >= 0 ? Math.max(low / 2, low - half) : low - half, high + half]];
    }),
  );
}

export const MASSES = [1, 1.4];

type Columns = Readonly<Record<string, ArrayLike<number | string>>>;

/** A line for each row in which two summaries at MASSES differ: in their status, in their flags, or by more than the accuracy. */
export function differingRows(found: Columns, expected: Columns, accuracy: Accuracy): string[] {
  return Array.from(expected.status).flatMap((_, row) => {
    const number = (columns: Columns, name: string): number => Number(columns[name][row]);
    const maximum = number(expected, "max_mass_msun");
    // Beside the end of a branch, only the mass is held to the accuracy. Among twins, the ends are not known here.
    const held =
      number(expected, "branches") > 1 ? [] : MASSES.filter((mass) => !(relativeError(mass, maximum) < NEAR_END));
    const limits = [
      ["max_mass_msun", tolerance(accuracy, "mass_msun", maximum)],
      ...held.flatMap((mass) =>
        ["radius_km", "lambda"].map((name) => [`${name}_at_${mass}`, tolerance(accuracy, name, mass)] as const),
      ),
    ] as const;
    const odd = [
      ...["status", "branches", "causal"].filter((name) => found[name][row] !== expected[name][row]),
      ...limits.flatMap(([name, limit]) => {
        const [a, b] = [number(found, name), number(expected, name)];
        return Object.is(a, b) || relativeError(a, b) <= limit ? [] : name;
      }),
    ];
    return odd.length > 0
      ? `row ${row}: ${odd.map((name) => `${name} is ${found[name][row]}, not ${expected[name][row]}`).join("; ")}`
      : [];
  });
}

/** The summaries of some draws of a model's wide prior. The GPU's own check is left out, so that every row can be seen. */
export async function wideDraws(solver: Solver, model: string, sample: number, seed: number): Promise<Columns> {
  const draws = await loadDraws(model, { sample, seed, prior: widePriorOf(model) });
  return (await solver.ensemble({ ...draws, checked: [] }, { masses: MASSES })).columns;
}
