"""RDF as integers: the triples of each file, over one table of terms."""

from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, repeat
from typing import NamedTuple

from coins_translator.ntriples import OWL, RDF, plain_text

from .. import arrays
from ..arrays import Ints
from .terms import FIRST_ID, Terms

__all__ = ["FIRST_ID", "Dataset", "Document", "Pairs", "Terms", "ontology_key"]


class Pairs(NamedTuple):
    """The triples of one predicate."""

    subjects: Sequence[int] = ()
    objects: Sequence[int] = ()

    def rows(self) -> Iterator[tuple[int, int]]:
        return zip(self.subjects, self.objects, strict=True)


class Document:
    """The triples of one file, by predicate."""

    def __init__(
        self, name: str, terms: Terms, triples: Iterable[int], prefixes: dict[str, str]
    ) -> None:
        """`triples` has the subject, predicate and object of each in turn."""
        self.name, self.prefixes = name, prefixes
        self.sha256: str | None = None
        """That of the file, for a library."""
        self.source = "input"
        """Or the option that supplied it."""
        self.by_predicate = _by_predicate(arrays.ints(triples))

        def iris(numbers: Iterable[int]) -> list[str]:
            return list(dict.fromkeys(plain_text(terms.text(number)) for number in numbers))

        individuals, classes = map(arrays.ints, self.pairs(terms, f"{RDF}type"))
        self.headers = iris(individuals[classes == terms.get(f"<{OWL}Ontology>", 0)].tolist())
        self.versions = iris(self.pairs(terms, f"{OWL}versionIRI").objects)
        self.imports = iris(self.pairs(terms, f"{OWL}imports").objects)

    def pairs(self, terms: Terms, predicate: str) -> Pairs:
        return self.by_predicate.get(terms.get(f"<{predicate}>", 0), Pairs())

    def subjects(self) -> Iterator[int]:
        return chain.from_iterable(pairs.subjects for pairs in self.by_predicate.values())

    def objects(self) -> Iterator[int]:
        return chain.from_iterable(pairs.objects for pairs in self.by_predicate.values())

    def triples(self) -> Iterator[tuple[int, int, int]]:
        for predicate, pairs in self.by_predicate.items():
            yield from zip(pairs.subjects, repeat(predicate), pairs.objects)

    def columns(self) -> tuple[Ints, Ints, Ints]:
        """The subjects, predicates and objects, in the order of `triples`."""
        each = self.by_predicate.values()
        predicates = arrays.ints(self.by_predicate).repeat([len(x.subjects) for x in each])
        subjects, objects = (arrays.joined(pairs[side] for pairs in each) for side in (0, 1))
        return subjects, predicates, objects

    @property
    def ontologies(self) -> set[str]:
        """The names under which it can be imported."""
        return set(map(ontology_key, self.headers + self.versions))


def _by_predicate(flat: Ints) -> dict[int, Pairs]:
    """An `array` hands out plain numbers one at a time, and NumPy can use it without a copy."""
    found = defaultdict[int, tuple["array[int]", "array[int]"]](lambda: (array("i"), array("i")))
    for subjects, predicates, objects in arrays.blocks(*flat.reshape(-1, 3).T):
        for rows in arrays.groups(predicates):
            first, second = found[int(predicates[rows[0]])]
            first.frombytes(subjects[rows].tobytes())
            second.frombytes(objects[rows].tobytes())
    return {predicate: Pairs(*columns) for predicate, columns in found.items()}


def ontology_key(iri: str) -> str:
    """A final `#` or `/` makes no difference to the name of an ontology."""
    return iri.rstrip("#/")


@dataclass
class Dataset:
    terms: Terms = field(default_factory=Terms)
    model: list[Document] = field(default_factory=list)
    library: list[Document] = field(default_factory=list)
    others: dict[str, list[Document]] = field(default_factory=dict)
    """Further graphs, by the tag that rules know them by."""
    companions: dict[str, "Dataset"] = field(default_factory=dict)
    """The data of programs that run beside the profile, by their names. It has the same terms."""

    @property
    def graphs(self) -> dict[str, list[Document]]:
        return {"model": self.model, "library": self.library, **self.others}

    @property
    def documents(self) -> list[Document]:
        return list(dict.fromkeys(self.model + self.library))
