"""A delivery, and the steps of reading one that all kinds of input share."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Self
from urllib.parse import quote

from ..errors import InputError
from ..findings import ContainerFinding, Severity
from ..messages import Message
from ..rdf.dataset import Dataset, Document, Terms
from ..rdf.parsed import Parsed
from ..rdf.parsing import EmptyFileError, Read, Reader, read_rdf
from ..rdf.syntaxes import Syntax
from .archive import Entry
from .checks import lack_in
from .imports import Shelf, as_document, read_rdf_file, resolve_imports
from .pins import Pins
from .prepared import read_library
from .sources import Sources, graph_names

CONTAINER_BASE = "http://container.invalid/"
"""Relative IRIs in a container resolve against this and the file's path, wherever it is kept."""

Progress = Callable[[str], None]
EntryReader = Callable[[Entry, str, str, Terms], Read]


@dataclass
class Delivery:
    """One input with its libraries, as it was read."""

    dataset: Dataset = field(default_factory=Dataset)
    findings: list[ContainerFinding] = field(default_factory=list)
    is_container: bool = False
    documents: list[str] | None = None
    """The files in doc/; None if the input is not a COINS container."""
    has_window: bool = False
    is_own_library: bool = False
    left_to_rules: tuple[str, ...] = ()
    """As in a `Result`."""
    import_advice: str = "files.import-advice"
    """The key of the message that says how to supply an import that is missing."""

    def with_model(self) -> Self:
        """For a job that has nothing to report on a container without one."""
        if not self.dataset.model:
            raise InputError(f"{lack_in(self.findings)}.")
        return self


def base_of(name: str) -> str:
    return CONTAINER_BASE + quote(name)


def read_entry(entry: Entry, name: str, base: str, terms: Terms) -> Read:
    return read_rdf(entry.read(), name, base, terms)


@dataclass
class Reading:
    """A delivery that is being read. Warnings on a file go to its findings."""

    sources: Sources
    progress: Progress
    delivery: Delivery

    @property
    def path(self) -> Path:
        """That of the container."""
        assert isinstance(self.sources.model, Path)
        return self.sources.model

    def report(self, check: str, severity: Severity, path: str | None, message: str) -> None:
        self.delivery.findings.append(ContainerFinding(check, severity, path, message))

    def entry(self, name: str, entry: Entry, reader: EntryReader = read_entry) -> Document:
        """An RDF file of the container, under its path there."""
        self.progress(f"reading {name}")
        document, warnings = reader(entry, name, base_of(name), self.delivery.dataset.terms)
        self.delivery.findings += warnings
        return document

    def check_whole(self, entries: Iterable[Entry]) -> None:
        """Files of a zip that are not parsed must not be damaged either."""
        for entry in entries if self.path.is_file() else ():
            self.progress(f"checking {entry.name}")
            entry.check()

    def graph(self, source: Path | Parsed, syntax: Syntax | None = None) -> Document:
        """A file outside any container, or a graph in memory."""
        return self._graph(source, partial(read_rdf, syntax=syntax))

    def add_libraries(self, known: Sequence[str] = ()) -> None:
        """Adds what the user gave beside the input, and all imports but those that are `known`."""
        sources, dataset = self.sources, self.delivery.dataset
        if isinstance(sources.model, Path) and not sources.allows_empty:
            for model in (x for x in dataset.model if not x.by_predicate):
                self.report("empty-file", "warning", model.name, Message("files.no-triples"))
        for tag, path in graph_names(sources).values():
            dataset.others[tag] = [self.graph(path)]
        pins = Pins(sources.pins, dataset)
        self.delivery.findings += pins.replace_copies()
        for schema in sources.schemas:
            dataset.library.append(self._graph(schema, read_library))
            dataset.library[-1].source = "schema"
        shelf = Shelf(sources.library_folders, {**sources.copies, **pins.by_name})
        found = list(resolve_imports(dataset, shelf, known))
        if evaded := list(pins.add_evaded()):
            found += (*evaded, *resolve_imports(dataset, shelf, known))
            pins.mark_loaded()
        self.delivery.findings += dict.fromkeys(found)

    def _graph(self, source: Path | Parsed, reader: Reader) -> Document:
        self.progress(f"reading {source.name}")
        terms = self.delivery.dataset.terms
        if isinstance(source, Parsed):
            return as_document(source, terms)
        try:
            document, warnings = read_rdf_file(source, terms, reader)
        except EmptyFileError:
            if not self.sources.allows_empty:
                raise
            self.report("empty-file", "warning", source.name, Message("files.empty"))
            return Document(source.name, terms, (), {})
        self.delivery.findings += warnings
        return document
