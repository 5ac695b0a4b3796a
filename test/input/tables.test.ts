import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { zipSync } from "fflate";
import { expect, test } from "vitest";
import { checkEos, convertEos, loadEos } from "../../src/index.js";
import { referenceStar } from "../../src/physics/cpu/reference.js";
import { energyAt, enthalpyAt, jumpsOf } from "../../src/physics/eos/layers.js";
import { printedBy } from "../in-process.js";
import {
  C,
  expectWithin,
  fileOf,
  loadText,
  MEV,
  MSUN,
  newFolder,
  outputOf,
  plainCsv,
  python,
  randomFrom,
  randomRows,
  SHARED,
  solverFor,
  TWINS,
  testWith,
} from "../support.js";

const ERG = 1.602176634e33;
const GRAM = ERG / C ** 2;
/** How a header spells the units of p and ε, the flag for them, and how many of each make 1 MeV/fm³. */
const UNITS = [
  ["MeV/fm^3", "MeV fm⁻³", "mev-fm3", 1, 1],
  ["dyn/cm2", "g/cm^3", "cgs", ERG, GRAM],
  ["dyne cm^-2", "erg/cm3", "cgs", ERG, ERG],
  ["Pa", "kg/m^3", "si", ERG / 10, GRAM * 1000],
  ["Pa", "J/m^3", "si", ERG / 10, ERG / 10],
  ["fm^-4", "1/fm^4", "fm-4", 1 / 197.3269804, 1 / 197.3269804],
  ["MeV^4", "MeV4", "mev4", 197.3269804 ** 3, 197.3269804 ** 3],
  ["km^-2", "1/km^2", "km-2", MEV, MEV],
  ["m^-2", "m-2", "m-2", MEV / 1e6, MEV / 1e6],
  ["Msun^-2", "Msun^-2", "msun", MEV * MSUN ** 2, MEV * MSUN ** 2],
];

const starOf = (eos) => referenceStar(eos, enthalpyAt(eos.layers, Math.log(80 * MEV)), "tidal").values;
function expectSameStars(eos, clean, limit = 1e-8) {
  for (const [i, value] of starOf(eos).entries())
    expectWithin(value, starOf(clean)[i], i < 4 ? limit : 100 * limit, eos.notes[0]);
}

const ROWS = randomRows(randomFrom(5), { jumps: 1 });
const CLEAN = plainCsv(ROWS);
const tables = fc
  .record({ seed: fc.nat(1e6), jumps: fc.nat(2) })
  .map(({ seed, jumps }) => randomRows(randomFrom(seed), { rows: 50, jumps }));
const lines = (rows, cells) => rows.map((row, i) => `${cells(row, i).join(" ")}\n`).join("");

function composeFiles(rows) {
  return {
    "eos.nb": Buffer.from(`1\n${rows.length}\n${lines(rows, ({ n }) => [n])}`),
    "eos.thermo": Buffer.from(
      `939.565 938.272 1\n${lines(rows, ({ p, eps, n }, i) => [0, i + 1, 0, p / n, 0, 0, 0, 0, 0, eps / (n * 939.565) - 1, 0])}`,
    ),
  };
}

