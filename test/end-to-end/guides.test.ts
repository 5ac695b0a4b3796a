// The guides of docs/extending.md, followed in a copy of the source.

import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { expect, test } from "vitest";
import { expectWithin, MEV, newFolder, parseCsv, ROOT, testWith } from "../support.js";

const COPIES = ["qa", "qb", "qc", "qd"];

function copyOfSource() {
  const cwd = newFolder();
  for (const name of ["src", "shaders", "scripts", "package.json", "tsconfig.json", "biome.json", ".gitignore"])
    cpSync(join(ROOT, name), join(cwd, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(cwd, "node_modules"));
  const read = (path) => readFileSync(join(cwd, path), "utf8");
  const write = (path, content) => {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), content);
  };
  for (const folder of ["docs", "python/isotov"]) mkdirSync(join(cwd, folder), { recursive: true });
  const run = (...words) => spawnSync(process.execPath, words, { cwd, encoding: "utf8" });
  return { read, write, run };
}

/** Does what the page says: writes its files, applies its differences, and adds to its lists. */
function followGuides({ read, write }) {
  const page = readFileSync(join(ROOT, "docs/extending.md"), "utf8");
  const blocks = [...page.matchAll(/```(\w+) title="(.*?)"\n(.*?)```/gs)];
  for (const [, language, path, code] of blocks) {
    const [before, after] = [code.replace(/^\+.*\n/gm, ""), code].map((text) => text.replace(/^[ +]/gm, ""));
    if (language === "diff") expect(read(path)).toContain(before);
    write(path, language === "diff" ? read(path).replace(before, () => after) : code);
  }
  const enlist = (name, list, path, file) => {
    const from = `./${relative(dirname(path), file).replace(/ts$/, "js")}`;
    const listed = read(path).replace(new RegExp(`(const ${list}\\b[^=]*= \\[)`), `$1${name}, `);
    write(path, `import { ${name} } from "${from}";\n${listed}`);
  };
  for (const [, name, list, path] of page.matchAll(/Add `(\w+)` to `(\w+)` in `(.*?)`/g))
    enlist(name, list, path, blocks.find(([block]) => block.includes(`export const ${name}`))[2]);

  // With these copies of the extra, a star has more columns than any array of a fixed 16 would hold.
  for (const name of COPIES) {
    const renamed = (code) => code.replaceAll("depth", name).replaceAll("Depth", `Q${name[1]}`);
    write(`src/physics/extras/${name}.ts`, renamed(read("src/physics/extras/depth.ts")));
    write(`shaders/extras/${name}.wgsl`, renamed(read("shaders/extras/depth.wgsl")));
    write("scripts/reference-columns.ts", read("scripts/reference-columns.ts").replace("k3:", `${name}_km: "", k3:`));
    enlist(name, "EXTRAS", "src/physics/extras/index.ts", `src/physics/extras/${name}.ts`);
  }
}

testWith("adapter", "each guide, followed to the letter, gives right numbers, and its shader is checked", () => {
  const { read, write, run } = copyOfSource();
  followGuides({ read, write });
  const built = run("node_modules/typescript/bin/tsc");
  expect(built.status, built.stdout).toBe(0);
  const generated = run("dist/scripts/generate.js");
  expect(generated.status, generated.stderr).toBe(0);
  expect(read("python/isotov/_keywords.py")).toContain('"mass_range"');

  const isotov = (line) => run("dist/src/cli/main.js", ...line.split(" "), "--backend=gpu");
  const rowsOf = (line) => {
    const { status, stdout, stderr } = isotov(line);
    expect(status, stderr).toBe(0);
    return parseCsv(stdout);
  };
  write("table.txt", `# mine\n${Array.from({ length: 200 }, (_, i) => `${228 + 15 * i} ${5 * i}\n`).join("")}`);
  const ensemble = "ensemble linear:cs2=0.333333333 --sample=3 --prior=e0=228:228.001 --mass-range=1.2:1.5";
  const extras = `--observables=all --extra=k3,k4,quadrupole,depth,${COPIES}`;
  const grid = `grid uniform:eps=500 table.txt --at=100 --atmosphere=0.5 ${extras}`;
  const [[draw], [uniform, ofTable]] = [rowsOf(ensemble), rowsOf(grid)];

  // The bag model with B = 57 MeV/fm³, from ../shared/field/README.md. The prior on a star's mass is even from 1 M☉ up.
  expectWithin(draw.max_mass_msun, 2.0147, 1e-4);
  expectWithin(Math.exp(draw.log_likelihood_mass_range_1), 1 / 1.0147, 3e-4);
  expect(ofTable.eps_c_mev_fm3).toBeCloseTo(528, 0);
  // Schwarzschild's uniform star has √(1 − 2M/R) = (ε + p)/(ε + 3p), and 2M/R = 8πεR²/3.
  const root = Math.sqrt(1 - (600 / 800) ** 2);
  const radius = root / Math.sqrt((8 * Math.PI * 500 * MEV) / 3);
  expectWithin(uniform.radius_km, radius + 0.5, 1e-4);
  for (const name of ["depth", ...COPIES]) expectWithin(uniform[`${name}_km`], (radius * Math.asin(root)) / root, 1e-4);

  for (const [shader, right, wrong, line] of [
    ["models/linear", "1 / parameter(1)", "1.03 / parameter(1)", ensemble],
    ["likelihood/mass-range", "log(overlap", "log(2 * overlap", ensemble],
    ["extras/depth", "y * edge.R", "edge.R", grid],
    ["stars/atmosphere", "1 + HEIGHT", "1 - HEIGHT", grid],
  ]) {
    const code = read(`shaders/${shader}.wgsl`);
    write(`shaders/${shader}.wgsl`, code.replace(right, wrong));
    expect(isotov(line), shader).toMatchObject({ status: 1, stderr: expect.stringContaining("reference differ") });
    write(`shaders/${shader}.wgsl`, code);
  }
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
