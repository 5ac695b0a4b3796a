"""How Deno runs the solver that this package carries."""

import contextlib
import os
import shutil
from importlib import metadata
from pathlib import Path

from deno import find_deno_bin

from ._deno_flags import DENO_FLAGS


def find_deno() -> str:
    """`find_deno_bin` looks only in this Python's own prefix. The package may come from another."""
    with contextlib.suppress(FileNotFoundError):
        return str(find_deno_bin())
    with contextlib.suppress(metadata.PackageNotFoundError):
        for file in metadata.files("deno") or []:
            if file.name in ("deno", "deno.exe") and os.path.isfile(file.locate()):
                return os.path.normpath(file.locate())
    on_path = shutil.which("deno")
    if on_path:
        return on_path
    raise FileNotFoundError("it is neither where its package put it nor on the PATH")


def command_for(entry: str) -> list[str]:
    return [find_deno(), *DENO_FLAGS, str(Path(__file__).with_name("_solver") / f"{entry}.js")]


def environment() -> dict[str, str]:
    return {**os.environ, "DENO_NO_UPDATE_CHECK": "1"}
