// Compares static stars with those of LORENE's nrotstar.

import { Command } from "commander";
import { loadEos } from "../src/index.js";
import { compareWithLorene } from "./lorene.js";
import { run } from "./run.js";

const program = new Command("npm run lorene --")
  .description("Solves static stars with LORENE's nrotstar and with isotov, and prints the differences as CSV.")
  .argument("[eos]", "a polytrope, or anything that makes a table", "polytrope:K=100,gamma=2")
  .option("--nrotstar <path>", "the program", "nrotstar")
  .option("--enthalpies <values>", "central log-enthalpies", "0.1,0.2,0.4")
  .option("--points <count>", "LORENE's radial points in each domain", "33")
  .option("--domains <count>", "LORENE's domains inside the star, 1 or 2", "1")
  .parse();

await run(async () => {
  const { nrotstar, enthalpies, points, domains } = program.opts<Record<string, string>>();
  const eos = await loadEos(program.processedArgs[0]);
  for (const [i, enthalpy] of enthalpies.split(",").map(Number).entries()) {
    const row = {
      enthalpy,
      ...compareWithLorene(eos, enthalpy, { program: nrotstar, points: Number(points), domains: Number(domains) }),
    };
    if (i === 0) console.log(Object.keys(row).join(","));
    console.log(
      Object.values(row)
        .map((value) => Number(value.toPrecision(Math.abs(value) < 0.01 ? 3 : 10)))
        .join(","),
    );
  }
});
