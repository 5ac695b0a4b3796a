// Compiles and binds the compute pipelines.

import { messageOf } from "../base/errors.js";
import { PipelineFault } from "./commands.js";
import type { Program, Shaders } from "./shaders.js";

/** Adds one dispatch to a pass: of so many invocations, or of the workgroups that a buffer holds. */
export type Dispatch = (pass: GPUComputePassEncoder, size: number | GPUBuffer) => void;

/** Resources by their names in the shaders. */
export type Bindings = Record<string, GPUBindingResource>;

/** With those that depend on the kind of adapter. */
export function constantsOf({ constants, onHardware, files }: Program, isHardware: boolean): Program["constants"] {
  return {
    ...constants,
    ...(isHardware && onHardware),
    ...(files.includes("tov") && { ONE_LOOP: Number(isHardware) }),
  };
}

/** The line of a compiler's report that says what is wrong. */
function causeIn(report: string): string {
  const lines = report.split("\n").map((line) => line.trim());
  return (lines.find((line) => /error( X\d+)?: \S/i.test(line)) ?? lines.find(Boolean) ?? "no reason").slice(0, 200);
}

/** A device's pipelines, each compiled when a command first needs it. */
export class Programs {
  private readonly modules = new Map<string, GPUShaderModule>();
  private readonly compiles = new Map<string, Promise<void>>();
  private readonly pipelines = new Map<string, GPUComputePipeline>();
  /** The names of those that the driver is compiling now. */
  readonly compiling: string[] = [];

  constructor(
    private readonly device: GPUDevice,
    private readonly shaders: Shaders,
    private readonly isHardware: boolean,
    private readonly onCompiling: () => void,
  ) {}

  /** Throws a `PipelineFault` if one does not compile. It is not tried again. */
  async prepare(programs: readonly Program[]): Promise<void> {
    for (const program of programs) {
      const key = JSON.stringify(program);
      if (!this.compiles.has(key)) this.compiles.set(key, this.compile(key, program));
      await this.compiles.get(key);
    }
  }

  /** The program must have been prepared. */
  bind(program: Program, resources: Bindings): Dispatch {
    const pipeline = this.pipelines.get(JSON.stringify(program));
    if (!pipeline) throw new Error(`the pipeline ${this.shaders.nameOf(program)} is not among its command's programs`);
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

  private async compile(key: string, program: Program): Promise<void> {
    const { device } = this;
    const [name, code] = [this.shaders.nameOf(program), this.shaders.codeOf(program)];
    const constants = constantsOf(program, this.isHardware);
    this.compiling.push(name);
    this.onCompiling();
    // Inside a scope, since Dawn prints an error that none catches to standard output.
    device.pushErrorScope("validation");
    const module = this.modules.get(code) ?? device.createShaderModule({ code });
    this.modules.set(code, module);
    const pending = device.createComputePipelineAsync({ label: name, layout: "auto", compute: { module, constants } });
    const [pipeline, scope] = await Promise.allSettled([pending, device.popErrorScope()]);
    this.compiling.splice(this.compiling.indexOf(name), 1);
    this.onCompiling();
    const ofModule = scope.status === "fulfilled" ? scope.value?.message : undefined;
    // Only a new module says what is wrong with it.
    if (ofModule !== undefined) this.modules.delete(code);
    if (pipeline.status === "fulfilled" && ofModule === undefined) this.pipelines.set(key, pipeline.value);
    else throw new PipelineFault(name, causeIn(ofModule ?? messageOf((pipeline as PromiseRejectedResult).reason)));
  }
}
