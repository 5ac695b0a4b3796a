// Validates stars of two fluids at each level, for dark particles from 10 MeV to 100 GeV and for dark matter with a jump.
//
//   node dist/scripts/dark-sweep.js [STARS]

import { loadEos, openSolver } from "../src/index.js";
import { ACCURACIES } from "../src/physics/star.js";
import { reportValidation } from "./report-validation.js";

const stars = Number(process.argv[2] ?? 100);
const HYBRID = "css:base=sly,pt=60,jump=300,cs2=1";
const baryons = await Promise.all(["sly", HYBRID, "bag:B=60"].map((name) => loadEos(name)));
const FLUIDS = [
  { dark: "fermion:m=10", darkAt: [1e-3] },
  { dark: "fermion:m=100", darkAt: [0.3], darkFraction: [0.05] },
  { dark: "fermion:m=1000,y=0.01", darkAt: [5, 300], darkFraction: [0.05] },
  { dark: "fermion:m=5000", darkAt: [1e4], darkFraction: [0.02] },
  { dark: "fermion:m=100000", darkAt: [1e6], darkFraction: [1e-6] },
  { dark: "boson:m=400,y=0.05", darkAt: [10, 60], darkFraction: [0.01, 0.3, 0.99] },
  { dark: await loadEos(HYBRID), darkAt: [61, 200], darkFraction: [0.2] },
];

for (const accuracy of ACCURACIES) {
  const solver = await openSolver({ backend: "gpu", accuracy, onWarning: (message) => console.log(`  ${message}`) });
  for (const { dark, ...amounts } of FLUIDS) {
    for (const [option, values] of Object.entries(amounts)) {
      const validation = await solver.validate(baryons, { dark, [option]: values, stars, from: 20, to: 900 });
      reportValidation(`${accuracy}, ${typeof dark === "string" ? dark : dark.name}`, validation);
    }
  }
  await solver.close();
}
