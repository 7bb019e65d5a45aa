"""Making pieces of bytes in a copy of this process, while this one works on the earlier ones.

pyoxigraph needs the interpreter for every triple, so a thread would gain nothing.
"""

import os
import signal
import sys
import warnings
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from typing import NoReturn

_BUFFER = 1024**2
_is_allowed = ContextVar("ahead", default=False)


class BrokenOffError(Exception):
    """The copy did not get to the end. To learn why, do the work again without one."""


@contextmanager
def allowed() -> Iterator[None]:
    """Only in a process of our own is it known that no other thread holds what the copy needs."""
    token = _is_allowed.set(sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1)
    try:
        yield
    finally:
        _is_allowed.reset(token)


def is_allowed() -> bool:
    return _is_allowed.get()


def widen(pipe: int) -> None:
    """So that whoever writes to it seldom has to wait."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, _BUFFER)


def made_ahead(make: Callable[[], Iterator[bytes]]) -> Generator[bytes, None, None]:
    """What `make` yields. No piece may be empty: that marks the end."""
    reader, writer = os.pipe()
    widen(writer)
    with os.fdopen(reader, "rb") as source:
        try:
            with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
                copy = os.fork()
            if not copy:
                _send(make, reader, writer)
        except OSError:
            raise BrokenOffError from None
        finally:
            os.close(writer)
        try:
            while len(header := source.read(8)) == 8:
                if not (size := int.from_bytes(header)):
                    return
                if len(piece := source.read(size)) == size:
                    yield piece
            raise BrokenOffError
        finally:
            os.kill(copy, signal.SIGKILL)
            os.waitpid(copy, 0)


def _send(make: Callable[[], Iterator[bytes]], reader: int, writer: int) -> NoReturn:
    """If the original ends, the next write fails, and that ends the copy."""
    try:
        os.close(reader)
        with os.fdopen(writer, "wb") as target:
            for piece in make():
                target.writelines((len(piece).to_bytes(8), piece))
            target.write(bytes(8))
    finally:
        os._exit(0)
