"""The errors and warnings that the package raises."""

import sys
import warnings
from types import FrameType


class IsotovError(Exception):
    """Its message names the cause and the remedy."""


class InputError(IsotovError, ValueError):
    """Bad usage or bad input. The solver stays usable."""


class ValidationError(IsotovError):
    """A result of the GPU disagreed with the CPU reference."""


class MachineError(IsotovError, RuntimeError):
    """The machine failed: no adapter, a lost device, a full disk, a solver process that died."""


class IsotovWarning(UserWarning):
    """Something to look at, such as a repaired table, a missing crust or a fall back to the CPU."""


ERRORS = {error.__name__: error for error in (InputError, ValidationError, MachineError)}


def warn(text: str) -> None:
    """The warning points at the caller's line."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(text, IsotovWarning, stacklevel=level)
