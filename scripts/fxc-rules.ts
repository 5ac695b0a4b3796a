// Finds in WGSL what FXC, the compiler that Deno uses under D3D12, is known to refuse. It needs no tool, so the tests run it on every
// pipeline. other-systems.ts runs the real compiler, and holds these rules to it.

/** A name or a pointer's target, with its members and indices, and then an assignment. Indices may nest twice. */
const INDEX = String.raw`\[(?:[^[\]]|\[(?:[^[\]]|\[[^[\]]*\])*\])*\]`;
const WRITE = new RegExp(
  String.raw`(?<=[;{}(]\s*)(?:\(\*(\w+)\)|(\w+))((?:\.\w+|${INDEX})+)\s*(?:(?:[-+*/%&|^]|<<|>>)?=(?!=)|\+\+|--)`,
  "g",
);
const STEP = new RegExp(String.raw`\.\w+|${INDEX}`, "g");

/** What follows the name in its declaration: the latest before this place, or else the first. */
function declarationOf(name: string, code: string, place: number): { isStorage: boolean; type: string } {
  const pattern = new RegExp(
    String.raw`(?:var(<[^>]*>)?\s+|let\s+|[(,{]\s*(?=\w+:))${name}\s*[:=]\s*(?:ptr<\w+,\s*)?([^;\n]*)`,
    "g",
  );
  const all = [...code.matchAll(pattern)];
  const [, space = "", type = ""] = all.findLast(({ index }) => index < place) ?? all[0] ?? [];
  const aliased = new RegExp(`alias ${/^\w*/.exec(type)} = (.*)`).exec(code)?.[1];
  return { isStorage: space.includes("storage"), type: aliased ?? type };
}

/** Each write at a variable index into a vector, a matrix or a struct's array, outside a storage buffer. FXC's errors for those are X3500 and X3511. */
export function refusedByFxc(wgsl: string): string[] {
  const code = wgsl.replace(/\/\/.*/g, "");
  const writes = [...code.matchAll(WRITE)].filter(({ 1: pointer, 2: name, 3: steps, index }) => {
    let { isStorage, type } = declarationOf(pointer ?? name, code, index);
    return (steps.match(STEP) ?? []).some((step) => {
      const isRefused = /^\[.*\b[a-z]/s.test(step) && !isStorage && !type.startsWith("array");
      type = step.startsWith(".") ? "a member" : type.replace(/^\w+</, "");
      return isRefused;
    });
  });
  return writes.map(
    ([write]) => `${write} …: write the whole vector, with select, or use an array that is a variable of its own`,
  );
}

/** The body of a loop in `shaderAround`, and whether FXC refuses it. */
export const FXC_CASES: readonly (readonly [body: string, isRefused: boolean])[] = [
  ["v[i] = 1;", true],
  ["v[i] += 1;", true],
  ["m[i] = v;", true],
  ["a[1][i] = 1;", true],
  ["s.inner[i] = 1;", true],
  ["s.list[i] = 1;", true],
  ["a[i] = v;", false],
  ["a[i].x = 1;", false],
  ["v[1] += v[i];", false],
  ["v = select(v, vec4f(1), vec4u(0, 1, 2, 3) == vec4u(i));", false],
  ["out[0][i] = 1;", false],
];

export function shaderAround(body: string): string {
  return `
    struct Holder { inner: vec4f, list: array<f32, 4> }
    @group(0) @binding(0) var<storage, read_write> out: array<vec4f>;
    @compute @workgroup_size(1) fn main(@builtin(global_invocation_id) id: vec3u) {
      var v = out[0];
      var m: mat4x4f;
      var a: array<vec4f, 4>;
      var s: Holder;
      for (var i = id.x; i < id.y; i++) { ${body} }
      out[1] = v + m[id.z] + a[id.z] + s.inner + s.list[id.z];
    }`;
}
