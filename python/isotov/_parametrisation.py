"""A user's own functions: a parametrisation of the EOS, and a further term of ln L."""

import warnings
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._frames import Array
from ._result import Result
from ._table import Table, floats

#: From one draw's parameters to its table, or to None if they give no EOS.
Parametrisation = Callable[[Array], Table | None]


def name_of(function: Any) -> str:
    return str(getattr(function, "__qualname__", type(function).__name__))


def tables_of(function: Parametrisation, draws: Array) -> list[Table | None]:
    tables = [function(theta) for theta in draws]
    for table in tables:
        if table is not None and not (isinstance(table, Table) and len(table) == 1):
            raise InputError(f"{name_of(function)} must give an isotov.Table of one EOS, or None, not {table!r:.60}.")
    return tables


def _probed(term: Callable[[Result], ArrayLike], rows: Result) -> Array:
    """The term at made-up rows, by which it is told from other terms. It need not be able to take those."""
    with warnings.catch_warnings(), np.errstate(all="ignore"):
        warnings.simplefilter("ignore")
        try:
            return np.atleast_1d(floats("extra_term", term(rows)))
        except Exception:
            return np.empty(0)


def answers_of(
    model: Any, order: Sequence[str], extra_term: Callable[[Result], ArrayLike] | None
) -> Callable[[str, bool, Result], Any]:
    """What answers the solver when it asks for one of the two functions at a batch of draws.

    `order` has the names of the parametrisation's parameters, as the user gave them.
    """

    def answer(role: str, is_probe: bool, draws: Result) -> Any:
        if extra_term and role == "extraTerm":
            return _probed(extra_term, draws) if is_probe else np.atleast_1d(floats("extra_term", extra_term(draws)))
        tables = tables_of(model, np.stack([draws[name] for name in order], axis=-1))
        return [table and table._part(0, 1, ["the function's table"]) for table in tables]

    return answer
