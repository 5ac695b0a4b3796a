// Run by Deno: compiles each pipeline of the JSON on standard input, after printing its name.

const { Deno } = globalThis;
const device = await (await navigator.gpu.requestAdapter()).requestDevice();
for (const { name, code, constants } of await new Response(Deno.stdin.readable).json()) {
  console.error(`pipeline: ${name}`);
  device.createComputePipeline({ layout: "auto", compute: { module: device.createShaderModule({ code }), constants } });
}
Deno.exit(0);
