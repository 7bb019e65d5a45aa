"""What a file is called, and what its relative IRIs resolve against, even if we read a copy."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import NamedTuple


class Origin(NamedTuple):
    name: str
    base: str


_copies: ContextVar[Mapping[Path, Origin]] = ContextVar("copies")


def origin_of(path: Path) -> Origin:
    return _copies.get({}).get(path) or Origin(str(path), Path(os.path.realpath(path)).as_uri())


@contextmanager
def as_copies(origins: Mapping[Path, Origin]) -> Iterator[None]:
    """Within this, these files stand for their origins."""
    token = _copies.set({**_copies.get({}), **origins})
    try:
        yield
    finally:
        _copies.reset(token)
