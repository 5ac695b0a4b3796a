// Runs once, before all the tests.

import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

export default function setUp() {
  // No test may write to the user's own cache folder.
  const cache = mkdtempSync(join(tmpdir(), "isotov-test-"));
  process.env.ISOTOV_CACHE = cache;
  // No test reaches the network, and reading these certificates would double the start of each command.
  delete process.env.NODE_EXTRA_CA_CERTS;
  return () => rmSync(cache, { recursive: true });
}
