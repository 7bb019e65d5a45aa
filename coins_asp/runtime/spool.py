"""The pieces of a report while it is being made, which may come to hundreds of megabytes."""

import os
import threading
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any

MOST_HELD = 16 * 1024**2


class Spool(Sequence[bytes]):
    """The first stay in memory, and the rest go to a nameless file, unless that is refused."""

    def __init__(self) -> None:
        self.held = 0
        """The bytes in memory."""
        self._pieces: list[bytes | range] = []
        self._file: IO[bytes] | None = None
        self._lock = threading.Lock()

    def append(self, piece: bytes) -> None:
        if self.held + len(piece) > MOST_HELD:
            import tempfile

            with suppress(OSError), self._lock:
                self._file = self._file or tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
                start = self._file.seek(0, os.SEEK_END)
                if self._file.write(piece) == len(piece):
                    self._pieces.append(range(start, start + len(piece)))
                    return
        self._pieces.append(piece)
        self.held += len(piece)

    def __getitem__(self, position: Any) -> Any:
        if isinstance(piece := self._pieces[position], range) and self._file:
            with self._lock:
                self._file.seek(piece.start)
                return self._file.read(len(piece))
        return piece

    def __len__(self) -> int:
        return len(self._pieces)

    def __reduce__(self) -> tuple[object, ...]:
        return list, (list(self),)

    def __del__(self) -> None:
        if self._file:
            self._file.close()