test("a random EOS gives the same stars in every format", async () => {
  await fc.assert(
    fc.asyncProperty(tables, async (rows) => {
      const folder = join(newFolder(), "model");
      mkdirSync(folder);
      for (const [name, bytes] of Object.entries(composeFiles(rows))) writeFileSync(join(folder, name), bytes);
      const written = {
        "a LALSuite": fileOf(lines(rows, ({ p, eps }) => [(p * MEV) / 1e6, (eps * MEV) / 1e6])),
        "nine-column": fileOf(
          lines(rows, ({ p, eps, n }, i) => [i, n, eps * GRAM, p * ERG, (eps + p) / n, 1, 0.1, 0.1, 0.2]),
        ),
        RNS: fileOf(`${rows.length}\n${lines(rows, ({ p, eps, n }, i) => [eps * GRAM, p * ERG, 1 + i, n * 1e39])}`),
        LORENE: fileOf(
          `#\n#\n#\n#\n#\n${rows.length} <-- lines\n#\n#\n#\n${lines(rows, ({ p, eps, n }, i) => [i, n, eps * GRAM, p * ERG])}`,
        ),
        CompOSE: folder,
        "CompOSE table": fileOf(zipSync({ model: { ...composeFiles(rows), "eos.pdf": Buffer.from("x") } })),
        delimited: fileOf(gzipSync(plainCsv(rows))),
      };
      const clean = await loadText(plainCsv(rows));
      for (const [format, path] of Object.entries(written)) {
        const eos = await loadEos(path);
        expect(eos.notes[0]).toContain(format);
        expect(eos.warnings).toEqual([]);
        expectSameStars(eos, clean);
      }
    }),
    { seed: 1, numRuns: 8 },
  );
});

test("any unit, header, order, separator, spelling of numbers and encoding gives the same stars", async () => {
  const fortran = (value) => value.toExponential(14).replace("e", "D");
  const styles = fc.record({
    units: fc.constantFrom(...UNITS),
    names: fc.constantFrom(
      ["P", "eps"],
      ["Pressure", "Energy density"],
      ["PRESS", "EDENS"],
      ["p", "ε"],
      ["pressure", "epsilon"],
    ),
    swapped: fc.boolean(),
    falling: fc.boolean(),
    repeats: fc.boolean(),
    separator: fc.constantFrom(",", ", ", ";", "\t", "   "),
    number: fc.constantFrom(
      String,
      fortran,
      (value) => value.toExponential().replace(/e\+?/, "*^"),
      (value) => `"${value}"`,
    ),
    decimalComma: fc.boolean(),
    title: fc.constantFrom("", "Model für 2024, v2\n\n", "# a comment\n% another\n"),
    ending: fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
    encoding: fc.constantFrom("utf8", "bom", "utf16le", "utf16be", "latin1"),
  });
  await fc.assert(
    fc.asyncProperty(tables, styles, async (rows, style) => {
      const { units, names, separator, encoding } = style;
      const line = (cells) => (style.swapped ? cells.toReversed() : cells).join(separator);
      const number = (value) =>
        style.number(value).replace(".", style.decimalComma && !separator.includes(",") ? "," : ".");
      const body = (style.falling ? rows.toReversed() : rows).flatMap((row, i) =>
        style.repeats && i % 9 === 0 ? [row, row] : [row],
      );
      const text = [
        style.title + line([0, 1].map((i) => `${names[i]} [${units[i]}]`)),
        ...body.map(({ p, eps }) => line([number(p * units[3]), number(eps * units[4])])),
        "",
      ].join(style.ending);
      fc.pre(encoding !== "latin1" || !/[ε⁻]/.test(text));
      const wide = Buffer.from(`\ufeff${text}`, "utf16le");
      const bytes = {
        utf8: text,
        bom: `\ufeff${text}`,
        utf16le: wide,
        utf16be: Buffer.from(wide).swap16(),
        latin1: Buffer.from(text, "latin1"),
      }[encoding];
      expectSameStars(await loadText(bytes), await loadText(plainCsv(rows)));
    }),
    { seed: 2, numRuns: 150 },
  );
});

