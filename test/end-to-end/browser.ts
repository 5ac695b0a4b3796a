// The explorer in a real browser.

import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { promisify } from "node:util";
import { afterAll, afterEach, expect } from "vitest";
import { openBrowser, settled } from "../../scripts/browser.js";
import { printedBy } from "../in-process.js";
import { CLI, expectWithin, limitOf, parseCsv } from "../support.js";

const browsers = new Map();
const servers = [];
const visits = [];
let shared: Promise<string> | undefined;

afterEach(async () => {
  for (const { page, origin, asked, faults } of visits.splice(0)) {
    await page.close();
    expect(asked.filter((url) => !url.startsWith(origin))).toEqual([]);
    expect(faults).toEqual([]);
  }
});
afterAll(async () => {
  for (const child of servers) child.kill();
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

/** A page without WebGPU unless `options` say otherwise, which is far cheaper, from one server for all of a file's tests. */
export async function open(hash = "", options = {}) {
  shared ??= explore();
  return visit(`${await shared}${hash}`, { hasWebGpu: false, ...options });
}

export const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };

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

/** Drops files, each a name and its text, on a part of the page. */
export async function dropOn(page, id, files) {
  const dataTransfer = await page.evaluateHandle((entries) => {
    const transfer = new DataTransfer();
    for (const [name, text] of entries) transfer.items.add(new File([text], name));
    return transfer;
  }, Object.entries(files));
  await page.dispatchEvent(`#${id}`, "drop", { dataTransfer });
}

/** The pixel at this share of a line's length. */
export function placeOn(line, share) {
  return line.evaluate((path, along) => {
    const { x, y } = path.getPointAtLength(along * path.getTotalLength()).matrixTransform(path.getScreenCTM());
    return [x, y];
  }, share);
}

/** Runs the command lines that the page shows, on the CPU, and gives their `stdout` and `stderr`. */
export async function runShown(page, cwd) {
  const define = `isotov() { [ "$1" = posterior ] || set -- "$@" --backend cpu; "$NODE" "$CLI" "$@"; }`;
  const env = { ...process.env, NODE: process.execPath, CLI };
  return promisify(execFile)("sh", ["-c", `set -e; ${define}\n${await textOf(page, "command")}`], { cwd, env });
}

export async function download(page, id) {
  const [file] = await Promise.all([page.waitForEvent("download"), page.click(`#${id}`)]);
  return readFileSync(await file.path(), "utf8");
}

const DIGITS = { max_mass_msun: 3, "radius_km_at_1.4": 2, "lambda_at_1.4": 0 };

/** The page's three numbers, without their units. */
export function shownNumbers(page) {
  return Promise.all(Object.keys(DIGITS).map(async (column) => (await textOf(page, column)).split(" ")[0]));
}

/** For each EOS, those of `summary` on the CPU, to the digits that the page shows. */
export async function summaryNumbers(words, options = {}) {
  return parseCsv(await printedBy(["summary", ...words, "--backend", "cpu"], options)).map((row) =>
    Object.entries(DIGITS).map(([column, digits]) => row[column]?.toFixed(digits) ?? "none"),
  );
}

export async function expectNumbers(page, words, options = {}) {
  expect([await shownNumbers(page)], String(words)).toEqual(await summaryNumbers(words, options));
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
