"""The folder `--data`. Whatever a method has stored is on disk when it returns."""

import json
import os
import re
import secrets
import shutil
import sqlite3
import threading
import time
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, closing, contextmanager, suppress
from dataclasses import asdict, astuple
from pathlib import Path
from typing import IO

from ..errors import CoinsError
from . import database
from .records import Job, Order, Outcome, State, StoredLibrary, StoredProfile, Upload

_JOB_ID = re.compile("[0-9a-f]{32}")


@contextmanager
def opened(folder: Path) -> Iterator["Store"]:
    with ExitStack() as stack:
        try:
            folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            stack.enter_context(closing(database.lock(folder / "service.lock")))
            connection = stack.enter_context(closing(database.connect(folder / "service.sqlite")))
            store = Store(folder.resolve(), connection)
            store.tidy()
        except (OSError, sqlite3.Error) as error:
            cause = getattr(error, "strerror", error)
            raise CoinsError(f"{folder}: cannot keep the data here: {cause}.") from None
        yield store


class Store:
    """For any thread."""

    def __init__(self, folder: Path, connection: sqlite3.Connection) -> None:
        self.scratch, self._uploads = folder / "service.scratch", folder / "uploads"
        self._connection, self._lock = connection, threading.Lock()

    def tidy(self) -> None:
        """Remove what a killed service left behind."""
        shutil.rmtree(self.scratch, ignore_errors=True)
        for folder in (self.scratch, self._uploads):
            folder.mkdir(mode=0o700, exist_ok=True)
        needed = {job.id for job in self.unfinished()}
        for folder in self._uploads.iterdir():
            if _JOB_ID.fullmatch(folder.name) and folder.name not in needed:
                self._remove_uploads(folder.name)

    def folder_of(self, job: str) -> Path:
        return self._uploads / job

    def add_job(self, order: Order, contents: Mapping[str, IO[bytes]]) -> str:
        """The files first, so that there is never a job without them."""
        folder = self.folder_of(job := secrets.token_hex(16))
        try:
            folder.mkdir()
            for file, content in contents.items():
                with (folder / file).open("xb") as stream:
                    shutil.copyfileobj(content, stream)
                    stream.flush()
                    os.fsync(stream.fileno())
            _sync(folder)
            _sync(folder.parent)
            self._run(
                "INSERT INTO jobs (id, request, state, submitted) VALUES (?, ?, 'queued', ?)",
                *(job, json.dumps(asdict(order)), time.time()),
            )
        except BaseException:
            self._remove_uploads(job)
            raise
        return job

    def job(self, job: str) -> Job | None:
        return next(map(_job, self._run("SELECT * FROM jobs WHERE id = ?", job)), None)

    def unfinished(self) -> list[Job]:
        rows = self._run("SELECT * FROM jobs WHERE finished IS NULL ORDER BY submitted")
        return list(map(_job, rows))

    def set_state(self, job: str, state: State, attempts: int) -> None:
        self._run("UPDATE jobs SET state = ?, attempts = ? WHERE id = ?", state, attempts, job)

    def finish(self, job: str, outcome: Outcome) -> None:
        state = "done" if outcome.error is None else "failed"
        with self._lock, self._connection as connection:
            if connection.execute(
                "UPDATE jobs SET state = :state, finished = :now, conforms = :conforms,"
                " violations = :violations, warnings = :warnings, error = :error, fault = :fault,"
                " unchecked = :unchecked WHERE id = :id",
                {**vars(outcome), "id": job, "state": state, "now": time.time()},
            ).rowcount:
                reports = ((job, *report) for report in outcome.reports.items())
                connection.executemany("INSERT INTO reports VALUES (?, ?, ?)", reports)
        self._remove_uploads(job)

    def report(self, job: str, form: str) -> bytes | None:
        rows = self._run("SELECT content FROM reports WHERE job = ? AND format = ?", job, form)
        return rows[0][0] if rows else None

    def remove_job(self, job: str) -> bool:
        if was_there := self._remove("jobs", "id", job):
            self._remove_uploads(job)
        return was_there

    def remove_jobs_finished_before(self, moment: float) -> None:
        self._run("DELETE FROM jobs WHERE finished < ?", moment)

    def profiles(self) -> list[StoredProfile]:
        rows = self._run("SELECT name, file, base, title, version FROM profiles ORDER BY name")
        return [StoredProfile(*row) for row in rows]

    def profile(self, name: str) -> tuple[StoredProfile, bytes] | None:
        rows = self._run("SELECT * FROM profiles WHERE name = ?", name)
        return (StoredProfile(*rows[0][:5]), rows[0]["content"]) if rows else None

    def put_profile(self, profile: StoredProfile, content: bytes) -> None:
        self._run("REPLACE INTO profiles VALUES (?, ?, ?, ?, ?, ?)", *astuple(profile), content)

    def remove_profile(self, name: str) -> bool:
        return self._remove("profiles", "name", name)

    def libraries(self) -> list[StoredLibrary]:
        rows = self._run("SELECT name, file, ontologies, sha256 FROM libraries ORDER BY name")
        return [StoredLibrary(name, file, json.loads(iris), sha) for name, file, iris, sha in rows]

    def library_content(self, name: str) -> bytes:
        return bytes(self._run("SELECT content FROM libraries WHERE name = ?", name)[0][0])

    def put_library(self, library: StoredLibrary, content: bytes) -> None:
        self._run(
            "REPLACE INTO libraries VALUES (?, ?, ?, ?, ?)",
            *(library.name, library.file, json.dumps(library.ontologies), library.sha256, content),
        )

    def remove_library(self, name: str) -> bool:
        return self._remove("libraries", "name", name)

    def _run(self, statement: str, *values: object) -> list[sqlite3.Row]:
        with self._lock, self._connection as connection:
            return connection.execute(statement, values).fetchall()

    def _remove(self, table: str, key: str, value: str) -> bool:
        with self._lock, self._connection as connection:
            return connection.execute(f"DELETE FROM {table} WHERE {key} = ?", [value]).rowcount > 0

    def _remove_uploads(self, job: str) -> None:
        shutil.rmtree(self.folder_of(job), ignore_errors=True)


def _job(row: sqlite3.Row) -> Job:
    request = json.loads(row["request"])
    order = Order(**request | {"uploads": [Upload(**x) for x in request["uploads"]]})
    conforms, unchecked = (
        None if row[x] is None else bool(row[x]) for x in ("conforms", "unchecked")
    )
    outcome = Outcome(
        conforms,
        row["violations"],
        row["warnings"],
        row["error"],
        row["fault"],
        unchecked=unchecked,
    )
    return Job(
        row["id"], order, row["state"], row["attempts"], row["submitted"], row["finished"], outcome
    )


def _sync(folder: Path) -> None:
    with suppress(OSError):  # Windows cannot open a folder, and has no need to.
        handle = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(handle)
        finally:
            os.close(handle)
