"""The SQLite file, and its format. Every later release must open what this one writes.

To change the format, append a step to `_STEPS`. Never edit one that is there.
"""

import sqlite3
from contextlib import ExitStack
from pathlib import Path

from ..errors import CoinsError

APPLICATION_ID = int.from_bytes(b"COIN")
_STEPS = (
    """
    CREATE TABLE profiles (
        name TEXT PRIMARY KEY,
        file TEXT NOT NULL,
        base TEXT,
        title TEXT NOT NULL,
        version TEXT NOT NULL,
        content BLOB NOT NULL
    );
    CREATE TABLE libraries (
        name TEXT PRIMARY KEY,
        file TEXT NOT NULL,
        ontologies TEXT NOT NULL,  -- a JSON array of IRIs
        sha256 TEXT NOT NULL,
        content BLOB NOT NULL
    );
    CREATE TABLE jobs (
        id TEXT PRIMARY KEY,
        request TEXT NOT NULL,  -- a JSON object: the fields of an Order
        state TEXT NOT NULL,  -- queued, running, done or failed
        attempts INTEGER NOT NULL DEFAULT 0,
        submitted REAL NOT NULL,  -- in seconds since 1970
        finished REAL,
        conforms INTEGER,
        violations INTEGER,
        warnings INTEGER,
        error TEXT,
        fault TEXT  -- input, limit or service
    );
    CREATE TABLE reports (
        job TEXT NOT NULL REFERENCES jobs ON DELETE CASCADE,
        format TEXT NOT NULL,
        content BLOB NOT NULL,  -- gzipped
        PRIMARY KEY (job, format)
    );
    """,
    "ALTER TABLE jobs ADD COLUMN unchecked INTEGER;",
)
FORMAT_VERSION = len(_STEPS)


def connect(path: Path) -> sqlite3.Connection:
    """Make the database or bring it up to date. One that is refused is left as it is."""
    if not path.exists():
        path.touch(mode=0o600)
    with ExitStack() as on_error:
        database = sqlite3.connect(path, timeout=30, check_same_thread=False)
        on_error.callback(database.close)
        version = _version_of(database, path)
        database.executescript(
            "PRAGMA auto_vacuum = FULL; PRAGMA synchronous = FULL; PRAGMA secure_delete = ON;"
            "PRAGMA foreign_keys = ON;"
        )
        for reached, step in enumerate(_STEPS[version:], version + 1):
            database.executescript(
                f"BEGIN; {step} PRAGMA application_id = {APPLICATION_ID};"
                f"PRAGMA user_version = {reached}; COMMIT;"
            )
        database.row_factory = sqlite3.Row
        on_error.pop_all()
    return database


def _version_of(database: sqlite3.Connection, path: Path) -> int:
    application, version, tables = database.execute(
        "SELECT *, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if application != APPLICATION_ID and (application or version or tables):
        raise CoinsError(f"{path}: this is not a database of coins-asp.")
    if version > FORMAT_VERSION:
        raise CoinsError(
            f"{path}: a newer coins-asp wrote this, in format {version}; this one reads up to "
            f"format {FORMAT_VERSION}. Upgrade coins-asp, or give another folder with --data."
        )
    return int(version)


def lock(path: Path) -> sqlite3.Connection:
    """Held until it is closed or the process ends, however it does, on any system."""
    held = sqlite3.connect(path, timeout=2)
    try:
        held.executescript("PRAGMA journal_mode = OFF; BEGIN EXCLUSIVE;")
    except sqlite3.OperationalError as error:
        held.close()
        if error.sqlite_errorcode != sqlite3.SQLITE_BUSY:
            raise
        raise CoinsError(f"{path.parent}: another coins-asp serve is using this folder.") from None
    return held
