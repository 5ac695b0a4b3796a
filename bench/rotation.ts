// What rapidly rotating stars cost, against RNS at its default grid.

import { execFileSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { convertEos, loadEos } from "../src/index.js";
import { addCommand, type Bench, type Cost, markdownTable, ratios, spread } from "./measure.js";

const [STARS, DRAWS, HERTZ] = [1e5, 2000, 716];
/** In MeV/fm³, where no star of SLy sheds mass at that frequency; and in g/cm³, the central densities that RNS gets in that range. */
const [RANGE, DENSITIES] = [
  ["--from=30", "--to=700"],
  [7e14, 1.3e15, 2.4e15],
];
const SPINS = {
  "Kepler stars": { ours: ["--kepler-fraction=1"], ofRns: ["-t", "kepler"] },
  [`stars at ${HERTZ} Hz`]: {
    ours: [`--spin=${HERTZ}`, "--rotation=rapid"],
    ofRns: ["-t", "omega", "-o", `${(2 * Math.PI * HERTZ) / 1e4}`],
  },
};
const [FEWER, EXTRA] = ["a tenth as many Kepler stars", "`ensemble piecewise --extra kepler`"];

/** The shell's `times` gives its children's CPU time on its last line. */
function costOfRns(folder: string, words: readonly string[]): Cost {
  const began = performance.now();
  const script = `for density in ${DENSITIES.join(" ")}; do "$@" -e $density -d 0; done; times`;
  const printed = execFileSync("sh", ["-c", script, "sh", ...words], { cwd: folder, encoding: "utf8" }).trim();
  // Its exit code means nothing.
  if (printed.match(/R_e/g)?.length !== DENSITIES.length) throw new Error(`RNS failed: ${printed}`);
  const last = printed.slice(printed.lastIndexOf("\n"));
  const cpuSeconds = [...last.matchAll(/(\d+)m([\d.]+)s/g)].reduce(
    (sum, [, minutes, seconds]) => sum + 60 * Number(minutes) + Number(seconds),
    0,
  );
  return { cpuSeconds, seconds: (performance.now() - began) / 1000, megabytes: Number.NaN };
}

/** Returns what prints the trials. `rns` is the path of that program, if there is one. */
export async function addRotation(bench: Bench, rns?: string): Promise<() => string> {
  const { rounds, folder, scale } = bench;
  const addGrid = (name: string, stars: number, flags: readonly string[]): void =>
    addCommand(bench, name, stars, ["grid", "sly", `--stars=${stars}`, ...RANGE, ...flags]);
  writeFileSync(join(folder, "sly.rns"), convertEos(await loadEos("sly"), "rns"));
  for (const [name, { ours, ofRns }] of Object.entries(SPINS)) {
    addGrid(name, STARS * scale, ours);
    if (rns) rounds.add(`RNS ${name}`, DENSITIES.length, () => costOfRns(folder, [rns, "-f", "sly.rns", ...ofRns]));
  }
  addGrid(FEWER, (STARS * scale) / 10, SPINS["Kepler stars"].ours);
  addCommand(bench, EXTRA, DRAWS * scale, ["ensemble", "piecewise", `--sample=${DRAWS * scale}`, "--extra=kepler"]);
  const rowOf = (name: string): string[] => [
    name,
    spread(rounds.rates(name)),
    spread(ratios(rounds.rates(name), rounds.rates(`RNS ${name}`))),
    spread(rounds.values(name, "megabytes")),
  ];
  const header = [
    `whole commands, of ${STARS * scale} stars or ${DRAWS * scale} EOSs`,
    "per CPU-second",
    "times RNS",
    "MB",
  ];
  return () => markdownTable("Rapid rotation", header, [...Object.keys(SPINS), FEWER, EXTRA].map(rowOf));
}
