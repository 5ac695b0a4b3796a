// The explorer's priors, and the observations that weigh them.

import { execFileSync } from "node:child_process";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import {
  expectWithin,
  newFolder,
  parseCsv,
  plainCsv,
  python,
  ROOT,
  randomFrom,
  randomRows,
  testWith,
} from "../support.js";
import { change, download, drop, dropOn, open, placeOn, runShown, textOf, waitForText } from "./browser.js";

function samplesAround(mass) {
  const random = randomFrom(7);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(random(0, 2 * Math.PI));
  const samples = Array.from({ length: 3000 }, () => `${mass + 0.1 * normal()},${12 + 0.7 * normal()}`);
  return `mass,radius\n${samples.join("\n")}\n`;
}
const STAR = samplesAround(1.4);

/** Until all the draws are solved. */
const waitForBand = (page) => waitForText(page, "band-status", /^\d+ draws of/);

/** The page must have each warning and note on the band that its command lines print, and no other warning. Gives the warnings. */
async function expectRemarksOfCommand(page, cwd) {
  const { stderr } = await runShown(page, cwd);
  // The grid's lines end with the first file that is written.
  const said = stderr
    .slice(stderr.indexOf("wrote stars.csv"))
    .split("\n")
    .slice(1, -1)
    .map((line) => line.replace("isotov: ", ""));
  const warnings = said.flatMap((line) => /^warning: (.*)/.exec(line)?.[1] ?? []);
  const notes = said.filter((line) => !/^(warning: |running on|\d+ EOSs in|\d+ draws, |\d+ of \d+: )/.test(line));
  const shown = (kind) => page.locator(`#observations .${kind}`).allTextContents();
  expect((await shown("warning")).sort()).toEqual(warnings.sort());
  expect(await shown("note")).toEqual(expect.arrayContaining(notes));
  return warnings.join("\n");
}

testWith("chromium python", "observations weigh the band as they do in the command and in Python", async () => {
  const cwd = newFolder();
  writeFileSync(join(cwd, "star.csv"), STAR);
  const page = await open("#eos=sly&draws=24&pulsar=2:0.1", { hasWebGpu: true });
  await page.setInputFiles("#observed-file", join(cwd, "star.csv"));
  await waitForText(page, "band-status", /^24 draws of piecewise; \d+ effective/);
  expect(await textOf(page, "legend")).toMatch(/prior, 95%.*posterior, 68%.*star\.csv/s);
  const effective = Number(/(\d+) effective/.exec(await textOf(page, "band-status"))[1]);
  const posterior = parseCsv((await runShown(page, cwd)).stdout);
  expect(Math.abs(posterior.find(({ quantity }) => quantity === "effective_samples").median - effective)).toBeLessThan(
    1,
  );
  const [drawn, expected] = [await download(page, "save-draws"), readFileSync(join(cwd, "draws.csv"), "utf8")].map(
    parseCsv,
  );
  expect(drawn.map(({ logp1 }) => logp1)).toEqual(expected.map(({ logp1 }) => logp1));
  const onCpu = (await textOf(page, "python")).replace("Solver(", 'Solver(backend="cpu", ');
  const program = `${onCpu}\nprint(posterior.effective_samples, len(stars["mass_msun"]))`;
  // A copy of the package, since Python's own tests run meanwhile, and build its solver again.
  const copy = join(cwd, "isotov");
  cpSync(join(ROOT, "python/isotov"), copy, { recursive: true, filter: (path) => !/_solver$|__pycache__/.test(path) });
  execFileSync(process.execPath, ["scripts/bundle.mjs", join(copy, "_solver")], { cwd: ROOT });
  const printed = python(["-c", program], { cwd }).split(" ").map(Number);
  expect([Math.abs(printed[0] - effective) < 1, printed[1]]).toEqual([true, 200]);
});

