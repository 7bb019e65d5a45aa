"""Resolve `owl:imports`: among the files at hand first, then in the `--library` folders."""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path

from coins_translator.ntriples import CBIM

from ..errors import InputError
from ..findings import ContainerFinding
from ..messages import Message, sentences
from ..rdf.dataset import Dataset, Document, Terms, ontology_key
from ..rdf.origins import origin_of
from ..rdf.parsing import Reader, read_rdf
from .archive import read_file
from .inputs import has_rdf_suffix
from .prepared import read_library

CORE_MODEL = ontology_key(CBIM)
_COINS_1 = re.compile(r"http://www\.coinsweb\.nl/c-?bim(?:-[a-z]+)?(?:-1\.\d+)?\.owl")


def read_rdf_file(
    path: Path, terms: Terms, reader: Reader = read_rdf
) -> tuple[Document, list[ContainerFinding]]:
    return reader(read_file(path), *origin_of(path), terms)


def rdf_files_in(folders: Sequence[Path]) -> Iterator[Path]:
    for folder in folders:
        yield from (x for x in sorted(folder.rglob("*")) if has_rdf_suffix(x.name) and x.is_file())


class Shelf:
    """The ontologies in some folders. A file is opened only while one is being looked for."""

    def __init__(self, folders: Sequence[Path]) -> None:
        self._unopened = rdf_files_in(folders)
        self._known: dict[str, Path] = {}
        self.unreadable: list[str] = []

    def find(self, key: str) -> Path | None:
        while key not in self._known and (path := next(self._unopened, None)):
            try:
                document, _ = read_rdf_file(path, Terms(), read_library)
            except InputError as error:
                self.unreadable.append(str(error))
                continue
            self._known = dict.fromkeys(document.ontologies, path) | self._known
        return self._known.get(key)


def resolve_imports(dataset: Dataset, folders: Sequence[Path]) -> Iterator[ContainerFinding]:
    """Add to the library what is imported and found in the folders; report the rest."""
    shelf = Shelf(folders)
    waiting = dataset.documents
    handled = {key for document in waiting for key in document.ontologies}
    while waiting:
        document = waiting.pop(0)
        for iri in document.imports:
            if (key := ontology_key(iri)) in handled:
                continue
            handled.add(key)
            if path := shelf.find(key):
                found, warnings = read_rdf_file(path, dataset.terms, read_library)
                dataset.library.append(found)
                waiting.append(found)
                handled |= found.ontologies
                yield from warnings
            else:
                skipped = (Message("files.unreadable", error=x) for x in shelf.unreadable[:3])
                message = sentences(Message("files.unresolved-import", iri=iri), *skipped)
                yield ContainerFinding("unresolved-import", "violation", document.name, message)


def check_ontologies(own: Sequence[Document], dataset: Dataset) -> Iterator[ContainerFinding]:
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
