"""Read one input, with its libraries, into a dataset."""

from collections.abc import Callable
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import chain
from pathlib import Path
from urllib.parse import quote

from ..errors import InputError
from ..findings import ContainerFinding
from ..messages import Message
from ..rdf.dataset import Dataset, Document, Terms
from ..rdf.parsed import Parsed
from ..rdf.parsing import EmptyFileError, Reader, read_rdf
from ..rdf.syntaxes import NotRdfError
from .archive import Entry, open_container
from .imports import check_ontologies, read_rdf_file, resolve_imports
from .inputs import has_rdf_suffix, is_container
from .layout import sort_entries
from .libraries import EntryReader, library_reader
from .prepared import read_library
from .sources import Sources, graph_names

CONTAINER_BASE = "http://container.invalid/"
"""Relative IRIs in a container resolve against this and the file's path, wherever it is kept."""

Progress = Callable[[str], None]


@dataclass
class Delivery:
    dataset: Dataset = field(default_factory=Dataset)
    findings: list[ContainerFinding] = field(default_factory=list)
    documents: list[str] | None = None
    """The files in doc/; None if the input is not a container."""
    has_window: bool = False
    is_own_library: bool = False


def read_delivery(sources: Sources, progress: Progress, terms: Terms | None = None) -> Delivery:
    delivery = Delivery(Dataset(Terms() if terms is None else terms))
    dataset = delivery.dataset

    def read(source: Path | Parsed, reader: Reader = read_rdf) -> Document:
        try:
            return _read_graph(source, delivery, progress, reader)
        except EmptyFileError:
            if not sources.allows_empty:
                raise
            empty = ContainerFinding("empty-file", "warning", source.name, Message("files.empty"))
            delivery.findings.append(empty)
            return Document(source.name, dataset.terms, (), {})

    if isinstance(sources.model, Path) and is_container(sources.model):
        _read_container(sources.model, delivery, progress, sources.reads_woa)
    else:
        dataset.model.append(read(sources.model))
    if isinstance(sources.model, Path) and not sources.allows_empty:
        delivery.findings += (
            ContainerFinding("empty-file", "warning", model.name, Message("files.no-triples"))
            for model in dataset.model
            if not model.by_predicate
        )
    for tag, path in graph_names(sources).values():
        dataset.others[tag] = [read(path)]
    own = dataset.documents
    dataset.library += (read(schema, read_library) for schema in sources.schemas)
    delivery.findings += resolve_imports(dataset, sources.library_folders)
    if delivery.documents is not None:
        delivery.findings += check_ontologies(own, dataset)
    elif not dataset.library:
        delivery.is_own_library = True
        dataset.library += dataset.model
    return delivery


def read_apart(path: Path, terms: Terms, label: str) -> tuple[Parsed, list[ContainerFinding]]:
    """A file that is not data. Its blank nodes get this label, to tell them from the data's."""

    def own(number: int) -> str:
        text = terms.text(number)
        return f"_:{label}{text[3:]}" if text[0] == "_" else text

    document, warnings = read_rdf_file(path, terms, read_rdf)
    triples = [(own(s), terms.text(p), own(o)) for s, p, o in document.triples()]
    return Parsed(str(path), triples, document.prefixes), warnings


def _read_graph(
    source: Path | Parsed, delivery: Delivery, progress: Progress, reader: Reader
) -> Document:
    progress(f"reading {source.name}")
    terms = delivery.dataset.terms
    if isinstance(source, Parsed):
        flat = map(terms.__getitem__, chain.from_iterable(source.triples))
        return Document(source.name, terms, flat, source.prefixes)
    document, warnings = read_rdf_file(source, terms, reader)
    delivery.findings += warnings
    return document


def _base_of(name: str) -> str:
    return CONTAINER_BASE + quote(name)


def _read_entry(
    entry: Entry, name: str, base: str, terms: Terms
) -> tuple[Document, list[ContainerFinding]]:
    return read_rdf(entry.read(), name, base, terms)


def _read_container(path: Path, delivery: Delivery, progress: Progress, reads_woa: bool) -> None:
    dataset, findings = delivery.dataset, delivery.findings

    def read(name: str, entry: Entry, reader: EntryReader = _read_entry) -> Document:
        progress(f"reading {name}")
        document, warnings = reader(entry, name, _base_of(name), dataset.terms)
        findings.extend(warnings)
        return document

    def fault(check: str, name: str, message: str) -> None:
        findings.append(ContainerFinding(check, "violation", name, message))

    with ExitStack() as stack:
        layout = sort_entries(stack.enter_context(open_container(path)))
        if path.is_dir() and not layout.has_folders:
            raise InputError(Message("errors.not-container"))
        findings += layout.findings
        delivery.documents, delivery.has_window = layout.documents, bool(layout.window)
        library = stack.enter_context(library_reader(path, layout, _base_of))
        for name, entry in layout.models:
            try:
                dataset.model.append(read(name, entry))
            except NotRdfError:
                if not name.lower().endswith((".xml", ".json")):
                    raise
                fault("stray-file", name, Message("files.model-not-rdf"))
        for name, entry in layout.library:
            try:
                dataset.library.append(read(name, entry, library))
            except InputError as error:
                if not isinstance(error, NotRdfError) and has_rdf_suffix(name):
                    raise
                fault("library-not-rdf", name, Message("files.library-not-rdf"))
        if reads_woa:
            dataset.others["woa"] = [read(name, entry) for name, entry in layout.window]
        for entry in layout.others if path.is_file() else ():
            progress(f"checking {entry.name}")
            entry.check()

    if not dataset.model:
        fault("no-model", "bim/", Message("files.no-model"))
    elif len(dataset.model) > 1:
        names = ", ".join(model.name for model in dataset.model)
        message = Message("files.several-models", n=len(dataset.model), files=names)
        fault("several-models", "bim/", message)
