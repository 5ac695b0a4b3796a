// Builds and binds the compute pipelines.

import type { Program, Shaders } from "./shaders.js";

/** Adds one dispatch to a pass: of so many invocations, or of the workgroups that a buffer holds. */
export type Dispatch = (pass: GPUComputePassEncoder, size: number | GPUBuffer) => void;

/** Resources by their names in the shaders. */
export type Bindings = Record<string, GPUBindingResource>;

/** A device's pipelines, each built when it is first used. */
export class Programs {
  private readonly modules = new Map<string, GPUShaderModule>();
  private readonly pipelines = new Map<string, GPUComputePipeline>();

  constructor(
    private readonly device: GPUDevice,
    private readonly shaders: Shaders,
    private readonly isHardware: boolean,
  ) {}

  bind(program: Program, resources: Bindings): Dispatch {
    const pipeline = this.pipeline(program);
    const entries = this.shaders.bindingsOf(program).map(([name, binding]) => ({ binding, resource: resources[name] }));
    const group = this.device.createBindGroup({ layout: pipeline.getBindGroupLayout(0), entries });
    return (pass, size) => {
      pass.setPipeline(pipeline);
      pass.setBindGroup(0, group);
      if (typeof size === "number")
        pass.dispatchWorkgroups(Math.ceil(size / this.shaders.layouts.constants.WORKGROUP_SIZE));
      else pass.dispatchWorkgroupsIndirect(size, 0);
    };
  }

  private pipeline(program: Program): GPUComputePipeline {
    const key = JSON.stringify(program);
    let pipeline = this.pipelines.get(key);
    if (!pipeline) {
      const code = this.shaders.codeOf(program);
      const constants = {
        ...program.constants,
        ...(program.files.includes("tov") && { ONE_LOOP: Number(this.isHardware) }),
      };
      const module = this.modules.get(code) ?? this.device.createShaderModule({ code });
      this.modules.set(code, module);
      pipeline = this.device.createComputePipeline({ layout: "auto", compute: { module, constants } });
      this.pipelines.set(key, pipeline);
    }
    return pipeline;
  }
}
