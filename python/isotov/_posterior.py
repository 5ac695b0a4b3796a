"""An ensemble's draws, weighted by their likelihood."""

import contextlib
import os
from collections.abc import Mapping
from typing import Any

import numpy as np

from ._errors import InputError
from ._frames import Array
from ._options import sent_options
from ._process import Process
from ._result import Figure, FilePath, Result, figure_or_file
from ._rows import Kind, results_of
from ._signatures import OPTIONS, PosteriorCalls


def _ask(request: Mapping[str, Any], kind: type[Kind]) -> Kind:
    with contextlib.closing(Process()) as process:
        (result,) = results_of(process, request, kind, False)
        return result


class Posterior(PosteriorCalls):
    """One row a quantity, with its `median`, `q05`, `q16`, `q84` and `q95`.

    Attributes:
        effective_samples: (Σw)²/Σw².
        log_evidence: The logarithm of the mean likelihood of the draws; NaN for a chain.
        log_evidence_error: Its standard error.
    """

    _weighed: dict[str, Any]

    def __init__(self, columns: dict[str, Array], end: dict[str, Any], notes: list[str]) -> None:
        super().__init__(columns, end, notes)
        self.effective_samples: float = end["effectiveSamples"]
        self.log_evidence: float = np.nan if end["logEvidence"] is None else end["logEvidence"]
        self.log_evidence_error: float = np.nan if end["logEvidenceError"] is None else end["logEvidenceError"]

    def _samples(self, options: dict[str, Any]) -> Result:
        return _ask({"call": "samples", **self._weighed, "options": options}, Result)

    def _plot(self, path: FilePath | None, options: dict[str, Any]) -> Figure | None:
        return self._draw("plot", path, options)

    def corner(self, path: FilePath | None = None) -> Figure | None:
        """The corner plot of the parameters; or, given a path, writes it as .svg or .png."""
        return self._draw("corner", path, {})

    def _draw(self, figure: str, path: FilePath | None, options: Mapping[str, Any]) -> Figure | None:
        request = {"call": "posteriorFigure", **self._weighed}
        return figure_or_file(lambda out: {**request, "options": {**options, figure: out}}, path)


def posterior(
    draws: FilePath | Mapping[str, Any], *, weights: str | None = None, log_weights: str | None = None
) -> Posterior:
    """Weighs an ensemble that has a `log_likelihood`, or sums up a chain from another sampler.

    Args:
        draws: A result, a DataFrame, a file or a run folder.
        weights: For a chain: "equal", or the column of its weights.
        log_weights: For a chain: the column of its weights' logarithms.
    """
    weighting = sent_options({"weights": weights, "log_weights": log_weights}, OPTIONS["posterior"])
    source: str | dict[str, Any]
    if isinstance(draws, str | os.PathLike):
        source = os.path.abspath(draws)
    elif isinstance(draws, Result):
        source = draws._sent()
    elif hasattr(draws, "keys"):
        source = Result({str(name): np.asarray(draws[name]) for name in draws}, {}, [])._sent()
    else:
        raise InputError(f"posterior takes a result, a file or a run folder, not {draws!r:.40}.")
    weighed = {"source": source, "weighting": weighting}
    found = _ask({"call": "posterior", **weighed}, Posterior)
    found._weighed = weighed
    return found
