// Runs before each file of tests. Files share a process, so that the library is loaded and warmed once, and must not share anything else.

import { afterAll, vi } from "vitest";

// Helpers such as support.ts are loaded anew, with a scratch folder and solvers of the file's own.
vi.resetModules();

afterAll(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});
