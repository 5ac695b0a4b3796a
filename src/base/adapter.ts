// How results and messages name what solved the stars.

export interface AdapterDescription {
  readonly kind: "hardware" | "software" | "cpu";
  readonly name: string;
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

export const CPU_ADAPTER: AdapterDescription = { kind: "cpu", name: "float64 reference" };
