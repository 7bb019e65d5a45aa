"""The running of a batch: it keeps a runner busy, and gives the reports in the inputs' order."""

import queue
import threading
import time
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import AbstractContextManager, ExitStack, closing, contextmanager, suppress
from pathlib import Path
from typing import Protocol

from ..containers.inputs import about
from ..errors import CoinsError
from ..reports.rendered import Rendered
from ..runtime.extras import require
from .work import Announce, Cancelled, Local, Runner, Work

_POLL_SECONDS = 0.5
_SECONDS_TO_STOP = 5


class Watcher(Protocol):
    """Whoever wants to know how a batch is going. It is told from several threads."""

    def shown(self) -> AbstractContextManager[None]: ...
    def working_on(self, name: str) -> AbstractContextManager[Announce]: ...
    def count(self, verdict: bool | None) -> None: ...
    def warn(self, message: str) -> None: ...


@contextmanager
def run_batch(
    work: Work,
    paths: Sequence[Path],
    watcher: Watcher,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> Iterator[Iterator[Rendered]]:
    """A report for each input, whatever befalls it. Leaving the block stops what still runs."""
    with ExitStack() as stack:
        runner: Runner = Local(work, jobs or 1)
        if scheduler is not None:
            require("cluster", "--scheduler")
            from .cluster import on_cluster

            runner = stack.enter_context(on_cluster(scheduler, work, paths[0], jobs, watcher.warn))

        def job(path: Path, cancelled: Cancelled) -> Rendered:
            try:
                with watcher.working_on(str(path)) as announce, about(str(path)):
                    report = runner.run(path, announce, cancelled)
            except CoinsError as error:
                report = work.failure(path, error)
            watcher.count(report.conforms)
            return report

        if len(paths) == 1:
            reports = _alone(paths[0], job, watcher)
        else:
            reports = _in_order(paths, job, runner, watcher)
        yield stack.enter_context(closing(reports))


Job = Callable[[Path, Cancelled], Rendered]


def _alone(path: Path, job: Job, watcher: Watcher) -> Generator[Rendered, None, None]:
    with watcher.shown():
        report = job(path, lambda: False)
    yield report


def _in_order(
    paths: Sequence[Path], job: Job, runner: Runner, watcher: Watcher
) -> Generator[Rendered, None, None]:
    """A slow input holds up the reports after it, but not the work on them."""
    from .backlog import Backlog

    stopped = threading.Event()
    finished: queue.SimpleQueue[tuple[int, Rendered | BaseException]] = queue.SimpleQueue()
    running: dict[int, threading.Thread] = {}
    waiting = list(reversed(range(len(paths))))

    def run(number: int) -> None:
        try:
            finished.put((number, job(paths[number], stopped.is_set)))
        except BaseException as error:
            finished.put((number, error))

    def start_more() -> None:
        while waiting and len(running) < runner.width:
            # As daemons, threads that wait for a lost network cannot keep the command alive.
            thread = threading.Thread(target=run, args=(waiting[-1],), daemon=True)
            thread.start()
            running[waiting.pop()] = thread

    def wait_for(due: int, backlog: Backlog) -> Rendered:
        while True:
            start_more()
            with suppress(queue.Empty):
                number, outcome = finished.get(timeout=_POLL_SECONDS)
                del running[number]
                if isinstance(outcome, BaseException):
                    raise outcome
                if number == due:
                    start_more()
                    return outcome
                backlog.put(number, outcome)

    try:
        with closing(Backlog()) as backlog:
            for due in range(len(paths)):
                if (report := backlog.take(due)) is None:
                    with watcher.shown():
                        report = wait_for(due, backlog)
                yield report
    finally:
        stopped.set()
        deadline = time.monotonic() + _SECONDS_TO_STOP
        for thread in running.values():
            thread.join(max(0, deadline - time.monotonic()))
