import type { StellarMatter } from "./eos/eos.js";
import type { Wanted } from "./extras/wanted.js";
import type { Stars } from "./star.js";

/** Stars to integrate. Star i is of `eosList[eosIndex[i]]`, with the central log-enthalpy `enthalpy[i]`. */
export interface StarRequest {
  /** A list is packed for the GPU once, for as long as requests name the same array. */
  readonly eosList: readonly StellarMatter[];
  readonly eosIndex: Uint32Array;
  readonly enthalpy: Float64Array;
  /** The kernel's fixed step for each star. The CPU controls its own error instead. */
  readonly step: Float32Array;
  readonly observables: Wanted;
}

export interface AdapterDescription {
  readonly kind: "hardware" | "software" | "cpu";
  readonly name: string;
}

/** What integrates stars: a WebGPU device or the CPU. */
export interface Engine {
  readonly adapter: AdapterDescription;
  stars(request: StarRequest): Promise<Stars>;
  /** For each star, the kernel's (x, e^μ, k, h) after every step; empty if it failed. Null on the CPU. */
  traces(request: StarRequest): Promise<Float32Array[] | null>;
}

export function describeAdapter({ kind, name }: AdapterDescription): string {
  return { hardware: `GPU: ${name}`, software: `software WebGPU adapter: ${name}`, cpu: `CPU: ${name}` }[kind];
}

const SOFTWARE = /llvmpipe|lavapipe|softpipe|swiftshader|basic render|software/i;

export function kindOfAdapter({
  architecture,
  device,
  description,
  isFallbackAdapter,
}: GPUAdapterInfo): AdapterDescription["kind"] {
  return isFallbackAdapter || SOFTWARE.test(`${architecture} ${device} ${description}`) ? "software" : "hardware";
}
