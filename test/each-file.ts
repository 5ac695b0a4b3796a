// Runs before each file of tests. Files share a process, so that the library is loaded and warmed once.

import { afterAll, vi } from "vitest";

// Helpers such as support.ts are loaded anew, so each file has its own scratch folder and its own hooks.
vi.resetModules();

afterAll(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  vi.unstubAllGlobals();
});
