"""Builds the solver into the package, from the TypeScript beside this folder. A source archive has it already."""

import shutil
import subprocess
from pathlib import Path
from typing import Any

from deno import find_deno_bin
from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class SolverHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        checkout = Path(self.root).parent
        solver = Path(self.root, "isotov", "_solver")
        if not (checkout / "scripts" / "bundle.mjs").exists():
            return
        node, npm = shutil.which("node"), shutil.which("npm")
        # In pip's isolated build, only the PATH leads to Deno.
        deno = shutil.which("deno") or find_deno_bin()
        if not (checkout / "node_modules" / "esbuild").exists():
            install = [npm, "ci", "--include=dev", "--ignore-scripts", "--no-audit"] if npm else [deno, "install"]
            subprocess.run(install, cwd=checkout, check=True)
        runtime = [node] if node else [deno, "run", "--allow-all", "--no-lock"]
        subprocess.run([*runtime, "scripts/bundle.mjs", str(solver)], cwd=checkout, check=True)
        shutil.copy(checkout / "LICENSE", solver)
