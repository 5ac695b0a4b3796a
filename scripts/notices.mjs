// The licences of the packages that a bundle holds.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

/** @param {string[]} inputs The paths of the bundled files. */
export function noticesOf(inputs) {
  const packages = new Set(inputs.flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []));
  const notices = [".", ...packages].filter(existsSync).map((path) => {
    const { name, license } = JSON.parse(readFileSync(join(path, "package.json"), "utf8"));
    const texts = readdirSync(path).filter((file) => /^licen[cs]e/i.test(file));
    return [`${name} (${license ?? "see below"})`, ...texts.map((file) => readFileSync(join(path, file), "utf8"))].join(
      "\n\n",
    );
  });
  return [...new Set(notices)].join("\n\n----\n\n");
}
