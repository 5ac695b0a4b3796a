"""The frames that pass to and from the solver process. src/base/frames.ts describes them."""

import json
import os
from collections.abc import Mapping
from io import FileIO
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import InputError

Array = NDArray[Any]


def encode(body: Mapping[str, Any]) -> list[memoryview]:
    """Arrays must be contiguous, and of float64, float32 or uint8. They are not copied."""
    arrays: list[Array] = []

    def plain(value: Any) -> Any:
        if isinstance(value, np.ndarray):
            arrays.append(value)
            return {"$": len(arrays) - 1}
        if isinstance(value, np.generic):
            return value.item()
        if isinstance(value, os.PathLike):
            return os.fspath(value)
        raise InputError(f"{value!r:.60} cannot be an option. Give a number, a text or a list.")

    try:
        text = json.dumps(body, default=plain, allow_nan=False)
    except InputError:
        raise
    except ValueError:
        raise InputError("an option is NaN or infinite. Give a finite number.") from None
    listed = json.dumps([[array.dtype.name, array.size] for array in arrays])
    header = f'{{"body":{text},"arrays":{listed}}}'.encode()
    return [memoryview(len(header).to_bytes(4, "little") + header), *(bytes_of(array) for array in arrays)]


def bytes_of(array: Array) -> memoryview:
    return array.reshape(-1).view(np.uint8).data


def write_all(pipe: FileIO, parts: list[memoryview]) -> None:
    for part in parts:
        while part:
            part = part[pipe.write(part) :]


def fill(pipe: FileIO, target: memoryview) -> None:
    while target:
        count = pipe.readinto(target)
        if not count:
            raise EOFError
        target = target[count:]


def read_header(pipe: FileIO) -> dict[str, Any]:
    length = bytearray(4)
    fill(pipe, memoryview(length))
    # No header is this long, so a driver has written into the pipe.
    if length[3] >= 0x20 or all(length):
        raise EOFError
    text = bytearray(int.from_bytes(length, "little"))
    fill(pipe, memoryview(text))
    header: dict[str, Any] = json.loads(text)
    return header
