"""The paths that a user gives: what kind of input each is, and how errors name it."""

import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath

from ..errors import CoinsError, InputError
from ..messages import at

FOLDERS = ("bim", "doc", "woa")
RDF_SUFFIXES = frozenset(
    (".rdf", ".owl", ".rdfs", ".ttl", ".n3", ".nt", ".nq", ".trig", ".jsonld", ".xml", ".json")
)
_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")


def has_rdf_suffix(name: str) -> bool:
    return PurePosixPath(name).suffix.lower() in RDF_SUFFIXES


def is_container(path: Path) -> bool:
    """Whether to read a path as a container, and not as an RDF file."""
    try:
        if path.is_dir() or path.suffix.lower() in (".ccr", ".zip"):
            return True
        if not path.is_file():
            return False
        with path.open("rb") as stream:
            return stream.read(4) in _ZIP_MARKS
    except OSError:
        return False


def containers_in(path: Path) -> list[Path]:
    """The containers in a folder of containers, at any depth; for any other path, that path."""
    found: list[Path] = []
    for folder, subfolders, files in os.walk(path):
        here = [name for name in files if name.lower().endswith(".ccr") and name[:2] != "._"]
        names = {name.lower() for name in subfolders}
        if "bim" in names or (names and names <= set(FOLDERS) and not here):
            found.append(Path(folder))
            subfolders.clear()
        else:
            found += (Path(folder, name) for name in here)
            subfolders[:] = (name for name in subfolders if name != "__MACOSX")
    return sorted(found) or [path]


def check_libraries(schemas: Iterable[Path], folders: Iterable[Path]) -> None:
    """Refuse once what would fail for every input of a batch."""
    for schema in schemas:
        if not os.path.isfile(schema):  # noqa: PTH113  (Path.is_file can raise)
            raise InputError(f"{schema}: the schema is not a file that can be read.")
    for folder in folders:
        if not os.path.isdir(folder):  # noqa: PTH112
            raise InputError(f"{folder}: the library is not a folder that can be read.")


@contextmanager
def about(name: str) -> Iterator[None]:
    """Make an error begin with the input that it concerns."""
    try:
        yield
    except CoinsError as error:
        if str(error).startswith(f"{name}:"):
            raise
        raise type(error)(at(name, str(error))) from None
