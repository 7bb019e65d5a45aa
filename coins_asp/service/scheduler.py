"""The queue, and the threads that each keep one solver process busy with it."""

import logging
import sqlite3
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace

from ..containers.inputs import about
from ..errors import CoinsError, InputError, LimitError, ProfileError
from ..messages import Message, Words
from ..runtime.process import Child
from . import tasks
from .catalogue import Libraries
from .records import Fault, Job, Outcome
from .refusals import RefusalError
from .settings import MOST_ATTEMPTS, Settings
from .store import Store

_log = logging.getLogger(__package__)
_SECONDS_BETWEEN_SWEEPS = 60
_SECONDS_BETWEEN_TRIES = 2
_SECONDS_TO_STOP = 5


class Scheduler:
    def __init__(
        self, settings: Settings, store: Store, libraries: Libraries, child: Child
    ) -> None:
        self._settings, self._store, self._libraries = settings, store, libraries
        self._child, self.is_stopping = child, False
        self._changed, self._stopped = threading.Condition(), threading.Event()
        self._arriving = 0
        self._waiting: list[str] = []
        self._steps: dict[str, str] = {}
        """What each running job is doing."""
        self._called_off: set[str] = set()

    @contextmanager
    def at_work(self) -> Iterator[None]:
        """Take up what the last service left. What runs at the end goes back to the queue."""
        for job in self._store.unfinished():
            if job.order.is_awaited:
                self._store.remove_job(job.id)
            elif job.attempts >= MOST_ATTEMPTS:
                error = f"the service died {job.attempts} times while it ran this job."
                self._store.finish(job.id, Outcome(error=error, fault="service"))
            else:
                self._store.set_state(job.id, "queued", job.attempts)
                self._waiting.append(job.id)
        loops = [self._sweep, *[self._work] * self._settings.jobs]
        threads = [threading.Thread(target=loop, daemon=True) for loop in loops]
        for thread in threads:
            thread.start()
        try:
            yield
        finally:
            with self._changed:
                self.is_stopping = True
                self._changed.notify_all()
            self._stopped.set()
            for thread in threads:
                thread.join(_SECONDS_TO_STOP)

    @contextmanager
    def place(self) -> Iterator[None]:
        """Room for a job, held while its files arrive."""
        with self._changed:
            taken = self._arriving + len(self._waiting) + len(self._steps)
            if taken >= self._settings.jobs + self._settings.max_queue:
                message = Message("service.queue-full", most=str(self._settings.max_queue))
                raise RefusalError(429, message, {"Retry-After": "10"})
            self._arriving += 1
        try:
            yield
        finally:
            with self._changed:
                self._arriving -= 1

    def enqueue(self, job: str) -> None:
        with self._changed:
            self._waiting.append(job)
            self._changed.notify()

    def remove(self, job: str) -> bool:
        with self._changed:
            with suppress(ValueError):
                self._waiting.remove(job)
            if job in self._steps:
                self._called_off.add(job)
        return self._store.remove_job(job)

    def has(self, job: str) -> bool:
        with self._changed:
            return job in self._steps or job in self._waiting

    def step(self, job: str) -> str | None:
        return self._steps.get(job)

    def ahead_of(self, job: str) -> int:
        with self._changed:
            return self._waiting.index(job) if job in self._waiting else 0

    def _work(self) -> None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._waiting or self.is_stopping)
                if self.is_stopping:
                    return
                self._steps[job := self._waiting.pop(0)] = "starting"
            try:
                if found := self._store.job(job):
                    self._run(found)
            except Exception as error:
                trace = not isinstance(error, OSError | sqlite3.Error)
                _log.error("job %s: cannot be run or stored: %s", job[:8], error, exc_info=trace)
                self._give_up(job)
            with self._changed:
                del self._steps[job]
                self._called_off.discard(job)

    def _run(self, job: Job) -> None:
        started = time.monotonic()
        self._store.set_state(job.id, "running", job.attempts + 1)
        outcome = self._outcome(job)
        if outcome.fault == "service" and self.is_stopping:
            self._store.set_state(job.id, "queued", job.attempts)
        elif job.id not in self._called_off:
            self._store.finish(job.id, outcome)
            verdict = {True: "conforms", False: "does not conform", None: "no verdict"}
            spent = time.monotonic() - started
            _log.info("job %s: %s, in %.1f s", job.id[:8], verdict[outcome.conforms], spent)

    def _outcome(self, job: Job) -> Outcome:
        def as_sent(text: str) -> str:
            for upload in reversed(job.order.uploads):
                text = text.replace(upload.file, upload.name)
            return text

        def announce(step: str) -> None:
            self._steps[job.id] = as_sent(step)

        child = replace(
            self._child,
            announce=announce,
            cancelled=lambda: self.is_stopping or job.id in self._called_off,
        )
        try:
            with self._libraries.as_folders() as uploaded, about(job.order.input.name):
                libraries = (*uploaded, *self._settings.library)
                return child.run(
                    tasks.validate, self._store.folder_of(job.id), job.order, libraries
                )
        except CoinsError as error:
            text = Words(job.order.language).text(str(error))
            return Outcome(error=as_sent(text), fault=_fault(error))

    def _give_up(self, job: str) -> None:
        error = "the service could not run this job or store its report. Its log says why."
        # While not even this can be stored, the jobs behind it do better to wait.
        while not self.is_stopping:
            with suppress(sqlite3.Error):
                self._store.finish(job, Outcome(error=error, fault="service"))
                return
            self._stopped.wait(_SECONDS_BETWEEN_TRIES)

    def _sweep(self) -> None:
        keep = self._settings.keep_seconds
        while not self._stopped.is_set():
            try:
                self._store.remove_jobs_finished_before(time.time() - keep)
            except Exception:
                _log.exception("old jobs could not be removed")
            self._stopped.wait(min(max(keep, 1), _SECONDS_BETWEEN_SWEEPS))


def _fault(error: CoinsError) -> Fault:
    if isinstance(error, InputError | ProfileError):
        return "input"
    return "limit" if isinstance(error, LimitError) else "service"
