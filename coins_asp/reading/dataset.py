"""RDF as integers: a table of terms, and the triples of each file."""

from array import array
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import compress

from coins_translator.ntriples import OWL, RDF, plain_text

FIRST_ID = 2_000_000_000
"""Terms are numbered from here, which tells them from the numbers that rules compute."""


class Terms(dict[str, int]):
    """Gives each term, in N-Triples, an id; looking up a new term adds it."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []
        self._blanks = 0

    def __missing__(self, text: str) -> int:
        self[text] = number = FIRST_ID + len(self.texts)
        self.texts.append(text)
        return number

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (self.texts,)

    def text(self, number: int) -> str:
        return self.texts[number - FIRST_ID]

    def close_file(self, start: int) -> None:
        """Relabel the blank nodes since position `start`: labels hold within one file only."""
        new = [i for i in range(start, len(self.texts)) if self.texts[i][0] == "_"]
        for position in new:
            del self[self.texts[position]]
            self._blanks += 1
            self.texts[position] = f"_:b{self._blanks}"

    def forget(self, start: int) -> None:
        """Drop the terms since position `start`."""
        for text in self.texts[start:]:
            del self[text]
        del self.texts[start:]


def _restore(texts: list[str]) -> Terms:
    terms = Terms()
    terms.texts = texts
    terms.update(zip(texts, range(FIRST_ID, FIRST_ID + len(texts)), strict=True))
    return terms


class Document:
    """The triples of one file, in three columns."""

    def __init__(
        self, name: str, terms: Terms, flat: Iterable[int], prefixes: dict[str, str]
    ) -> None:
        ids = array("i", flat)
        self.name, self.prefixes = name, prefixes
        self.subjects, self.predicates, self.objects = ids[0::3], ids[1::3], ids[2::3]

        def iris(numbers: Iterable[int]) -> list[str]:
            return list(dict.fromkeys(plain_text(terms.text(number)) for number in numbers))

        def objects_of(predicate: str) -> list[str]:
            return iris(value for _, value in self.pairs(terms.get(predicate)))

        ontology = terms.get(f"<{OWL}Ontology>")
        typed = self.pairs(terms.get(f"<{RDF}type>")) if ontology else ()
        self.headers = iris(subject for subject, value in typed if value == ontology)
        self.versions = objects_of(f"<{OWL}versionIRI>")
        self.imports = objects_of(f"<{OWL}imports>")

    def pairs(self, predicate: int | None) -> Iterator[tuple[int, int]]:
        """The subject and object of each triple with this predicate."""
        if predicate is None or predicate not in self.predicates:
            return iter(())
        return compress(
            zip(self.subjects, self.objects, strict=True), map(predicate.__eq__, self.predicates)
        )

    def triples(self) -> Iterator[tuple[int, int, int]]:
        return zip(self.subjects, self.predicates, self.objects, strict=True)

    @property
    def ontologies(self) -> set[str]:
        """The names under which it can be imported."""
        return set(map(ontology_key, self.headers + self.versions))


def ontology_key(iri: str) -> str:
    """A final `#` or `/` makes no difference to the name of an ontology."""
    return iri.rstrip("#/")


@dataclass
class Dataset:
    terms: Terms = field(default_factory=Terms)
    model: list[Document] = field(default_factory=list)
    library: list[Document] = field(default_factory=list)

    @property
    def documents(self) -> list[Document]:
        return list(dict.fromkeys(self.model + self.library))
