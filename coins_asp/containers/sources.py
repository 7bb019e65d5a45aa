"""What there is to read for one input."""

import os
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..rdf.origins import Origin
from ..rdf.parsed import Parsed
from ..rdf.syntaxes import Syntax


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
    merged: tuple[Path | Parsed, ...] = ()
    """The other files of the model, if it is plain RDF."""
    syntax: Syntax | None = None
    """That of such a model, if the user named it."""
    copies: Mapping[str, Path] = field(default_factory=dict)
    """Local copies of imports and of JSON-LD contexts, by their address."""
    origins: Mapping[Path, Origin] = field(default_factory=dict)
    """What a file stands for if it only holds something else, such as standard input."""
    pins: tuple[Path, ...] = ()
    """The receiver's own library files, which replace a container's copies of them."""
    baseline: Path | None = None
    """An earlier JSON report or delivery."""


def graph_names(sources: Sources) -> dict[str, tuple[str, Path]]:
    """The IRI of each named graph, with its tag and its file."""
    files = {Path(os.path.realpath(path)).as_uri(): path for path in sources.named_graphs}
    return {iri: (f"graph{n}", path) for n, (iri, path) in enumerate(files.items(), 1)}
