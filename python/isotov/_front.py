"""The Solver."""

from __future__ import annotations

import os
import uuid
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ._errors import MachineError
from ._likelihood import Likelihood
from ._options import (
    EnsembleOptions,
    Eos,
    GridOptions,
    GridRunOptions,
    LikelihoodOptions,
    StarOptions,
    SummaryOptions,
    camel_case,
    sent_eos,
    sent_name,
    sent_options,
)
from ._posterior import posterior
from ._process import Link, Process
from ._result import Result, Star, Validation
from ._rows import Kind, results_of
from ._table import Table

if TYPE_CHECKING:
    from typing_extensions import Unpack

# A pool unpickles a solver anew for each task. All copies of one solver in a worker share one warm process.
_links_of_copies: dict[str, Link] = {}


def _link_for(options: Mapping[str, Any]) -> Link:
    def prepare(process: Process) -> None:
        *_, end = process.ask({"call": "open", "options": options})
        process.adapter = end["adapter"]

    return Link(prepare)


class Solver:
    """Solves stars, in one process that stays warm. Close it, or use it in a `with`.

    Threads may share it, and take turns. It can be pickled, and survives `fork`: each Python process gets a solver
    process of its own. Ctrl-C stops a call, and the next call starts afresh.

    Args:
        accuracy: fast (2e-3), standard (1e-4) or high (2e-5).
        backend: auto takes a GPU, then a software adapter, then the CPU. gpu never falls back.
        adapter: Part of an adapter's name, or a card's index, PCI address or UUID.
        require_hardware: Fail where there is no hardware GPU.
        threads: Worker threads. Default: the cores that this process was allotted.
        batch_size: The most stars in one dispatch.
        progress: Whether long calls show a bar. Default: in a terminal or a notebook.

    The methods' options are the commands', in snake case.
    """

    def __init__(
        self,
        *,
        accuracy: str = "standard",
        backend: str = "auto",
        adapter: str | int | None = None,
        require_hardware: bool | None = None,
        threads: int | None = None,
        batch_size: int | None = None,
        progress: bool | None = None,
    ) -> None:
        options = {
            "accuracy": accuracy,
            "backend": backend,
            "adapter": None if adapter is None else str(adapter),
            "require_hardware": require_hardware,
            "threads": threads,
            "batch_size": batch_size,
        }
        self._options = {camel_case(name): value for name, value in options.items() if value is not None}
        self._progress = progress
        self._id = uuid.uuid4().hex
        self._home = os.getpid()
        self._link: Link | None = _link_for(self._options)
        with self._link.turn():
            pass

    @property
    def adapter(self) -> dict[str, str]:
        """What solves the stars: its `kind` (hardware, software or cpu), `name` and `runtime`."""
        with self._open_link().turn() as process:
            return process.adapter

    def grid(self, eos: Eos | Sequence[Eos], **options: Unpack[GridRunOptions]) -> Result:
        """One row a star, EOS by EOS: `stars` of each from `from_` to `to`, or those `at` given central values."""
        return self._call(_grid(eos, options), Result)

    def grid_batches(self, eos: Eos | Sequence[Eos], **options: Unpack[GridRunOptions]) -> Iterator[Result]:
        """`grid` in flat memory. The last batch has the whole provenance."""
        return self._batches(_grid(eos, options))

    def summary(self, eos: Eos | Sequence[Eos], **options: Unpack[SummaryOptions]) -> Result:
        """One row an EOS: its maximum mass, and its radius and Lambda at `masses`."""
        return self._call(
            {"call": "summary", "eos": sent_eos(eos), "options": sent_options(options, SummaryOptions)}, Result
        )

    def ensemble(self, source: Eos, **options: Unpack[EnsembleOptions]) -> Result:
        """The summary of each draw: of a model, with `params` or `sample`; or of a Table, a folder or a file of many.

        A draw that is no EOS, or a bad table among many, is a row whose `status` says why.
        """
        return self._call(_ensemble(source, options), Result)

    def ensemble_batches(self, source: Eos, **options: Unpack[EnsembleOptions]) -> Iterator[Result]:
        """`ensemble` in flat memory. The last batch has the whole provenance."""
        return self._batches(_ensemble(source, options))

    def likelihood(self, model: str, **options: Unpack[LikelihoodOptions]) -> Likelihood:
        """ln L as a function of the model's parameters, for a sampler. The observations are read here, once."""
        return Likelihood(self, sent_name(model), sent_options(options, LikelihoodOptions))

    posterior = staticmethod(posterior)

    def star(self, eos: Eos, **options: Unpack[StarOptions]) -> Star:
        """The star of this `mass`, or `at` this central value. It is solved on the CPU unless the backend is gpu."""
        return self._call({"call": "star", "eos": sent_eos(eos), "options": sent_options(options, StarOptions)}, Star)

    def validate(self, eos: Eos | Sequence[Eos], **options: Unpack[GridOptions]) -> Validation:
        """Every star of a grid on the GPU against the CPU reference. See the result's `passed`."""
        request = {"call": "validate", "eos": sent_eos(eos), "options": sent_options(options, GridOptions)}
        return self._call(request, Validation)

    def close(self) -> None:
        """Ends the solver process. Results stay usable."""
        link, self._link = self._link, None
        if link:
            link.close()

    def __enter__(self) -> Solver:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def __getstate__(self) -> dict[str, Any]:
        return {**self.__dict__, "_link": None}

    def __setstate__(self, state: dict[str, Any]) -> None:
        self.__dict__.update(state)
        self._link = _link_for(self._options)
        if os.getpid() != self._home:
            self._link = _links_of_copies.setdefault(self._id, self._link)

    def _open_link(self) -> Link:
        if self._link is None:
            raise MachineError("the solver is closed. Open another with isotov.Solver().")
        return self._link

    def _call(self, request: Mapping[str, Any], kind: type[Kind]) -> Kind:
        with self._open_link().turn() as process:
            (result,) = results_of(process, request, kind, self._progress)
            return result

    def _batches(self, request: Mapping[str, Any]) -> Iterator[Result]:
        with self._open_link().loan() as process:
            yield from results_of(process, request, Result, self._progress, in_batches=True)


def _grid(eos: Eos | Sequence[Eos], options: Mapping[str, Any]) -> dict[str, Any]:
    return {"call": "grid", "eos": sent_eos(eos), "options": sent_options(options, GridRunOptions)}


def _ensemble(source: Eos, options: Mapping[str, Any]) -> dict[str, Any]:
    sent = {"eos": [], "lent": source} if isinstance(source, Table) else {"eos": [sent_name(source)]}
    return {"call": "ensemble", **sent, "options": sent_options(options, EnsembleOptions)}
