"""Bytes kept between runs, in the user's cache folder. Whatever goes wrong here costs only time.

An entry is a file that is named by its key, and begins with a checksum. It is renamed into place
when it is whole, so processes need no lock: a reader gets all of an entry or none.
"""

import hashlib
import os
import re
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import TypeVar

import coins_translator

T = TypeVar("T")

MOST_BYTES = 1024**3
"""Past this, the entries that were used longest ago are removed."""
_OWN_FILE = re.compile(r"[0-9a-f]{64}(?:\.[0-9a-f]+\.tmp)?")
_MALFORMED = (ValueError, TypeError, LookupError, AttributeError, OverflowError, RecursionError)
_in_use = ContextVar("cache", default=False)


@contextmanager
def used(wanted: bool) -> Iterator[None]:
    """Outside this, nothing is read or kept."""
    token = _in_use.set(wanted)
    try:
        yield
    finally:
        _in_use.reset(token)


def is_used() -> bool:
    return _in_use.get()


def folder() -> Path:
    from platformdirs import user_cache_path

    return user_cache_path("coins-asp", appauthor=False)


def key(*parts: str | bytes) -> str:
    """For this content, in this very version of the code."""
    digest = hashlib.sha256(_version())
    for part in parts:
        content = part.encode(errors="surrogatepass") if isinstance(part, str) else part
        digest.update(b"%d:" % len(content))
        digest.update(content)
    return digest.hexdigest()


def load(name: str, decode: Callable[[memoryview], T]) -> T | None:
    with suppress(OSError, RuntimeError, *_MALFORMED):
        path = folder() / name
        entry = memoryview(path.read_bytes() if path.is_file() else b"")
        if entry[:4] == _checksum(name, entry[4:]):
            with suppress(OSError):
                os.utime(path)
            return decode(entry[4:])
    return None


def store(name: str, content: bytes) -> None:
    if len(content) + 4 > MOST_BYTES:
        return
    with suppress(OSError, RuntimeError):
        (place := folder()).mkdir(mode=0o700, parents=True, exist_ok=True)
        draft = place / f"{name}.{os.urandom(6).hex()}.tmp"
        try:
            with draft.open("xb") as stream:
                stream.writelines((_checksum(name, content), content))
            draft.replace(place / name)
        finally:
            draft.unlink(missing_ok=True)
        _trim(place)


def _trim(place: Path) -> None:
    """A draft that a killed process left behind ages like an entry."""
    entries = []
    for path in place.iterdir():
        with suppress(OSError):
            if _OWN_FILE.fullmatch(path.name):
                status = path.stat()
                entries.append((status.st_mtime_ns, status.st_size, path))
    kept = 0
    for _, size, path in sorted(entries, reverse=True):
        if (kept := kept + size) > MOST_BYTES:
            with suppress(OSError):
                path.unlink()


def _checksum(name: str, content: bytes | memoryview) -> bytes:
    return zlib.crc32(content, zlib.crc32(name.encode())).to_bytes(4)


@cache
def _version() -> bytes:
    """A digest of the code that makes entries: a version number can stay while that changes."""
    own, digest = Path(__file__).parents[1], hashlib.sha256()
    makers = (own / name for name in ("rdf", "containers", "profiles", "rulesets"))
    for root in (*makers, Path(coins_translator.__file__).parent):
        for place, folders, files in os.walk(root):
            folders[:] = sorted(set(folders) - {"__pycache__"})
            for file in sorted(files):
                with suppress(OSError):
                    digest.update(Path(place, file).read_bytes())
    return digest.digest()
