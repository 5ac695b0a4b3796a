// The commands that the manual shows. Each page's run in their order, in one folder, at smaller sizes.

import { existsSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { listEos } from "../../src/index.js";
import { runHere } from "../in-process.js";
import { isotov, newFolder, ROOT, SHARED, testWith } from "../support.js";

const PAGES = [
  "README.md",
  ...readdirSync(join(ROOT, "docs")).flatMap((name) => (name.endsWith(".md") ? `docs/${name}` : [])),
];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");

/** The commands that serve until they are stopped, and `bench`, have tests of their own. */
function commandsIn(page) {
  return [...textOf(page).matchAll(/```sh\n(.*?)```/gs)]
    .flatMap(([, block]) => block.replaceAll("\\\n", "").split("\n"))
    .flatMap(
      (line) => /^(?:echo '(.*)' \| )?isotov (?!bench|explore(?! --out))([^#]*)/.exec(line)?.slice(1).join("\n") ?? [],
    )
    .map((both) => both.split("\n"));
}

function shrunk(line) {
  const words = line
    .replace(/--(sample|stars) \S{4,}/, "--$1 200")
    .replace(/--sample \S+(?=.*kepler)/, "--sample 10")
    .trim()
    .split(/\s+/);
  const fewStars = words[0] === "grid" && line.includes("--rotation rapid") ? ["--stars=10"] : [];
  return [...words, ...fewStars, ...({ infer: ["--samples=100"], submit: ["--dry-run"] }[words[0]] ?? [])];
}

for (const page of PAGES.filter((one) => commandsIn(one).length > 0))
  testWith("adapter shared", `the commands of ${page} run`, async () => {
    // A new user's first commands are real processes.
    const runner = page === "docs/tutorial.md" ? isotov : runHere;
    const cwd = newFolder();
    for (const name of readdirSync(join(SHARED, "observations")))
      symlinkSync(join(SHARED, "observations", name), join(cwd, name));
    writeFileSync(join(cwd, "chain.csv"), "logp1,gamma1,gamma2,gamma3,log_likelihood\n34.4,3,3,3,-1\n34.5,3,3,3,-2\n");
    writeFileSync(join(cwd, "options.toml"), /```toml\n(.*?)```/s.exec(textOf(page))?.[1] ?? "");
    for (const [input, line] of commandsIn(page)) {
      const { status, stdout, stderr } = await runner(shrunk(line), { cwd, input: `${input}\n` });
      expect([status, stdout.includes('"error"')], `${line}\n${stderr}`).toEqual([0, false]);
    }
  });

test("every link of the manual leads to a file, and to a heading in it", () => {
  const anchorsOf = (page) =>
    [...textOf(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const page of PAGES)
    for (const [link, file, anchor] of textOf(page).matchAll(/\]\((?!http)([\w./-]*)(?:#([\w-]+))?\)/g)) {
      const target = file ? join(dirname(page), file) : page;
      expect(
        existsSync(join(ROOT, target)) && (!anchor || anchorsOf(target).includes(anchor)),
        `${page}: ${link}`,
      ).toBe(true);
    }
});

test("the manual has each model's prior", () => {
  for (const { name, distributions } of listEos().filter(({ kind }) => kind === "model")) {
    const prior = Object.entries(distributions).flatMap(([key, own]) =>
      /^z_\d/.test(key)
        ? []
        : `${key}=${own.map((part) => (typeof part === "number" ? Number(part.toPrecision(5)) : part)).join(":")}`,
    );
    expect(textOf("docs/models.md"), name).toContain(`Prior: \`${prior}\``);
  }
});
