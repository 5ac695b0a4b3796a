// Loaded first by each process of hardware-jobs.js. It slows the host's clock, so that the adapter seems as fast as a card however
// busy this machine is, and adds to the file that SEEN names each part of the hardware's path that runs.

import { appendFileSync } from "node:fs";
import { basename } from "node:path";
import { Pace } from "../../dist/src/gpu/pace.js";
import { Programs } from "../../dist/src/gpu/program.js";
import { ReadBacks } from "../../dist/src/gpu/read-back.js";
import { Stopwatch } from "../../dist/src/gpu/stopwatch.js";

const now = performance.now.bind(performance);
performance.now = () => now() / 10_000;

function watch({ prototype }, method, factOf) {
  const real = prototype[method];
  prototype[method] = function (...given) {
    const result = real.apply(this, given);
    const fact = factOf(result, this);
    if (fact && basename(process.argv[1]) !== "probe.js") appendFileSync(process.env.SEEN, `${fact}\n`);
    return result;
  };
}

watch(Pace, "submitPart", () => `paced in ${basename(process.argv[1])}`);
watch(Programs, "compile", (_, { isHardware }) => isHardware && "single loop");
watch(ReadBacks, "earlyRange", (range) => range && "early read-back");
watch(Stopwatch, "read", (milliseconds) => milliseconds > 0 && "timestamps");
