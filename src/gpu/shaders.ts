// Puts each kernel's WGSL together, and reads its layouts and bindings.

import { WgslReflect } from "wgsl_reflect/wgsl_reflect.module.js";
import { auxiliaryCode } from "./auxiliary-code.js";
import type { Layouts } from "./packing/records.js";
import { SHARED_FLOATS, SHARED_WHOLE_NUMBERS } from "./shared-constants.js";

/** Gives the text of `shaders/NAME.wgsl`. */
export type ShaderSource = (name: string) => string;

const PLANNER = ["cells", "matter", "search/row", "search/draw", "search/queue"];

/** The files of each kernel, in order. */
const KERNELS = {
  modelCells: ["cells", "laws", "model-cells"],
  build: ["cells", "laws", "search/row", "search/draw", "build/rungs", "build/march", "build/densities", "build/build"],
  tableCells: ["cells", "table-cells"],
  centres: ["cells", "matter", "centres"],
  stars: ["cells", "matter", "tov", "love", "stars"],
  twoFluids: ["cells", "matter", "tov", "love", "two-fluids"],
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
export type Kernel = keyof typeof KERNELS;

/** The functions that a model's files may leave out. */
const MODEL_DEFAULTS = {
  buildBase: "() { leaveFoundation(); }",
  buildModel: "() {}",
  reach: "() -> vec3f { return vec3f(NO_LIMIT); }",
  baseSoundSpeed: "(density: f32) -> f32 { return 1; }",
  modelSoundSpeed: "(density: f32) -> f32 { return 1; }",
};

function modelCode(code: string): string {
  const lacking = Object.entries(MODEL_DEFAULTS).filter(([name]) => !code.includes(`fn ${name}(`));
  return [code, ...lacking.map(([name, rest]) => `fn ${name}${rest}`)].join("\n");
}

/** The WGSL, with its layouts, bindings and constants read from it. */
export class Shaders {
  readonly layouts: Layouts;
  private readonly files = new Map<string, { code: string; bindings: [name: string, binding: number][] }>();

  constructor(private readonly source: ShaderSource) {
    const constants: Record<string, number> = {};
    let declarations = SHARED_WHOLE_NUMBERS;
    for (const file of new Set(Object.values(KERNELS).flat())) {
      const code = source(file);
      for (const [, name, value] of code.matchAll(/^const (\w+): u32 = (\w+);/gm)) constants[name] = Number(value);
      // Only declarations are wanted, and the parse is several times quicker without the rest.
      declarations +=
        code
          .match(/^(struct [\s\S]*?^\}|const \w+: u32.*)/gm)
          ?.join("\n")
          .replace(/\/\/.*/g, "") ?? "";
      const bindings = [...code.matchAll(/@binding\((\d+)\) var(?:<.*?>)? (\w+)/g)];
      this.files.set(file, { code, bindings: bindings.map(([, binding, name]) => [name, Number(binding)]) });
    }
    const structs = new WgslReflect(declarations).structs.map(({ name, size, members }) => [
      name,
      { stride: size / 4, offsets: Object.fromEntries(members.map((one) => [one.name, one.offset / 4])) },
    ]);
    this.layouts = { structs: Object.fromEntries(structs), constants };
  }

  /** `added` are files of shaders/models for the kernel that builds, and else of shaders/extras. */
  codeOf(kernel: Kernel, added: readonly string[]): string {
    const files = added.map(
      (name) => [name, this.source(`${kernel === "build" ? "models" : "extras"}/${name}`)] as const,
    );
    const integrates = KERNELS[kernel].some((file) => file === "tov");
    const needed = added.includes("spin") && !added.includes("quadrupole") ? [this.source("extras/quadrupole")] : [];
    const joined =
      kernel === "build"
        ? modelCode(files.map(([, code]) => code).join("\n"))
        : integrates
          ? auxiliaryCode(files, kernel === "stars")
          : "";
    return [
      SHARED_WHOLE_NUMBERS,
      SHARED_FLOATS,
      ...KERNELS[kernel].map((file) => this.files.get(file)?.code),
      ...needed,
      joined,
    ].join("\n");
  }

  bindingsOf(kernel: Kernel): [name: string, binding: number][] {
    return KERNELS[kernel].flatMap((file) => this.files.get(file)?.bindings ?? []);
  }
}