testWith("chromium", "a posterior fills every panel, gives its numbers, and goes with its model", async () => {
  const page = await open("#eos=soundspeed:base=metamodel&draws=16&pulsar=2:0.1");
  const { y, height } = await page.locator("#draw-band").boundingBox();
  expect(y + height).toBeLessThan(600);
  await page.click("#draw-band");
  await waitForText(page, "band-status", /^16 draws.*R at 1.4 M☉: [\d.]+ km \(90%.*ln evidence: -?\d/s);
  for (const panel of ["lambda", "pressure", "sound"])
    expect(await page.locator(`#plot-${panel} .ribbon`).count()).toBe(3);
  expect(await download(page, "save-pdf")).toMatch(/^%PDF.*DejaVuSans/s);
  await change(page, () => page.selectOption("#eos", "h4"));
  expect(await page.locator(".ribbon, .band").count()).toBe(0);
});

testWith(
  "chromium",
  "a typed pulsar starts the band, a file counts once, and the warnings are the command's",
  async () => {
    const [page, cwd] = [await open("#draws=12"), newFolder()];
    const light = samplesAround(1.05);
    for (const name of ["star.csv", "copy.csv"]) writeFileSync(join(cwd, name), light);
    const dropAndWait = async (files) => {
      await page.locator("#band-status").evaluate((status) => status.replaceChildren());
      await dropOn(page, "observations", files);
      await waitForBand(page);
    };
    await page.fill("#pulsar", "2:0.1");
    await page.press("#pulsar", "Enter");
    await waitForBand(page);
    await dropAndWait({ "star.csv": STAR });
    await page.getByRole("button", { name: "Remove star.csv" }).click();
    await waitForBand(page);
    await dropAndWait({ "star.csv": STAR });
    await dropAndWait({ "star.csv": light });
    expect((await textOf(page, "command")).match(/\S*star\.csv/g)).toEqual(["star.csv"]);
    expect(new URLSearchParams(await textOf(page, "link")).getAll("observed")).toEqual([
      "file=star.csv&kind=mass-radius",
    ]);

    await dropAndWait({ "copy.csv": light });
    const warnings = await expectRemarksOfCommand(page, cwd);
    for (const topic of [/copy.csv twice/, /outside the prior on a star's mass/, /on acausal draws/, /too few/])
      expect(warnings).toMatch(topic);
  },
);

testWith(
  "chromium",
  "the prior of polytropes has the pieces shown, ends where acausal, and has the command's statuses",
  async () => {
    const page = await open("#eos=polytropes:base=chiral,gamma_2=2&draws=12");
    await page.click("#draw-band");
    await waitForBand(page);
    expect(await textOf(page, "command")).toContain("--prior gamma_2=0.5:8 --end acausal");
    const draws = parseCsv(await download(page, "save-draws"));
    expect(Object.keys(draws[0]).filter((name) => /^gamma/.test(name))).toEqual(["gamma_1", "gamma_2"]);
    expect(draws.filter(({ causal, branches }) => branches > 0 && !causal)).toEqual([]);
    await page.uncheck("#end");
    await waitForText(page, "band-status", /^12 draws.*sound outruns light/s);

    await change(page, () => page.selectOption("#eos", "chiral"));
    await page.click("#draw-band");
    await waitForBand(page);
    expect(await expectRemarksOfCommand(page, newFolder())).toBe('12 rows with the status "eos_ends_before_maximum"');
  },
);

testWith(
  "chromium",
  "a pinned curve's star, or a file that is no table, loses neither the curve nor its band",
  async () => {
    const page = await open("#eos=spectral&pin=eos%3Dh4&band=spectral&draws=8");
    await waitForBand(page);
    await waitForText(page, "legend", "h4");
    const command = await textOf(page, "command");
    await page.mouse.click(...(await placeOn(page.locator("#plot-lambda path.line").first(), 0.9)));
    await waitForText(page, "profile-title", "h4");
    expect(await textOf(page, "command")).toBe(command);
    expect(await textOf(page, "link")).toContain("star-of=eos=h4");

    await change(page, () => dropOn(page, "plot-radius", { "notes.txt": "no numbers" }));
    await change(page, () => page.getByRole("button", { name: "Go back to the last curve" }).click());
    await waitForBand(page);
    expect(await textOf(page, "command")).toBe(command);

    await dropOn(page, "plot-radius", { "star.csv": STAR });
    await waitForText(page, "band-status", /^8 draws of spectral.*effective/);
    expect(await textOf(page, "command")).toContain(command.replace(/ --out draws.csv$/, " --mass-radius star.csv"));
  },
);

testWith("chromium", "a band on a table reads that table as the curve does", async () => {
  const [page, cwd] = [await open("#draws=4"), newFolder()];
  writeFileSync(join(cwd, "core.csv"), plainCsv(randomRows(randomFrom(1)).filter(({ p }) => p > 0.5)));
  await drop(page, join(cwd, "core.csv"));
  await change(page, () => page.selectOption("#eos", "css"));
  await change(page, () => page.selectOption("#base", "core.csv"));
  await page.click("#draw-band");
  await waitForBand(page);
  const bare = await download(page, "save-draws");
  await change(page, () => page.selectOption("#crust", "sly"));
  await waitForText(page, "command", /ensemble .*--crust sly/);
  await runShown(page, cwd);
  const [before, drawn, expected] = [
    bare,
    await download(page, "save-draws"),
    readFileSync(join(cwd, "draws.csv"), "utf8"),
  ].map((text) => parseCsv(text).map((row) => row.radius_km_at_max));
  for (const [i, radius] of expected.entries()) {
    expectWithin(drawn[i], radius, 1e-9);
    expect(radius).toBeGreaterThan(1.005 * before[i]);
  }
  // The crust stays with its table, and with no other EOS.
  await change(page, () => page.selectOption("#eos", "h4"));
  expect(await textOf(page, "command")).not.toContain("--crust");
  await change(page, () => page.selectOption("#eos", "core.csv"));
  expect(await textOf(page, "command")).toContain("--crust sly");
});

testWith("chromium", "the axes fit the band of polytropes that are no neutron stars", async () => {
  const page = await open("#eos=polytrope:K=100,gamma=2&band=polytrope&draws=24");
  await waitForBand(page);
  /** In each panel, the band lies within the frame, and spans a good part of it. */
  const expectFit = async (panels) => {
    for (const panel of panels) {
      const [band, frame] = await Promise.all(
        [".data path", ".frame"].map((part) =>
          page
            .locator(`#plot-${panel} ${part}`)
            .first()
            .evaluate((one) => DOMRect.fromRect(one.getBBox()).toJSON()),
        ),
      );
      const overlap = (low, high) =>
        (Math.min(band[high], frame[high]) - Math.max(band[low], frame[low])) / (frame[high] - frame[low]);
      expect(Math.min(overlap("left", "right"), overlap("top", "bottom")), panel).toBeGreaterThan(0.2);
    }
  };
  await expectFit(["radius", "lambda", "pressure", "sound"]);
  await change(page, () => page.fill("#value-gamma", "1.7"));
  await expectFit(["pressure", "sound"]);
});
