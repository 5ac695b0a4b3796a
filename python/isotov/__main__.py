"""The `isotov` command."""

import os
import subprocess
import sys

from ._runtime import command_for, environment


def main() -> None:
    try:
        command = [*command_for("cli"), *sys.argv[1:]]
    except OSError as error:
        print(f"isotov: error: cannot start Deno ({error}). Run: pip install --force-reinstall deno", file=sys.stderr)
        sys.exit(3)
    if sys.platform == "win32":
        sys.exit(subprocess.call(command, env=environment()))
    os.execve(command[0], command, environment())


if __name__ == "__main__":
    main()
