"""Reports that are ready before their turn."""

import os
import pickle
import tempfile
from contextlib import suppress
from typing import IO

from ..reports.rendered import Rendered

MOST_BYTES_IN_MEMORY = 8 * 1024**2


class Backlog:
    """A few stay in memory, the rest in a nameless file; or in memory too, if that is refused."""

    def __init__(self) -> None:
        self._held: dict[int, Rendered] = {}
        self._held_bytes = 0
        self._offsets: dict[int, int] = {}
        self._file: IO[bytes] | None = None

    def put(self, number: int, report: Rendered) -> None:
        if self._held_bytes + _size(report) > MOST_BYTES_IN_MEMORY:
            with suppress(OSError):
                self._offsets[number] = self._store(report)
                return
        self._held[number] = report
        self._held_bytes += _size(report)

    def take(self, number: int) -> Rendered | None:
        if self._file and number in self._offsets:
            self._file.seek(self._offsets.pop(number))
            stored: Rendered = pickle.load(self._file)
            if not self._offsets:
                self.close()
            return stored
        if held := self._held.pop(number, None):
            self._held_bytes -= _size(held)
        return held

    def close(self) -> None:
        if self._file:
            self._file.close()
        self._file = None

    def _store(self, report: Rendered) -> int:
        # Without a buffer, a write that fails leaves nothing behind to fail again on reading.
        self._file = self._file or tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        offset = self._file.seek(0, os.SEEK_END)
        rest = memoryview(pickle.dumps(report, pickle.HIGHEST_PROTOCOL))
        while rest:
            rest = rest[self._file.write(rest) :]
        return offset


def _size(report: Rendered) -> int:
    return sum(len(chunk) for own in (report.chunks, *report.others.values()) for chunk in own)
