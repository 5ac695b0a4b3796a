"""The arguments that name observations."""

import os
from collections.abc import Callable, Mapping, Sequence
from typing import Any, TypedDict

import numpy as np

from ._arguments import Words, mapping, number, numbers, text, words
from ._errors import InputError
from ._result import FilePath

Files = FilePath | Sequence[FilePath]


class ObservationOptions(TypedDict, total=False):
    """`pulsar` is a list of (mass, error). `bounds` has (low, high) for a column, with None for an open end.

    The last three are given once for all the files, or as a list with an entry, or None, for each.
    """

    pulsar: Sequence[tuple[float, float]]
    mass_radius: Files
    binary: Files
    bounds: Mapping[str, tuple[float | None, float | None]]
    mass_prior: tuple[float, float | str]
    mass_radius_columns: Words | Sequence[Words | None]
    binary_columns: Words | Sequence[Words | None]
    redshift: float | Sequence[float | None]


def _pair(name: str, value: Any, form: str) -> Sequence[Any]:
    ends = list(value) if np.iterable(value) and not isinstance(value, str) else []
    if len(ends) != 2:
        raise InputError(f"{name} takes {form}, not {value!r:.40}.")
    return ends


def _pulsars(name: str, value: Any) -> list[list[float]]:
    pairs = [value] if not np.iterable(value) or any(np.isscalar(one) for one in value) else value
    return [numbers(name, _pair(name, pair, "a list of (mass, error)")) for pair in pairs]


def _files(name: str, value: Any) -> list[str]:
    paths = [value] if isinstance(value, str) or not np.iterable(value) else value
    # Absolute, so that a likelihood finds them from any working folder.
    return [os.path.join(os.getcwd(), text(name, path)) for path in paths]


def _bounds(name: str, value: Any) -> dict[str, list[float | None]]:
    return {
        str(column): [
            None if end is None or end == unbounded else number(f"a bound of {column}", end)
            for end, unbounded in zip(_pair(name, span, "(low, high) for each column"), (-np.inf, np.inf), strict=True)
        ]
        for column, span in mapping(name, value).items()
    }


def _mass_prior(name: str, value: Any) -> list[float | str]:
    low, high = _pair(name, value, '(low, high) or (low, "max")')
    return [number(name, low), high if high == "max" else number(name, high)]


def _columns(name: str, value: Any) -> list[list[str] | None]:
    is_one = isinstance(value, str) or all(isinstance(word, str) and "," not in word for word in value)
    return [None if one is None else words(name, one) for one in ([value] if is_one else value)]


def _redshifts(name: str, value: Any) -> list[float | None]:
    return [None if one is None else number(name, one) for one in (value if np.iterable(value) else [value])]


OBSERVATIONS: dict[str, Callable[[str, Any], Any]] = {
    "pulsar": _pulsars,
    **dict.fromkeys(["mass_radius", "binary"], _files),
    "bounds": _bounds,
    "mass_prior": _mass_prior,
    **dict.fromkeys(["mass_radius_columns", "binary_columns"], _columns),
    "redshift": _redshifts,
}