test("bare columns are read rightly, or refused with flags of which one set reads them rightly", async () => {
  let read = 0;
  await fc.assert(
    fc.asyncProperty(
      tables,
      fc.constantFrom(...UNITS),
      fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
      fc.boolean(),
      async (rows, units, order, withN) => {
        const used = order.filter((column) => withN || column < 2);
        const text = lines(rows, ({ p, eps, n }) => used.map((column) => [p * units[3], eps * units[4], n][column]));
        const eos = await loadText(text).then(
          (loaded) => ++read && loaded,
          (error) => {
            const columns = used
              .map((column) => ["p", "eps", "_"][column])
              .join()
              .replace(/,_$/, "");
            expect(error.choices.map(({ options }) => `${options.columns} ${options.units}`)).toContain(
              `${columns} ${units[2]}`,
            );
            return loadText(text, { columns: columns.split(","), units: units[2] });
          },
        );
        expectSameStars(eos, await loadText(plainCsv(rows)));
      },
    ),
    { seed: 3, numRuns: 120 },
  );
  expect(read).toBeGreaterThan(50);
});

test("a rest-mass density is never taken for an energy density", async () => {
  const body = (cells) => lines(ROWS, ({ p, eps, n }) => cells(n * 1.66e15, eps * GRAM, p * ERG, n));
  const clean = await loadText(CLEAN);
  for (const header of ["", "rho[g/cm^3] P[dyn/cm^2]\n", "density pressure\n"]) {
    await expect(loadText(header + body((rho, _, p) => [rho, p]))).rejects.toThrow(
      /columns: \["eps", "p"\][\s\S]*columns: \["rho", "p"\]/,
    );
  }
  await expect(loadText(`n rho P\n${body((rho, _, p, n) => [n, rho, p])}`)).rejects.toThrow(/more than one way/);
  expectSameStars(await loadText(`n rho P\n${body((_, eps, p, n) => [n, eps, p])}`), clean);
  expectSameStars(await loadText(body((rho, eps, p) => [rho, p, eps])), clean);
  const derived = await loadText(`rho_b[g/cm^3] P[dyn/cm^2]\n${body((rho, _, p) => [rho, p])}`);
  expect(derived.warnings[0]).toMatch(/first law/);
  expectSameStars(derived, clean);
});

