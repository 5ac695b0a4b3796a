"""Equations of state that are given as arrays."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._frames import Array
from ._unit_names import PARAMETER_UNITS
from ._units import has_unit, in_unit


def parameter_values(name: str, values: Any) -> Array:
    """The values of a model's parameter, in its own unit."""
    return floats(name, in_unit(name, values, PARAMETER_UNITS.get(name, "")))


def floats(name: str, values: Any) -> Array:
    """Contiguous float64, with NaN for what is masked or missing."""
    values = in_unit(name, values)
    try:
        if np.iscomplexobj(values):
            raise TypeError("it is complex")
        if isinstance(values, np.ma.MaskedArray):
            values = np.where(values.mask, np.nan, values.data.astype(np.float64))
        elif hasattr(values, "isna"):
            values = values.to_numpy(dtype=np.float64, na_value=np.nan)
        return np.asarray(values, dtype=np.float64, order="C")
    except (TypeError, ValueError) as error:
        raise InputError(f'"{name}" must be real numbers{_first_fault(values) or f" ({error})"}.') from None


def _first_fault(values: Any) -> str:
    for row, value in enumerate(values if hasattr(values, "__iter__") else []):
        try:
            np.asarray(value, dtype=complex)
        except (TypeError, ValueError):
            return f", but row {row} is {value!r:.40}"
    return ""


def _reals(name: str, values: Any) -> Array:
    """As `floats`, but a plain array of numbers is left as it is."""
    is_plain = (
        isinstance(values, np.ndarray) and values.dtype.kind in "fiu" and not isinstance(values, np.ma.MaskedArray)
    )
    return np.asarray(values) if is_plain else floats(name, values)


def _tables_in(name: str, values: Any) -> Array | list[Array]:
    """One table, a matrix of them, or a list of any lengths."""
    is_loose = isinstance(values, list | tuple) or str(getattr(values, "dtype", "")) == "object"
    if is_loose and np.iterable(values) and np.ndim(next(iter(values), 0)) > 0:
        tables = [_reals(f"{name}[{index}]", table) for index, table in enumerate(values)]
        if any(table.ndim != 1 for table in tables):
            raise InputError(f'each entry of "{name}" must be a 1-D array: the rows of one table.')
        return tables
    array = _reals(name, values)
    if array.ndim not in (1, 2) or array.size == 0:
        raise InputError(f'"{name}" has the shape {array.shape}. Give one table as 1-D, or one table a row as 2-D.')
    return array


class Table:
    """One equation of state, or many, from arrays.

    Args:
        p: The pressure. 1-D is one EOS; 2-D, or a list of arrays, has one EOS a row.
        eps: The energy density. A 1-D array beside a 2-D one serves every EOS.
        n: The baryon density, in any usual unit. It sets the baryon mass.
        units: mev-fm3, cgs, si, fm-4, mev4, km-2, m-2, cm-2, msun or gev-fm3.
        names: For the column `eos`: a name, or one for each EOS.

    Quantities and columns with astropy's units are converted, whatever `units` says.
    NumPy arrays are not copied, and an ensemble reads them a batch at a time, so they may be memory maps.
    """

    def __init__(
        self,
        p: ArrayLike | Sequence[ArrayLike],
        eps: ArrayLike | Sequence[ArrayLike],
        n: ArrayLike | Sequence[ArrayLike] | None = None,
        *,
        units: str = "mev-fm3",
        names: str | Sequence[str] | None = None,
    ) -> None:
        if has_unit(p) != has_unit(eps):
            raise InputError('only one of "p" and "eps" has a unit. Give both with their units, or both bare.')
        if has_unit(p):
            p, eps, units = in_unit("p", p, "MeV/fm^3"), in_unit("eps", eps, "MeV/fm^3"), "mev-fm3"
        n = in_unit("n", n, "fm^-3")
        given = {
            key: _tables_in(key, value) for key, value in {"p": p, "eps": eps, "n": n}.items() if value is not None
        }
        many = {key: value for key, value in given.items() if isinstance(value, list) or value.ndim == 2}
        count = len(next(iter(many.values()))) if many else 1
        self._units = units
        self._columns: dict[str, Array | list[Array]] = {}
        for key, value in given.items():
            tables = many[key] if key in many else np.broadcast_to(value, (count, len(value)))
            if len(tables) != count:
                raise InputError(f'"{next(iter(many))}" has {count} tables, but "{key}" has {len(tables)}.')
            rows = np.array([len(table) for table in tables], dtype=np.float64)
            if key == "p":
                self._rows = rows
            for index in np.flatnonzero(rows != self._rows)[:1]:
                raise InputError(
                    f'table {index}: "p" has {self._rows[index]:.0f} rows, but "{key}" has {rows[index]:.0f}. '
                    "Give a value of each for every row."
                )
            self._columns[key] = tables
        self._names = None if names is None else [names] if isinstance(names, str) else [str(name) for name in names]
        if self._names is not None and len(self._names) != count:
            raise InputError(f'there are {count} tables, but {len(self._names)} "names". Give one for each.')

    @staticmethod
    def _joined(tables: "Sequence[Table]") -> "Table":
        """Tables of one EOS each, as one."""
        first = tables[0]
        if any((table._units, table._columns.keys()) != (first._units, first._columns.keys()) for table in tables):
            raise InputError("the function's tables differ in their units, or in having n. Make them all alike.")
        return Table(
            **{key: [table._columns[key][0] for table in tables] for key in first._columns},
            units=first._units,
            names=None,
        )

    def __len__(self) -> int:
        """The number of EOSs."""
        return len(self._rows)

    def __repr__(self) -> str:
        return f"<isotov.Table: {len(self)} of up to {self._rows.max():.0f} rows, in {self._units}>"

    def _part(self, start: int, end: int, names: list[str] | None = None) -> dict[str, Any]:
        """These tables, as the solver takes them. `names` are for those that have none."""
        return {
            **{key: np.concatenate(tables[start:end], dtype=np.float64) for key, tables in self._columns.items()},
            "units": self._units,
            "rows": self._rows[start:end],
            "names": self._names[start:end] if self._names else names or [str(index) for index in range(start, end)],
        }

    def _each(self, place: int) -> list[dict[str, Any]]:
        """`place` tells it from other tables in the same call."""
        return [
            self._part(index, index + 1, [f"table {place + index}" if place or len(self) > 1 else "table"])
            for index in range(len(self))
        ]
