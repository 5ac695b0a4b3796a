// `explore`: serves the page that solves stars in the browser, or writes it as static files.

import { loadEach } from "../../api/eos.js";
import type { CommandOptions } from "../../api/options.js";
import { InputError } from "../../base/errors.js";
import { writeStdout } from "../../base/platform/process.js";
import type { CommandSpec } from "../command.js";
import { say, sayHowRead, warn } from "../report.js";

async function run(names: readonly string[], options: CommandOptions<"explore">): Promise<void> {
  const { units, crust, interpolation, out, port = 0 } = options;
  const columns = options.columns?.join(",");
  if (options.crustColumns ?? options.crustUnits)
    throw new InputError('the page reads a crust as its file says. Write it so with "isotov eos convert".');
  // A crust that cannot be read is refused here. The page reads the tables, since it can offer choices.
  await loadEach([], options, { onLoaded: sayHowRead, onWarning: names.length > 0 ? () => {} : warn });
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

export const explore: CommandSpec<"explore"> = {
  name: "explore",
  description: "serve a page on which the browser's own GPU solves the stars",
  argument: ["[eos...]", "EOSs to begin with: the first is shown, and the next eight are pinned"],
  examples: ["explore", "explore table.dat sly --port 8000", "explore --out site"],
  run,
};
