// The explorer's curves: choosing, sliding, pinning and pointing.

import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect } from "vitest";
import { settled } from "../../scripts/browser.js";
import { printedBy } from "../in-process.js";
import {
  expectWithin,
  newFolder,
  parseCsv,
  plainCsv,
  ROOT,
  randomFrom,
  randomRows,
  reference,
  TWINS,
  testWith,
} from "../support.js";
import {
  change,
  download,
  dropOn,
  expectNumbers,
  expectSameStars,
  explore,
  open,
  PHONE,
  placeOn,
  runShown,
  shownNumbers,
  summaryNumbers,
  textOf,
  visit,
  waitForText,
} from "./browser.js";

/** For each row of the validation's table, how many lines it takes. */
function linesOfValidationRows(page) {
  return page.locator("#report").evaluate(({ firstChild: text }) =>
    [...text.data.matchAll(/^.* pass$/gm)].map(({ index, 0: row }) => {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + row.length);
      return range.getClientRects().length;
    }),
  );
}

const currentName = async (page) => (await textOf(page, "command")).split(" ")[2];
const sliderNames = (page) => page.locator("#sliders label").allTextContents();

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
      await page.setViewportSize(PHONE.viewport);
      await page.click("#validate");
      await waitForText(page, "report", /timing: [\d,]+ stars in/);
      expect(await textOf(page, "report")).toMatch(hasWebGpu ? /validate: passed/ : /validate: not run/);
      if (hasWebGpu) expect(new Set(await linesOfValidationRows(page))).toEqual(new Set([1]));
    },
  );
}

