// Joins the files of extras and of a modification to the star kernel. With a file's name in camel case as NAME, it defines the type
// of its state, and NAMEStart and NAMESlope. It may define NAMECross, for the edge of a phase, and NAMEWatch, which sees each step.
// An extra gives its column by NAMEValue, and any second one by NAMESecond, which is called next.
// A modification comes last, and its NAMEFactors multiply the mass, the radius and the lapse.
// If it changes the balance of forces, its NAMELapseRate is dν/d(−h).

export function auxiliaryCode(files: readonly (readonly [name: string, code: string])[], reports: boolean): string {
  const names = files.map(([file]) => file.replace(/^.*\//, "").replace(/-(.)/g, (_, letter) => letter.toUpperCase()));
  const has = (name: string, hook: string): boolean => files.some(([, code]) => code.includes(`fn ${name}${hook}(`));
  const each = (text: (name: string, index: number) => string): string => names.map(text).join(" ");
  // A struct cannot be empty.
  const made = (field: (name: string) => string): string =>
    `{ return Auxiliary(${each((name) => `${field(name)},`)} 0); }`;
  const values = names.flatMap((name) => [
    ...(has(name, "Value") ? [`${name}Value(y.${name}, edge)`] : []),
    ...(has(name, "Second") ? [`${name}Second()`] : []),
  ]);
  const report = values.map((value, index) => `results[end - ${values.length - index} * stride] = ${value};`).join(" ");
  const last = names.at(-1) ?? "";
  const factors = has(last, "Factors") ? `${last}Factors(y.${last}, edge)` : "vec3f(1)";
  return [
    ...files.map(([, code]) => code),
    `struct Auxiliary { ${each((name) => `${name}: ${name[0].toUpperCase()}${name.slice(1)},`)} none: u32 }`,
    `fn auxiliaryStart(centre: Matter, at: Local, fall: f32) -> Auxiliary ${made((name) => `${name}Start(centre, at, fall)`)}`,
    `fn auxiliarySlope(y: Auxiliary, at: Local) -> Auxiliary ${made((name) => `${name}Slope(y.${name}, at)`)}`,
    `fn auxiliaryMoved(y: Auxiliary, by: f32, along: Auxiliary) -> Auxiliary ${made((name) => `y.${name} + by * along.${name}`)}`,
    `fn auxiliaryCross(y: Auxiliary, inside: Matter, outside: Matter) -> Auxiliary ${made((name) => (has(name, "Cross") ? `${name}Cross(y.${name}, inside, outside)` : `y.${name}`))}`,
    `fn auxiliaryWatch(y: Auxiliary, matter: Matter, h: f32) { ${each((name) => (has(name, "Watch") ? `${name}Watch(y.${name}, matter, h);` : ""))} }`,
    `const CHANGES_BALANCE = ${has(last, "LapseRate")};`,
    `fn auxiliaryLapseRate(matter: Matter, eMu: f32, q: f32, S: f32) -> f32 { return ${has(last, "LapseRate") ? `${last}LapseRate(matter, eMu, q, S)` : 1}; }`,
    reports
      ? `fn auxiliaryReport(y: Auxiliary, edge: Edge, end: u32, stride: u32) -> vec3f { ${report} return ${factors}; }`
      : "",
  ].join("\n");
}
