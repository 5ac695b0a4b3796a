"""The likelihood as a function of arrays, for samplers."""

from __future__ import annotations

import uuid
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError, warn
from ._frames import Array
from ._table import floats, parameter_values

if TYPE_CHECKING:
    from ._front import Solver


class Likelihood:
    """ln L of a model's parameters: (draws, parameters) gives (draws,), and one draw a float. It can be pickled.

    A draw that is no EOS, is out of bounds or lacks an observed star has -inf. The prior is the sampler's to add.

    Attributes:
        parameters: The names of theta's columns, in order.
        prior: The (low, high) that `ensemble(sample=...)` draws each from, where it has one.
        notes: How each file was read.
    """

    def __init__(self, solver: Solver, model: str, options: dict[str, Any]) -> None:
        self._solver = solver
        self._request = {"call": "likelihood", "id": uuid.uuid4().hex, "eos": [model], "options": options}
        with solver._open_link().turn() as process:
            *said, end = process.ask(self._request)
        self.parameters: list[str] = end["parameters"]
        self.prior: dict[str, tuple[float, float]] = {name: tuple(span) for name, span in end["prior"].items()}
        self.notes: list[str] = [frame["text"] for frame in said]
        self._inputs = end["inputs"]

    def __call__(self, theta: ArrayLike) -> Any:
        if hasattr(theta, "keys"):
            theta = self._from_columns(theta)
        draws = floats("theta", theta)
        if draws.ndim not in (1, 2) or draws.shape[-1] != len(self.parameters):
            raise InputError(
                f"theta has the shape {draws.shape}. Give one row a draw, of {', '.join(self.parameters)}."
            )
        values = self._at(np.atleast_2d(draws))
        return values if draws.ndim == 2 else float(values[0])

    def _from_columns(self, columns: Any) -> Array:
        missing = [name for name in self.parameters if name not in columns]
        if missing:
            raise InputError(f"theta has no {', '.join(missing)}. Give {', '.join(self.parameters)}.")
        values = [parameter_values(name, columns[name]) for name in self.parameters]
        return np.stack(np.broadcast_arrays(*values), axis=-1)

    def _at(self, draws: Array) -> Array:
        values = np.empty(len(draws))
        if len(draws) == 0:
            return values
        columns = dict(zip(self.parameters, np.ascontiguousarray(draws.T), strict=True))
        with self._solver._open_link().turn() as process:
            for frame in process.ask({**self._request, "theta": columns}):
                if frame["kind"] == "values":
                    process.read_into(values)
        # A new process, as in a pool, reads the files anew.
        for then, now in zip(self._inputs, frame["inputs"], strict=True):
            if then != now:
                raise InputError(f"{then['name']} has changed since this likelihood was made. Make another.")
        unknown = np.isnan(values)
        if unknown.any():
            warn('some draws could not be solved to the accuracy, and are given -inf. Try backend="cpu" on them')
        return np.where(unknown, -np.inf, values)
