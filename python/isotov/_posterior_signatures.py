"""The signatures of a Posterior's methods. `npm run generate` writes this file from the table of options."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import Any, NoReturn

from ._arguments import Samples, Words
from ._keywords import OPTIONS
from ._options import sent_options
from ._result import Figure, FilePath, Result


class PosteriorCalls(Result, ABC):
    """The methods of a Posterior that take options."""

    def plot(
        self,
        path: FilePath | None = None,
        *,
        model: FilePath | None = None,
        whole_eos: bool | None = None,
        mass_radius: Samples | Sequence[Samples] | None = None,
        ax: Any = None,
        **unknown: NoReturn,
    ) -> Figure | None:
        """The bands of R and Lambda against mass, under the observations.

        Args:
            path: A .pdf, .svg or .png file to write, in place of returning the figure.
            model: for bands and exports, where the result does not name its model, as CSV does not.
            whole_eos: count each draw's matter at every density that it has, and not only up to the centre of its
                heaviest star.
            mass_radius: the samples whose contours are drawn under the bands (a file, or a pattern such as events/*.h5;
                default: the files that the result names).
            ax: Matplotlib's axes to draw on: one for the first panel, or one for each panel.
        """
        return self._plot(path, ax, sent_options(locals(), OPTIONS["bands"]))

    def plot_matter(
        self,
        path: FilePath | None = None,
        *,
        model: FilePath | None = None,
        whole_eos: bool | None = None,
        mass_radius: Samples | Sequence[Samples] | None = None,
        ax: Any = None,
        **unknown: NoReturn,
    ) -> Figure | None:
        """The bands of the pressure and the squared sound speed against density.

        Args:
            path: A .pdf, .svg or .png file to write, in place of returning the figure.
            model: for bands and exports, where the result does not name its model, as CSV does not.
            whole_eos: count each draw's matter at every density that it has, and not only up to the centre of its
                heaviest star.
            mass_radius: the samples whose contours are drawn under the bands (a file, or a pattern such as events/*.h5;
                default: the files that the result names).
            ax: Matplotlib's axes to draw on: one for the first panel, or one for each panel.
        """
        return self._plot_matter(path, ax, sent_options(locals(), OPTIONS["bands"]))

    def corner(
        self,
        path: FilePath | None = None,
        *,
        columns: Words | None = None,
        ax: Any = None,
        **unknown: NoReturn,
    ) -> Figure | None:
        """The corner plot. For n columns, it takes n by n axes.

        Args:
            path: A .pdf, .svg or .png file to write, in place of returning the figure.
            columns: the columns of the corner plot (default: R and Lambda at 1.4 Msun, the maximum mass, and the
                parameters that the data constrain).
            ax: Matplotlib's axes to draw on: one for the first panel, or one for each panel.
        """
        return self._corner(path, ax, sent_options(locals(), OPTIONS["corner"]))

    def bands(
        self,
        *,
        model: FilePath | None = None,
        whole_eos: bool | None = None,
        mass_radius: Samples | Sequence[Samples] | None = None,
        **unknown: NoReturn,
    ) -> Result:
        """The numbers of every band: one row for each quantity and each mass or density.

        Args:
            model: for bands and exports, where the result does not name its model, as CSV does not.
            whole_eos: count each draw's matter at every density that it has, and not only up to the centre of its
                heaviest star.
            mass_radius: the samples whose contours are drawn under the bands (a file, or a pattern such as events/*.h5;
                default: the files that the result names).
        """
        return self._bands(sent_options(locals(), OPTIONS["bands"]))

    def export(
        self,
        folder: FilePath,
        *,
        export_as: str | None = None,
        count: int | None = None,
        model: FilePath | None = None,
        **unknown: NoReturn,
    ) -> None:
        """Writes draws of equal weight, one file each.

        Args:
            folder: A new folder.
            export_as: each file is the EOS as a table, or for nmma the R, M and Lambda of its stable stars (tables |
                nmma; default: tables).
            count: the number of draws of equal weight (default: as many as are effective).
            model: for bands and exports, where the result does not name its model, as CSV does not.
        """
        self._export(folder, sent_options(locals(), OPTIONS["export"]))

    def samples(
        self,
        count: int | None = None,
        **unknown: NoReturn,
    ) -> Result:
        """Draws of equal weight.

        Args:
            count: the number of draws of equal weight (default: as many as are effective).
        """
        return self._samples(sent_options(locals(), OPTIONS["samples"]))

    @abstractmethod
    def _plot(self, path: FilePath | None, ax: Any, options: dict[str, Any]) -> Figure | None: ...

    @abstractmethod
    def _plot_matter(self, path: FilePath | None, ax: Any, options: dict[str, Any]) -> Figure | None: ...

    @abstractmethod
    def _corner(self, path: FilePath | None, ax: Any, options: dict[str, Any]) -> Figure | None: ...

    @abstractmethod
    def _bands(self, options: dict[str, Any]) -> Result: ...

    @abstractmethod
    def _export(self, folder: FilePath, options: dict[str, Any]) -> None: ...

    @abstractmethod
    def _samples(self, options: dict[str, Any]) -> Result: ...