test("a header that is wrong about the units gets a warning, and one that is right overrules the flags", async () => {
  expect((await loadText(CLEAN.replaceAll("MeV/fm^3", "MeV^4"))).warnings[0]).toMatch(/unlike that of neutron stars/);
  await expect(loadText(CLEAN.replace("MeV/fm^3", "10^33 dyn/cm^2"))).rejects.toThrow(/line 1: the unit "10\^33/);
  const eos = await loadText(CLEAN, { units: "cgs", columns: ["eps", "p"] });
  expect(eos.warnings).toHaveLength(2);
  expectSameStars(eos, await loadText(CLEAN));
});

test("Fortran's three-digit exponent without a letter, and standard input", async () => {
  const text = `${CLEAN}`.replace("\n", "\n0.0-101,0.0+000\n");
  const star = (words, input) =>
    outputOf(["grid", ...words, "--at", "80", "--backend", "cpu"], { input }).replace(/\n[^,]*/, "");
  expect(star(["-"], gzipSync(text))).toBe(star([fileOf(CLEAN)]));
});

test("a small reversal is repaired, with its line, and a large one refused", async () => {
  const row = ROWS.length - 10;
  const changed = (change) => loadText(plainCsv(ROWS.with(row, { ...ROWS[row], ...change })));
  expect((await changed({ eps: ROWS[row - 1].eps * 0.999 })).warnings).toEqual([
    expect.stringContaining(`line ${row + 2}:`),
  ]);
  expect(jumpsOf((await changed({ p: ROWS[row - 1].p * 0.9999 })).layers)).toHaveLength(2);
  await expect(changed({ eps: ROWS[row - 1].eps * 0.8 })).rejects.toThrow(
    new RegExp(`line ${row + 2}: the density is 20%`),
  );
});

testWith("python", "pchip is SciPy's", async () => {
  const rows = randomRows(randomFrom(8), { rows: 25 });
  const eos = await loadText(plainCsv(rows));
  const at = rows.slice(1).map((row, i) => Math.log(row.p ** 0.3 * rows[i].p ** 0.7));
  const code =
    "import json,sys; from scipy.interpolate import PchipInterpolator as P; x,y,at=json.load(sys.stdin); print(P(x,y)(at).tolist())";
  const input = JSON.stringify([rows.map(({ p }) => Math.log(p)), rows.map(({ eps }) => Math.log(eps)), at]);
  for (const [i, logEps] of JSON.parse(python(["-c", code], { input })).entries()) {
    expectWithin(energyAt(eos.layers, at[i] + Math.log(MEV)) / MEV, Math.exp(logEps), 1e-12);
  }
});

test("a missing crust is noticed with its cost, and --crust gives the radius back", async () => {
  const rows = convertEos(await loadEos("sly"), "csv").split("\n");
  const core = rows.filter((row, i) => i === 0 || Number(row.split(",")[2]) > 0.08).join("\n");
  const [bare, joined] = [await loadText(`${core}\n`), await loadText(`${core}\n`, { crust: "sly" })];
  const { columns } = await (await solverFor("cpu")).summary([bare, joined]);
  // reference/summaries.csv
  expectWithin(columns["radius_km_at_1.4"][1], 11.70596, 1e-4);
  const cost = Number(/no crust, which leaves out about (\d+) m/.exec(bare.warnings[0])[1]);
  expectWithin(cost / 1000, 11.70596 - columns["radius_km_at_1.4"][0], 0.3);
  expect(joined.warnings).toEqual([]);
});

test("a joined crust never makes the density fall, whether the core is lighter or denser", async () => {
  for (const factor of [0.5, 0.9, 1.5]) {
    const core = ROWS.filter(({ n }) => n > 0.05).map((row) => ({ ...row, eps: row.eps * factor }));
    const { layers } = await loadText(plainCsv(core), { crust: fileOf(CLEAN) });
    const densities = Array.from({ length: 2000 }, (_, i) => energyAt(layers, Math.log(MEV * 1e-6) + i / 100));
    expect(densities).toEqual(densities.toSorted((a, b) => a - b));
  }
});

testWith("shared", "self-bound tables keep their bare surface", async () => {
  for (const path of [`${SHARED}/eos/lal/LALSimNeutronStarEOS_SQM3.dat`, `${SHARED}/eos/columns/csc.csv`]) {
    const eos = await loadEos(path, { crust: "sly" });
    expect(eos.notes[1]).toMatch(/self-bound/);
    expect(starOf(eos)).toEqual(starOf(await loadEos(path)));
  }
});

test("a converted table reads back as the same stars, jump included", async () => {
  for (const format of ["csv", "lal", "rns"]) {
    expectSameStars(
      await loadText(await printedBy(["eos", "convert", fileOf(CLEAN), "--format", format])),
      await loadText(CLEAN),
    );
    expectSameStars(await loadText(convertEos(await loadEos(TWINS), format)), await loadEos(TWINS), 2e-5);
  }
});

test("eos check finds the jump, where sound outruns light, and the interpolations' difference", async () => {
  const path = fileOf(convertEos(await loadEos("css:pt=60,jump=300,cs2=1"), "csv"));
  const report = await checkEos(path);
  expect(report.jumps).toHaveLength(1);
  expectWithin(report.jumps[0].epsAbove - report.jumps[0].epsBelow, 300, 1e-9);
  expect(report.acausalFrom).toBeUndefined();
  // For p = Kρ³, c_s² = 3p/(ε + p) reaches 1 where ε = 2p.
  const stiff = await checkEos(fileOf(convertEos(await loadEos("polytrope:K=1e5,gamma=3"), "csv")));
  expectWithin(stiff.acausalFrom.eps / stiff.acausalFrom.p, 2, 1e-3);
  const plot = join(newFolder(), "eos.svg");
  expect(outputOf(["eos", "check", "-", "--plot", plot], { input: CLEAN })).toMatch(
    /format.*MeV[\s\S]*jumps +eps from[\s\S]*differ by up to/,
  );
});
