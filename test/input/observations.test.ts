// Observers' files: the published layouts, and what is refused.

import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { loadEos, loadObservations } from "../../src/index.js";
import { runHere } from "../in-process.js";
import { fileOf, newFolder, python, randomFrom, SHARED, solverFor, testWith } from "../support.js";

const random = randomFrom(5);
const bell = (mean, spread) => mean + spread * (random() + random() + random() - 1.5);
const STARS = Array.from({ length: 600 }, () => [bell(1.4, 0.3), bell(12, 2), random(0.5, 1)]);
const PAIRS = Array.from({ length: 600 }, () => {
  const q = random(0.7, 1);
  const heavier = (bell(1.186, 0.002) * (1 + q) ** 0.2) / q ** 0.6;
  return [heavier, q * heavier, random(0, 600), random(0, 1200)];
});
const textOf = (header, rows, apart = " ") => `${header}${rows.map((row) => row.join(apart)).join("\n")}\n`;

async function likelihoodOf(options) {
  const observations = await loadObservations(options);
  return (await (await solverFor("cpu")).summary([await loadEos("sly")], { observations })).columns.log_likelihood[0];
}
const ofStars = (text, more) => likelihoodOf({ massRadius: [fileOf(text)], ...more });
const ofPairs = (text, more, name) => likelihoodOf({ binary: [fileOf(text, name)], ...more });

test("NICER's layouts give one likelihood", async () => {
  const plain = await ofStars(
    textOf(
      "mass radius\n",
      STARS.map(([m, r]) => [m, r]),
    ),
  );
  expect(
    await ofStars(
      textOf(
        "",
        STARS.map(([m, r]) => [m, r]),
      ),
    ),
  ).toBe(plain);
  expect(
    await ofStars(
      textOf(
        "# Maryland\n# the best fit\n",
        STARS.map(([m, r]) => [r, m]),
      ),
    ),
  ).toBe(plain);
  const weighted = await ofStars(textOf("mass radius weight\n", STARS));
  expect(weighted).not.toBe(plain);
  expect(
    await ofStars(
      textOf(
        "# J0740\n",
        STARS.map(([m, r, w]) => [r, m, w]),
      ),
    ),
  ).toBe(weighted);
  expect(
    await ofStars(
      textOf(
        "",
        STARS.map(([m, r, w]) => [w, 7e4 + m, m, r]),
      ),
    ),
  ).toBe(weighted);
  expect(
    await ofStars(
      textOf(
        "M,R,prior\r\n",
        STARS.map(([m, r, w]) => [m, r, 1 / w]),
        ",",
      ),
    ),
  ).toBeCloseTo(weighted, 6);
  expect(await ofStars(textOf("", STARS), { massRadiusColumns: [["mass", "radius", "weight"]] })).toBe(weighted);
});

const SOURCE = "m1_source_frame_Msun m2_source_frame_Msun Lambda1 Lambda2\n";
const SHIFTED = PAIRS.map(([a, b, ...rest]) => [1.009 * a, 1.009 * b, 40.1, ...rest]);
const DETECTOR = "m1_detector_frame_Msun m2_detector_frame_Msun luminosity_distance_Mpc lambda1 lambda2\n";

test("a binary gives one likelihood in either frame, and with its stars in either order", async () => {
  const source = await ofPairs(textOf(SOURCE, PAIRS));
  expect(await ofPairs(gzipSync(textOf(DETECTOR, SHIFTED)), {}, "samples.dat.gz")).toBeCloseTo(source, 2);
  expect(await ofPairs(textOf("m1 m2 d lambda1 lambda2\n", SHIFTED), { redshift: [0.009] })).toBeCloseTo(source, 6);
  expect(
    await ofPairs(
      textOf(
        SOURCE,
        PAIRS.map(([a, b, c, d]) => [b, a, d, c]),
      ),
    ),
  ).toBe(source);
});

testWith("python", "GWTC-1's compound datasets are read, once the user has chosen a spin prior", async () => {
  const [text, path] = [fileOf(textOf(DETECTOR, SHIFTED)), join(newFolder(), "GW.hdf5")];
  const program = `import h5py, numpy, sys
with h5py.File(sys.argv[2], "w") as file:
    for spin in ("low", "high"):
        file[f"IMRPhenomPv2NRT_{spin}Spin_posterior"] = numpy.genfromtxt(sys.argv[1], names=True)`;
  python(["-c", program, text, path]);
  await expect(likelihoodOf({ binary: [path] })).rejects.toThrow(/GW.hdf5#IMRPhenomPv2NRT_/);
  expect(await likelihoodOf({ binary: [`${path}#IMRPhenomPv2NRT_lowSpin_posterior`] })).toBe(
    await likelihoodOf({ binary: [text] }),
  );
});

testWith("shared", "the published files are read, with the medians that their authors give", async () => {
  const at = (name) => join(SHARED, "observations", name);
  const { notes } = await loadObservations({
    massRadius: ["J0030.npz", "J0740.npz", "J0437.npz"].map(at),
    binary: ["GW170817.npz", "GW170817-bilby.json"].map(at),
  });
  const radii = notes.slice(0, 3).map((note) => Number(/median ([\d.]+) km/.exec(note)[1]));
  // Riley et al. 2019, Salmi et al. 2024 and Choudhury et al. 2024.
  for (const [i, published] of [12.71, 12.49, 11.36].entries())
    expect(Math.abs(radii[i] - published)).toBeLessThan(0.1);
  for (const note of notes.slice(3)) expect(note).toMatch(/chirp mass 1\.18[5-7]/);
});

const changed = (value) => STARS.map((row, i) => (i === 40 ? value(row) : row));
test.each([
  [
    "too few samples",
    "--mass-radius",
    textOf("mass radius weight\n", STARS.slice(0, 30)),
    /effective samples, too few/,
  ],
  [
    "a negative weight",
    "--mass-radius",
    textOf(
      "mass radius weight\n",
      changed(([m, r]) => [m, r, -1]),
    ),
    /42.*must not be negative/,
  ],
  [
    "NaN",
    "--mass-radius",
    textOf(
      "mass radius weight\n",
      changed(([m, , w]) => [m, "nan", w]),
    ),
    /42.*radius/,
  ],
  [
    "metres",
    "--mass-radius",
    textOf(
      "mass radius\n",
      STARS.map(([m, r]) => [m, 1000 * r]),
    ),
    /no neutron star has in km/,
  ],
  ["an unknown order", "--mass-radius", textOf("", STARS), /in doubt.*--mass-radius-columns mass,radius/s],
  [
    "a constant column",
    "--mass-radius",
    textOf(
      "mass radius\n",
      STARS.map(([, r]) => [1.4, r]),
    ),
    /constant/,
  ],
  ["an unknown frame", "--binary", textOf("m1 m2 lambda1 lambda2\n", PAIRS), /--redshift/],
  ["no names", "--binary", textOf("", PAIRS), /--binary-columns/],
])("a file with %s is refused, with its name and the cause", async (_, flag, text, cause) => {
  const { status, stderr } = await runHere(["summary", "sly", "--backend", "cpu", flag, fileOf(text, "samples.txt")]);
  expect(status).toBe(2);
  expect(stderr).toMatch(cause);
  expect(stderr).toContain("samples.txt");
  expect(stderr).not.toMatch(/\n\s+at /);
});
