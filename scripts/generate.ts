// Writes the files that are made from the source. A test fails while any of them is stale.

import { writeFileSync } from "node:fs";
import { pythonFiles } from "./python-signatures.js";
import { referencePage } from "./reference-page.js";

for (const [path, content] of Object.entries({ ...pythonFiles(), "docs/reference.md": referencePage() }))
  writeFileSync(path, content);
