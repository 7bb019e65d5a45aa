"""Reading the files of those rule languages that are RDF."""

from collections.abc import Sequence
from pathlib import Path

from ..containers.delivery import read_apart
from ..findings import ContainerFinding
from ..rdf.dataset import Terms
from ..rdf.parsed import Parsed


def read_graphs(
    sources: Sequence[Path | Parsed], label: str
) -> tuple[list[Parsed], list[ContainerFinding]]:
    """The files and the warnings on them. Their blank nodes get this label."""
    files, warnings, terms = [], list[ContainerFinding](), Terms()
    for source in sources:
        if isinstance(source, Path):
            source, guesses = read_apart(source, terms, label)
            warnings += guesses
        files.append(source)
    return files, warnings


def prefixes_in(files: Sequence[Parsed]) -> dict[str, str]:
    """Where two files differ, the first counts."""
    return {name: iri for file in reversed(files) for name, iri in file.prefixes.items()}
