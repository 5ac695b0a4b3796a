import { spawnSync } from "node:child_process";
import { copyFileSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { TextBuffer } from "../../src/output/text-buffer.js";
import { printedBy } from "../in-process.js";
import {
  CLI,
  fileOf,
  newFolder,
  plainCsv,
  python,
  ROOT,
  randomFrom,
  randomRows,
  sized,
  TWINS,
  testWith,
} from "../support.js";

test("printed numbers give back every float32, and a float64 to 13 digits", () => {
  const print = (value, digits) => {
    const buffer = new TextBuffer();
    buffer.putNumber(Float64Array.of(value), 0, digits, 3);
    return Buffer.from(buffer.take()).toString();
  };
  const edges = [1e-4, 9.9999999999999e-5, 0.99999999999999, 999999999.99999, 1e9, 100, 0.001, -2.5, 1e-300];
  const values = fc.oneof(
    fc.constantFrom(...edges),
    fc.integer({ min: -7e6, max: 12e6 }).map((n) => 10 ** (n / 1e6)),
  );
  fc.assert(
    fc.property(values, (value) => {
      expect(Math.abs(Number(print(value, 13)) / value - 1)).toBeLessThan(5.1e-13);
      if (Math.fround(value) !== 0) expect(Math.fround(Number(print(Math.fround(value), 9)))).toBe(Math.fround(value));
      expect(() => JSON.parse(print(value, 9))).not.toThrow();
    }),
    { seed: 5, numRuns: 5000 },
  );
});

const READ_ALL = `
import h5py, json, zipfile, numpy as np, pandas as pd
csv = pd.read_csv("out.csv", keep_default_na=False, na_values=[""], float_precision="round_trip")
npz, h5, doc = np.load("out.npz"), h5py.File("out.h5"), json.load(open("out.json"))
assert zipfile.ZipFile("out.npz").testzip() is None
rows, seen = pd.DataFrame(doc["rows"]), 0
for name in rows:
    text = npz[name].dtype.kind == "U"
    others = [npz[name], h5[name].asstr("utf-8")[:] if text else h5[name][:], np.array(rows[name].tolist(), dtype=str if text else float)]
    expected = csv[[f"{name}_{i}" for i in range(npz[name].shape[1])]] if npz[name].ndim == 2 else csv[name]
    seen += expected.size
    for values in others:
        assert (values == expected.to_numpy()).all() if text else np.allclose(values, expected, rtol=6e-9, atol=0, equal_nan=True), name
assert seen == csv.size and json.loads(str(npz["provenance"])) == json.loads(h5.attrs["provenance"]) == doc["provenance"]
print(json.dumps(doc["provenance"]))`;

for (const words of [
  [
    "grid",
    "sly",
    TWINS,
    ...sized(["--stars", "5000", "--batch-size", "2048"], ["--stars", "70000"]),
    "--central",
    "energy-density",
    "--observables",
    "all",
  ],
  ["summary", "sly", "h4", "--masses", "1.4,2.03", "--backend", "cpu"],
  ["ensemble", "css", "--params", fileOf("pt,jump,cs2,Größe\n60,300,1,é☉\n-1,0,1,x\n"), "--curve", "5"],
]) {
  testWith("python adapter", `numpy, h5py and pandas read the same ${words[0]} from every format`, async () => {
    const cwd = newFolder();
    for (const ending of ["csv", "json", "npz", "h5"]) await printedBy([...words, "--out", `out.${ending}`], { cwd });
    const provenance = JSON.parse(python(["-c", READ_ALL], { cwd }));
    expect(provenance).toMatchObject({
      format_version: 1,
      isotov_version: expect.any(String),
      command: words[0],
      options: { accuracy: "standard" },
    });
    expect([provenance.inputs[0].hash.length, provenance.adapters.length]).toEqual([64, 1]);
  });
}

testWith("linux", "a file's name stays text in a figure and in a spreadsheet", async () => {
  const cwd = newFolder();
  const name = '=A1&"<script>{{datum}}\u0007.csv';
  writeFileSync(join(cwd, name), plainCsv(randomRows(randomFrom(1))));
  expect((await printedBy(["grid", name, "--stars", "9", "--plot", "mr.svg"], { cwd })).split("\n")[1]).toMatch(
    /^"'=A1&""<script>/,
  );
  const svg = readFileSync(join(cwd, "mr.svg"), "utf8");
  expect(svg).toContain('=A1&amp;"&lt;script&gt;{{datum}} .csv');
  expect(svg).not.toContain("<script");
});

testWith("adapter", "a million stars make a small figure, with the unstable ones dashed", async () => {
  const cwd = newFolder();
  await printedBy(["grid", TWINS, "--stars", "1e6", "--out", "grid.npz", "--plot", "mr.svg"], { cwd });
  expect(statSync(join(cwd, "mr.svg")).size).toBeLessThan(100_000);
  expect(readFileSync(join(cwd, "mr.svg"), "utf8").match(/stroke-dasharray="6,4"/g)).toHaveLength(4);
  await printedBy(["grid", "--plot", "mr.png"], { cwd });
  expect(readFileSync(join(cwd, "mr.png")).toString("latin1", 1, 4)).toBe("PNG");
});

for (const ending of ["csv", "npz", "h5"]) {
  testWith("linux", `a write that really fails is exit code 3, and spares the old .${ending}`, () => {
    const cwd = newFolder();
    writeFileSync(join(cwd, `out.${ending}`), "earlier");
    const line = `ulimit -f 100; exec "$0" "$1" grid bag:B=60 --stars 5000 --out out.${ending}`;
    const { status, stderr } = spawnSync("bash", ["-c", line, process.execPath, CLI], { cwd, encoding: "utf8" });
    expect(status, stderr).toBe(3);
    expect(stderr).toMatch(/^(isotov: .*\n)*isotov: error: cannot write out.*full.*\n$/);
    expect([readdirSync(cwd), readFileSync(join(cwd, `out.${ending}`), "utf8")]).toEqual([
      [`out.${ending}`],
      "earlier",
    ]);
  });
}

testWith("python", "results of format version 1 open whole", () => {
  const cwd = newFolder();
  for (const ending of ["csv", "json", "npz", "h5"])
    copyFileSync(join(ROOT, `test/fixtures/v1/grid.${ending}`), join(cwd, `out.${ending}`));
  expect(JSON.parse(python(["-c", READ_ALL], { cwd })).format_version).toBe(1);
});
