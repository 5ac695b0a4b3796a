// Samples of binaries that the next detectors might see, all of one EOS.

import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { chirpMass, heavierOverChirp, tidalFactors } from "../src/physics/binaries.js";
import { normalDraw, uniformDraw } from "../src/physics/random.js";

const SAMPLES = 2000;

/** Λ of a star of this mass, roughly as SLy has it. */
function lambdaAt(mass: number): number {
  const x = Math.log(mass / 1.4);
  return 296 * Math.exp(-6.6 * x - 2.3 * x * x);
}

/** Files 001.csv and so on. Λ̃ is known to between 10 and 40%, and the mass ratio to about 0.05. */
export function writeMockBinaries(folder: string, count: number): string {
  mkdirSync(folder, { recursive: true });
  for (let event = 1; event <= count; event++) {
    const [m2, m1] = [0, 1].map((star) => 1.15 + 0.5 * uniformDraw(0, event, star)).sort((a, b) => a - b);
    const [a, b] = tidalFactors(m2 / m1);
    const share = 0.1 + 0.3 * uniformDraw(0, event, 2);
    const tilde = (a * lambdaAt(m1) + b * lambdaAt(m2)) * Math.exp(share * normalDraw(0, event, 2));
    const rows = Array.from({ length: SAMPLES }, (_, row) => {
      const q = 1 - Math.abs(1 - m2 / m1 + 0.05 * normalDraw(event, row, 0));
      const mass = chirpMass(m1, m2) * heavierOverChirp(q);
      const [own, part] = [Math.abs(tilde * (1 + share * normalDraw(event, row, 1))), uniformDraw(event, row, 4)];
      const factors = tidalFactors(q);
      return `${[mass, q * mass, (own * part) / factors[0], (own * (1 - part)) / factors[1]].map((value) => value.toPrecision(7))}\n`;
    });
    writeFileSync(
      join(folder, `${String(event).padStart(3, "0")}.csv`),
      `m1_source,m2_source,lambda1,lambda2\n${rows.join("")}`,
    );
  }
  return folder;
}
