"""Run a job in a child process, within limits on time and memory.

clingo cannot be interrupted and never frees its symbols, so only a process can be stopped or
cleaned up. Reading happens there too: the limits then cover whatever an input can cause.
"""

import os
import pickle
import queue
import re
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field
from typing import IO, Any, Concatenate, ParamSpec, TypeVar, cast

import psutil

from ..errors import CoinsError, LimitError
from .clock import Clock

P = ParamSpec("P")
T = TypeVar("T")

DEFAULT_TIMEOUT = 3600.0
DEFAULT_SHARE_OF_MEMORY = 0.75
DEBUG_VARIABLE = "COINS_ASP_DEBUG"
_POLL_SECONDS = 0.05
_HUGE_PAGES = {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}
"""Grounding is mostly lookups in large hash tables, which glibc's huge pages speed up."""
_SIZE = re.compile(r"(\d+(?:\.\d+)?)\s*(?:([kmgt])i?)?b?", re.IGNORECASE)


def parse_size(text: str) -> int:
    """Bytes, from a size such as `500M` or `2 GB`."""
    if not (found := _SIZE.fullmatch(text.strip())) or not float(found[1]):
        raise ValueError(f"{text} is not a size, such as 500M or 2G.")
    return max(1, int(float(found[1]) * 1024 ** " kmgt".index((found[2] or " ").lower())))


@dataclass(frozen=True)
class Child:
    """How to run a job."""

    timeout: float | None = None
    max_memory: int | None = None
    announce: Callable[[str], None] = lambda _: None
    cancelled: Callable[[], bool] = lambda: False
    _waiting: list[subprocess.Popen[bytes]] = field(default_factory=list)

    @contextmanager
    def started_early(self) -> Iterator[None]:
        """Start the process for the first job now, so that it loads while this one prepares."""
        self._waiting.append(_start_worker())
        try:
            yield
        finally:
            while self._waiting:
                _stop(self._waiting.pop())

    def run(self, job: Callable[Concatenate[Clock, P], T], *args: P.args, **kwargs: P.kwargs) -> T:
        try:
            process = self._waiting.pop()
        except IndexError:
            process = _start_worker()
        messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        task = job, args, kwargs
        try:
            threading.Thread(target=_talk, args=(process, task, messages), daemon=True).start()
            return cast(T, self._supervise(process, messages))
        finally:
            _stop(process)

    def _supervise(
        self, process: subprocess.Popen[bytes], messages: queue.SimpleQueue[tuple[str, Any]]
    ) -> Any:
        timeout = self.timeout or DEFAULT_TIMEOUT
        max_memory = self.max_memory or DEFAULT_SHARE_OF_MEMORY * psutil.virtual_memory().total
        deadline, watched, step = (
            time.monotonic() + timeout,
            psutil.Process(process.pid),
            "starting",
        )
        while not self.cancelled():
            if time.monotonic() > deadline:
                raise LimitError(f"the time limit of {timeout:g} s was reached while {step}.")
            if _resident_bytes(watched) > max_memory:
                limit = f"{max_memory / 1024**2:,.0f} MB"
                raise LimitError(f"the memory limit of {limit} was reached while {step}.")
            try:
                kind, content = messages.get(timeout=_POLL_SECONDS)
            except queue.Empty:
                continue
            if kind == "step":
                self.announce(step := content)
            elif kind == "result":
                return content
            elif kind == "error":
                raise content
            else:
                raise CoinsError(
                    f"the solver process ended (status {process.wait()}) while {step}; "
                    "it may have run out of memory."
                )
        raise CoinsError("interrupted.")


def _start_worker() -> subprocess.Popen[bytes]:
    """The child imports what this process would, and never from the working folder by accident."""
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-m", f"{__package__}.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if os.environ.get(DEBUG_VARIABLE) else subprocess.DEVNULL,
            env={
                **_HUGE_PAGES,
                **os.environ,
                "PYTHONPATH": os.pathsep.join(filter(None, sys.path)),
            },
            start_new_session=True,
        )
    except OSError as error:
        raise CoinsError(f"the solver process did not start: {error.strerror}.") from None


def _stop(process: subprocess.Popen[bytes]) -> None:
    process.kill()
    process.wait()
    for pipe in (process.stdin, process.stdout):
        with suppress(OSError):
            cast(IO[bytes], pipe).close()


def _talk(
    process: subprocess.Popen[bytes], task: object, messages: queue.SimpleQueue[tuple[str, Any]]
) -> None:
    to_child, from_child = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
    try:
        with suppress(OSError, ValueError, EOFError, pickle.UnpicklingError):
            pickle.dump(task, to_child)
            to_child.flush()
            while True:
                messages.put(pickle.load(from_child))
    finally:
        messages.put(("ended", None))


def _resident_bytes(process: psutil.Process) -> int:
    try:
        # On Windows, the python.exe of a virtual environment only launches the real one.
        family = [process, *process.children()] if sys.platform == "win32" else [process]
        return sum(member.memory_info().rss for member in family)
    except psutil.Error:
        return 0
