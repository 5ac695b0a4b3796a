"""An ensemble's draws, weighted by their likelihood."""

import os
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ._errors import InputError
from ._frames import Array
from ._keywords import OPTIONS
from ._options import sent_options
from ._posterior_signatures import PosteriorCalls
from ._result import Figure, FilePath, Result, ask_alone, draw
from ._rows import load, result_alone

Draws = FilePath | Mapping[str, Any]


class Posterior(PosteriorCalls):
    """One row a quantity, with its `median`, `q05`, `q16`, `q84` and `q95`.

    `posterior["radius_km_at_1.4"]` is that quantity's row, as a dict.

    Attributes:
        effective_samples: How many independent samples the draws are worth.
        log_evidence: The logarithm of the prior's mean likelihood; NaN for another sampler's chain.
        log_evidence_error: Its standard error.
    """

    _weighed: dict[str, Any]
    _draws: list[Result | str]
    _most_shown = 100

    def __init__(self, columns: dict[str, Array], end: dict[str, Any], notes: list[str]) -> None:
        super().__init__(columns, end, notes)
        self.effective_samples: float = end["effectiveSamples"]
        self.log_evidence: float = np.nan if end["logEvidence"] is None else end["logEvidence"]
        self.log_evidence_error: float = np.nan if end["logEvidenceError"] is None else end["logEvidenceError"]

    def __missing__(self, name: str) -> Any:
        for row in np.flatnonzero(self["quantity"] == name):
            return {column: float(values[row]) for column, values in self.items() if column != "quantity"}
        raise KeyError(name)

    @property
    def draws(self) -> Result:
        """The result that this is the posterior of. Save it, and `isotov.posterior` reads it again."""
        if len(self._draws) > 1:
            raise InputError("this posterior is of several results. Take its samples().")
        return load(self._draws[0]) if isinstance(self._draws[0], str) else self._draws[0]

    def _samples(self, options: dict[str, Any]) -> Result:
        return result_alone({"call": "samples", **self._weighed, "options": options}, Result)

    def _plot(self, path: FilePath | None, ax: Any, options: dict[str, Any]) -> Figure | None:
        return draw(self._output("plot", options), path, ax)

    def _plot_matter(self, path: FilePath | None, ax: Any, options: dict[str, Any]) -> Figure | None:
        return draw(self._output("plotMatter", options), path, ax)

    def _corner(self, path: FilePath | None, ax: Any, options: dict[str, Any]) -> Figure | None:
        return draw(self._output("corner", {"cornerColumns": options.get("columns")}), path, ax)

    def _bands(self, options: dict[str, Any]) -> Result:
        return result_alone(self._output("bands", options), Result)

    def _export(self, folder: FilePath, options: dict[str, Any]) -> None:
        ask_alone(self._output("export", options, os.path.abspath(folder)))

    def _output(self, kind: str, options: Mapping[str, Any], place: str = "wanted") -> dict[str, Any]:
        given = {name: value for name, value in options.items() if value is not None}
        return {"call": "posteriorOutput", **self._weighed, "options": {**given, kind: place}}


def _each_of(given: Any) -> list[Result | str]:
    if isinstance(given, list | tuple):
        return [draws for one in given for draws in _each_of(one)]
    if isinstance(given, Posterior):
        return given._draws
    if isinstance(given, str | os.PathLike):
        return [os.path.abspath(given)]
    if isinstance(given, Result):
        return [given]
    if hasattr(given, "keys"):
        return [Result({str(name): np.asarray(given[name]) for name in given}, {}, [])]
    raise InputError(f"posterior takes a result, a file or a run folder, not {given!r:.40}.")


def _sent(draws: Sequence[Result | str]) -> list[Any]:
    return [one if isinstance(one, str) else one._sent() for one in draws]


def posterior(
    draws: Draws | Sequence[Draws], *, weights: str | None = None, log_weights: str | None = None
) -> Posterior:
    """Sums up the samples of `infer`, an ensemble that has a `log_likelihood`, or a chain from another sampler.

    Args:
        draws: A result, a DataFrame, a file or a run folder; or a list of runs of one model, with different seeds.
        weights: For a chain: "equal", or the column of its weights.
        log_weights: For a chain: the column of its weights' logarithms.
    """
    weighting = sent_options({"weights": weights, "log_weights": log_weights}, OPTIONS["posterior"])
    each = _each_of(draws)
    weighed = {"sources": _sent(each), "weighting": weighting}
    found = result_alone({"call": "posterior", **weighed}, Posterior)
    found._weighed, found._draws = weighed, each
    return found


def compare_models(results: Sequence[Draws]) -> Result:
    """One row a model, the most probable first, with its evidence and its Bayes factor against the first.

    Args:
        results: Posteriors, results or files, all weighed by the same observations.
    """
    return result_alone({"call": "compareModels", "sources": _sent(_each_of(results))}, Result)
