"""Arguments of the plain kinds. Each function takes the option's name, for its message."""

import math
import os
from collections.abc import Mapping, Sequence
from numbers import Real
from typing import Any

from ._errors import InputError
from ._table import floats

Words = str | Sequence[str]


def number(name: str, value: Any) -> float:
    if not isinstance(value, Real) or isinstance(value, bool) or not math.isfinite(value):
        raise InputError(f"{name} takes a finite number, not {value!r:.40}.")
    return float(value)


def numbers(name: str, value: Any) -> list[float]:
    return [number(name, one) for one in floats(name, value).ravel().tolist()]


def text(name: str, value: Any) -> str:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{name} takes a text, not {value!r:.40}.")
    return os.fsdecode(value)


def words(name: str, value: Any) -> list[str]:
    return [text(name, word) for word in (value.split(",") if isinstance(value, str) else value)]


def mapping(name: str, value: Any) -> Mapping[Any, Any]:
    if not isinstance(value, Mapping):
        raise InputError(f"{name} takes a dict, not {value!r:.40}.")
    return value
