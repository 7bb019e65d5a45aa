"""The solver processes of a Dask worker, kept from one input to the next as in a local batch.

A worker is not told when a batch ends, so they go when it has had no input for a while.
"""

import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from ..runtime.workers import kept_ready

IDLE_SECONDS = 3


class Lingering:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._pool: ExitStack | None = None
        self._begun = self._ended = 0

    @contextmanager
    def in_use(self) -> Iterator[None]:
        with self._lock:
            if self._pool is None:
                (pool := ExitStack()).enter_context(kept_ready())
                self._pool = pool
            self._begun += 1
        try:
            yield
        finally:
            with self._lock:
                self._ended += 1
                timer = threading.Timer(IDLE_SECONDS, self._close_if_idle, [self._ended])
            timer.daemon = True
            timer.start()

    def _close_if_idle(self, ended: int) -> None:
        with self._lock:
            if self._pool and self._begun == ended:
                self._pool.close()
                self._pool = None
