import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "vitest";
import { settled } from "../../scripts/browser.js";
import {
  CLI,
  expectWithin,
  fileOf,
  newFolder,
  outputOf,
  parseCsv,
  plainCsv,
  python,
  ROOT,
  randomFrom,
  randomRows,
  SHARED,
  TWINS,
  testWith,
} from "../support.js";
import {
  change,
  download,
  drop,
  expectNumbers,
  expectSameStars,
  explore,
  textOf,
  visit,
  waitForText,
} from "./browser.js";

const WITHOUT = { hasWebGpu: false };

/** Runs the command lines that the page shows, on the CPU. */
async function runShown(page, cwd) {
  const define = `isotov() { [ "$1" = posterior ] || set -- "$@" --backend cpu; "$NODE" "$CLI" "$@"; }`;
  const env = { ...process.env, NODE: process.execPath, CLI };
  const script = `set -e; ${define}\n${await textOf(page, "command")}`;
  return execFileSync("sh", ["-c", script], { cwd, env, encoding: "utf8", stdio: "pipe" });
}

for (const hasWebGpu of [true, false]) {
  testWith(
    "chromium",
    `${hasWebGpu ? "with" : "without"} WebGPU, the page gives its command line's stars`,
    async () => {
      const cwd = newFolder();
      writeFileSync(join(cwd, "my table.csv"), plainCsv(randomRows(randomFrom(1))));
      const page = await visit(await explore(["my table.csv", TWINS, "apr4"], { cwd }), { hasWebGpu });
      expect(await textOf(page, "adapter")).toMatch(
        hasWebGpu ? /WebGPU adapter/ : /CPU.*because this browser gives no/,
      );
      await expectNumbers(page, ["my table.csv"], { cwd });
      await waitForText(page, "command", "apr4");
      await runShown(page, cwd);
      expectSameStars(await download(page, "save-csv"), readFileSync(join(cwd, "stars.csv"), "utf8"));
      expect(await page.locator("#plot-radius path.dashed").count()).toBeGreaterThanOrEqual(3);
      expect(await page.locator("#plot-sound path.halo").count()).toBeGreaterThan(0);
      await page.click("#validate");
      await waitForText(page, "report", /timing: [\d,]+ stars in/);
      expect(await textOf(page, "report")).toMatch(hasWebGpu ? /validate: passed/ : /validate: not run/);
    },
  );
}

testWith("chromium", "the first view is under 1 MB, and of many moves of a slider the last wins", async () => {
  const page = await visit(await explore());
  const files = [...new Set(page.asked)].map((url) => new URL(url).pathname.slice(1) || "index.html");
  const sizes = files.map((file) => gzipSync(readFileSync(join(ROOT, "dist/web", file))).length);
  expect(files).toContain("worker.js");
  expect(files.join()).not.toMatch(/hdf5|spreadsheet|vega/);
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1e6);
  await page.getByRole("slider", { name: "logp1" }).evaluate(async (slider) => {
    for (let step = 0; step <= 40; step++) {
      slider.value = 34.2 + step / 100;
      slider.dispatchEvent(new Event("input"));
      await new Promise((done) => setTimeout(done, 3));
    }
  });
  await settled(page);
  const name = "piecewise:logp1=34.6,gamma1=3.005,gamma2=2.988,gamma3=2.851";
  expect(await textOf(page, "command")).toContain(name);
  await expectNumbers(page, [name]);
});

testWith("chromium", "each model has sliders, and a name that the command takes", async () => {
  const page = await visit(await explore(["css:pt=60"]));
  expect(await textOf(page, "command")).toMatch(/pt=60,jump=/);
  const models = await page.locator('#eos optgroup[label="Models"] option').allTextContents();
  expect(models).toEqual(expect.arrayContaining(["piecewise", "spectral", "css", "bag", "metamodel"]));
  const expectShown = async () => {
    expect(await page.getByRole("slider").count()).toBeGreaterThan(0);
    await expectNumbers(page, [(await textOf(page, "command")).split(" ")[2]]);
  };
  for (const model of models) {
    await change(page, () => page.selectOption("#eos", model));
    await expectShown();
  }
  await change(page, () => page.selectOption("#eos", "soundspeed"));
  await change(page, () => page.selectOption("#base", "metamodel"));
  await change(page, () => page.fill("#value-l_sym", "70"));
  await expectShown();
});

