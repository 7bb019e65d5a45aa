"""Reading a COINS container, with the checks on its files and its ontology headers."""

import re
from collections.abc import Iterator, Sequence

from coins_translator.ntriples import CBIM

from ...errors import InputError
from ...findings import ContainerFinding
from ...messages import Message
from ...rdf.dataset import Dataset, Document, ontology_key
from ...rdf.syntaxes import NotRdfError
from ..archive import open_container
from ..inputs import has_rdf_suffix
from ..reading import Reading
from .layout import Layout, sort_entries
from .libraries import library_reader

CORE_MODEL = ontology_key(CBIM)
_COINS_1 = re.compile(r"http://www\.coinsweb\.nl/c-?bim(?:-[a-z]+)?(?:-1\.\d+)?\.owl")


def read_container(reading: Reading) -> None:
    delivery, dataset = reading.delivery, reading.delivery.dataset
    with open_container(reading.path) as entries:
        layout = sort_entries(entries)
        if reading.path.is_dir() and not layout.has_folders:
            raise InputError(Message("errors.not-container"))
        delivery.findings += layout.findings
        delivery.documents, delivery.has_window = layout.documents, bool(layout.window)
        _read_files(reading, layout)
    if not dataset.model:
        reading.report("no-model", "violation", "bim/", Message("files.no-model"))
    elif len(dataset.model) > 1:
        names = ", ".join(model.name for model in dataset.model)
        message = Message("files.several-models", n=len(dataset.model), files=names)
        reading.report("several-models", "violation", "bim/", message)
    own = dataset.documents
    reading.add_libraries()
    delivery.findings += _check_ontologies(own, dataset)


def _read_files(reading: Reading, layout: Layout) -> None:
    dataset = reading.delivery.dataset
    with library_reader(reading.path, layout) as library:
        for name, entry in layout.models:
            try:
                dataset.model.append(reading.entry(name, entry))
            except NotRdfError:
                if not name.lower().endswith((".xml", ".json")):
                    raise
                reading.report("stray-file", "violation", name, Message("files.model-not-rdf"))
        for name, entry in layout.library:
            try:
                dataset.library.append(reading.entry(name, entry, library))
            except InputError as error:
                if not isinstance(error, NotRdfError) and has_rdf_suffix(name):
                    raise
                message = Message("files.library-not-rdf")
                reading.report("library-not-rdf", "violation", name, message)
    if reading.sources.reads_woa:
        dataset.others["woa"] = [reading.entry(name, entry) for name, entry in layout.window]
    reading.check_whole(layout.others)


def _check_ontologies(own: Sequence[Document], dataset: Dataset) -> Iterator[ContainerFinding]:
    """The checks on the ontology headers of a container's `own` files."""
    first: dict[str, Document] = {}
    for document in own:
        for key in dict.fromkeys(map(ontology_key, document.headers)):
            if (other := first.setdefault(key, document)) is not document:
                message = Message("files.duplicate-ontology", iri=key, file=other.name)
                yield ContainerFinding("duplicate-ontology", "violation", document.name, message)

    for model in dataset.model:
        if len(model.headers) != 1:
            message = Message("files.ontology-header", n=len(model.headers))
            yield ContainerFinding("ontology-header", "warning", model.name, message)
        imported = _imported_by(model, dataset.documents)
        if CORE_MODEL in imported:
            continue
        if any(map(_COINS_1.match, (*imported, *model.prefixes.values()))):
            message = Message("files.coins-1")
            yield ContainerFinding("coins-1", "violation", model.name, message)
        message = Message("files.core-model-not-imported", iri=CORE_MODEL)
        yield ContainerFinding("core-model-not-imported", "violation", model.name, message)


def _imported_by(model: Document, documents: Sequence[Document]) -> set[str]:
    imported: set[str] = set()
    reached = [model]
    while new := {ontology_key(iri) for x in reached for iri in x.imports} - imported:
        imported |= new
        reached = [document for document in documents if document.ontologies & new]
    return imported
