// The licences of the packages that a bundle holds.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** What a package holds of other people's, and does not say beside its own licence. `licences` are files of scripts/licences. */
const ALSO_HELD = {
  brotli: {
    remark: "Its decoder is Copyright 2013 Google Inc., under the Apache License 2.0.",
    licences: ["Apache-2.0"],
  },
  "@resvg/resvg-wasm": {
    remark: "It is included unchanged. Its source names the Rust crates that are compiled into it, and their licences.",
    licences: [],
  },
};

/** @param {string} folder */
function manifestIn(folder) {
  return JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
}

/** @param {string} name @param {string} licence */
function standardText(name, licence) {
  const path = `scripts/licences/${licence}.txt`;
  if (!existsSync(path))
    throw new Error(`${name} is bundled, and has no licence file. Put the text of its licence in ${path}.`);
  return readFileSync(path, "utf8");
}

/** @param {string} folder */
function noticeOf(folder) {
  const { name, license, author, repository } = manifestIn(folder);
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|copying|notice)/i.test(file));
  const origin = [
    author && `Copyright ${author.name ?? author}`,
    repository && `Source: ${repository.url ?? repository}`,
  ];
  const texts =
    files.length > 0
      ? files.map((file) => readFileSync(join(folder, file), "utf8"))
      : [...origin.filter(Boolean), standardText(name, license)];
  const { remark = [], licences = [] } = ALSO_HELD[name] ?? {};
  const heading = `${name} (${license ?? "see below"})`;
  return [heading, ...texts, remark, ...licences.map((licence) => standardText(name, licence))].flat().join("\n\n");
}

/** @param {string[]} inputs The paths of the bundled files. */
export function noticesOf(inputs) {
  const bundled = inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  const folders = new Set(bundled.filter(existsSync));
  // A package's own build may have its dependencies inside it. The loop also visits what it adds.
  for (const folder of folders)
    for (const name of Object.keys(manifestIn(folder).dependencies ?? {})) {
      const installed = [`${folder}/node_modules/${name}`, `node_modules/${name}`].find(existsSync);
      if (installed && !name.startsWith("@types/")) folders.add(installed);
    }
  return [...new Set([".", ...folders].map(noticeOf))].join("\n\n----\n\n");
}