testWith("chromium", "keys alone pin, slide and open a star, and the link restores it all on a phone", async () => {
  const page = await visit(await explore());
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  await press("Tab", "Tab", "Enter", "Tab");
  await change(page, () => press("PageUp"));
  while ((await page.evaluate(() => document.activeElement.id)) !== "plot-radius") await press("Tab");
  await press("ArrowUp", "PageUp", "PageUp");
  const [, mass, radius] = /^(\S+) M☉, (\S+) km/.exec(await textOf(page, "tip"));
  await press("Enter");
  await page.locator("#profile path.line").first().waitFor({ state: "attached" });
  const link = await textOf(page, "link");
  const given = new URLSearchParams(new URL(link).hash.slice(1));
  const at = given.get("star");
  const [star] = parseCsv(outputOf(["grid", given.get("eos"), "--at", at, "--backend", "cpu"]));
  expectWithin(mass, star.mass_msun, 2e-3);
  expectWithin(radius, star.radius_km, 1e-3);

  const phone = await visit(link, { viewport: { width: 360, height: 740 } });
  await waitForText(phone, "command", "sly");
  await phone.locator("#profile").waitFor();
  for (const id of ["command", "profile-title", "numbers"])
    expect(await textOf(phone, id)).toBe(await textOf(page, id));
  expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

testWith("chromium", "the pointer finds a star, and a click its profile", async () => {
  const page = await visit(await explore(), WITHOUT);
  const [x, y] = await page.locator("#plot-lambda path.line").evaluate((path) => {
    const point = path.getPointAtLength(0.8 * path.getTotalLength()).matrixTransform(path.getScreenCTM());
    return [point.x, point.y];
  });
  await page.mouse.move(x, y);
  expect(await textOf(page, "tip")).toMatch(/^1\.\d+ M☉, 11\.\d+ km\nΛ = .*\nstable$/s);
  await page.mouse.click(x, y);
  await waitForText(page, "profile-title", "sly");
});

testWith("chromium python", "a table in any container gives the same stars", async () => {
  const cwd = newFolder();
  const tables = [1, 2, 3].map((seed) => randomRows(randomFrom(seed)));
  python([join(ROOT, "test/input/make_containers.py"), fileOf(JSON.stringify(tables), "tables.json")], { cwd });
  const page = await visit(await explore(), WITHOUT);
  writeFileSync(join(cwd, "one.csv.gz"), gzipSync(plainCsv(tables[0])));
  await drop(page, join(cwd, "one.csv.gz"));
  await expectNumbers(page, ["one.csv.gz"], { cwd });
  const numbers = await textOf(page, "numbers");
  for (const ending of ["-deflated.npz", "-records.npy", ".json", ".h5", ".xlsx", ".ods", ".tar.gz"]) {
    await drop(page, join(cwd, `one${ending}`));
    expect([await textOf(page, "numbers"), await textOf(page, "command")], await textOf(page, "reading")).toEqual([
      numbers,
      expect.stringContaining(ending),
    ]);
  }
});

testWith("chromium shared", "users' files are read as the command reads them, and a doubt is a choice", async () => {
  const page = await visit(await explore(), WITHOUT);
  const field = (name) => join(SHARED, "field", name);
  const compose = join(SHARED, "eos/compose/SLy9");
  await drop(
    page,
    ["eos.nb", "eos.thermo"].map((name) => join(compose, name)),
  );
  await expectNumbers(page, [compose]);
  await drop(page, field("APR4.eos.h5"));
  await expectNumbers(page, [field("APR4.eos.h5")]);
  await drop(page, field("three-draws.h5"));
  await change(page, () => page.getByRole("button", { name: "eos_1" }).click());
  expect(await textOf(page, "max_mass_msun")).toBe("2.076 M☉");
  await drop(page, field("folder/ms2.dat"));
  expect(await page.locator("#reading .warning").first().innerText()).toMatch(/crust/);
  await change(page, () => page.selectOption("#crust", "sly"));
  expectWithin(Number.parseFloat(await textOf(page, "radius_km_at_1.4")), 13.7, 3e-3);
  await drop(page, field("log10.txt"));
  expect(await page.locator("#reading button").count()).toBeGreaterThan(1);
  await change(page, () => page.locator("#reading button").first().click());
  const words = (await textOf(page, "command")).split(" ");
  await expectNumbers(page, [field("log10.txt"), ...words.slice(5, -2)]);
});

testWith("chromium", "a bad file gives a message, and names stay text", async () => {
  const markup = `<img src=x onerror=alert(1)>"'$(echo)`;
  const hash = new URLSearchParams({ eos: markup, pin: `eos=${markup}`, units: markup, observed: `file=${markup}` });
  const page = await visit(`${await explore()}#${hash}`, WITHOUT);
  expect(await page.locator("#reading .error").innerText()).toContain(markup);
  const table = plainCsv(randomRows(randomFrom(4)));
  const cwd = newFolder();
  for (const [name, content] of [
    ["bad.csv", table.replace(/\n.*\n/, `$&1,${markup}\n`)],
    ["cut.h5", "\x89HDF\r\n\x1a\n"],
    ["empty.txt", ""],
  ]) {
    await drop(page, fileOf(Buffer.from(content, "latin1"), name));
    expect(await page.locator("#reading .error").innerText()).toContain(name);
    expect(await textOf(page, "max_mass_msun")).toBe("–");
  }
  writeFileSync(join(cwd, `${markup}.csv`), table);
  await drop(page, join(cwd, `${markup}.csv`));
  expect(await textOf(page, "legend")).toContain("<img src=x");
  expect(await page.locator("img").count()).toBe(0);
  const figure = await download(page, "save-figure");
  expect(figure).toContain("&lt;img src=x");
  expect(figure).not.toContain("<img");
  await runShown(page, cwd);
  expectSameStars(await download(page, "save-csv"), readFileSync(join(cwd, "stars.csv"), "utf8"));
});

testWith("chromium", "a lost device gives a message, and the page goes on", async () => {
  const page = await visit(await explore());
  for (const worker of page.workers())
    await worker.evaluate(() => {
      const { createCommandEncoder } = GPUDevice.prototype;
      GPUDevice.prototype.createCommandEncoder = function (...given) {
        GPUDevice.prototype.createCommandEncoder = createCommandEncoder;
        this.destroy();
        return createCommandEncoder.apply(this, given);
      };
    });
  await change(page, () => page.selectOption("#eos", "h4"));
  expect(await page.locator("#reading .warning").innerText()).toMatch(/GPU|device/);
  expectSameStars(await download(page, "save-csv"), outputOf(["grid", "h4", "--stars", "200", "--backend", "cpu"]));
});

testWith("chromium python adapter", "observations weigh the band as they do in the command and in Python", async () => {
  const cwd = newFolder();
  const random = randomFrom(7);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(random(0, 2 * Math.PI));
  const samples = Array.from({ length: 3000 }, () => `${1.4 + 0.1 * normal()},${12 + 0.7 * normal()}`);
  writeFileSync(join(cwd, "star.csv"), `mass,radius\n${samples.join("\n")}\n`);
  const page = await visit(`${await explore()}#eos=sly&draws=150&pulsar=2:0.1`);
  await page.setInputFiles("#observed-file", join(cwd, "star.csv"));
  await waitForText(page, "band-status", /^150 draws of piecewise; \d+ effective/);
  expect(await textOf(page, "legend")).toMatch(/prior, 90%.*posterior, 50%.*star\.csv/s);
  const effective = Number(/(\d+) effective/.exec(await textOf(page, "band-status"))[1]);
  const posterior = parseCsv(await runShown(page, cwd));
  expect(Math.abs(posterior.find(({ quantity }) => quantity === "effective_samples").median - effective)).toBeLessThan(
    1,
  );
  const [drawn, expected] = [await download(page, "save-draws"), readFileSync(join(cwd, "draws.csv"), "utf8")].map(
    parseCsv,
  );
  expect(drawn.map(({ logp1 }) => logp1)).toEqual(expected.map(({ logp1 }) => logp1));
  const program = `${await textOf(page, "python")}\nprint(posterior.effective_samples, len(stars["mass_msun"]))`;
  // A copy of the package, since Python's own tests run meanwhile, and build its solver again.
  const copy = join(cwd, "isotov");
  cpSync(join(ROOT, "python/isotov"), copy, { recursive: true, filter: (path) => !/_solver$|__pycache__/.test(path) });
  execFileSync(process.execPath, ["scripts/bundle.mjs", join(copy, "_solver")], { cwd: ROOT });
  const printed = python(["-c", program], { cwd }).split(" ").map(Number);
  expect([Math.abs(printed[0] - effective) < 1, printed[1]]).toEqual([true, 200]);
});

testWith("chromium", "a posterior fills every panel, gives its numbers, and goes with its model", async () => {
  const page = await visit(`${await explore()}#eos=soundspeed:base=metamodel&draws=64&pulsar=2:0.1`);
  const { y, height } = await page.locator("#draw-band").boundingBox();
  expect(y + height).toBeLessThan(600);
  await page.click("#draw-band");
  await waitForText(page, "band-status", /^64 draws.*R at 1.4 M☉: [\d.]+ km \(90%.*ln evidence: -?\d/s);
  for (const panel of ["lambda", "pressure", "sound"])
    expect(await page.locator(`#plot-${panel} .ribbon`).count()).toBe(3);
  expect(await download(page, "save-pdf")).toMatch(/^%PDF.*DejaVuSans/s);
  await change(page, () => page.selectOption("#eos", "h4"));
  expect(await page.locator(".ribbon, .band").count()).toBe(0);
});
