"""Run a job in a child process, within limits on time and memory.

clingo cannot be interrupted and never frees its symbols, so only a process can be stopped or
cleaned up. Reading happens there too: the limits then cover whatever an input can cause.
"""

import math
import pickle
import queue
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any, Concatenate, ParamSpec, Self, TypeVar, cast

import psutil

from ..errors import CoinsError, LimitError
from ..messages import Message
from . import workers
from .clock import Clock
from .failures import explained
from .spool import Spool

P = ParamSpec("P")
T = TypeVar("T")

DEFAULT_TIMEOUT = 3600.0
DEFAULT_SHARE_OF_MEMORY = 0.75
MOST_LEFT_OVER = 200 * 1024**2
"""A process that is no larger after its job may take another. It starts at 60 MB, and clingo leaves
some 8 MB of each small container; a new process costs nearly as much as such a job."""
_POLL_SECONDS = 0.05
_SECONDS_BETWEEN_MEASURES = 0.01
"""A small job announces steps faster than its memory can be measured."""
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
    uses_cache: bool = False
    received: Spool | None = None
    """Gets a report while the job is still writing it. The result then lacks those bytes."""
    spent: float = 0
    """The seconds of the time limit that went into work that the job rests on."""

    def run_first(
        self, job: Callable[Concatenate[Clock, P], T], *args: P.args, **kwargs: P.kwargs
    ) -> tuple[T, Self]:
        """Runs a job that others rest on. Gives its result, and the limits that are left."""
        started = time.monotonic()
        result = self.run(job, *args, **kwargs)
        return result, replace(self, spent=self.spent + time.monotonic() - started)

    def run(self, job: Callable[Concatenate[Clock, P], T], *args: P.args, **kwargs: P.kwargs) -> T:
        process, is_reusable = workers.take(), False
        messages: queue.SimpleQueue[tuple[str, Any]] = queue.SimpleQueue()
        task = job, args, kwargs, self.uses_cache, self.received is not None, self._memory_limit
        try:
            threading.Thread(target=self._talk, args=(process, task, messages), daemon=True).start()
            result = self._supervise(process, messages)
            most = min(MOST_LEFT_OVER, (self.max_memory or math.inf) / 4)
            is_reusable = _resident_bytes(process) < most
            return cast(T, result)
        finally:
            (workers.put_back if is_reusable else workers.stop)(process)

    @property
    def _memory_limit(self) -> float:
        return self.max_memory or DEFAULT_SHARE_OF_MEMORY * psutil.virtual_memory().total

    @property
    def _held(self) -> int:
        return self.received.held if self.received else 0

    def _supervise(
        self, process: subprocess.Popen[bytes], messages: queue.SimpleQueue[tuple[str, Any]]
    ) -> Any:
        timeout, max_memory = self.timeout or DEFAULT_TIMEOUT, self._memory_limit
        deadline, step = time.monotonic() + timeout - self.spent, "starting"
        measured = -math.inf
        while not self.cancelled():
            if time.monotonic() > deadline:
                raise LimitError(Message("errors.time-limit", n=f"{timeout:g}", step=step))
            if is_due := time.monotonic() - measured > _SECONDS_BETWEEN_MEASURES:
                measured = time.monotonic()
            if is_due and _resident_bytes(process) + self._held > max_memory:
                limit = f"{max_memory / 1024**2:,.0f} MB"
                raise LimitError(Message("errors.memory-limit", size=limit, step=step))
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
                status = process.wait()
                cause = (
                    "the input may be nested too deeply"
                    if status == -signal.SIGSEGV
                    else "it may have run out of memory"
                )
                raise CoinsError(
                    f"the solver process ended (status {status}) while {step}; {cause}."
                )
        raise CoinsError("interrupted.")

    def _talk(
        self,
        process: subprocess.Popen[bytes],
        task: object,
        messages: queue.SimpleQueue[tuple[str, Any]],
    ) -> None:
        to_child, from_child = cast(IO[bytes], process.stdin), cast(IO[bytes], process.stdout)
        try:
            with suppress(OSError, ValueError, EOFError, pickle.UnpicklingError):
                pickle.dump(task, to_child)
                to_child.flush()
                while (message := pickle.load(from_child))[0] in ("step", "bytes"):
                    if message[0] == "step":
                        messages.put(message)
                    elif self.received is not None:
                        self.received.append(message[1])
                messages.put(message)
        except Exception as error:
            messages.put(("error", explained(error)))
        finally:
            messages.put(("ended", None))


def _resident_bytes(child: subprocess.Popen[bytes]) -> int:
    """Its copies share most of their memory with it, so the largest counts."""
    most = 0
    with suppress(psutil.Error, OSError):
        most = psutil.Process(child.pid).memory_info().rss
        for offspring in _offspring(child.pid):
            most = max(most, offspring.memory_info().rss)
    return most


def _offspring(pid: int) -> Iterable[psutil.Process]:
    if sys.platform == "linux":
        # psutil would look at every process of the machine.
        listed = Path(f"/proc/{pid}/task/{pid}/children").read_bytes()
        return map(psutil.Process, map(int, listed.split()))
    # On Windows, the python.exe of a virtual environment only launches the real one.
    return psutil.Process(pid).children() if sys.platform == "win32" else ()
