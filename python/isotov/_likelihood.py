"""The likelihood as a function of arrays, for samplers."""

from __future__ import annotations

import uuid
from collections.abc import Mapping
from typing import Any, Protocol

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError, warn
from ._frames import Array
from ._parametrisation import Parametrisation, tables_of
from ._process import Link
from ._result import Result
from ._table import Table, floats, parameter_values


class Solver(Protocol):
    """What a likelihood needs of the solver that made it."""

    def _open_link(self) -> Link: ...

    def _ensemble(self, source: Table, options: dict[str, Any], carried: Mapping[str, Any] | None = None) -> Result: ...


class Likelihood:
    """ln L of a model's parameters: (draws, parameters) gives (draws,), and one draw a float. It can be pickled.

    A draw that is no EOS, is out of bounds or lacks an observed star has -inf. The prior is the sampler's to add.

    Attributes:
        parameters: The names of theta's columns, in order.
        prior: The (low, high) of each that has a prior. A normal one ends four deviations from its mean.
        notes: How each file was read.
    """

    _UNKNOWN = 'some draws could not be solved to the accuracy, and are given -inf. Try backend="cpu" on them'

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
        draws = self._checked("theta", theta)
        values = self._at(np.atleast_2d(draws)) if draws.size else np.empty(0)
        unknown = np.isnan(values)
        if unknown.any():
            warn(self._UNKNOWN)
        values = np.where(unknown, -np.inf, values)
        return values if draws.ndim == 2 else float(values[0])

    def prior_transform(self, shares: ArrayLike) -> Array:
        """From the unit cube to parameters that follow the prior, as nested samplers ask. It takes one draw or many."""
        draws = self._checked("shares", shares)
        columns = np.empty((len(self.parameters), len(np.atleast_2d(draws))))
        self._ask("shares", np.atleast_2d(draws), columns)
        return columns.T.reshape(draws.shape)

    def _checked(self, name: str, given: Any) -> Array:
        draws = floats(name, self._from_columns(given) if hasattr(given, "keys") else given)
        if draws.ndim not in (1, 2) or (self.parameters and draws.shape[-1] != len(self.parameters)):
            raise InputError(
                f"{name} has the shape {draws.shape}. Give one row a draw, of {', '.join(self.parameters)}."
            )
        return draws

    def _from_columns(self, columns: Any) -> Array:
        missing = [name for name in self.parameters if name not in columns]
        if missing:
            raise InputError(f"theta has no {', '.join(missing)}. Give {', '.join(self.parameters)}.")
        values = [parameter_values(name, columns[name]) for name in self.parameters]
        return np.stack(np.broadcast_arrays(*values), axis=-1)

    def _at(self, draws: Array) -> Array:
        values = np.empty(len(draws))
        end = self._ask("theta", draws, values)
        # A new process, as in a pool, reads the files anew.
        for then, now in zip(self._inputs, end["inputs"], strict=True):
            if then != now:
                raise InputError(f"{then['name']} has changed since this likelihood was made. Make another.")
        return values

    def _ask(self, name: str, draws: Array, values: Array) -> dict[str, Any]:
        """Fills `values`, and gives the reply's last frame."""
        if not self.parameters:
            raise InputError("the function's parameters have no prior. Give it as prior.")
        columns = dict(zip(self.parameters, np.ascontiguousarray(draws.T), strict=True))
        with self._solver._open_link().turn() as process:
            for frame in process.ask({**self._request, name: columns, "order": self.parameters}):
                if frame["kind"] == "values":
                    process.read_into(values)
        return frame


class FunctionLikelihood(Likelihood):
    """The same for a user's own parametrisation. It can be pickled if that function can."""

    _UNKNOWN = (
        "some of the function's tables could not be read or solved, and are given -inf. Try solver.summary on one"
    )

    def __init__(self, solver: Solver, function: Parametrisation, options: dict[str, Any]) -> None:
        self._solver, self._function = solver, function
        self._options = {name: value for name, value in options.items() if name not in ("prior", "parameters")}
        self._request = {"call": "prior", "options": options}
        with solver._open_link().turn() as process:
            *said, end = process.ask(self._request)
        self.prior = {name: tuple(end["prior"][name]) for name in options.get("prior", [])}
        self.parameters = options.get("parameters", list(self.prior))
        self.notes = [frame["text"] for frame in said]

    def _at(self, draws: Array) -> Array:
        tables = tables_of(self._function, draws)
        made = {row: table for row, table in enumerate(tables) if table}
        values = np.full(len(draws), -np.inf)
        if made:
            # So that a parameter can be measured or bounded, as a model's can.
            carried = dict(zip(self.parameters, np.ascontiguousarray(draws[list(made)].T), strict=False))
            solved = self._solver._ensemble(
                Table._joined(list(made.values())), {**self._options, "masses": []}, carried
            )
            values[list(made)] = solved["log_likelihood"]
        return values
