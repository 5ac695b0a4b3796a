"""Python's arguments as the library takes them. Their values are checked there."""

import difflib
import os
from collections.abc import Callable, Collection, Mapping, Sequence
from typing import Any, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Words, mapping, number, numbers, text, words
from ._errors import InputError
from ._frames import Array
from ._observations import OBSERVATIONS, ObservationOptions
from ._result import FilePath
from ._table import Table, floats

Eos = FilePath | Table


class TableOptions(TypedDict, total=False):
    """How tables are read."""

    interpolation: str
    crust: FilePath
    columns: Words
    units: str
    crust_columns: Words
    crust_units: str


class GridOptions(TableOptions, total=False):
    """Which stars, and what of them. `from_` is the command's --from."""

    stars: int
    from_: float
    to: float
    at: ArrayLike
    central: str
    observables: str
    extra: Words
    conversion: str


class GridRunOptions(GridOptions, total=False):
    run_dir: FilePath


class LikelihoodOptions(TableOptions, ObservationOptions, total=False):
    """`parameters` names the columns of theta."""

    parameters: Words
    conversion: str


class SummaryOptions(TableOptions, ObservationOptions, total=False):
    masses: ArrayLike
    observables: str
    extra: Words
    conversion: str
    curve: int


class EnsembleOptions(SummaryOptions, total=False):
    """`params` is a file, a mapping of columns, a DataFrame or an array of records."""

    params: Any
    sample: int
    seed: int
    prior: Mapping[str, tuple[float, float] | float] | str
    rename: Mapping[str, str]
    id_column: str
    run_dir: FilePath


class StarOptions(TableOptions, total=False):
    mass: float
    at: float
    central: str
    branch: int
    formulation: str
    points: int
    extent: float


def _prior(name: str, value: Any) -> dict[str, list[float]] | str:
    if isinstance(value, str):
        return value
    ranges = {key: numbers(f"the prior of {key}", span) for key, span in mapping(name, value).items()}
    if any(len(span) not in (1, 2) for span in ranges.values()):
        raise InputError("a prior is (low, high) for each parameter.")
    return {key: [span[0], span[-1]] for key, span in ranges.items()}


def _params(name: str, value: Any) -> str | dict[str, Array | list[str]]:
    if isinstance(value, str | os.PathLike):
        return os.fsdecode(value)
    keys = getattr(getattr(value, "dtype", None), "names", None) or (value.keys() if hasattr(value, "keys") else None)
    if keys is None:
        raise InputError(f'{name} takes a file, or a column for each parameter, as in {{"B": [55, 60]}}.')
    columns: dict[str, Array] = {}
    for key in keys:
        column = value[key]
        is_text = np.size(column) > 0 and isinstance(
            np.asarray(column, dtype=object if isinstance(column, list) else None).flat[0], str
        )
        columns[str(key)] = np.asarray(column, dtype=str) if is_text else floats(key, column)
        if columns[str(key)].ndim > 1:
            raise InputError(f'"{key}" has the shape {np.shape(column)}. Give one value a draw.')
    rows = max((column.size for column in columns.values()), default=0)
    whole = {key: np.full(rows, column) if column.ndim == 0 else column for key, column in columns.items()}
    return {key: column.tolist() if column.dtype.kind == "U" else column for key, column in whole.items()}


_CONVERTERS: dict[str, Callable[[str, Any], Any]] = {
    **dict.fromkeys(["stars", "from_", "to", "curve", "sample", "seed", "mass", "branch", "points", "extent"], number),
    **dict.fromkeys(["columns", "crust_columns", "extra", "parameters"], words),
    **dict.fromkeys(["at", "masses"], numbers),
    "prior": _prior,
    "params": _params,
    "rename": lambda name, value: dict(mapping(name, value)),
}


def camel_case(name: str) -> str:
    first, *rest = name.split("_")
    return first + "".join(word.capitalize() for word in rest)


def sent_options(options: Mapping[str, Any], kind: type) -> dict[str, Any]:
    known: Collection[str] = kind.__annotations__
    sent: dict[str, Any] = {}
    for given, value in options.items():
        name = "from_" if given == "from" else given
        if name not in known:
            near = "".join(f' Did you mean "{word}"?' for word in difflib.get_close_matches(name, known, 1))
            raise InputError(f'there is no option "{name}" here.{near} There are {", ".join(known)}.')
        if value is not None and name in OBSERVATIONS:
            sent.setdefault("observed", {})[camel_case(name)] = OBSERVATIONS[name](name, value)
        elif value is not None:
            convert = number if kind is StarOptions and name == "at" else _CONVERTERS.get(name, text)
            sent[camel_case(name)] = convert(name, value)
    return sent


def sent_eos(eos: Eos | Sequence[Eos]) -> list[Any]:
    """One entry for each EOS."""
    sent: list[Any] = []
    for one in [eos] if isinstance(eos, str | os.PathLike | Table) or not np.iterable(eos) else eos:
        sent += one._each(len(sent)) if isinstance(one, Table) else [sent_name(one)]
    return sent


def sent_name(eos: Any) -> str:
    if not isinstance(eos, str | os.PathLike) or eos == "-":
        raise InputError(f"an EOS is a name, a path or an isotov.Table, not {eos!r:.40}.")
    return os.fsdecode(eos)
