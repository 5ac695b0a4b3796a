"""How Deno is started. `npm run generate` writes this file from src/base/platform/runtime.ts."""

DENO_FLAGS = (
    "run",
    "--allow-all",
    "--unstable-webgpu",
    "--quiet",
    "--no-config",
    "--no-lock",
    "--cached-only",
    "--node-modules-dir=manual",
    "--v8-flags=--max-semi-space-size=16",
)
