"""A budget limits the work of an evaluation. Tables that were complete by then stay valid."""

import math
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_BETWEEN_LOOKS_AT_THE_CLOCK = 64


class OutOfTimeError(Exception):
    pass


class _TooCostlyError(Exception):
    pass


class Budget:
    def __init__(self, deadline: float = math.inf) -> None:
        self._spent, self._most, self._deadline = 0, math.inf, deadline

    def spend(self) -> None:
        """Counts one lookup."""
        self._spent += 1
        if self._spent > self._most:
            raise _TooCostlyError
        if self._spent % _BETWEEN_LOOKS_AT_THE_CLOCK == 1 and time.monotonic() > self._deadline:
            raise OutOfTimeError

    @contextmanager
    def limited(self, lookups: int) -> Iterator[None]:
        """Abandons the block after that many."""
        self._most = self._spent + lookups
        with suppress(_TooCostlyError):
            yield
        self._most = math.inf

    @contextmanager
    def within(self, seconds: float | None) -> Iterator[None]:
        """Abandons the block after that long."""
        self._deadline = math.inf if seconds is None else time.monotonic() + seconds
        with suppress(OutOfTimeError):
            yield
        self._most = self._deadline = math.inf
