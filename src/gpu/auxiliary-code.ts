// Joins the files of shaders/extras that were asked for to the star kernel. With a file's name in camel case as NAME, it defines
// the type of its state, and NAMEStart, NAMESlope and NAMEValue. It may define NAMECross, for the edge of a phase, and NAMEWatch,
// which sees each step.

export function ridersCode(files: readonly (readonly [name: string, code: string])[], reports: boolean): string {
  const riders = files.map(([file, code]) => ({
    name: file.replace(/-(.)/g, (_, letter) => letter.toUpperCase()),
    code,
  }));
  const has = (name: string, hook: string): boolean => riders.some(({ code }) => code.includes(`fn ${name}${hook}(`));
  const each = (text: (name: string, index: number) => string): string =>
    riders.map(({ name }, index) => text(name, index)).join(" ");
  // A struct cannot be empty.
  const made = (field: (name: string) => string): string =>
    `{ return Riders(${each((name) => `${field(name)},`)} 0); }`;
  const report = (name: string, index: number): string =>
    `results[end - ${riders.length - index} * stride] = ${name}Value(y.${name}, edge);`;
  return [
    ...riders.map(({ code }) => code),
    `struct Riders { ${each((name) => `${name}: ${name[0].toUpperCase()}${name.slice(1)},`)} none: u32 }`,
    `fn ridersStart(centre: Matter, at: Local, fall: f32) -> Riders ${made((name) => `${name}Start(centre, at, fall)`)}`,
    `fn ridersSlope(y: Riders, at: Local) -> Riders ${made((name) => `${name}Slope(y.${name}, at)`)}`,
    `fn ridersMoved(y: Riders, by: f32, along: Riders) -> Riders ${made((name) => `y.${name} + by * along.${name}`)}`,
    `fn ridersCross(y: Riders, inside: Matter, outside: Matter) -> Riders ${made((name) => (has(name, "Cross") ? `${name}Cross(y.${name}, inside, outside)` : `y.${name}`))}`,
    `fn ridersWatch(y: Riders, matter: Matter, h: f32) { ${each((name) => (has(name, "Watch") ? `${name}Watch(y.${name}, matter, h);` : ""))} }`,
    reports ? `fn ridersReport(y: Riders, edge: Edge, end: u32, stride: u32) { ${each(report)} }` : "",
  ].join("\n");
}
