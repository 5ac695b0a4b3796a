// RePrimAnd's .eos.h5 (W. Kastaun; library/EOS_Barotropic in wokast/RePrimAnd). A group's `eos_type` says what it holds, in SI.

import { InputError } from "../../../base/errors.js";
import { logSpaced } from "../../../physics/numerics.js";
import { C_CGS } from "../../../physics/units.js";
import { readArray } from "../../containers/arrays.js";
import type { Contents } from "../../containers/contents.js";
import type { RawTable, TreeFormat } from "./format.js";
import { KILOGRAM, PASCAL } from "./units.js";

const C_SQUARED = (C_CGS / 100) ** 2;
/** In kg/m³. A formula is sampled between these, at so many rows for each factor e, and at each joint. */
const [THINNEST, DENSEST, CORE] = [1e3, 1e19, 1e16];
const [CRUST_ROWS, CORE_ROWS] = [12, 150];

interface Group {
  number(name: string): number;
  array(path: string): Promise<Float64Array>;
}

/** ρ, the specific internal energy and p. */
type Rows = readonly [ArrayLike<number>, ArrayLike<number>, ArrayLike<number>];

/** p = ρ_p c² (ρ/ρ_p)^Γ in the first piece, and p and ε are continuous. */
function piecewise(scale: number, gammas: ArrayLike<number>, bounds: ArrayLike<number>): Rows {
  const ladder = (from: number, to: number, rows: number): number[] =>
    logSpaced(from, to, Math.ceil(rows * Math.log(to / from)));
  const joints = Array.from(bounds).slice(1);
  const apart = (rho: number): boolean => joints.every((joint) => Math.abs(rho / joint - 1) > 1e-3);
  const even = [...ladder(THINNEST, CORE, CRUST_ROWS), ...ladder(CORE, DENSEST, CORE_ROWS).slice(1)];
  const rho = [...even.filter(apart), ...joints].sort((a, b) => a - b);
  const [specific, p]: number[][] = [[], []];
  let [piece, start, ratioAtStart, offset] = [0, scale, 1, 0];
  for (const density of rho) {
    const ratio = ratioAtStart * (density / start) ** (gammas[piece] - 1);
    specific.push(offset + ratio / (gammas[piece] - 1));
    p.push(ratio * density * C_SQUARED);
    if (density !== joints[piece]) continue;
    offset += ratio / (gammas[piece] - 1) - ratio / (gammas[++piece] - 1);
    [start, ratioAtStart] = [density, ratio];
  }
  return [rho, specific, p];
}

const KINDS: Record<string, (group: Group) => Promise<Rows>> = {
  barotr_poly: async ({ number }) => piecewise(number("rho_poly"), [1 + 1 / number("poly_n")], [0]),
  barotr_pwpoly: async ({ number, array }) =>
    piecewise(number("rho_poly"), await array("gamma"), await array("rho_bound")),
  barotr_table: async ({ array }) => [await array("rmd"), await array("sed"), await array("press")],
  barotr_spline_v2: async ({ array }) => [
    (await array("rho_from_gm1/log_spline/regular_spline/sample_values")).map(Math.exp),
    await array("eps_from_gm1/regular_spline/sample_values"),
    (await array("press_from_gm1/log_spline/regular_spline/sample_values")).map(Math.exp),
  ],
};

/** A table or a spline goes on to the surface as a polytrope of index n, whose p and ε are continuous with it. */
function withSurface([rho, specific, p]: Rows, n: number): Rows {
  if (!(rho[0] > 2 * THINNEST)) return [rho, specific, p];
  const thinner = logSpaced(THINNEST, rho[0], Math.ceil(CRUST_ROWS * Math.log(rho[0] / THINNEST))).slice(0, -1);
  const firstRatio = p[0] / (rho[0] * C_SQUARED);
  const ratios = thinner.map((density) => firstRatio * (density / rho[0]) ** (1 / n));
  return [
    [...thinner, ...Array.from(rho)],
    [...ratios.map((ratio) => specific[0] + n * (ratio - firstRatio)), ...Array.from(specific)],
    [...ratios.map((ratio, row) => ratio * thinner[row] * C_SQUARED), ...Array.from(p)],
  ];
}

function groupAt(name: string, { arrays, attributes }: Contents, path: string): Group {
  const lacks = (what: string): InputError =>
    new InputError(`${name}: ${path} lacks ${what}. Save it again with RePrimAnd.`);
  return {
    number(key) {
      const value = attributes?.get(path)?.[key];
      if (typeof value !== "number" || !(value > 0)) throw lacks(`a positive ${key}`);
      return value;
    },
    async array(key) {
      const array = arrays.find((candidate) => candidate.path === `${path ? `${path}/` : ""}${key}`);
      const [values] = array ? await readArray(name, array) : [];
      if (!(values instanceof Float64Array && values.every(Number.isFinite))) throw lacks(`finite numbers in ${key}`);
      return values;
    },
  };
}

/** The outermost group of cold matter, and its kind. Older files give that of the root, and a subgroup of that name. */
function coldGroup({ attributes, arrays }: Contents): [string, string] | undefined {
  const [path, { eos_type: type = "" } = {}] =
    [...(attributes ?? [])].find(([, { eos_type }]) => String(eos_type).startsWith("barotr")) ?? [];
  if (path === undefined) return undefined;
  const inner = `${path ? `${path}/` : ""}eos_${type}`;
  return [
    attributes?.has(inner) || arrays.some((array) => array.path.startsWith(`${inner}/`)) ? inner : path,
    String(type),
  ];
}

export const reprimand: TreeFormat = {
  fits: ({ attributes }) => [...(attributes?.values() ?? [])].some((own) => "eos_type" in own),
  async read(name, contents): Promise<RawTable> {
    const [path = "", type = ""] = coldGroup(contents) ?? [];
    if (!Object.hasOwn(KINDS, type))
      throw new InputError(
        `${name}: its RePrimAnd EOS is ${type ? `of the type ${type}` : "not cold"}. Save it as one of ${Object.keys(KINDS).join(", ")}.`,
      );
    const rows = await KINDS[type](groupAt(name, contents, path));
    if (rows.some(({ length }) => length !== rows[0].length))
      throw new InputError(`${name}: the arrays in ${path} differ in length. Save it again with RePrimAnd.`);
    const outer = [`${path ? `${path}/` : ""}eos_gpoly`, path].find((group) => contents.attributes?.get(group)?.poly_n);
    const [rho, specific, p] =
      outer === undefined ? rows : withSurface(rows, groupAt(name, contents, outer).number("poly_n"));
    return {
      lines: Uint32Array.from(rho, (_, row) => row),
      counts: "row",
      pressure: Float64Array.from(p, (value) => value * PASCAL.size),
      density: Float64Array.from(rho, (value, row) => value * (1 + specific[row]) * KILOGRAM.size),
      baryons: Float64Array.from(rho),
      densityUnit: KILOGRAM.size,
      note: `read as RePrimAnd's ${type}${type.endsWith("poly") ? ", whose formula is followed past its rho_max" : ""}`,
    };
  },
};
