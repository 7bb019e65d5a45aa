"""Starting and stopping child processes. This imports little, so that the first starts early."""

import os
import subprocess
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import IO

from ..errors import CoinsError

DEBUG_VARIABLE = "COINS_ASP_DEBUG"
_TUNING = {
    # malloc asks for huge pages. memory.py decides from when on it gets them.
    "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1",
    # NumPy would start a thread for each core, for linear algebra that is never used.
    "OPENBLAS_NUM_THREADS": "1",
}
_BUFFER = 1024**2
"""Reading a report straight into new memory would keep the pipe locked against its writer."""


class Process(subprocess.Popen[bytes]):
    lifeline: IO[bytes]
    """A pipe to the child on which nothing is sent. It closes when this process ends."""


_idle: list[Process] = []
_keepers = 0
_lock = threading.Lock()


@contextmanager
def kept_ready() -> Iterator[None]:
    """Start a process now, to load while this one prepares, and keep those that are put back."""
    global _keepers
    with _lock:
        _idle.extend(() if _idle else [_start()])
        _keepers += 1
    try:
        yield
    finally:
        with _lock:
            _keepers -= 1
            while _idle and not _keepers:
                stop(_idle.pop())


def take() -> Process:
    with suppress(IndexError):
        while (process := _idle.pop()).poll() is not None:
            stop(process)
        return process
    return _start()


def put_back(process: Process) -> None:
    with _lock:
        (_idle.append if _keepers else stop)(process)


def stop(process: Process) -> None:
    """The lifeline goes first: the other pipes cannot be closed while a copy is waited for."""
    import shutil
    import tempfile
    from pathlib import Path

    process.kill()
    process.wait()
    for pipe in filter(None, (process.lifeline, process.stdin, process.stdout)):
        with suppress(OSError):
            pipe.close()
    for left in Path(tempfile.gettempdir()).glob(f"{scratch_prefix(process.pid)}*"):
        shutil.rmtree(left, ignore_errors=True)


def scratch_prefix(pid: int) -> str:
    """How the temporary folders of a child begin. They are removed when it is stopped."""
    return f"coins-asp-child-{pid}-"


def _start() -> Process:
    """The child imports what this process would, and never from the working folder by accident."""
    paths = (os.fsdecode(x) for x in sys.path if isinstance(x, str | os.PathLike))
    try:
        theirs, ours = map(os.fdopen, os.pipe(), ("rb", "wb"))
        with theirs:
            # Below 3, the child would have one of its standard streams under that number.
            passed = [theirs.fileno()] if sys.platform == "linux" and theirs.fileno() > 2 else []
            process = Process(
                [sys.executable, "-P", "-m", f"{__package__}.worker", *map(str, passed)],
                bufsize=_BUFFER,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=None if os.environ.get(DEBUG_VARIABLE) else subprocess.DEVNULL,
                env={
                    **_TUNING,
                    **os.environ,
                    "PYTHONPATH": os.pathsep.join(filter(None, paths)),
                },
                start_new_session=True,
                pass_fds=passed,
            )
    except OSError as error:
        raise CoinsError(f"the solver process did not start: {error.strerror}.") from None
    process.lifeline = ours
    return process
