import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { newFolder, ROOT, testWith } from "../support.js";
import { explore, textOf, visit } from "./browser.js";

testWith("linux chromium", "the packed library is typed, runs the manual's example, and has its page", async () => {
  const cwd = newFolder();
  const run = (program, ...words) => execFileSync(program, words, { cwd, encoding: "utf8", stdio: "pipe" });
  const home = join(cwd, "node_modules/isotov");
  mkdirSync(home, { recursive: true });
  const archive = run("npm", "pack", ROOT, "--ignore-scripts", "--silent").trim().split("\n").at(-1);
  run("tar", "-xzf", archive, "-C", home, "--strip-components=1");
  expect(readdirSync(home, { recursive: true }).filter((path) => /browser/.test(path))).toEqual([]);
  // The page is a bundle, so it needs the licences of its packages, and of those that their own builds took in.
  const notices = readFileSync(join(home, "dist/web/NOTICES.txt"), "utf8").split("\n\n----\n\n");
  expect(notices.map((notice) => notice.split(" ")[0])).toEqual(
    expect.arrayContaining(["dfa", "brotli", "delaunator"]),
  );
  expect(notices.filter((notice) => !/permi(ssion|tted)|apache license|public domain/i.test(notice))).toEqual([]);
  symlinkSync(join(ROOT, "node_modules"), join(home, "node_modules"));
  const blocks = readFileSync(join(ROOT, "docs/library.md"), "utf8").matchAll(/```ts\n(.*?)```/gs);
  const example = Array.from(blocks, ([, code]) => code).join("");
  writeFileSync(
    join(cwd, "example.mts"),
    example.replace("sample: 5000", "sample: 50").replaceAll("_000]", "]").replace("100_000", "100"),
  );
  run(
    process.execPath,
    join(ROOT, "node_modules/typescript/bin/tsc"),
    "--strict",
    "--module",
    "nodenext",
    "example.mts",
  );
  expect(run(process.execPath, "example.mjs")).toMatch(/^0\.\d+ 11\.\d+\n0\.\d+\n$/);
  const page = await visit(await explore([], { cwd }, join(home, "dist/src/cli/main.js")));
  expect(await textOf(page, "max_mass_msun")).toBe("2.048 M☉");
});
