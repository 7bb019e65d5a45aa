"""RDF as integers: a table of terms, and the triples of each file."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import chain, compress, repeat
from operator import itemgetter
from typing import NamedTuple

import numpy as np

from coins_translator.ntriples import OWL, RDF, plain_text

from .. import arrays
from ..arrays import Ints

FIRST_ID = 2_000_000_000
"""Terms are numbered from here, which tells them from the numbers that rules compute."""
_LABEL = re.compile(r"_:b([1-9][0-9]{0,9})")


class Terms(dict[str, int]):
    """Gives each term, in N-Triples, an id; looking up a new term adds it."""

    def __init__(self) -> None:
        super().__init__()
        self.texts: list[str] = []
        self._blanks: list[int] = []
        self._marks = b""

    def __missing__(self, text: str) -> int:
        self[text] = number = FIRST_ID + len(self.texts)
        self.texts.append(text)
        return number

    def __reduce__(self) -> tuple[object, ...]:
        return _restore, (self.texts,)

    def text(self, number: int) -> str:
        return self.texts[number - FIRST_ID]

    def find(self, text: str) -> int | None:
        """The id of a term that is there, be it a relabelled blank node."""
        if (number := self.get(text)) or not (found := _LABEL.fullmatch(text)):
            return number
        return next((FIRST_ID + x for x in self._blanks[int(found[1]) - 1 : int(found[1])]), None)

    def numbers(self) -> range:
        return range(FIRST_ID, FIRST_ID + len(self.texts))

    def marks(self) -> Ints:
        """The code of the first character of each of `texts`, which tells its kind."""
        if len(self._marks) < len(self.texts):
            self._marks += _marks_of(self.texts[len(self._marks) :])
        return np.frombuffer(self._marks, np.int8)

    def of_kind(self, mark: str, start: int = 0) -> Ints:
        """The positions in `texts`, from `start`, of the terms that begin with this character."""
        return np.flatnonzero(self.marks()[start:] == ord(mark)) + start

    def texts_of_kind(self, mark: str) -> list[str]:
        return list(map(self.texts.__getitem__, self.of_kind(mark).tolist()))

    def close_file(self, start: int) -> None:
        """Relabel the blank nodes since position `start`: labels hold within one file only."""
        for position in (new := self.of_kind("_", start).tolist()):
            del self[self.texts[position]]
        self._relabel(new)

    def add_file(self, texts: Sequence[str]) -> Ints:
        """The ids of the distinct terms of a file: as looking each up and `close_file`, at once."""
        start, marks = len(self.texts), np.frombuffer(_marks_of(texts), np.int8)
        is_named = marks != ord("_")
        named = list(compress(texts, is_named.tobytes()))
        ids = np.zeros(len(texts), np.int32)
        ids[is_named] = arrays.ints(map(self.get, named, repeat(0)))
        new = np.flatnonzero(is_new := ids == 0)
        ids[new] = np.arange(len(new)) + (FIRST_ID + start)
        self._marks = self.marks().tobytes() + marks[new].tobytes()
        self.texts += compress(texts, is_new.tobytes())
        self.update(zip(named, ids[is_named].tolist(), strict=True))
        self._relabel(self.of_kind("_", start).tolist())
        return ids

    def _relabel(self, positions: Sequence[int]) -> None:
        texts = self.texts
        for label, position in enumerate(positions, len(self._blanks) + 1):
            texts[position] = f"_:b{label}"
        self._blanks += positions

    def forget(self, start: int) -> None:
        """Drop the terms since position `start`."""
        for text in self.texts[start:]:
            del self[text]
        del self.texts[start:]
        self._marks = self._marks[:start]


def _marks_of(texts: Iterable[str]) -> bytes:
    return "".join(map(itemgetter(0), texts)).encode("ascii", "replace")


def _restore(texts: list[str]) -> Terms:
    terms = Terms()
    terms.texts = texts
    terms.update(zip(texts, range(FIRST_ID, FIRST_ID + len(texts)), strict=True))
    return terms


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
