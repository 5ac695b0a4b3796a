// Gives each formula for c_s² its own copy of the functions of shaders/build/march.wgsl that follow a law. A compiler inlines every
// call before it drops the cases that a constant rules out. With shared functions it would therefore expand a model's long formula
// six times for each law that the model follows, which takes FXC minutes.

const FORMULAS = ["BASE_FORMULA", "MODEL_FORMULA"];
/** `follow`, and each function that it passes its law to. */
const OF_A_LAW = /^fn (follow(?=\()|\w+(?=\(law: Law\b))[\s\S]*?^\}/gm;

function withoutCases(code: string, formulas: readonly string[]): string {
  return code.replace(new RegExp(`^ *case (${formulas.join("|")}):.*\n`, "gm"), "");
}

export function formulaCode(code: string): string {
  const functions = [...code.matchAll(OF_A_LAW)];
  const calls = new RegExp(`\\b(${functions.map(([, name]) => name).join("|")})\\(`, "g");
  const used = FORMULAS.filter((formula) => code.includes(`follow(${formula},`));
  const copies = used.map((formula) => {
    const copy = functions.map(([text]) => text.replace(calls, `$1_${formula}(`)).join("\n");
    return withoutCases(
      copy,
      FORMULAS.filter((other) => other !== formula),
    );
  });
  const shared = withoutCases(code, FORMULAS).replace(
    new RegExp(`follow\\((${FORMULAS.join("|")}),`, "g"),
    "follow_$1($1,",
  );
  return [shared, ...copies].join("\n");
}
