"""One solver process, and the turns that threads take at it."""

import contextlib
import os
import subprocess
import sys
import tempfile
import threading
import weakref
from collections.abc import Callable, Iterator, Mapping
from io import FileIO
from typing import Any, cast

from ._errors import MachineError, error_of, warn
from ._frames import Array, bytes_of, encode, fill, read_header, write_all
from ._runtime import command_for, environment

# A larger pipe lets the solver go on while Python is busy.
_PIPE_BYTES = 2**20


def _end(child: "subprocess.Popen[bytes]", owner: int, files: list[Any]) -> None:
    if os.getpid() == owner:
        for pipe in files[:2]:
            pipe.close()
        # It ends by itself, and removes its temporary files, unless it is deep in a task.
        with contextlib.suppress(subprocess.TimeoutExpired):
            child.wait(0.1)
        child.kill()
        child.wait()
    else:
        child.returncode = 0
    for file in files:
        file.close()


class Process:
    """It has a session, or on Windows a group, of its own, so that Ctrl-C reaches Python alone, which then ends it."""

    def __init__(self) -> None:
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        try:
            self._child = subprocess.Popen(
                command_for("bridge"),
                bufsize=0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=None if os.environ.get("ISOTOV_DEBUG") else self._log,
                env={**environment(), "ISOTOV_PARENT": str(os.getpid())},
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            raise MachineError(f"cannot start Deno ({error}). Run: pip install --force-reinstall deno") from None
        self._input, self._output = cast(FileIO, self._child.stdin), cast(FileIO, self._child.stdout)
        self.end = weakref.finalize(self, _end, self._child, os.getpid(), [self._input, self._output, self._log])
        #: Whether every reply has been read to its end.
        self.is_idle = True
        self.adapter: dict[str, str] = {}
        _processes.add(self)
        if sys.platform == "linux":
            import fcntl

            for pipe in (self._input, self._output):
                with contextlib.suppress(OSError):
                    fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _PIPE_BYTES)

    def ask(self, request: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
        """The frames of the reply. After a block's, its arrays are to be read."""
        self.send({**request, "cwd": os.getcwd()})
        warnings: list[str] = []
        while not self.is_idle:
            with self._alive():
                frame = read_header(self._output)
            self.is_idle = frame["kind"] in ("end", "error")
            if frame["kind"] == "warning":
                warnings.append(frame["text"])
                continue
            if frame["kind"] != "note":
                while warnings:
                    warn(warnings.pop(0))
            if frame["kind"] == "error":
                raise error_of(frame)
            yield frame

    def send(self, body: Mapping[str, Any]) -> None:
        parts = encode(body)
        self.is_idle = False
        with self._alive():
            write_all(self._input, parts)

    def close(self) -> None:
        self.end()

    def has_died(self) -> bool:
        return self._child.poll() is not None

    def read_into(self, array: Array) -> None:
        with self._alive():
            fill(self._output, bytes_of(array))

    @contextlib.contextmanager
    def _alive(self) -> Iterator[None]:
        try:
            yield
        except (EOFError, OSError, ValueError):
            said = ""
            with contextlib.suppress(OSError, ValueError):
                self._log.seek(0)
                said = " ".join(self._log.read().decode(errors="replace").split())[-300:]
            self.end()
            raise MachineError(
                f"the solver process died (code {self._child.returncode}{said and f': {said}'}). The next call "
                'starts another. If that dies too, lift any `ulimit -v`, and run "isotov doctor".'
            ) from None


class Link:
    """Keeps one process warm, and starts another after Ctrl-C, a death or a fork."""

    def __init__(self, prepare: Callable[[Process], None]) -> None:
        self._prepare = prepare
        self.forget()
        _links.add(self)

    def forget(self) -> None:
        self._lock = threading.RLock()
        self._idle: Process | None = None
        self._lent: set[Process] = set()

    @contextlib.contextmanager
    def turn(self) -> Iterator[Process]:
        """Other threads wait."""
        with self._lock, self.loan() as process:
            yield process

    @contextlib.contextmanager
    def loan(self) -> Iterator[Process]:
        """For as long as the borrower likes: another call meanwhile gets a process of its own."""
        with self._lock:
            process, self._idle = self._idle, None
        if process and process.has_died():
            process.end()
            process = None
        is_ready = process is not None
        process = process or Process()
        lent = self._lent
        lent.add(process)
        try:
            if not is_ready:
                self._prepare(process)
                is_ready = True
            yield process
        finally:
            lent.discard(process)
            if is_ready and process.is_idle and process.end.alive and self._idle is None:
                self._idle = process
            else:
                process.end()

    def close(self) -> None:
        for process in [self._idle, *self._lent]:
            if process:
                process.end()
        self._idle = None


_processes: "weakref.WeakSet[Process]" = weakref.WeakSet()
_links: "weakref.WeakSet[Link]" = weakref.WeakSet()


def _after_fork() -> None:
    """The parent's processes stay the parent's, and a lock that another thread held would never be let go."""
    for process in list(_processes):
        process.end()
    for link in _links:
        link.forget()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_after_fork)
