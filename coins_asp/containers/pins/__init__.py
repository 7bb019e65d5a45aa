"""Pinned libraries: the receiver's own files, which take the place of a container's copies."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from coins_translator.ntriples import RDF

from ...errors import InputError
from ...findings import ContainerFinding
from ...messages import Message, at
from ...rdf.dataset import Dataset, Document, Terms, ontology_key
from ...rdf.syntaxes import NotRdfError
from ..imports import names_of, read_rdf_file
from ..prepared import read_library


def _read_apart(files: Sequence[Path]) -> Iterable[tuple[Path, Document, Terms]]:
    """Each content once. A folder of libraries may also hold other XML, such as a catalogue."""
    found: dict[str | None, tuple[Path, Document, Terms]] = {}
    for path in files:
        try:
            pin, _ = read_rdf_file(path, terms := Terms(), read_library)
        except NotRdfError:
            if path.suffix.lower() not in (".xml", ".json") or (path == files[-1] and not found):
                raise
        else:
            found.setdefault(pin.sha256, (path, pin, terms))
    return found.values()


class Pins:
    """The pinned files. Each is read apart first, since a delivery needs only some of them."""

    def __init__(self, files: Sequence[Path], dataset: Dataset) -> None:
        self._dataset = dataset
        self._waiting: dict[Path, tuple[Document, Terms]] = {}
        self.by_name: dict[str, Path] = {}
        """By the ontologies that they declare."""
        for path, pin, terms in _read_apart(files):
            for name in sorted(pin.ontologies):
                if (other := self.by_name.setdefault(name, path)) != path:
                    message = Message("pins.twice", iri=name, file=self._waiting[other][0].name)
                    raise InputError(at(pin.name, message))
            self._waiting[path] = pin, terms
        for path, (pin, _) in self._waiting.items():
            self.by_name = dict.fromkeys(names_of(pin), path) | self.by_name

    def replace_copies(self) -> Iterator[ContainerFinding]:
        """Gives the findings on the copies that differ."""
        library, pinned = self._dataset.library, dict[Path, Document]()
        for copy in list(library):
            names = sorted(name for name in names_of(copy) if name in self.by_name)
            if not names or (not copy.ontologies and self._is_declared(names[0])):
                continue
            path, position = self.by_name[names[0]], library.index(copy)
            if path in pinned:
                del library[position]
            elif copy.sha256 == (own := self._waiting[path][0]).sha256:
                pinned[path], copy.source, copy.name = copy, "pin", own.name
                continue
            else:
                library[position] = pinned[path] = self._read(path)
            if copy.sha256 != pinned[path].sha256:
                from .differences import altered

                yield from altered(copy, pinned[path], names[0], self._dataset.terms)

    def mark_loaded(self) -> set[str]:
        """Gives those that are in the library their source, and returns their names."""
        names = {pin.name for pin, _ in self._waiting.values()}
        loaded = [x for x in self._dataset.library if x.name in names and x.source != "input"]
        for pin in loaded:
            pin.source = "pin"
        return {pin.name for pin in loaded}

    def add_evaded(self) -> Iterator[ContainerFinding]:
        """Loads each pin that nothing imports, if the model uses terms that only it describes."""
        loaded = self.mark_loaded()
        if not (idle := {k: x for k, x in self._waiting.items() if x[0].name not in loaded}):
            return
        terms, used = self._dataset.terms, set[int]()
        for model in self._dataset.model:
            used.update(model.by_predicate, model.pairs(terms, f"{RDF}type").objects)
        for pin in (x for x in self._dataset.library if x.source == "pin"):
            used.difference_update(pin.subjects())
        texts = {text for text in map(terms.text, used) if text[0] == "<"}
        for path, (pin, own_terms) in idle.items():
            if found := texts.intersection(map(own_terms.text, set(pin.subjects()))):
                texts -= found
                self._dataset.library.append(self._read(path))
                message = Message("pins.not-imported", file=pin.name, term=min(found))
                yield ContainerFinding(
                    "pin-not-imported", "warning", self._dataset.model[0].name, message
                )

    def _is_declared(self, name: str) -> bool:
        return any(ontology_key(name) in x.ontologies for x in self._dataset.library)

    def _read(self, path: Path) -> Document:
        pin, _ = read_rdf_file(path, self._dataset.terms, read_library)
        pin.source = "pin"
        return pin
