// Puts each kernel's WGSL together, and reads its layouts and bindings.

import { WgslReflect } from "wgsl_reflect/wgsl_reflect.module.js";
import { auxiliaryCode } from "./auxiliary-code.js";
import { formulaCode } from "./formula-code.js";
import type { Layouts } from "./packing/records.js";
import { SHARED_FLOATS, SHARED_WHOLE_NUMBERS } from "./shared-constants.js";
import { unrolled } from "./unroll.js";

/** Gives the text of `shaders/NAME.wgsl`. */
export type ShaderSource = (name: string) => string;

/** The files that integrate a spherical star and its tides. */
export const STAR_EQUATIONS = ["cells", "matter", "tov", "love"];
const PLANNER = ["cells", "matter", "search/row", "search/draw", "search/queue"];

/** The files of each kernel, in order. */
const KERNELS = {
  modelCells: ["cells", "laws", "model-cells"],
  build: ["cells", "laws", "search/row", "search/draw", "build/rungs", "build/march", "build/densities", "build/build"],
  tableCells: ["cells", "table-cells"],
  centres: ["cells", "matter", "centres"],
  stars: [...STAR_EQUATIONS, "stars"],
  profiles: ["cells", "matter", "tov", "profiles"],
  scan: [...PLANNER, "search/branches", "search/scan"],
  report: [...PLANNER, "search/pending", "search/report"],
  curve: [...PLANNER, "search/pending", "search/curve"],
  finish: ["cells", "matter", "search/row", "search/draw", "search/finish"],
  weigh: [
    "cells",
    "search/row",
    ...["density", "track", "normal", "binary", "theory", "weigh"].map((name) => `likelihood/${name}`),
  ],
  receipt: ["receipt"],
} as const;
/** One pipeline, as plain data. */
export interface Program {
  /** Of shaders/, in order. */
  readonly files: readonly string[];
  /** The files of a model for the kernel that builds draws, or of extras and a modification for one that integrates stars. */
  readonly added: readonly string[];
  /** The values of the `override` constants. */
  readonly constants: Record<string, number>;
  /** Those that differ on a hardware GPU. */
  readonly onHardware?: Record<string, number>;
  /** Whole numbers that size its arrays, which an `override` cannot. Every loop that counts up to MODES is unrolled. */
  readonly sizes?: Record<string, number>;
}

export function programOf(
  kernel: keyof typeof KERNELS,
  constants: Program["constants"] = {},
  added: Program["added"] = [],
): Program {
  return { files: KERNELS[kernel], added, constants };
}

/** The functions that a model's files may leave out. */
const MODEL_DEFAULTS = {
  buildBase: "() { leaveFoundation(); }",
  buildModel: "() {}",
  reach: "() -> vec3f { return vec3f(NO_LIMIT); }",
};

function modelCode(code: string): string {
  const lacking = Object.entries(MODEL_DEFAULTS).filter(([name]) => !code.includes(`fn ${name}(`));
  return [code, ...lacking.map(([name, rest]) => `fn ${name}${rest}`)].join("\n");
}

interface ShaderFile {
  readonly code: string;
  readonly bindings: [name: string, binding: number][];
}

/** The WGSL, with its layouts, bindings and constants read from it. */
export class Shaders {
  readonly layouts: Layouts;
  private readonly files = new Map<string, ShaderFile>();

  constructor(private readonly source: ShaderSource) {
    const constants: Record<string, number> = {};
    let declarations = SHARED_WHOLE_NUMBERS;
    for (const file of new Set(Object.values(KERNELS).flat())) {
      const { code } = this.file(file);
      for (const [, name, value] of code.matchAll(/^const (\w+): u32 = (\w+);/gm)) constants[name] = Number(value);
      // Only declarations are wanted, and the parse is several times quicker without the rest.
      declarations +=
        code
          .match(/^(struct [\s\S]*?^\}|const \w+: u32.*)/gm)
          ?.join("\n")
          .replace(/\/\/.*/g, "") ?? "";
    }
    const structs = new WgslReflect(declarations).structs.map(({ name, size, members }) => [
      name,
      { stride: size / 4, offsets: Object.fromEntries(members.map((one) => [one.name, one.offset / 4])) },
    ]);
    this.layouts = { structs: Object.fromEntries(structs), constants };
  }

  codeOf({ files, added, sizes = {} }: Program): string {
    const named = added.map((name) => [name, this.file(name).code] as const);
    const joined = files.includes("build/build")
      ? modelCode(named.map(([, code]) => code).join("\n"))
      : files.includes("tov")
        ? auxiliaryCode(named, files.includes("stars"))
        : "";
    const own = files.filter((file) => !added.includes(file)).map((file) => this.file(file).code);
    const declared = Object.entries(sizes).map(([name, size]) => `const ${name}: u32 = ${size};`);
    const code = [SHARED_WHOLE_NUMBERS, SHARED_FLOATS, ...declared, ...own, joined].join("\n");
    if (files.includes("build/build")) return formulaCode(code);
    return sizes.MODES ? unrolled(code, "MODES", sizes.MODES) : code;
  }

  /** For messages: its entry point, and the files that were added to it. */
  nameOf({ files, added }: Program): string {
    const [entry] = files.flatMap((file) => /@compute.*\s+fn (\w+)/.exec(this.file(file).code)?.[1] ?? []);
    return added.length > 0 ? `${entry} (${added.map((file) => file.replace(/^.*\//, "")).join(", ")})` : entry;
  }

  bindingsOf({ files, added }: Program): [name: string, binding: number][] {
    return [...files, ...added].flatMap((file) => this.file(file).bindings);
  }

  private file(name: string): ShaderFile {
    let file = this.files.get(name);
    if (!file) {
      const code = this.source(name);
      const declared = [...code.matchAll(/@binding\((\d+)\) var(?:<.*?>)? (\w+)/g)];
      file = { code, bindings: declared.map(([, binding, resource]) => [resource, Number(binding)]) };
      this.files.set(name, file);
    }
    return file;
  }
}
