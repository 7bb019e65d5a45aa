"""The resolution of `owl:imports`: among the files at hand, then by `--map`, then `--library`."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from pathlib import Path, PurePath

from ..errors import InputError
from ..findings import ContainerFinding
from ..messages import Message, sentences
from ..rdf.dataset import Dataset, Document, Terms, ontology_key
from ..rdf.origins import origin_of
from ..rdf.parsed import Parsed
from ..rdf.parsing import Read, Reader, read_rdf
from .archive import read_file
from .inputs import rdf_files_in
from .prepared import read_library


def read_rdf_file(path: Path, terms: Terms, reader: Reader = read_rdf) -> Read:
    return reader(read_file(path), *origin_of(path), terms)


def as_document(graph: Parsed, terms: Terms) -> Document:
    flat = map(terms.__getitem__, chain.from_iterable(graph.triples))
    return Document(graph.name, terms, flat, graph.prefixes)


def _header_of(graph: Path | Parsed) -> Document:
    """It is read only to learn which ontologies it declares and imports."""
    if isinstance(graph, Parsed):
        return as_document(graph, Terms())
    return read_rdf_file(graph, Terms(), read_library)[0]


def names_of(file: Document) -> set[str]:
    """Its ontologies. Without a header, the name that the official validator gives it."""
    otherwise = file.prefixes.get("") or f"http://www.coinsweb.nl/{PurePath(file.name).name}"
    return file.ontologies or {ontology_key(otherwise)}


class Shelf:
    """The ontologies in some folders, and the copies that the user named by their address.

    A file in a folder is opened only while an ontology is being looked for.
    """

    def __init__(self, folders: Sequence[Path], copies: Mapping[str, Path]) -> None:
        self._unopened = rdf_files_in(folders)
        self._known = {ontology_key(iri): path for iri, path in copies.items()}
        self._copies = set(copies.values())
        self.headerless: dict[str, Path] = {}
        """Of the files that were opened, those that declare no ontology."""
        self.unreadable: list[str] = []

    def find(self, key: str) -> Path | None:
        while key not in self._known and (path := next(self._unopened, None)):
            try:
                document = _header_of(path)
            except InputError as error:
                self.unreadable.append(str(error))
                continue
            self._known = dict.fromkeys(document.ontologies, path) | self._known
            if not document.ontologies:
                self.headerless = dict.fromkeys(names_of(document), path) | self.headerless
        return self._known.get(key)

    def source_of(self, path: Path) -> str:
        """The option that gave a file."""
        return "map" if path in self._copies else "library"


def resolve_imports(
    dataset: Dataset, shelf: Shelf, known: Iterable[str] = ()
) -> Iterator[ContainerFinding]:
    """Add to the library what is imported and found on the shelf; report the rest.

    A file without a header answers to an import only if no file declares that ontology.
    """
    waiting = dataset.documents
    handled = {key for document in waiting for key in document.ontologies}
    handled.update(map(ontology_key, known))
    while waiting:
        document = waiting.pop(0)
        for iri in document.imports:
            if (key := ontology_key(iri)) in handled:
                continue
            handled.add(key)
            path = shelf.find(key)
            if own := next((x for x in dataset.library if not path and key in names_of(x)), None):
                own.versions.append(iri)
            elif path := path or shelf.headerless.get(key):
                found, warnings = read_rdf_file(path, dataset.terms, read_library)
                found.source = shelf.source_of(path)
                if same := _at_hand(found, dataset) if key not in found.ontologies else None:
                    same.versions.append(iri)
                    continue
                found.versions.append(iri)
                dataset.library.append(found)
                waiting.append(found)
                handled |= found.ontologies
                yield from warnings
            else:
                skipped = (Message("files.unreadable", error=x) for x in shelf.unreadable[:3])
                message = sentences(Message("files.unresolved-import", iri=iri), *skipped)
                yield ContainerFinding(
                    "unresolved-import", "violation", document.name, message, True, subject=key
                )


def _at_hand(copy: Document, dataset: Dataset) -> Document | None:
    """The document that has been read already, of which this is a copy under another address."""
    same = (x for x in dataset.documents if x.name == copy.name or x.ontologies & copy.ontologies)
    return next(same, None)


def imported_files(graphs: Iterable[Path | Parsed], shelf: Shelf) -> list[Path]:
    """The files on the shelf that some graphs import, directly or not."""
    waiting, found = list(map(_header_of, graphs)), dict[Path, None]()
    handled = {key for document in waiting for key in document.ontologies}
    for document in waiting:
        for key in map(ontology_key, document.imports):
            if key not in handled and (path := shelf.find(key)) and path not in found:
                imported = _header_of(path)
                if imported.ontologies.isdisjoint(handled) or key in imported.ontologies:
                    found[path] = None
                    waiting.append(imported)
                handled |= {key, *imported.ontologies}
    return list(found)
