import { WgslReflect } from "wgsl_reflect/wgsl_reflect.module.js";

/** Gives the text of `shaders/NAME.wgsl`. */
export type ShaderSource = (name: string) => string;

/** An array of one of the shader's structs, as 4-byte words. */
export class Records<Field extends string> {
  readonly floats: Float32Array<ArrayBuffer>;
  readonly integers: Uint32Array;

  /** Field `name` of record `i` is word `i * stride + offsets[name]`. */
  constructor(
    readonly stride: number,
    readonly offsets: Readonly<Record<Field, number>>,
    count: number,
  ) {
    this.floats = new Float32Array(stride * count);
    this.integers = new Uint32Array(this.floats.buffer);
  }
}

/** A compute shader, with its layouts, bindings and constants read from the WGSL. */
export class Program {
  private readonly reflection: WgslReflect;
  private readonly code: string;
  private readonly pipelines = new Map<string, GPUComputePipeline>();
  private module?: GPUShaderModule;

  constructor(
    private readonly device: GPUDevice,
    source: ShaderSource,
    files: readonly string[],
  ) {
    this.code = files.map(source).join("\n");
    // Only declarations are wanted. Leaving out the functions' bodies makes the parse several times quicker.
    this.reflection = new WgslReflect(this.code.replace(/^(fn .*\{)\n[\s\S]*?^\}/gm, "$1}"));
  }

  /** The value of a whole-number `const`. */
  constant(name: string): number {
    return Number(new RegExp(`^const ${name}: u32 = (\\w+);`, "m").exec(this.code)?.[1]);
  }

  records<Field extends string>(struct: string, count: number): Records<Field> {
    const { size, members } = this.reflection.structs.filter(({ name }) => name === struct)[0];
    const offsets = Object.fromEntries(members.map(({ name, offset }) => [name, offset / 4]));
    return new Records(size / 4, offsets as Record<Field, number>, count);
  }

  /** Adds a pass of `count` invocations. `resources` are named as in the shader. */
  dispatch(
    encoder: GPUCommandEncoder,
    constants: Record<string, number>,
    resources: Record<string, GPUBindingResource>,
    count: number,
  ): void {
    const pipeline = this.pipeline(constants);
    const entries = this.reflection
      .getBindGroups()[0]
      .map(({ name, binding }) => ({ binding, resource: resources[name] }));
    const pass = encoder.beginComputePass();
    pass.setPipeline(pipeline);
    pass.setBindGroup(0, this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries }));
    pass.dispatchWorkgroups(Math.ceil(count / this.constant("WORKGROUP_SIZE")));
    pass.end();
  }

  private pipeline(constants: Record<string, number>): GPUComputePipeline {
    const key = JSON.stringify(constants);
    this.module ??= this.device.createShaderModule({ code: this.code });
    const pipeline =
      this.pipelines.get(key) ??
      this.device.createComputePipeline({ layout: "auto", compute: { module: this.module, constants } });
    this.pipelines.set(key, pipeline);
    return pipeline;
  }
}

// The specification's flag values. Dawn's binding does not put GPUBufferUsage and its kin in the global scope.
export const BUFFER = { MAP_READ: 1, COPY_SRC: 4, COPY_DST: 8, STORAGE: 128 } as const;
export const TEXTURE = { COPY_DST: 2, TEXTURE_BINDING: 4, STORAGE_BINDING: 8 } as const;
export const MAP_READ = 1;

export function uploadBuffer(device: GPUDevice, data: Float32Array<ArrayBuffer>): GPUBuffer {
  const buffer = device.createBuffer({ size: data.byteLength, usage: BUFFER.STORAGE | BUFFER.COPY_DST });
  device.queue.writeBuffer(buffer, 0, data);
  return buffer;
}
