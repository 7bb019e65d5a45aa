"""The inputs of a command that are not simply files: standard input, and merged files."""

import sys
import tempfile
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import click

from ..containers.formats import containers_in
from ..containers.merging import files_of_model
from ..containers.sources import Sources
from ..errors import InputError, LimitError
from ..rdf import limits
from ..rdf.origins import Origin
from ..rdf.parsed import Parsed

STANDARD_INPUT = Path("-")


class Inputs:
    """Knows each input by one path, which is also its name in a report."""

    def __init__(self, merges: bool) -> None:
        self._merges = merges
        self._parts: dict[Path, list[Path | Parsed]] = {}
        self._origins: dict[Path, Origin] = {}

    @property
    def merged_files(self) -> list[Path]:
        return [x for parts in self._parts.values() for x in parts if isinstance(x, Path)]

    def each(self, given: Sequence[Path]) -> list[Path]:
        """A folder of containers stands for those. With --merge, there is one input."""
        files = list(map(self._file, given))
        if not self._merges:
            return [x for y in given for x in ([y] if y == STANDARD_INPUT else containers_in(y))]
        name = Path(" + ".join(map(str, given)))
        self._parts[name] = files_of_model(files)
        return [name]

    def one(self, given: Sequence[Path]) -> Path:
        if self._merges:
            return self.each(given)[0]
        if len(given) > 1:
            raise click.UsageError("give one INPUT, or add --merge if they are one model.")
        return given[0]

    def completed(self, sources: Sources) -> Sources:
        """With the files that its model stands for."""
        if not isinstance(path := sources.model, Path):
            return sources
        model, *merged = self._parts.get(path) or [self._file(path)]
        return replace(sources, model=model, merged=tuple(merged), origins=self._origins)

    def _file(self, path: Path) -> Path:
        """A solver runs in another process, and a zip needs seeking, so a pipe is stored first."""
        if path != STANDARD_INPUT:
            return path
        if not self._origins:
            folder = tempfile.TemporaryDirectory(prefix="coins-asp-")
            copy = Path(click.get_current_context().with_resource(folder), "standard input")
            _store_standard_input(copy)
            self._origins[copy] = Origin(str(path), (Path.cwd() / path).as_uri())
        return next(iter(self._origins))


def _store_standard_input(copy: Path) -> None:
    try:
        with copy.open("wb") as stream:
            while sys.stdin and (piece := sys.stdin.buffer.read(1024**2)):
                if stream.tell() + len(piece) > limits.MOST_RDF_BYTES:
                    limit = limits.MOST_RDF_BYTES // 1024**3
                    raise LimitError(f"standard input is larger than the limit of {limit} GB.")
                stream.write(piece)
    except OSError as error:
        raise InputError(f"standard input cannot be stored: {error.strerror}.") from None
