"""How Deno runs the solver that this package carries."""

import os
from pathlib import Path

from deno import find_deno_bin

from ._deno_flags import DENO_FLAGS


def command_for(entry: str) -> list[str]:
    return [find_deno_bin(), *DENO_FLAGS, str(Path(__file__).with_name("_solver") / f"{entry}.js")]


def environment() -> dict[str, str]:
    return {**os.environ, "DENO_NO_UPDATE_CHECK": "1"}
