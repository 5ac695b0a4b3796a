"""How Deno runs the solver that this package carries."""

import os
from pathlib import Path

from deno import find_deno_bin

# As in src/base/platform/runtime.ts.
_FLAGS = (
    "run --allow-all --unstable-webgpu --quiet --no-config --no-lock --cached-only --node-modules-dir=manual"
    " --v8-flags=--max-semi-space-size=16"
)


def command_for(entry: str) -> list[str]:
    return [find_deno_bin(), *_FLAGS.split(), str(Path(__file__).with_name("_solver") / f"{entry}.js")]


def environment() -> dict[str, str]:
    return {**os.environ, "DENO_NO_UPDATE_CHECK": "1"}
