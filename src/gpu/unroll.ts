// Unrolls loops of WGSL. An array stays in registers only if every index is a constant, and no compiler can be told to see to that.

/**
 * Writes out each turn of every loop of the form `for (var i = START; i < BOUND; i++) {`, whose brace is closed at the same indentation.
 * START is `0u`, or the counter of such a loop around it.
 */
export function unrolled(code: string, bound: string, count: number, counters: Record<string, number> = {}): string {
  const loop = new RegExp(`^( *)for \\(var (\\w+) = (\\w+); \\2 < ${bound}; \\2\\+\\+\\) \\{\\n([^]*?)^\\1\\}`, "gm");
  return code.replace(loop, (_, _indent, name: string, start: string, body: string) => {
    const turns = Array.from({ length: count }, (_, turn) => turn).slice(counters[start] ?? 0);
    return turns
      .map((turn) => `{ let ${name} = ${turn}u;\n${unrolled(body, bound, count, { ...counters, [name]: turn })}}`)
      .join("\n");
  });
}
