"""The paths that a user gives: which are RDF, which can be read, and how errors name them."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import partial
from pathlib import Path, PurePosixPath

from ..errors import CoinsError, InputError
from ..messages import Message, at
from ..rdf.syntaxes import suffix_of
from .archive import read_file

RDF_SUFFIXES = frozenset(
    (".rdf", ".owl", ".rdfs", ".ttl", ".n3", ".nt", ".nq", ".trig", ".jsonld", ".xml", ".json")
)


def has_rdf_suffix(name: str) -> bool:
    return PurePosixPath(name).suffix.lower() in RDF_SUFFIXES


def rdf_files_in(folders: Sequence[Path]) -> Iterator[Path]:
    """At any depth, compressed or not."""
    for folder in folders:
        paths = sorted(folder.rglob("*"))
        yield from (x for x in paths if suffix_of(x.name) in RDF_SUFFIXES and x.is_file())


def mapped(copies: Mapping[str, Path]) -> AbstractContextManager[None]:
    """Within this, JSON-LD finds a remote context among these copies."""
    if not copies:
        return nullcontext()
    from ..rdf.jsonld import contexts_from

    return contexts_from({iri: partial(read_file, path) for iri, path in copies.items()})


def parse_copy(given: str) -> tuple[str, Path]:
    """A value of --map. An IRI may hold an equals sign too, so the last one counts."""
    iri, _, file = given.rpartition("=")
    if not iri or not file:
        raise ValueError("give an IRI and a file, as IRI=FILE.")
    return iri.strip("<>"), Path(file).expanduser()


def check_copies(copies: Mapping[str, Path]) -> None:
    for iri, path in copies.items():
        if not os.path.isfile(path):  # noqa: PTH113
            raise InputError(at(path, Message("errors.no-copy", iri=iri)))


def check_libraries(schemas: Iterable[Path], folders: Iterable[Path]) -> None:
    """Refuse once what would fail for every input of a batch."""
    for schema in schemas:
        if not os.path.isfile(schema):  # noqa: PTH113  (Path.is_file can raise)
            raise InputError(f"{schema}: the schema is not a file that can be read.")
    for folder in folders:
        if not os.path.isdir(folder):  # noqa: PTH112
            raise InputError(f"{folder}: the library is not a folder that can be read.")


def pinned_files(given: Iterable[Path]) -> tuple[Path, ...]:
    """A folder stands for the RDF files in it."""
    found: list[Path] = []
    for path in given:
        if not (own := [path] if os.path.isfile(path) else list(rdf_files_in([path]))):  # noqa: PTH113
            raise InputError(at(path, Message("pins.absent")))
        found += own
    return tuple(found)


@contextmanager
def about(name: str) -> Iterator[None]:
    """Make an error begin with the input that it concerns."""
    try:
        yield
    except CoinsError as error:
        if str(error).startswith(f"{name}:"):
            raise
        raise type(error)(at(name, str(error))) from None
