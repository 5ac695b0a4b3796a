// Rotating stars of each model's prior, up to the Kepler limit, against the reference: node dist/scripts/rotation-sweep.js [DRAWS] [SEED] [MODEL...]
// Every star that is `ok` must be within the accuracy. It prints, for each model and level, the worst error as a share of its limit.

import { type Eos, loadDraws, loadEos, openSolver } from "../src/index.js";
import { centralValueAt } from "../src/physics/eos/central-values.js";
import { largeJumps } from "../src/physics/eos/layers.js";
import { MODELS } from "../src/physics/eos/models/index.js";
import { uniformDraw } from "../src/physics/random.js";
import { ACCURACIES } from "../src/physics/star.js";
import { rotatingStar } from "../src/stars/rapid-spin/reference/solve.js";
import { landmarksOfRotating } from "../src/stars/rapid-spin/stability.js";
import {
  AT_KEPLER_LIMIT,
  errorOf,
  limitOf,
  QUANTITIES,
  type Quantity,
  type Spin,
} from "../src/stars/rapid-spin/star.js";

const [draws = 10, seed = 1] = process.argv.slice(2, 4).map(Number);
const models = process.argv.length > 4 ? process.argv.slice(4) : MODELS.map(({ name }) => name);
const OPTIONS = { spin_hz: "spin", axis_ratio: "axisRatio", kepler_fraction: "keplerFraction" };
const solvers = await Promise.all(
  ACCURACIES.map((accuracy) => openSolver({ backend: "gpu", accuracy, onWarning() {} })),
);
let count = 0;
const random = (): number => uniformDraw(seed, count++, 0);

async function* eossOf(model: string): AsyncIterable<Eos> {
  const drawn = await loadDraws(model, { sample: 20 * draws, seed });
  const { columns } = await solvers[0].ensemble(drawn);
  const rows = columns.status.flatMap((_, row) => (columns.branches[row] > 0 ? row : [])).slice(0, draws);
  for (const row of rows)
    yield loadEos(
      `${model}${model.includes(":") ? "," : ":"}${drawn.schema.map(({ name }) => `${name}=${columns[name][row]}`)}`,
    );
}

/** Anywhere in the usual range, at the Kepler limit, just short of it by either measure, or slower; and just above each jump. */
function* starsOf(eos: Eos): Iterable<[enthalpy: number, spin: Spin]> {
  const [low, high] = landmarksOfRotating(eos).range;
  const aboveJumps = largeJumps(eos.layers).map((jump) => jump * (1 + 10 ** (-1 - 4 * random())));
  for (const enthalpy of [
    ...[0, 1, 2].map(() => low * (high / low) ** random()),
    ...aboveJumps.filter((h) => low < h && h < high),
  ]) {
    const limit = rotatingStar(eos, enthalpy, AT_KEPLER_LIMIT, "check");
    const [choice, shortfall] = [random(), 10 ** (-3.5 * random())];
    if (choice < 0.3 || typeof limit === "string") yield [enthalpy, AT_KEPLER_LIMIT];
    else if (choice < 0.55) yield [enthalpy, { measure: "spin_hz", value: limit.star.spin_hz * (1 - shortfall) }];
    else if (choice < 0.7)
      yield [
        enthalpy,
        { measure: "axis_ratio", value: limit.star.axis_ratio + (1 - limit.star.axis_ratio) * shortfall },
      ];
    else yield [enthalpy, { measure: "kepler_fraction", value: random() }];
  }
}

for (const model of models) {
  const tallies = ACCURACIES.map(() => ({ ok: 0, declined: 0, worst: 0 }));
  for await (const eos of eossOf(model))
    for (const [enthalpy, spin] of starsOf(eos)) {
      const expected = rotatingStar(eos, enthalpy, spin, "full", QUANTITIES);
      const observables = random() < 0.3 ? "all" : "mr";
      const options = {
        at: [centralValueAt(eos, "pressure", enthalpy)],
        rotation: "rapid",
        observables,
        [OPTIONS[spin.measure]]: spin.value,
      } as const;
      for (const [level, accuracy] of ACCURACIES.entries()) {
        const where = `${eos.name} ${JSON.stringify(options)} at ${accuracy}`;
        const result = await solvers[level]
          .grid([eos], options)
          .catch((error: Error) => console.log(`${where}: ${error.message}`));
        const columns = (result?.columns ?? { status: ["failed"] }) as Record<string, ArrayLike<number | string>>;
        if (columns.status[0] === "unresolved") tallies[level].declined++;
        else if (columns.status[0] !== "ok" || typeof expected === "string") {
          console.log(
            `${where}: ${columns.status[0]}, where the reference has ${typeof expected === "string" ? expected : "a star"}`,
          );
          process.exitCode = 1;
        } else {
          const found = Object.fromEntries(QUANTITIES.map((name) => [name, columns[name]?.[0]])) as Record<
            Quantity,
            number
          >;
          for (const name of QUANTITIES.filter((one) => one in columns)) {
            const share = errorOf(name, found, expected.star) / limitOf(accuracy, name, expected.star.mass_msun);
            tallies[level].worst = Math.max(tallies[level].worst, share);
            if (share <= 1) continue;
            console.log(`${where}: ${name} errs by ${share.toFixed(2)} times its limit`);
            process.exitCode = 1;
          }
          tallies[level].ok++;
        }
      }
    }
  console.log(
    `${model}: ${tallies.map(({ ok, declined, worst }, i) => `${ACCURACIES[i]} ${ok} ok, ${declined} unresolved, worst ${worst.toFixed(2)}`).join("; ")}`,
  );
}
await Promise.all(solvers.map((solver) => solver.close()));
