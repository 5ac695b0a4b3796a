"""The errors and warnings that the package raises."""

import sys
import warnings
from collections.abc import Mapping, Sequence
from types import FrameType
from typing import Any


class IsotovError(Exception):
    """Its message names the cause and the remedy."""


class InputError(IsotovError, ValueError):
    """Bad usage or bad input. The solver stays usable.

    Attributes:
        choices: Ways to go on, if there are any. Each has the `options` to add to the call, and a `description`.
    """

    choices: Sequence[Mapping[str, Any]] = ()


class ValidationError(IsotovError):
    """A result of the GPU disagreed with the CPU reference."""


class MachineError(IsotovError, RuntimeError):
    """The machine failed: no adapter, a lost device, a full disk, a solver process that died."""


class IsotovWarning(UserWarning):
    """Something to look at, such as a repaired table, a missing crust or a fall back to the CPU."""


def error_of(frame: Mapping[str, Any]) -> IsotovError:
    """The error that the solver process reports."""
    if frame["name"] != "InputError":
        return (ValidationError if frame["name"] == "ValidationError" else MachineError)(frame["text"])
    error = InputError(frame["text"])
    error.choices = frame["choices"]
    return error


def warn(text: str) -> None:
    """The warning points at the caller's line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, IsotovWarning, stacklevel=level)
