"""The SHA-256 of an input, be it a file, a folder or several files."""

import hashlib
from collections.abc import Iterable
from pathlib import Path

from ..errors import InputError
from ..messages import at, cause_of
from ..rdf.origins import origin_of
from .archive import Entry, open_container
from .sources import Sources

UNPACKED = "unpacked-by-coins-asp"
"""The stem of a zip that only carries a folder to another machine. It has that folder's hash."""


def digest_of_input(sources: Sources) -> str | None:
    """None if part of it is a graph in memory."""
    parts = (sources.model, *sources.merged)
    if len(files := [x for x in parts if isinstance(x, Path)]) < len(parts):
        return None
    if len(files) == 1:
        return digest_of_path(files[0])
    return _of_listing((origin_of(x).name, digest_of_path(x)) for x in files)


def digest_of_path(path: Path) -> str:
    if path.is_dir() or path.stem == UNPACKED:
        with open_container(path) as entries:
            return _of_listing((x.name, _of_entry(x)) for x in entries if x.name[-1] != "/")
    try:
        with path.open("rb") as stream:
            return hashlib.file_digest(stream, "sha256").hexdigest()
    except OSError as error:
        raise InputError(at(origin_of(path).name, cause_of(error))) from None


def _of_entry(entry: Entry) -> str:
    digest = hashlib.sha256()
    for piece in entry.pieces():
        digest.update(piece)
    return digest.hexdigest()


def _of_listing(files: Iterable[tuple[str, str]]) -> str:
    """That of what sha256sum prints for the files, in the order of their names."""
    listing = "".join(f"{digest}  {name}\n" for name, digest in sorted(files))
    return hashlib.sha256(listing.encode(errors="surrogateescape")).hexdigest()
