// The explorer in a real browser.

import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { afterAll, afterEach, expect } from "vitest";
import { openBrowser, settled } from "../../scripts/browser.js";
import { CLI, expectWithin, limitOf, outputOf, parseCsv } from "../support.js";

const browsers = new Map();
const servers = [];
const visits = [];

afterEach(async () => {
  for (const { page, origin, asked, faults } of visits.splice(0)) {
    await page.close();
    expect(asked.filter((url) => !url.startsWith(origin))).toEqual([]);
    expect(faults).toEqual([]);
  }
  for (const child of servers.splice(0)) child.kill();
});
afterAll(async () => {
  for (const browser of browsers.values()) await browser.close();
});

/** The URL that `isotov explore` prints. */
export async function explore(words = [], options = {}, program = CLI) {
  const child = spawn(process.execPath, [program, "explore", ...words], {
    stdio: ["ignore", "pipe", "ignore"],
    ...options,
  });
  servers.push(child);
  return String(await once(child.stdout, "data")).trim();
}

/** The page, once it has solved. It must throw nothing, and ask only its own origin, and only to get files. */
export async function visit(url, { hasWebGpu = true, ...options } = {}) {
  if (!browsers.has(hasWebGpu)) browsers.set(hasWebGpu, await openBrowser(hasWebGpu));
  const page = await browsers.get(hasWebGpu).newPage({ viewport: { width: 1400, height: 900 }, ...options });
  const [asked, faults] = [[], []];
  page.setDefaultTimeout(120_000);
  page.on("request", (request) => asked.push(request.method() === "GET" ? request.url() : request.method()));
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("dialog", (dialog) => faults.push(dialog.message()));
  visits.push({ page, origin: new URL(url).origin, asked, faults });
  await page.goto(url);
  await settled(page);
  return Object.assign(page, { asked });
}

export const textOf = (page, id) => page.locator(`[id="${id}"]`).innerText();
export const waitForText = (page, id, text) => page.locator(`[id="${id}"]`, { hasText: text }).waitFor();

/** Does something that changes the EOS, and waits for the result. */
export async function change(page, action) {
  await page.evaluate(() => {
    document.getElementById("numbers").ariaBusy = "true";
  });
  await action();
  await settled(page);
}

export const drop = (page, files) => change(page, () => page.setInputFiles("#table-file", files));

export async function download(page, id) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(`#${id}`)]);
  return readFileSync(await file.path(), "utf8");
}

/** The page's three numbers are those of `summary` on the CPU, to the digits that it shows. */
export async function expectNumbers(page, words, options = {}) {
  const [row] = parseCsv(outputOf(["summary", ...words, "--backend", "cpu"], options));
  for (const [column, digits] of Object.entries({ max_mass_msun: 3, "radius_km_at_1.4": 2, "lambda_at_1.4": 0 }))
    expect((await textOf(page, column)).split(" ")[0], `${words} ${column}`).toBe(
      row[column]?.toFixed(digits) ?? "none",
    );
}

export function expectSameStars(text, expectedText) {
  const [rows, expected] = [text, expectedText].map(parseCsv);
  expect([rows.length, Object.keys(rows[0])]).toEqual([expected.length, Object.keys(expected[0])]);
  for (const [i, row] of expected.entries()) {
    expect([rows[i].eos, rows[i].status]).toEqual([row.eos, row.status]);
    for (const column of ["mass_msun", "radius_km", "lambda"])
      expectWithin(rows[i][column], row[column], limitOf("standard", column, row.mass_msun), `${column} of star ${i}`);
  }
}
