// Joins the files of shaders/extras that were asked for to the star kernel. With a file's name in camel case as NAME, it defines
// the type of its state, and NAMEStart, NAMESlope and NAMEValue. It may define NAMECross, for the edge of a phase, and NAMEWatch,
// which sees each step. spin.wgsl has no column, and gives `spinFactors` in place of a value.

export function auxiliaryCode(files: readonly (readonly [name: string, code: string])[], reports: boolean): string {
  const integratedExtras = files.map(([file, code]) => ({
    name: file.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
    code,
  }));
  const has = (name: string, hook: string): boolean =>
    integratedExtras.some(({ code }) => code.includes(`fn ${name}${hook}(`));
  const each = (text: (name: string, index: number) => string): string =>
    integratedExtras.map(({ name }, index) => text(name, index)).join(" ");
  // A struct cannot be empty.
  const made = (field: (name: string) => string): string =>
    `{ return Auxiliary(${each((name) => `${field(name)},`)} 0); }`;
  const columns = integratedExtras.filter(({ name }) => has(name, "Value")).length;
  const report = (name: string, index: number): string =>
    index < columns ? `results[end - ${columns - index} * stride] = ${name}Value(y.${name}, edge);` : "";
  const factors = has("spin", "Factors") ? "spinFactors(y.spin, edge)" : "vec3f(1)";
  return [
    ...integratedExtras.map(({ code }) => code),
    `struct Auxiliary { ${each((name) => `${name}: ${name[0].toUpperCase()}${name.slice(1)},`)} none: u32 }`,
    `fn auxiliaryStart(centre: Matter, at: Local, fall: f32) -> Auxiliary ${made((name) => `${name}Start(centre, at, fall)`)}`,
    `fn auxiliarySlope(y: Auxiliary, at: Local) -> Auxiliary ${made((name) => `${name}Slope(y.${name}, at)`)}`,
    `fn auxiliaryMoved(y: Auxiliary, by: f32, along: Auxiliary) -> Auxiliary ${made((name) => `y.${name} + by * along.${name}`)}`,
    `fn auxiliaryCross(y: Auxiliary, inside: Matter, outside: Matter) -> Auxiliary ${made((name) => (has(name, "Cross") ? `${name}Cross(y.${name}, inside, outside)` : `y.${name}`))}`,
    `fn auxiliaryWatch(y: Auxiliary, matter: Matter, h: f32) { ${each((name) => (has(name, "Watch") ? `${name}Watch(y.${name}, matter, h);` : ""))} }`,
    reports
      ? `fn auxiliaryReport(y: Auxiliary, edge: Edge, end: u32, stride: u32) -> vec3f { ${each(report)} return ${factors}; }`
      : "",
  ].join("\n");
}
