"""Limits on the work for proofs. What was finished when one is reached stays valid."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_BETWEEN_LOOKS_AT_THE_CLOCK = 1024


class _TooCostlyError(Exception):
    pass


class _TooLateError(Exception):
    pass


class Budget:
    def __init__(self) -> None:
        self.spent = 0
        self._most = self._deadline = math.inf

    def spend(self) -> None:
        """One lookup."""
        self.spent += 1
        if self.spent > self._most:
            raise _TooCostlyError
        if not self.spent % _BETWEEN_LOOKS_AT_THE_CLOCK and time.monotonic() > self._deadline:
            raise _TooLateError

    @contextmanager
    def limited(self, lookups: int) -> Iterator[None]:
        """Abandons the block after that many."""
        self._most = self.spent + lookups
        with suppress(_TooCostlyError):
            yield
        self._most = math.inf

    @contextmanager
    def within(self, seconds: float | None) -> Iterator[None]:
        """Abandons the block after that long."""
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds
        with suppress(_TooLateError):
            yield
        self._most = self._deadline = math.inf
