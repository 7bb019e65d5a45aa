"""What is being done, on standard error if that is a terminal."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from ..reports.text import printable

if TYPE_CHECKING:
    from rich.progress import Progress


class Display:
    """A line for each running input, and a bar for a batch. It leaves nothing behind."""

    def __init__(self, total: int) -> None:
        self._progress = _make_progress() if sys.stderr.isatty() else None
        if self._progress:
            self._batch = self._progress.add_task("", total=total, visible=total > 1)

    @contextmanager
    def shown(self) -> Iterator[None]:
        """Show it for a while. Nothing else may be written meanwhile."""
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
        task = progress.add_task(printable(name), total=None)
        try:
            yield lambda step: progress.update(task, description=printable(f"{name}: {step}"))
        finally:
            progress.remove_task(task)
            progress.advance(self._batch)
            batch = progress.tasks[0]
            progress.update(self._batch, description=f"{batch.completed:g} of {batch.total:g} done")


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