testWith("chromium", "the first view is under 1 MB, and of many moves of a slider the last wins", async () => {
  const page = await open();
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

testWith("chromium", "each model has sliders, lists for its choices, and a name that the command takes", async () => {
  const page = await open("#eos=css:pt=60", { viewport: { width: 1440, height: 900 } });
  expect(await textOf(page, "command")).toMatch(/pt=60,jump=/);
  const ticks = await page
    .locator('#plot-pressure text[text-anchor="middle"]')
    .evaluateAll((labels) => labels.map((label) => label.getBoundingClientRect().toJSON()));
  expect([ticks.length > 1, ticks.filter(({ left }, i) => left < ticks[i - 1]?.right)]).toEqual([true, []]);
  const models = await page.locator('#eos optgroup[label="Models"] option').allTextContents();
  expect(models).toEqual(expect.arrayContaining(["piecewise", "spectral", "css", "bag", "metamodel", "rmf", "chiral"]));
  const shown = new Map();
  const after = async (action) => {
    await change(page, action);
    expect((await sliderNames(page)).length).toBeGreaterThan(0);
    shown.set(await currentName(page), await shownNumbers(page));
    return currentName(page);
  };
  const choose = (id, value) => after(() => page.selectOption(`#${id}`, value));
  for (const model of models) await choose("eos", model);
  await choose("eos", "soundspeed");
  await choose("base", "metamodel");
  await after(() => page.fill("#value-l_sym", "70"));

  await choose("eos", "css");
  expect(await choose("base", "chiral")).toMatch(/^css:base=chiral,pt=5,/);
  expect(await choose("value-band", "hebeler")).toMatch(/,band=hebeler$/);
  expect(await sliderNames(page)).toEqual(["pt", "jump", "cs2", "position"]);
  await choose("base", "rmf");
  expect(await sliderNames(page)).not.toContain("u_xi");
  await choose("value-hyperons", "yes");
  expect(await after(() => page.fill("#value-u_xi", "-20"))).toMatch(/,hyperons=1,u_xi=-20$/);
  expect(await choose("value-hyperons", "no")).toBe("css:base=rmf,pt=5,jump=300,cs2=1");

  const ofThree = shown.get(await choose("eos", "polytropes"));
  expect(shown.get(await choose("value-pieces", "5"))).toEqual(ofThree);
  expect((await sliderNames(page)).at(-1)).toBe("gamma_5");
  expect(await choose("value-pieces", "1")).toBe("polytropes:base=sly,gamma_1=3");
  expect([...shown.values()]).toEqual(await summaryNumbers([...shown.keys()]));

  expect(await page.isVisible("#more-sliders")).toBe(false);
  await choose("eos", "metamodel");
  expect([(await sliderNames(page)).length, await textOf(page, "more-sliders")]).toEqual([12, "▾ 6 more below"]);
  await page.click("#more-sliders");
  await waitForText(page, "more-sliders", "▴ 6 more above");
});

testWith("chromium", "keys alone pin, slide and open a star, and the link restores it all on a phone", async () => {
  const page = await open();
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
  expect(await textOf(page, "tip")).toContain(`${mass} M☉`);
  await press("ArrowUp");
  const next = Number.parseFloat(await textOf(page, "tip"));
  expect([next > mass, next < Number(mass) + 0.05]).toEqual([true, true]);
  const link = await textOf(page, "link");
  const given = new URLSearchParams(new URL(link).hash.slice(1));
  const at = given.get("star");
  const [star] = parseCsv(await printedBy(["grid", given.get("eos"), "--at", at, "--backend", "cpu"]));
  expectWithin(mass, star.mass_msun, 2e-3);
  expectWithin(radius, star.radius_km, 1e-3);

  const phone = await visit(link, { ...PHONE, hasWebGpu: false });
  await waitForText(phone, "command", "sly");
  await phone.locator("#profile").waitFor();
  for (const id of ["command", "profile-title", "numbers"])
    expect(await textOf(phone, id)).toBe(await textOf(page, id));
  expect(await phone.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
});

testWith(
  "chromium",
  "the pointer finds a star, and a click its profile, and a finger's star keeps its values",
  async () => {
    const page = await open("", { hasTouch: true });
    const place = await placeOn(page.locator("#plot-lambda path.line"), 0.8);
    await page.mouse.move(...place);
    const values = /^1\.\d+ M☉, 11\.\d+ km\nΛ = .*\nstable$/s;
    expect(await textOf(page, "tip")).toMatch(values);
    await page.mouse.click(...place);
    await waitForText(page, "profile-title", "sly");
    await page.click("#close-profile");

    await page.setViewportSize(PHONE.viewport);
    await page.evaluate(() => scrollTo(0, 0));
    await page.waitForFunction(() => document.querySelector("#plot-radius .frame").getBBox().width < 360);
    await page.touchscreen.tap(...(await placeOn(page.locator("#plot-radius path.line"), 0.95)));
    await page.locator("#profile").waitFor();
    expect(await textOf(page, "tip")).toMatch(/M☉, .* km\nΛ = /);
    for (const id of ["#tip", "#profile-title"]) {
      const { x, y, width, height } = await page.locator(id).boundingBox();
      expect([x >= 0 && x + width <= 360, y >= 0 && y + height <= 740], id).toEqual([true, true]);
    }
  },
);

testWith("chromium", "the labels of one model's curves say what differs, on the page and in the figure", async () => {
  const nameOf = (cs2, more = "") =>
    `soundspeed:base=sly,cs2_1=0.25,cs2_2=0.55,cs2_3=0.7,cs2_4=0.6,cs2_5=${cs2}${more}`;
  const pins = [nameOf(0.5), nameOf(0.4, ",eps_5=1900")].map((eos) => `&pin=${encodeURIComponent(`eos=${eos}`)}`);
  const page = await open(`#eos=${nameOf(0.4)}${pins.join("")}`);
  await page.locator("#legend li").nth(3).waitFor();
  const labels = ["cs2_5=0.5, eps_5=2000", "cs2_5=0.4, eps_5=1900", "cs2_5=0.4, eps_5=2000"].map(
    (own) => `soundspeed: ${own}`,
  );
  expect(await page.locator("#legend li").allTextContents()).toEqual(expect.arrayContaining(labels));
  const figure = await download(page, "save-figure");
  for (const label of labels) expect(figure).toContain(`>${label}</text>`);
});

testWith(
  "chromium shared",
  "the Kepler curve is the command's, is never another EOS's, and tells its failures",
  async () => {
    const page = await open("#eos=h4");
    const line = page.locator("#plot-radius path.thin");
    expect([await page.isChecked("#kepler"), await textOf(page, "command")]).toEqual([
      false,
      "isotov grid h4 --stars 200 --out stars.csv",
    ]);
    await page.check("#kepler");
    await line.waitFor({ state: "attached" });
    const legendAtFirstSight = await page.locator("#legend").evaluate(
      (legend) =>
        new Promise((seen) => {
          new MutationObserver(() => legend.textContent.includes("sly") && seen(legend.textContent)).observe(legend, {
            childList: true,
          });
          Object.assign(document.getElementById("eos"), { value: "sly" }).dispatchEvent(new Event("change"));
        }),
    );
    expect(legendAtFirstSight).not.toContain("Kepler");

    const stars = parseCsv(await download(page, "save-kepler"));
    const some = [stars[3], stars[12]];
    const words = ["grid", "sly", "--kepler-fraction", "1"];
    const expected = parseCsv(
      await printedBy([...words, "--at", some.map((star) => star.p_c_mev_fm3).join(), "--backend", "cpu"]),
    );
    for (const [i, star] of some.entries())
      for (const column of ["mass_msun", "radius_km", "spin_hz"])
        expectWithin(star[column], expected[i][column], 1e-5, column);
    const heaviest = reference("rotating.csv").find(({ eos, given }) => eos === "sly" && given === "heaviest_kepler");
    expectWithin(Math.max(...stars.map((star) => star.mass_msun)), heaviest.mass_msun, 5e-4);
    expect((await line.getAttribute("d")).split("L").length).toBe(stars.filter(({ stable }) => stable).length);
    expect(await textOf(page, "command")).toContain(
      `\nisotov ${words.join(" ")} --stars ${stars.length} --out kepler.csv`,
    );
    expect(await textOf(page, "python")).toContain('kepler = solver.grid("sly", kepler_fraction=1, stars=16)');
    expect(await textOf(page, "legend")).toContain("Kepler limit");
    expect(await download(page, "save-figure")).toContain(">Kepler limit</text>");
    const link = await textOf(page, "link");

    const core = plainCsv(randomRows(randomFrom(1)).filter(({ p }) => p > 0.05));
    await change(page, () => dropOn(page, "matter", { "core.csv": core }));
    expect(await page.locator("#kepler-status .error").innerText()).toMatch(/--crust/);
    expect(await line.count()).toBe(0);
    await page.uncheck("#kepler");
    expect([await textOf(page, "kepler-status"), await textOf(page, "command")]).toEqual([
      "",
      expect.not.stringContaining("kepler"),
    ]);
    await page.goto(link.replace("eos=sly", "eos=bag:B=60"));
    await waitForText(page, "kepler-status", /rows? with the status "unresolved"/);
  },
);

testWith("chromium", "a lost device gives a message, and the page goes on", async () => {
  const page = await open("", { hasWebGpu: true });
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
  expectSameStars(
    await download(page, "save-csv"),
    await printedBy(["grid", "h4", "--stars", "200", "--backend", "cpu"]),
  );
});
