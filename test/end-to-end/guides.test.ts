// The guides of docs/development.md, followed in a copy of the source: each addition is its own file and one line in a list.

import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { expectWithin, newFolder, parseCsv, ROOT, testWith } from "../support.js";

function copyOfSource() {
  const cwd = newFolder();
  for (const name of ["src", "shaders", "scripts", "package.json", "tsconfig.json", "biome.json", ".gitignore"])
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const read = (path) => readFileSync(join(cwd, path), "utf8");
  const write = (path, content) => writeFileSync(join(cwd, path), content);
  const run = (...words) => spawnSync(process.execPath, words, { cwd, encoding: "utf8" });
  return { read, write, run };
}

testWith("adapter", "a new model, format, likelihood and four new extras work from their own files", () => {
  const { read, write, run } = copyOfSource();
  const enlist = (path, list, name, file) =>
    write(
      path,
      `import { ${name} } from "./${file}.js";\n${read(path).replace(new RegExp(`(const ${list}\\b[^=]*= \\[)`), `$1${name}, `)}`,
    );

  write(
    "src/physics/eos/models/stiff.ts",
    read("src/physics/eos/models/polytrope.ts")
      .replace("const polytrope", "const stiff")
      .replace('name: "polytrope"', 'name: "stiff"'),
  );
  enlist("src/physics/eos/models/index.ts", "MODELS", "stiff", "stiff");

  write(
    "src/input/tables/formats/mine.ts",
    `import type { SheetFormat } from "./format.js";
    import { MEV } from "./units.js";
    export const mine: SheetFormat = {
      name: "my format",
      readingOf: ({ preamble }) => (preamble[0]?.text === "# mine" ? { pressure: 1, density: 0, units: [MEV, MEV] } : undefined),
    };`,
  );
  enlist("src/input/tables/formats/index.ts", "FORMATS", "mine", "mine");

  write(
    "src/compute/likelihood/terms/heavy.ts",
    read("src/compute/likelihood/terms/pulsar.ts").replaceAll("pulsar", "heavy"),
  );
  enlist("src/compute/likelihood/terms/index.ts", "TERMS", "heavy", "heavy");

  // With these, a star has more columns than any array of a fixed 16 would hold.
  const twins = ["qa", "qb", "qc", "qd"];
  for (const name of twins) {
    write(
      `src/physics/extras/${name}.ts`,
      `import { loveExtra } from "./love.js";\nexport const ${name} = { ...loveExtra(3), name: "${name}", column: "${name}" } as const;`,
    );
    write(
      `shaders/extras/${name}.wgsl`,
      read("shaders/extras/k3.wgsl").replaceAll("k3", name).replaceAll("K3", `Q${name[1]}`),
    );
    enlist("src/physics/extras/index.ts", "EXTRAS", name, name);
  }

  const built = run("node_modules/typescript/bin/tsc");
  expect(built.status, built.stdout).toBe(0);
  write("table.txt", `# mine\n${Array.from({ length: 200 }, (_, i) => `${228 + 15 * i} ${5 * i}\n`).join("")}`);
  const extras = `--extra=k3,k4,quadrupole,radial-mode,${twins}`;
  const { stdout, stderr } = run(
    "dist/src/cli/main.js",
    "summary",
    "stiff:K=100,gamma=2",
    "table.txt",
    "--observables=all",
    extras,
    "--heavy=1.6:0.1",
    "--pulsar=1.6:0.1",
  );
  expect(stderr).toContain("read as my format");
  const rows = parseCsv(stdout);
  // The bag model with B = 57 MeV/fm³, from ../shared/field/README.md.
  expectWithin(rows[1].max_mass_msun, 2.0147, 3e-3);
  for (const row of rows) {
    expect(row.log_likelihood_heavy_1).toBe(row.log_likelihood_pulsar_1);
    for (const name of twins) expectWithin(row[`${name}_at_1.4`], row["k3_at_1.4"], 1e-5, name);
  }
  const generated = run(
    "--input-type=module",
    "-e",
    'console.log((await import("./dist/scripts/python-signatures.js")).pythonFiles())',
  );
  expect(generated.stdout).toContain('"heavy": ("heavy", _arguments.pairs)');
});

test("the linter refuses a circle of types, an import from a later layer, and Node outside the platform", () => {
  const { write, run } = copyOfSource();
  write("src/physics/one.ts", 'import type { Two } from "./two.js";\n\nexport type One = Two[];\n');
  write("src/physics/two.ts", 'import type { One } from "./one.js";\n\nexport type Two = { one: One };\n');
  write("src/input/early.ts", 'export const load = () => import("../compute/job.js");\n');
  write("src/web/deep.ts", 'export { loadEos } from "../input/tables/load.js";\n');
  write("src/compute/runs/node.ts", 'export { rmSync } from "node:fs";\n');
  const { stdout } = run(
    "node_modules/@biomejs/biome/bin/biome",
    "lint",
    "--vcs-enabled=false",
    "--reporter=github",
    "src",
  );
  const found = [...stdout.matchAll(/title=lint\/\w+\/(\w+),file=.*?(\w+)\.ts/g)].map(
    ([, rule, file]) => `${file} ${rule}`,
  );
  expect(found.sort()).toEqual([
    "deep noRestrictedImports",
    "early noRestrictedImports",
    "node noNodejsModules",
    "one noImportCycles",
    "two noImportCycles",
  ]);
});
