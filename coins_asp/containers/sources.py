"""What there is to read for one input."""

import os
from dataclasses import dataclass
from pathlib import Path

from ..rdf.parsed import Parsed


@dataclass(frozen=True)
class Sources:
    model: Path | Parsed
    schemas: tuple[Path | Parsed, ...] = ()
    library_folders: tuple[Path, ...] = ()
    named_graphs: tuple[Path, ...] = ()
    sent: Path | None = None
    """The container that went out, of which the input is the returned version."""
    reads_woa: bool = False
    allows_empty: bool = False
    """Whether a file with nothing in it is an empty graph, and not a failed export."""


def graph_names(sources: Sources) -> dict[str, tuple[str, Path]]:
    """The IRI of each named graph, with its tag and its file."""
    files = {Path(os.path.realpath(path)).as_uri(): path for path in sources.named_graphs}
    return {iri: (f"graph{n}", path) for n, (iri, path) in enumerate(files.items(), 1)}
