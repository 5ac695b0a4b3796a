// `explore`: serves the web page, or writes it to a folder.

import type { Command } from "commander";
import { checkCount, InputError } from "../../base/errors.js";
import { writeStdout } from "../../base/platform/process.js";
import { tableOptionsOf } from "../../input/tables/load.js";
import { addTableOptions, eosOptions, examples, type Flags, numberOf } from "../options.js";
import { say } from "../report.js";

async function explore(names: readonly string[], flags: Flags): Promise<void> {
  const { columns, units, crust, interpolation, out } = flags;
  const port = checkCount("the port", numberOf("--port", flags.port) ?? 0, 0, 65535);
  if (flags.crustColumns ?? flags.crustUnits)
    throw new InputError('the page reads a crust as its file says. Write it so with "isotov eos convert".');
  await tableOptionsOf(eosOptions(flags));
  const { serveSite, siteOf, writeSite } = await import("../site.js");
  const site = await siteOf(names.map((eos) => ({ eos, columns, units, crust, interpolation })));
  if (out) {
    await writeSite(site, out);
    say(`wrote the page to ${out}${site.has("eos/0") ? ", with copies of the tables" : ""}; any web host can serve it`);
    return;
  }
  await writeStdout(`${(await serveSite(site, port)).url}\n`);
  say("open that in a browser; Ctrl-C stops the server");
}

export function addExplore(program: Command): void {
  const command = program
    .command("explore")
    .description("serve a page on which the browser's own GPU solves the stars")
    .argument("[eos...]", "EOSs to begin with: the first is shown, and the next eight are pinned")
    .option("--port <number>", "on loopback (default: any that is free)")
    .option("--out <folder>", "write the page as static files, and serve nothing");
  addTableOptions(command);
  examples(command, "explore", "explore table.dat sly --port 8000", "explore --out site").action(explore);
}
