"""The stable stars of one EOS or of many, as functions of their mass."""

from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from ._errors import InputError
from ._frames import Array
from ._result import Result
from ._table import floats
from ._unit_names import KM_PER_MSUN
from ._units import in_unit

Twin = Literal["larger", "smaller"]
_Branch = dict[str, Array]


def _branches_of(stars: Result, rows: slice) -> list[_Branch]:
    """Each run of stable stars, from the lowest central pressure up. Rounding must not make a mass fall within one."""
    stable = np.flatnonzero(stars["stable"][rows] & (stars["status"][rows] == "ok"))
    branches = []
    for run in np.split(stable, np.flatnonzero(np.diff(stable) > 1) + 1) if len(stable) else []:
        masses = stars["mass_msun"][rows][run]
        rising = run[np.unique(np.maximum.accumulate(masses), return_index=True)[1]]
        branches.append(
            {name: stars[name][rows][rising] for name in ("mass_msun", "radius_km", "lambda", "baryon_mass_msun")}
        )
    return branches


class Family:
    """The stable stars, as functions of the mass in Msun. It needs no solver, and can be pickled.

    Each function takes a mass or an array of them. For many EOSs, its result has one more axis, the first.
    A mass that no stable star has gives NaN. Where twin stars share a mass, `twin` chooses: "larger" is the star
    of lowest central pressure, as in a summary, and "smaller" that of the highest.

    Attributes:
        names: The name of each EOS.
        max_mass: The greatest mass of a stable star, in Msun; for many EOSs, an array.
        min_mass: The least that was solved.
        reaches_maximum: False for a table that ends while the mass is still rising. Heavier stars may then exist.
    """

    def __init__(self, stars: Result, each: int, is_one: bool) -> None:
        self._is_one = is_one
        self._branches = [_branches_of(stars, slice(start, start + each)) for start in range(0, stars.rows, each)]
        self.names: list[str] = list(stars["eos"][::each])
        ends = [[float(branch["mass_msun"][end]) for branch in own for end in (0, -1)] for own in self._branches]
        heaviest = [max(own, default=np.nan) for own in ends]
        reaches = [not is_stable for is_stable in stars["stable"][each - 1 :: each]]
        self._collapses_above = [
            top if is_maximum else np.inf for top, is_maximum in zip(heaviest, reaches, strict=True)
        ]
        self.reaches_maximum: Any = self._shaped(reaches)
        self.max_mass: Any = self._shaped(heaviest)
        self.min_mass: Any = self._shaped([min(own, default=np.nan) for own in ends])

    def __repr__(self) -> str:
        return f"<isotov.Family of {self.names[0] if self._is_one else f'{len(self.names)} EOSs'}>"

    def radius(self, mass: ArrayLike, *, twin: Twin = "larger", black_hole: bool = False) -> Any:
        """The areal radius, in km. With `black_hole`, a mass above the maximum has its Schwarzschild radius."""
        return self._at("radius_km", mass, twin, 2 * KM_PER_MSUN if black_hole else np.nan)

    def tidal_deformability(self, mass: ArrayLike, *, twin: Twin = "larger", black_hole: bool = False) -> Any:
        """The dimensionless Lambda. With `black_hole`, a mass above the maximum has 0."""
        return self._at("lambda", mass, twin, 0 if black_hole else np.nan)

    def baryon_mass(self, mass: ArrayLike, *, twin: Twin = "larger") -> Any:
        """The baryon mass, in Msun."""
        return self._at("baryon_mass_msun", mass, twin, np.nan)

    def _at(self, column: str, mass: ArrayLike, twin: Twin, above_per_msun: float) -> Any:
        if twin not in ("larger", "smaller"):
            raise InputError(f'twin is "larger" or "smaller", not {twin!r:.40}.')
        masses = floats("mass", in_unit("mass", mass, "Msun"))
        rows = []
        for branches, top in zip(self._branches, self._collapses_above, strict=True):
            values = np.where(masses > top, above_per_msun * masses, np.nan)
            for branch in branches if twin == "larger" else reversed(branches):
                logs = np.interp(masses, branch["mass_msun"], np.log(branch[column], dtype=float), np.nan, np.nan)
                values = np.where(np.isnan(values), np.exp(logs), values)
            rows.append(values)
        return self._shaped(rows)

    def _shaped(self, rows: list[Any]) -> Any:
        return np.array(rows)[0] if self._is_one else np.array(rows)
