"""Making pieces of bytes in a copy of this process, while this one works on the earlier ones.

pyoxigraph needs the interpreter for every triple, so a thread would gain nothing.
"""

import os
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from contextvars import ContextVar
from typing import IO, NoReturn

WORTH_A_COPY = 2 * 1024**2
"""Bytes of RDF."""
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


@contextmanager
def made_ahead(make: Callable[[], Iterable[bytes]]) -> Iterator[Iterator[bytes]]:
    """What `make` gives. It starts at once. No piece may be empty: that marks the end."""
    reader, writer = os.pipe()
    widen(writer)
    with ExitStack() as stack:
        source = stack.enter_context(os.fdopen(reader, "rb"))
        with (
            suppress(OSError),
            warnings.catch_warnings(action="ignore", category=DeprecationWarning),
        ):
            if not (copy := os.fork()):
                _send(make, reader, writer)
            stack.callback(os.waitpid, copy, 0)
            stack.callback(os.kill, copy, signal.SIGKILL)
        os.close(writer)
        yield _received(source)


def _received(source: IO[bytes]) -> Iterator[bytes]:
    while len(header := source.read(8)) == 8:
        if not (size := int.from_bytes(header)):
            return
        if len(piece := source.read(size)) == size:
            yield piece
    raise BrokenOffError


def _send(make: Callable[[], Iterable[bytes]], reader: int, writer: int) -> NoReturn:
    """If the original ends, the next write fails, and that ends the copy."""
    try:
        _is_allowed.set(False)
        os.close(reader)
        with os.fdopen(writer, "wb") as target:
            for piece in make():
                target.writelines((len(piece).to_bytes(8), piece))
            target.write(bytes(8))
    finally:
        os._exit(0)
