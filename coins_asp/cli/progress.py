"""What is being done, on standard error if that is a terminal."""

import sys
import threading
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..reports.escaping import printable
from .output import complain

if TYPE_CHECKING:
    from rich.progress import Progress

MOST_LINES = 12


class Display:
    """A line for each running input, and a bar for a batch. It leaves nothing behind."""

    def __init__(self, total: int) -> None:
        self._progress = _make_progress() if sys.stderr.isatty() else None
        self._total, self._verdicts = total, Counter[bool | None]()
        self._lock = threading.Lock()
        if self._progress:
            self._batch = self._progress.add_task(self._tally(), total=total, visible=total > 1)

    @contextmanager
    def shown(self) -> Iterator[None]:
        """Show it for a while. Nothing may be written meanwhile but through `warn`."""
        if self._progress is None:
            yield
        else:
            with self._progress:
                yield

    @contextmanager
    def working_on(self, name: str) -> Iterator[Callable[[str], None]]:
        if (progress := self._progress) is None:
            yield lambda _: None
            return
        has_room = len(progress.tasks) <= MOST_LINES
        task = progress.add_task(printable(name), total=None, visible=has_room)
        try:
            yield lambda step: progress.update(task, description=printable(f"{name}: {step}"))
        finally:
            progress.remove_task(task)

    def count(self, verdict: bool | None) -> None:
        """One more input of the batch is done."""
        with self._lock:
            self._verdicts[verdict] += 1
            if self._progress:
                self._progress.update(self._batch, advance=1, description=self._tally())

    def warn(self, message: str) -> None:
        if self._progress is None:
            complain(f"warning: {message}")
        else:
            self._progress.console.out(f"coins-asp: warning: {printable(message)}", highlight=False)

    def _tally(self) -> str:
        words = {False: "not conforming", None: "without a verdict"}
        bad = (f", {n:,} {text}" for key, text in words.items() if (n := self._verdicts[key]))
        return f"{self._verdicts.total():,} of {self._total:,} done{''.join(bad)}"


def _make_progress() -> "Progress":
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn
    from rich.table import Column

    text = TextColumn(
        "{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)
    )
    return Progress(
        BarColumn(bar_width=16),
        TimeElapsedColumn(),
        text,
        console=Console(stderr=True),
        expand=True,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    )
