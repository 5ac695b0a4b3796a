// What `isotov explore` serves, and what it writes.

import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { createServer, request } from "node:http";
import { extname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { expectNumbers, explore, textOf, visit } from "../end-to-end/browser.js";
import { isotov, newFolder, outputOf, plainCsv, randomFrom, randomRows, testWith } from "../support.js";

const TABLE = plainCsv(randomRows(randomFrom(1)));

function folderWithTables() {
  const cwd = newFolder();
  for (const name of ["named.csv", "other.csv"]) writeFileSync(join(cwd, name), TABLE);
  return cwd;
}

test("the server gives the page and the named tables, and only to a loopback Host", async () => {
  const cwd = folderWithTables();
  const { hostname, port } = new URL(await explore(["css:base=named.csv,pt=35,jump=350,cs2=1"], { cwd }));
  const statusOf = async (path, host = `localhost:${port}`, method = "GET") => {
    const [response] = await once(request({ hostname, port, path, method, headers: { host } }).end(), "response");
    return response.resume().statusCode;
  };
  expect(hostname).toBe("127.0.0.1");
  expect(await (await fetch(`http://${hostname}:${port}/eos/0`)).text()).toBe(TABLE);
  for (const path of ["/", "/?x=1", "/page.js"]) expect(await statusOf(path), path).toBe(200);
  for (const path of ["/eos/1", "/other.csv", "/named.csv", "/../../package.json", "/%2e%2e/src/index.js"])
    expect(await statusOf(path), path).toBe(404);
  for (const host of ["example.org", "localhost.example.org", `127.0.0.1.example.org:${port}`])
    expect(await statusOf("/eos/0", host), host).toBe(403);
  expect(await statusOf("/", undefined, "POST")).toBe(405);

  for (const [words, message] of [
    [["--port", port], /is in use/],
    [["--port", "70000"], /--port takes a whole number from 0 to 65535/],
    [["absent.csv"], /absent\.csv/],
    [["--out", "."], /not empty/],
  ]) {
    const { status, stderr } = isotov(["explore", ...words], { cwd });
    expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
  }
});

testWith("chromium", "the static files work from any path of a plain host, with WebGPU and without", async () => {
  const cwd = folderWithTables();
  outputOf(["explore", "named.csv", "--out", "host/talks/stars"], { cwd });
  const types = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css" };
  const server = createServer(({ url }, response) => {
    const path = join(cwd, "host", url.replace(/\/$/, "/index.html"));
    response.writeHead(existsSync(path) ? 200 : 404, { "Content-Type": types[extname(path)] ?? "text/plain" });
    response.end(existsSync(path) ? readFileSync(path) : "");
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close());
  for (const hasWebGpu of [true, false]) {
    const page = await visit(`http://127.0.0.1:${server.address().port}/talks/stars/`, { hasWebGpu });
    expect(await textOf(page, "adapter")).toMatch(hasWebGpu ? /WebGPU adapter: / : /on the CPU/);
    await expectNumbers(page, ["named.csv"], { cwd });
  }
});
