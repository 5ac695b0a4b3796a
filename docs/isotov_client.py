"""A client for `isotov serve`, to copy into a sampler."""

import json
import subprocess

import numpy as np


class Isotov:
    def __init__(self, model: str, *options: str) -> None:
        command = ["isotov", "serve", model, *options]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True)

    def __call__(self, **params: object) -> dict[str, np.ndarray]:
        """One row for each draw. A mass that a draw does not reach gives NaN."""
        request = {"params": {name: np.atleast_1d(values).tolist() for name, values in params.items()}}
        print(json.dumps(request), file=self.process.stdin, flush=True)
        reply = json.loads(self.process.stdout.readline())
        if "error" in reply:
            raise ValueError(reply["error"])
        columns = reply["columns"].items()
        return {name: np.array(values, dtype=str if name == "status" else float) for name, values in columns}

    def __enter__(self) -> "Isotov":
        return self

    def __exit__(self, *_: object) -> None:
        self.process.communicate()


if __name__ == "__main__":
    with Isotov("bag", "--masses", "1.4") as solve:
        stars = solve(B=np.linspace(60, 120, 4))
        print(stars["max_mass_msun"], stars["radius_km_at_1.4"])
